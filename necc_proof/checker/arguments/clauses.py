"""The argument "clauses": statements that would be true of the least code contradict each other.

The entry defines *gates*, which are expressions in the local coefficients, and *statements* about their
values. Definitions cannot be false. Statement n is the literal n, its negation is −n, and a clause says that
at least one of its literals is true. Each *premise* is a clause, with the rule that makes it true of the
least code. We confirm it by assuming that all its literals are false, and finding that this breaks the rule.
Then the proof derives the empty clause from the premises. So there is no least code, and hence no code.
"""

from collections.abc import Callable, Iterator
from typing import Any

from ..arithmetic.expressions import ONE, ZERO, Expressions, Facts
from ..arithmetic.field import Field
from ..goal import Goal
from ..reading import Budget, Finding, Invalid, array, record, require, text, whole
from ..scope import scope
from ..texts import Text
from .constraints import Constraints
from .least_code import LeastCode
from .replay import lines_of, replay

MAX_ORDER = 256


def check_clauses(entry: dict[str, Any], goal: Goal, order: int, budget: Budget) -> Finding:
    keys = ["sinks", "demand", "modulus", "restrictions", "gates", "statements", "premises", "proof"]
    record(entry, "the argument", ["argument", *keys])
    require(order <= MAX_ORDER, f"clauses are for fields of at most {MAX_ORDER} elements")
    part, wanted = scope(entry, goal, budget)
    algebra = Expressions(Field(order, entry["modulus"]), budget)
    theory = Theory(part, LeastCode(part, entry["restrictions"], algebra), algebra)
    for gate in array(entry["gates"], "the gates"):
        theory.define_gate(array(gate, "a gate", 3))
    for statement in array(entry["statements"], "the statements"):
        theory.define_statement(array(statement, "a statement", 2))
    groups = (array(group, "a group of premises", 3) for group in array(entry["premises"], "the premises"))
    premises = [clause for group in groups for clause in theory.confirm(*group)]
    steps = replay(premises, lines_of(Text(entry, "proof"), budget), budget)
    return Finding(f"a proof of {steps:,} step{'s' * (steps != 1)} by clauses rules out {wanted}")


class Theory:
    """The definitions of one entry, and the rules that its premises may appeal to."""

    def __init__(self, goal: Goal, code: LeastCode, algebra: Expressions) -> None:
        self.goal, self.code, self.algebra = goal, code, algebra
        self._gates = [ZERO, ONE]
        self._operations: dict[int, tuple[str, int, int]] = {}
        self._statements: list[tuple[str, Any]] = []
        constraints = Constraints(goal, code.vectors, algebra)
        self.rules: dict[str, Callable[[Any, Facts], bool]] = {
            "definition": lambda _, facts: False,
            "gate": self.breaks_gate,
            "constraint": constraints.breaks_decoding,
            "leak": constraints.breaks_secrecy,
            "scaling": code.breaks_scaling,
            "echelon": code.breaks_echelon,
            "swap": code.breaks_swap,
        }

    def _gate(self, number: Any) -> int:
        return self._gates[whole(number, "a gate's number", 0, len(self._gates) - 1)]

    def _literals(self, literals: Any) -> list[int]:
        most = len(self._statements)
        require(0 not in array(literals, "a list of literals"), "0 is no literal")
        return [whole(literal, "a literal", -most, most) for literal in literals]

    def define_gate(self, gate: list[Any]) -> None:
        """Gate 0 is the constant 0 and gate 1 is the constant 1. The entry's gates are numbered from 2."""
        algebra, (kind, first, second) = self.algebra, gate
        if kind == "coefficient":
            inputs = [*map(self.goal.name, self.goal.inputs(e := self.code.channel(second)))]
            algebra.budget.spend(len(inputs))
            require(first in inputs, f"{first!r:.40} is no input of {second}")
            value = self.code.vectors[e][inputs.index(first)]
        elif kind == "multiple":
            value = algebra.add(ZERO, self._gate(second), algebra.field.element(first))
        else:
            require(kind in ("sum", "product"), f"no gate is called {kind!r:.40}")
            a, b = self._gate(first), self._gate(second)
            value = algebra.add(a, b) if kind == "sum" else algebra.mul(a, b)
            algebra.narrow(
                algebra.known, value, algebra.image(kind, *(algebra.values({}, x) for x in (a, b)))
            )
            self._operations[len(self._gates)] = kind, a, b
        self._gates.append(value)

    def define_statement(self, statement: list[Any]) -> None:
        """Either a gate's value is "in" a set, or "all" or "any" of some earlier literals are true."""
        kind, content = statement
        if kind == "in":
            gate, listed = array(content, "a gate with its values", 2)
            values = frozenset(map(self.algebra.field.element, array(listed, "a gate's values")))
            self._statements.append((kind, (self._gate(gate), values, self.algebra.anything - values)))
        else:
            require(kind in ("all", "any"), f"no statement is called {kind!r:.40}")
            self._statements.append((kind, self._literals(content)))

    def confirm(self, rule: Any, subject: Any, clauses: Any) -> Iterator[list[int]]:
        """Yield the clauses, each once it is seen to be true of the least code."""
        require(text(rule, "a rule") in self.rules, f"no rule is called {rule!r:.40}")
        require(rule != "definition" or subject is None, "the rule of definitions takes no subject")
        self.rules[rule](subject, {})  # Reads the subject, even if no clause should need it.
        for clause in map(self._literals, array(clauses, "a group's clauses")):
            if not all(self.rules[rule](subject, facts) for facts in self._cases([-x for x in clause])):
                raise Invalid(f"the premise {clause!r:.60} does not follow from the {rule} {subject!r:.80}")
            yield clause

    def _cases(self, literals: list[int]) -> Iterator[Facts]:
        """Yield sets of facts. Whenever all the literals are true, the facts of at least one set are."""
        branches: list[tuple[Facts, list[int], list[list[int]]]] = [({}, literals, [])]
        while branches:
            facts, todo, choices = branches.pop()
            while todo:
                literal = todo.pop()
                kind, content = self._statements[abs(literal) - 1]
                self.algebra.budget.spend(6 + len(content))
                if kind == "in":
                    gate, values, others = content
                    if not self.algebra.narrow(facts, gate, values if literal > 0 else others):
                        break
                elif (kind == "all") == (literal > 0):  # A true "all" or a false "any" settles every part.
                    todo += [part if literal > 0 else -part for part in content]
                else:
                    choices = [*choices, [part if literal > 0 else -part for part in content]]
            else:
                if not choices:
                    yield facts
                else:
                    self.algebra.budget.spend(len(choices[0]) * (len(facts) + len(choices)) // 16)
                    branches += [(dict(facts), [part], choices[1:]) for part in choices[0]]

    def breaks_gate(self, number: Any, facts: Facts) -> bool:
        """A gate's value is the sum or the product of its operands' values."""
        algebra, value = self.algebra, self._gate(number)
        require(number in self._operations, f"gate {number} is no sum or product")
        kind, a, b = self._operations[number]
        reached = algebra.image(kind, algebra.values(facts, a), algebra.values(facts, b))
        return reached.isdisjoint(algebra.values(facts, value))
