"""Large sets of channels that must all carry different points."""

from collections.abc import Iterable

__all__ = ["covering_cliques"]


def covering_cliques(pairs: Iterable[tuple[int, ...]]) -> list[list[int]]:
    """Return sets in which any two make one of the pairs. Each pair is in one, which was grown greedily.

    >>> covering_cliques([(1, 2), (2, 3), (1, 3), (3, 4)])
    [[1, 2, 3], [3, 4]]
    """
    apart: dict[int, set[int]] = {}
    for a, b in pairs:
        apart.setdefault(a, set()).add(b)
        apart.setdefault(b, set()).add(a)
    cliques, uncovered = [], {channel: set(others) for channel, others in apart.items()}
    for first, others in uncovered.items():
        while others:
            clique = [first, min(others)]
            common = apart[first] & apart[clique[1]]
            while common:
                clique.append(max(sorted(common), key=lambda e: len(apart[e] & common)))
                common &= apart[clique[-1]]
            for channel in clique:
                uncovered[channel].difference_update(clique)
            cliques.append(sorted(clique))
    return cliques
