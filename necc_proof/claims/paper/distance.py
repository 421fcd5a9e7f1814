"""The paper on kernels, ranks and distances (Sections II and III), and two converses that are false."""

import itertools
import random
from collections.abc import Iterable, Sequence

import numpy as np

from ...codes import reference
from ...codes.code import Code
from ...codes.wiring import wiring
from ...network.flows import Flow
from ...network.graph import channel_name
from ...network.patterns import error_patterns, primary_cover
from ..claim import Claim
from ..measuring.case import Case
from ..measuring.logic import Outcome, Unknown, compare, every

__all__ = ["CLAIMS", "CONVERSES"]

# A random code over this field has the generic ranks but for a chance of about |E| in 65,000.
_GENERIC_FIELD = 65_521
# The largest rank among this many such codes is taken.
_GENERIC_CODES = 3
# Proposition 2 is tested on every set of a sink's upstream channels, so they must be few.
_MOST_UPSTREAM = 9


def _rows(case: Case, code: Code, channels: Iterable[str]) -> list[int]:
    return [code.rate + case.network.channel_index(name) for name in channels]


def _overlap(case: Case, pattern: Sequence[str]) -> int:
    """Return dim(Φ(t) ∩ Δ(t, ρ))."""
    messages, errors = list(range(case.w)), _rows(case, case.code, pattern)
    phi, delta, both = (
        case.measures.dimension(case.code, case.sink, rows) for rows in (messages, errors, messages + errors)
    )
    return phi + delta - both


def _regular(case: Case) -> bool:
    return all(
        case.measures.dimension(case.code, sink, range(case.w)) == case.w for sink in case.network.sinks
    )


def _transfer_formula(case: Case) -> Outcome:
    recursion, formula = case.code.extended_kernels(), reference.transfer_matrix(case.code)
    return Outcome(
        np.array_equal(recursion, formula), {"recursion": recursion.tolist(), "formula": formula.tolist()}
    )


def _transfer_identity(case: Case) -> bool:
    from ...symbolic.identities import inverts_the_system

    return inverts_the_system(case.network, case.w)


def _pattern_rank(case: Case) -> Outcome:
    """No pattern smaller than the generic dimension of Δ(ρ) can dominate ρ, and the cut's channels do."""
    network, sink, rng = case.network, case.sink, random.Random(0)
    cover = map(channel_name, primary_cover(network, sink, tuple(map(network.channel_index, case.pattern))))
    slots = len(wiring(network, 1).inputs)
    vectors = [[rng.randrange(_GENERIC_FIELD) for _ in range(slots)] for _ in range(_GENERIC_CODES)]
    codes = [Code.from_coefficients(network, 1, _GENERIC_FIELD, vector) for vector in vectors]
    errors, cut = _rows(case, codes[0], case.pattern), _rows(case, codes[0], cover)
    own, joint = (
        max(case.measures.dimension(code, sink, rows) for code in codes) for rows in (errors, errors + cut)
    )
    flow = ("flow", case.measures.pattern_rank(network, sink, case.pattern))
    return every(
        compare(("generic dimension of the error space", own), "==", flow, not case.pattern),
        compare(("generic dimension with the cut's errors too", joint), "==", flow, not case.pattern),
    )


def _three_distances(case: Case) -> Outcome:
    names = [channel_name(e) for e in case.network.connective(case.sink)]
    if len(names) > _MOST_UPSTREAM:
        raise Unknown("too many patterns")
    patterns = itertools.chain.from_iterable(
        itertools.combinations(names, size) for size in range(len(names) + 1)
    )
    meeting = [pattern for pattern in patterns if _overlap(case, pattern)]
    size = ("least size", min(map(len, meeting)))
    rank = min(case.measures.pattern_rank(case.network, case.sink, pattern) for pattern in meeting)
    dimension = min(
        case.measures.dimension(case.code, case.sink, _rows(case, case.code, pattern)) for pattern in meeting
    )
    others = ("least rank", rank), ("least dimension", dimension), ("dmin", case.dmin)
    return every(*(compare(size, "==", other) for other in others))


def _cut_tail(case: Case) -> Outcome:
    flow = Flow(case.network, case.sink)
    flow.from_source()
    tails = ([channel_name(e) for e in cut[case.w - 1 :]] for cut in (flow.first_cut(), flow.nearest_cut()))
    return every(
        *(
            compare((f"dimension of the overlap for {tail}", _overlap(case, tail)), ">", ("0", 0))
            for tail in tails
        )
    )


def _full_rank(case: Case) -> Outcome:
    for pattern in error_patterns(case.network, case.sink, case.delta):
        rank = case.measures.dimension(
            case.code, case.sink, [*range(case.w), *_rows(case, case.code, pattern)]
        )
        if rank != case.C:
            return compare((f"rank with the rows of {', '.join(pattern)}", rank), "==", ("w + delta", case.C))
    return Outcome(True, {})


CLAIMS = (
    Claim(
        "transfer-formula",
        "the extended kernels of the recursion are the columns of (B;I)(I-F)^-1",
        ("code",),
        _transfer_formula,
        place="Section II",
        channels=8,
        fields=(2, 3, 4),
        local=True,
        identity=_transfer_identity,
    ),
    Claim(
        "pattern-rank",
        "the rank of an error pattern is the minimum cut between it and the sink",
        ("pattern",),
        _pattern_rank,
        place="Proposition 1",
        aliases=("proposition-1",),
        local=True,
    ),
    Claim(
        "distance-forms",
        "the least rank, size and dimension of a pattern that meets the message space are all dmin",
        ("sink", "code"),
        _three_distances,
        _regular,
        "Proposition 2",
        "the code is regular",
        ("proposition-2",),
        channels=7,
        local=True,
    ),
    Claim(
        "cut-tail",
        "errors on the last delta + 1 channels of a minimum cut can imitate a message",
        ("sink", "code"),
        _cut_tail,
        _regular,
        "Lemma 1",
        "the code is regular",
        ("lemma-1",),
        local=True,
    ),
    Claim(
        "singleton",
        "dmin <= delta + 1",
        ("sink", "code"),
        lambda case: compare(("dmin", case.dmin), "<=", ("delta + 1", case.delta + 1)),
        place="Theorem 2",
        hypotheses="the code is regular",
        aliases=("theorem-2",),
        local=True,
        by_distance=True,
    ),
)

CONVERSES = (
    Claim(
        "regular-is-mds",
        "dmin == delta + 1",
        ("sink", "code"),
        lambda case: compare(("dmin", case.dmin), "==", ("delta + 1", case.delta + 1)),
        place="not in the paper",
        hypotheses="the code is regular",
        by_distance=True,
        every_field=True,
    ),
    Claim(
        "mds-has-full-rank",
        "the message rows and those of any pattern in R(delta) have rank w + delta",
        ("sink", "code"),
        _full_rank,
        lambda case: case.measures.meets(case.code, case.goal()),
        "not in the paper",
        "the code is MDS",
        violation=lambda case, solver: solver.short_of_rank(case.goal(), case.q, case.sink),
    ),
)
