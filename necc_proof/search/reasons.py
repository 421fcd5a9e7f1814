"""Why a field is impossible, in a sentence that a person can check."""

import functools

from ..classical.bounds import THEOREMS
from ..goals.goal import Goal
from ..network.graph import channel_name
from .evidence import (
    Cases,
    ClassicalBound,
    ClassicalChain,
    Count,
    Impossibility,
    Outside,
    Refutation,
    SmallCut,
    Subfield,
)
from .refutations.demands import Demand

__all__ = ["reason"]

_MOST_NAMES = 12
"""More would not fit in a line or two."""
_RULES = {
    "delsarte": "Delsarte's linear programming bound",
    "parity": "the bound on its extension by a parity bit",
    "residual": "the bound on its residual code",
    "search": "a complete search over classical codes",
}


def _names(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more


def _symbols(symbols: tuple[int, ...]) -> str:
    return _names([f"d{symbol + 1}" for symbol in symbols])


@functools.lru_cache(maxsize=16)
def _demand(demand: Demand) -> str:
    length, dimension, distance = demand.parameters
    channels = _names([channel_name(e) for e in sorted(demand.channels)])
    code = f"a classical [{length}, {dimension}, {distance}] code"
    if demand.symbols is not None:
        code += f" for {_symbols(demand.symbols)}"
    if demand.sink is not None:
        cut = "the minimum cut" if demand.symbols is None else "a cut"
        return f"{cut} of sink {demand.sink} ({channels}) must carry {code}"
    spanning = length - distance + 1
    return f"the sinks need rank {dimension} from every {spanning} of {channels}, which makes {code}"


def _chain(evidence: ClassicalChain) -> str:
    last, chain = evidence.lemma, evidence.lemma.chain()
    verdict = f"against {_RULES.get(last.rule) or THEOREMS[last.rule][0]}"
    if last.parameters != evidence.demand.parameters:
        verdict = f"and so, by shortening and puncturing, a {list(last.parameters)} code, {verdict}"
    if len(chain) > 1:
        searches = sum(lemma.rule == "search" for lemma in chain[:-1])
        verdict += f", given {len(chain) - 1} lemma(s) on other codes"
        verdict += f", {searches} of them by complete search" if searches else ""
    return f"{_demand(evidence.demand)}, {verdict}"


def _count(evidence: Count) -> str:
    packing = evidence.packing
    listed = _names(["+".join(map(channel_name, bundle)) for bundle in packing.bundles])
    kind = "points" if packing.dimension == 1 else f"subspaces of dimension {packing.dimension}"
    return (
        f"the sinks need rank {packing.rank} from every {packing.together} of {listed}, "
        f"and counting leaves room for at most {evidence.most} such {kind}"
    )


def _small_cut(goal: Goal, evidence: SmallCut) -> str:
    sink, _, _, cancelled, spare, _ = evidence.condition
    left, lost = (
        _names([*dict.fromkeys(channel_name(e // goal.block) for e in sorted(part))])
        for part in (spare, cancelled)
    )
    errors = f"with errors on {lost}, " if lost else ""
    if not left:
        return f"{errors}part of what sink {sink} wants cannot reach it"
    return f"{errors}more of what sink {sink} wants must pass through {left} than fits"


def _by_algebra(evidence: Cases | Outside) -> str:
    if isinstance(evidence, Cases) and any(leaf.family for leaf in evidence.exclusion.leaves.values()):
        return "the algebra leaves only systems that have no solution in it"
    nowhere = isinstance(evidence, Outside) and evidence.nowhere
    return (
        f"every case of the algebra ends in a contradiction, {'in any field' if nowhere else 'in this field'}"
    )


def reason(goal: Goal, evidence: Impossibility) -> str:
    """Return the sentence for `evidence` against the simplest form of `goal`."""
    if isinstance(evidence, Cases | Outside):
        return _by_algebra(evidence)
    if isinstance(evidence, SmallCut):
        return _small_cut(goal, evidence)
    if isinstance(evidence, Subfield):
        return f"a code would also serve over the extension GF({evidence.extension}), which has none"
    if goal.block > 1 and (isinstance(evidence, Count) or getattr(evidence, "demand", None)):
        elements = f"e1 to e{goal.block} are the elements of the first channel's block, and so on"
        return f"{reason(goal.simplest, evidence)} (here {elements})"
    if isinstance(evidence, ClassicalBound):
        return f"{_demand(evidence.demand)}, against {THEOREMS[evidence.theorem][0]}"
    if isinstance(evidence, ClassicalChain):
        return _chain(evidence)
    if isinstance(evidence, Count):
        return _count(evidence)
    if isinstance(evidence, Refutation) and evidence.demand is not None:
        return f"{_demand(evidence.demand)}, and a complete search finds none"
    sinks, secrecy = evidence.sinks, f" if the secret{'s are' if len(goal.secrets) > 1 else ' is'} kept"
    secrecy = secrecy if goal.secrets else ""
    if len(sinks) == 1:
        return f"a complete search finds no code even for sink {sinks[0]} alone{secrecy}"
    which = f"{len(sinks)} of the {len(goal.beta)}" if len(sinks) < len(goal.beta) else f"the {len(sinks)}"
    return f"a complete search shows that {which} sinks conflict{secrecy}: {_names(list(sinks))}"
