"""A network, for people and for JSON."""

from collections.abc import Iterator
from typing import Any

from ...formats.documents.network_json import network_document
from ...formats.documents.versions import stamped
from ...goals.goal import Goal
from ...network.flows import min_cut
from ...network.graph import Network
from ..blocks import Block, Table


def summary(network: Network) -> str:
    """Return the network's size in a few words."""
    sinks = "1 sink" if len(network.sinks) == 1 else f"{len(network.sinks)} sinks"
    return f"{len(network.nodes)} nodes, {len(network.channels)} channels, {sinks}"


def _wider(goal: Goal) -> str:
    duties = ["serves every sink"]
    least, most = min(goal.beta.values()), max(goal.beta.values())
    if most:
        count = str(most) if least == most else f"{least} to {most}"
        kind = "error" if goal.errors is None else "failing unit"
        duties.append(f"detects {count} {kind}s" if most > 1 else f"detects {count} {kind}")
    if goal.secrets:
        duties.append("keeps the secrets" if len(goal.secrets) > 1 else "keeps the secret")
    *earlier, last = duties
    listed = f"{', '.join(earlier)} and {last}" if earlier else last
    blocks = f" with blocks of length {goal.block}" if goal.block > 1 else ""
    return f"a code{blocks} that {listed}"


def wanted(goal: Goal) -> str:
    """Return the kind of code that `goal` asks for."""
    if not goal.plain:
        return _wider(goal)
    if goal.mds:
        return f"an MDS code of rate {goal.rate}"
    distances = sorted({beta + 1 for beta in goal.beta.values()})
    if len(distances) == 1:
        return f"a code of rate {goal.rate} and distance at least {distances[0]}"
    return f"a code of rate {goal.rate} and the distances asked ({distances[0]} to {distances[-1]})"


def blocks(network: Network) -> Iterator[Block]:
    if network.messages:
        yield f"The network of a goal, with messages at {', '.join(network.sources)}: {summary(network)}."
        return
    yield f"A network with source {network.source}: {summary(network)}."
    rows = [[sink, len(network.incoming[sink]), min_cut(network, sink)] for sink in network.sinks]
    yield Table(["sink", "inputs", "min cut"], rows)


def document(network: Network) -> dict[str, Any]:
    return stamped("network", network_document(network))
