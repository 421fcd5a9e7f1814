"""The search's clauses and a proof about them, in the words of a certificate."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..clauses.circuit import Circuit, Note, Term
from ..clauses.encoding import Constraint, Encoding, Secrecy
from ..clauses.minors import expansion_order
from ..codes.recursion import input_rows, row_name
from ..goals.goal import Goal
from ..network.graph import channel_name
from ..runtime.clock import Deadline, Steps, in_steps
from ..runtime.compiled import Ints
from ..search.evidence import Refutation
from ..search.refutations.normal_form import NormalForm, normal_kernels
from .certificate import modulus
from .hinting import Hinted, hint
from .scopes import Entry, basis_entry, names, scope_entry
from .texts import long_text

__all__ = ["Definitions", "clauses_entry", "proof_text", "rebuild", "restrictions_entry", "with_hints"]

_ITEMS_PER_STEP = 2000
_CHECKING_HINT = 2
"""About the microseconds that the checker needs for a hint."""


def rebuild(goal: Goal, refutation: Refutation, deadline: Deadline) -> Steps[Encoding]:
    """Build the refutation's clauses again."""
    part = goal.only(refutation.sinks) if refutation.demand is None else refutation.demand.as_goal()
    circuit = Circuit(refutation.order, deadline.checkpoint)
    encoding = Encoding(circuit, part, normal_kernels(circuit, part, refutation.form))
    for constraint in refutation.constraints:
        yield
        encoding.add(constraint)
    return encoding


class Definitions:
    """The gates and statements of an entry, each written when it is first needed."""

    def __init__(self, encoding: Encoding) -> None:
        self.encoding, self.circuit = encoding, encoding.circuit
        self.gates: dict[tuple[Any, ...], int] = {}
        self.statements: list[list[Any]] = []
        self._nodes, self._literals = {0: 1}, dict[int, int]()
        goal = encoding.goal
        for e, vector in encoding.vectors.items():
            for row, term in zip(input_rows(goal.network, goal.rate, e), vector, strict=True):
                if term.node:
                    self._nodes[term.node] = self._gate(
                        "coefficient", row_name(goal.rate, row), channel_name(e)
                    )

    def _gate(self, *gate: Any) -> int:
        return self.gates.setdefault(gate, len(self.gates) + 2)

    def _multiple(self, factor: int, node: int) -> int:
        return self.node(node) if factor == 1 else self._gate("multiple", factor, self.node(node))

    def node(self, node: int) -> int:
        """Return the gate for a node of the circuit. Ask for operands first, or this recurses deeply."""
        if node not in self._nodes and (gate := self.circuit.gate(node)):
            left, right, ratio = gate
            kind = "sum" if ratio else "product"
            self._nodes[node] = self._gate(kind, self.node(left), self._multiple(ratio or 1, right))
        return self._nodes[node]

    def _difference(self, a: Term, b: Term) -> int:
        return self._gate("sum", self._multiple(a.factor, a.node), self._multiple((-b).factor, b.node))

    def _state(self, kind: str, content: list[Any]) -> int:
        self.statements.append([kind, content])
        return len(self.statements)

    def literal(self, literal: int) -> int:
        """Return the certificate's literal for one of the circuit's."""
        if abs(literal) not in self._literals:
            kind, *details = self.circuit.meanings[abs(literal)]
            if kind == "in":
                number = self._state(kind, [self.node(details[0]), list(details[1])])
            elif kind == "tied":
                parts = [self.literal(details[0]), self._state("in", [self._difference(*details[1:]), [0]])]
                number = self._state("all", parts)
            else:
                number = self._state(kind, [*map(self.literal, details[0])])
            self._literals[abs(literal)] = number
        return self._literals[literal] if literal > 0 else -self._literals[-literal]

    def rule(self, why: Note) -> list[Any]:
        """Return the rule and its subject, for the reason that the circuit noted for a clause."""
        kind, subject, *more = why
        if kind == "difference":
            return ["gate", self._difference(subject, *more)]
        if kind == "gate":
            return [kind, self.node(subject)]
        if kind == "constraint":
            return self._constraint(subject)
        return [kind, channel_name(subject) if kind in ("scaling", "echelon") else subject]

    def _constraint(self, constraint: Constraint | Secrecy) -> list[Any]:
        goal, orders = self.encoding.goal, []
        first, further = self.encoding.labelled_rows(constraint)
        for rows in (first, first | further):
            labels = [row_name(goal.rate, label) if isinstance(label, int) else list(label) for label in rows]
            orders.append([labels[i] for i in expansion_order(list(rows.values()))])
        if isinstance(constraint, Secrecy):
            return ["leak", [constraint.secret, *orders, list(constraint.sets)]]
        return ["constraint", [constraint.sink, *orders, *([] if goal.plain else [list(constraint.units)])]]


def restrictions_entry(encoding: Encoding, form: NormalForm) -> Steps[Entry]:
    """Return the normal form as an entry holds it."""
    goal, values = encoding.goal, encoding.circuit.values
    basis = (yield from basis_entry(goal, form.order[: goal.rate])) if form.systematic else None
    return {
        "order": names(form.order),
        "basis": basis,
        "swaps": [dict(zip(names(swap), names(swap.values()), strict=True)) for swap in form.swaps],
        "values": [[sorted(values(term)) for term in encoding.vectors[e]] for e in form.order],
        **({} if goal.plain else {"forwarding": form.forwarding}),
    }


def with_hints(clauses: Sequence[Sequence[int]], proof: tuple[Ints, Ints]) -> Steps[Hinted]:
    """Return a solver's proof about the clauses, trimmed and with hints."""
    pieces = []
    for some in in_steps(clauses, 50_000):
        yield
        pieces.append(np.fromiter((literal for clause in some for literal in (*clause, 0)), np.int64))
    deletes = np.concatenate([np.zeros(len(clauses), np.int64), proof[1]])
    return (yield from hint(np.concatenate([*pieces, proof[0]]), deletes, len(clauses)))


def proof_text(hinted: Hinted, renamed: Callable[[int], int] = int) -> Steps[str | Entry]:
    """Return the proof as an entry holds it, with each literal `renamed`."""
    lines = (
        " ".join(map(str, [number, *map(renamed, clause), 0, *hints, "0\n"]))
        for number, clause, hints in hinted.steps()
    )
    return (yield from long_text(lines, _CHECKING_HINT * hinted.hint_count))


def _proof(encoding: Encoding, hinted: Hinted) -> Steps[Entry]:
    definitions = Definitions(encoding)
    # Even a gate that no premise names can bound the values of a minor, and so be needed.
    for nodes in in_steps(sorted(encoding.circuit.encoded_nodes()), _ITEMS_PER_STEP):
        yield
        for node in nodes:
            definitions.node(node)
    premises: list[list[Any]] = []
    last = None
    for indices in in_steps(hinted.premises, _ITEMS_PER_STEP):
        yield
        for index in indices:
            if (why := encoding.circuit.reason(index)) != last:
                premises.append([*definitions.rule(last := why), []])
            premises[-1][2].append([*map(definitions.literal, hinted.clause(index))])

    proof = yield from proof_text(hinted, definitions.literal)
    gates = [*map(list, definitions.gates)]
    return {
        "gates": gates,
        "statements": definitions.statements,
        "premises": premises,
        "proof": proof,
    }


def clauses_entry(
    goal: Goal,
    refutation: Refutation,
    encoding: Encoding,
    clauses: Sequence[tuple[int, ...]],
    proof: tuple[Ints, Ints],
) -> Steps[Entry]:
    """Return the entry for a refutation, given its encoding's `clauses` and a `proof` as `hint` takes it."""
    hinted = yield from with_hints(clauses, proof)
    return {
        "argument": "clauses",
        **(yield from scope_entry(goal, refutation.sinks, refutation.demand)),
        "modulus": modulus(refutation.order),
        "restrictions": (yield from restrictions_entry(encoding, refutation.form)),
        **(yield from _proof(encoding, hinted)),
    }
