"""Proving a refutation. CaDiCaL refutes its clauses once more, since a search keeps no proof to replay."""

import contextlib
import ctypes
import os
from collections.abc import Iterator, Sequence

import numpy as np
from pysat.solvers import Cadical153

from ..errors import TooLargeError
from ..goals.goal import Goal
from ..runtime.clock import Deadline, Steps, in_steps
from ..runtime.compiled import Ints
from ..search.evidence import NoColours, Refutation
from .describing import clauses_entry, proof_text, rebuild, with_hints
from .scopes import Entry, names

__all__ = ["prove", "prove_colours", "solver_proof"]

MAX_PROOF_BYTES = 100_000_000
"""The solver writes so much in about a minute, and finding its hints then takes some gigabytes of memory."""
# CaDiCaL keeps the interpreter's lock and cannot be interrupted, so it works in short bursts.
_CONFLICTS_PER_BURST = 1000
_CLAUSES_PER_STEP = 20_000
_BYTES_PER_STEP = 1_000_000


def _decoded(data: bytes) -> tuple[Ints, Ints]:
    """Read whole lines of binary DRAT: "a" or "d", literals in groups of seven bits, and a zero."""
    raw = np.frombuffer(data, np.uint8).astype(np.int64)
    ends = np.flatnonzero(raw < 128)
    starts = np.concatenate([[0], ends[:-1] + 1])
    places = np.arange(len(raw)) - np.repeat(starts, ends - starts + 1)
    numbers = np.add.reduceat((raw & 127) << 7 * places, starts)
    letters = np.concatenate([[True], numbers[:-1] == 0])
    codes = numbers[~letters]
    return np.where(codes & 1, -(codes >> 1), codes >> 1), (numbers[letters] == ord("d")).astype(np.int64)


def _flush() -> None:
    (ctypes.cdll.ucrtbase if os.name == "nt" else ctypes.CDLL(None)).fflush(None)


@contextlib.contextmanager
def _tracing_solver() -> Iterator[Cadical153]:
    """PySAT closes the proof's file without flushing the C stream on it. The end of an abandoned proof would
    then be written into whichever file is next given that descriptor.
    """
    with Cadical153(with_proof=True) as solver:
        try:
            yield solver
        finally:
            _flush()


def solver_proof(clauses: Sequence[Sequence[int]]) -> Steps[tuple[Ints, Ints] | None]:
    """Return the lines of a proof as `hint` takes them, or None if the clauses can be satisfied."""
    with _tracing_solver() as solver:
        for some in in_steps(clauses, _CLAUSES_PER_STEP):
            yield
            for clause in some:
                solver.add_clause(clause)
        satisfiable = None
        while satisfiable is None:
            yield
            if os.fstat(solver.prfile.fileno()).st_size > MAX_PROOF_BYTES:
                raise TooLargeError(f"the solver's proof passed {MAX_PROOF_BYTES:,} bytes")
            solver.conf_budget(_CONFLICTS_PER_BURST)
            satisfiable = solver.solve_limited()
        if satisfiable:
            return None
        _flush()
        solver.prfile.seek(0)  # PySAT's own reader would take seconds on a long proof.
        data = solver.prfile.read() + b"a\0"
    pieces, start = [], 0
    while start < len(data):
        yield
        end = data.find(b"\0", start + _BYTES_PER_STEP) + 1 or len(data)
        pieces.append(_decoded(data[start:end]))
        start = end
    return np.concatenate([lines for lines, _ in pieces]), np.concatenate([flags for _, flags in pieces])


def prove(goal: Goal, refutation: Refutation, deadline: Deadline) -> Steps[Entry]:
    """Return the refutation's entry, yielding after each short step."""
    encoding = yield from rebuild(goal, refutation, deadline)
    clauses = encoding.circuit.take_clauses()
    proof = yield from solver_proof(clauses)
    if proof is None:
        raise AssertionError(
            f"z3 and CaDiCaL disagree over GF({refutation.order}); please report this network"
        )
    return (yield from clauses_entry(goal, refutation, encoding, clauses, proof))


def prove_colours(goal: Goal, evidence: NoColours, deadline: Deadline) -> Steps[Entry]:
    """Return the argument "colours"."""
    colouring, colours, clauses = evidence.colouring, evidence.order + 1, list[list[int]]()
    for some in in_steps(colouring.clauses(colours), _CLAUSES_PER_STEP):
        yield
        clauses += some
    proof = yield from solver_proof(clauses)
    if proof is None:
        raise AssertionError(
            f"two runs of CaDiCaL disagree over GF({evidence.order}); please report this network"
        )
    hinted = yield from with_hints(clauses, proof)
    return {
        "argument": "colours",
        "sinks": list(evidence.sinks),
        "demand": None,
        "origins": names(colouring.channels),
        "first": colouring.first(colours),
        "cliques": colouring.full_cliques(colours),
        "premises": [clauses[index] for index in hinted.premises],
        "proof": (yield from proof_text(hinted)),
    }
