"""A layered layout, after Sugiyama: the sources on top, and every channel running down.

Nodes sit on even rows. An odd row is in use if a channel needs it for its label, or to keep clear of a
parallel twin. A channel gets a waypoint on each row in use that it passes, and the rows are then ordered and
spaced toward their neighbours. A row keeps its nodes in the order of their names where that costs few
crossings. Lengths are in inches.
"""

import itertools
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from scipy.optimize import isotonic_regression

from ...errors import TooLargeError
from ...network.graph import Network
from ...network.names import natural_order

__all__ = ["NODE_HEIGHT", "Layout", "Point", "lay_out", "text_width"]

Point: TypeAlias = tuple[float, float]

NODE_HEIGHT = 0.3
MAX_WAYPOINTS = 20_000
# The room in a row beside a node, for a channel that passes, and for one of several parallel channels.
_NODE_GAP = 0.3
_CHANNEL_GAP = 0.12
_TWIN_GAP = 0.2
# Between a label and the nodes above and below it.
_LABEL_GAP = 0.25
# How often the rows are ordered from the top down and back up.
_SWEEPS = 12
# Natural order may add this share of crossings.
_TOLERANCE = 0.3
# If it adds more, only a drawing of this few stops is tried row by row.
_FEW_STOPS = 300


def text_width(text: str, points: float) -> float:
    """Estimate the width of `text`, generously enough for the fonts of all the outputs."""
    return sum(map(_ems, text)) * points / 72


def _ems(character: str) -> float:
    # East Asian scripts start at U+2E80.
    if ord(character) >= 0x2E80 or character in "MWm%@":
        return 1.05
    return 0.76 if character.isupper() else 0.62


@dataclass(frozen=True)
class Layout:
    """Each node's centre and width; each channel's cubic Bézier spline, and the place of its label."""

    centres: Mapping[str, Point]
    widths: Mapping[str, float]
    curves: Sequence[Sequence[Point]]
    label_places: Mapping[int, Point]

    @property
    def top(self) -> Point:
        """The middle of the nodes in the top row."""
        xs = [x for x, y in self.centres.values() if y == 0]
        return (min(xs) + max(xs)) / 2, 0.0


@dataclass(eq=False)
class _Stop:
    """A place in a row: a node if it has a `name`, and otherwise a waypoint of a channel."""

    row: int
    width: float
    name: str | None = None
    x: float = 0.0
    above: list["_Stop"] = field(default_factory=list)
    below: list["_Stop"] = field(default_factory=list)


def _node_rows(network: Network) -> dict[str, int]:
    rows: dict[str, int] = {}
    for node in network.nodes:
        rows[node] = max((2 + rows[network.channels[e][0]] for e in network.incoming[node]), default=0)
    # A node with more channels out than in moves down to them, which shortens the drawing's lines.
    for node in reversed(network.nodes):
        if len(network.outgoing[node]) > len(network.incoming[node]) > 0:
            rows[node] = min(rows[network.channels[e][1]] for e in network.outgoing[node]) - 2
    return rows


def _settle(row: list[_Stop], down: bool, up: bool, reorder: bool, by_name: bool = False) -> None:
    """Put the stops as near the mean of their neighbours as their widths allow."""
    wish = {}
    for stop in row:
        neighbours = (stop.above if down else []) + (stop.below if up else [])
        wish[stop] = sum(other.x for other in neighbours) / len(neighbours) if neighbours else stop.x
    if reorder:
        row.sort(key=lambda stop: round(wish[stop], 6))
    if by_name:
        nodes = iter(
            sorted((s for s in row if s.name is not None), key=lambda s: natural_order(s.name or ""))
        )
        row[:] = [stop if stop.name is None else next(nodes) for stop in row]
    widths = np.array([stop.width for stop in row])
    packed = np.cumsum(widths) - widths / 2
    weights = [max(1, len(stop.above) + len(stop.below)) for stop in row]
    shifts = isotonic_regression([wish[stop] for stop in row] - packed, weights=weights).x
    for stop, x in zip(row, (packed + shifts).tolist(), strict=True):
        stop.x = x


def _crossings(routes: Sequence[Sequence[_Stop]], last_row: int) -> int:
    spans: dict[int, list[tuple[float, float]]] = {}
    for route in routes:
        rows = range(route[0].row, route[-1].row + 1)
        xs = np.interp(rows, [stop.row for stop in route], [stop.x for stop in route]).round(6).tolist()
        for row, pair in zip(rows, itertools.pairwise(xs), strict=False):
            spans.setdefault(row, []).append(pair)
    ends = (np.array(spans[row]).T for row in range(last_row) if row in spans)
    return sum(int(((top[:, None] < top) & (bottom[:, None] > bottom)).sum()) for top, bottom in ends)


def _rows_of(stops: Sequence[_Stop]) -> list[list[_Stop]]:
    return [list(row) for _, row in itertools.groupby(sorted(stops, key=lambda s: s.row), lambda s: s.row)]


def _swept(
    stops: Sequence[_Stop], routes: Sequence[Sequence[_Stop]], by_name: Collection[int]
) -> tuple[int, list[float]]:
    """Return the fewest crossings found, and the places that give them, with the rows `by_name` in order."""
    rows, found = _rows_of(stops), []
    for stop in stops:
        stop.x = 0.0
    for sweep in range(2 * _SWEEPS):
        down = sweep % 2 == 0
        # A row follows the side that the sweep comes from. Some sweeps heed both, to try other orders.
        both = sweep % 4 == 3 or sweep % 8 == 6
        for row in rows if down else reversed(rows):
            _settle(row, down=down or both, up=not down or both, reorder=True, by_name=row[0].row in by_name)
        found.append((_crossings(routes, rows[-1][0].row), [stop.x for stop in stops]))
    return min(found, key=lambda pair: pair[0])


def _arrange(stops: Sequence[_Stop], routes: Sequence[Sequence[_Stop]]) -> None:
    rows, best = _rows_of(stops), _swept(stops, routes, ())
    allowed = best[0] * (1 + _TOLERANCE)
    crowded = [row[0].row for row in rows if sum(stop.name is not None for stop in row) > 1]
    if (ordered := _swept(stops, routes, set(crowded)))[0] <= allowed:
        best = ordered
    elif len(stops) <= _FEW_STOPS:
        kept: set[int] = set()
        for number in reversed(crowded):
            if (ordered := _swept(stops, routes, kept | {number}))[0] <= allowed:
                best, kept = ordered, kept | {number}
    for stop, x in zip(stops, best[1], strict=True):
        stop.x = x
    for row in rows:
        row.sort(key=lambda stop: stop.x)
    for row in (rows + rows[::-1]) * 2 * _SWEEPS:
        _settle(row, down=True, up=True, reorder=False)


def _border(centre: Point, width: float, toward: Point) -> Point:
    """Return where the line from a node's centre leaves its outline, a box with round ends."""
    direction = np.subtract(toward, centre) / np.hypot(*np.subtract(toward, centre))
    points = np.linspace(0, width, 400)[:, None] * direction
    outside = (
        np.hypot(np.maximum(abs(points[:, 0]) - (width - NODE_HEIGHT) / 2, 0), points[:, 1]) > NODE_HEIGHT / 2
    )
    x, y = points[np.argmax(outside)] + centre
    return float(x), float(y)


def _spline(points: Sequence[Point]) -> list[Point]:
    """Return the control points of a smooth curve through `points` that never swings out past one."""
    slopes = [(b[0] - a[0]) / (b[1] - a[1]) for a, b in itertools.pairwise(points)]
    inner = [2 * a * b / (a + b) if a * b > 0 else 0.0 for a, b in itertools.pairwise(slopes)]
    tangents = (
        [1.5 * slopes[0] - inner[0] / 2, *inner, 1.5 * slopes[-1] - inner[-1] / 2] if inner else slopes * 2
    )
    curve = [points[0]]
    for (a, b), (leaving, arriving) in zip(
        itertools.pairwise(points), itertools.pairwise(tangents), strict=True
    ):
        third = (b[1] - a[1]) / 3
        curve += [(a[0] + leaving * third, a[1] + third), (b[0] - arriving * third, b[1] - third), b]
    return curve


def lay_out(
    network: Network, widths: Mapping[str, float], label_widths: Mapping[int, float], label_height: float = 0
) -> Layout:
    """Place nodes of these widths, leaving room for the channels' labels."""
    rows, twins = _node_rows(network), Counter(network.channels)
    if (size := sum(rows[head] - rows[tail] for tail, head in network.channels) // 2) > MAX_WAYPOINTS:
        raise TooLargeError(
            f"the drawing would have {size:,} segments, and the limit is {MAX_WAYPOINTS:,}: write .dot"
        )
    nodes = {node: _Stop(rows[node], widths[node] + _NODE_GAP, node) for node in network.nodes}
    roomy = {e for e, ends in enumerate(network.channels) if e in label_widths or twins[ends] > 1}
    spans = [range(rows[tail] + 1, rows[head]) for tail, head in network.channels]
    odd_rows = {spans[e][0] for e in roomy if len(spans[e]) == 1}
    routes, labelled = [], {}
    for index, (tail, head) in enumerate(network.channels):
        between = [_Stop(row, _CHANNEL_GAP) for row in spans[index] if row % 2 == 0 or row in odd_rows]
        if index in roomy:
            labelled[index] = between[len(between) // 2]
            labelled[index].width = max(label_widths.get(index, 0) + _CHANNEL_GAP, _TWIN_GAP)
        routes.append([nodes[tail], *between, nodes[head]])
        for upper, lower in itertools.pairwise(routes[-1]):
            upper.below.append(lower)
            lower.above.append(upper)
    stops = [*nodes.values(), *(stop for route in routes for stop in route[1:-1])]
    _arrange(stops, routes)
    # A wide drawing gets taller rows, or its channels would run almost level.
    reach = max(abs(a.x - b.x) / (b.row - a.row) for route in routes for a, b in itertools.pairwise(route))
    row_height = max(min(1.4, max(0.45, reach / 3)), (label_height + NODE_HEIGHT) / 2 + _LABEL_GAP)

    def at(stop: _Stop) -> Point:
        return stop.x, -stop.row * row_height

    curves = []
    for (tail, head), route in zip(network.channels, routes, strict=True):
        points = list(map(at, route))
        ends = _border(points[0], widths[tail], points[1]), _border(points[-1], widths[head], points[-2])
        curves.append(_spline([ends[0], *points[1:-1], ends[1]]))
    centres = {node: at(stop) for node, stop in nodes.items()}
    return Layout(centres, widths, curves, {index: at(labelled[index]) for index in label_widths})
