"""A scene as a TikZ picture, which needs the tikz package and none of its libraries."""

from ...formats.graphs.roles import nodes_with_roles
from ..typesetting import column_vector, escape, node_symbol
from .layout import NODE_HEIGHT, Point
from .scene import FILLS, Label, Scene, Stroke

__all__ = ["to_tikz"]

# In inches. TeX holds no length above 226 of them.
_FARTHEST = 50


def _at(point: Point) -> str:
    return f"({point[0]:.3f},{point[1]:.3f})"


def _colour(hexadecimal: str) -> str:
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(hexadecimal))


def _pen(stroke: Stroke) -> str:
    dashes = ["", ", dashed", ", densely dotted", ", dashdotted"][stroke.dashed + 2 * stroke.dotted]
    return f"draw={_colour(stroke.colour)}, line width={stroke.weight * 0.7:.2f}pt{dashes}"


def _label(label: Label) -> str:
    if not label.column:
        return label.formula.latex
    return label.formula.latex[:-1] + column_vector([entry.latex[1:-1] for entry in label.column]) + "$"


def _fitted(picture: str) -> str:
    """Shrink the picture if it is wider than the line, or taller than the page less a caption."""
    for size, most in ((r"\width", r"\linewidth"), (r"\height", r".9\textheight")):
        wanted = rf"{{\ifdim{size}>{most}{most}\else{size}\fi}}"
        picture = (
            "\\resizebox" + (wanted + "{!}" if size == r"\width" else "{!}" + wanted) + f"{{%\n{picture}}}"
        )
    return f"\\noindent{picture}\n"


def to_tikz(scene: Scene) -> str:
    """Return a tikzpicture to put in a document."""
    layout, bottom = scene.layout(), 0.0
    reach = max(abs(value) for curve in layout.curves for point in curve for value in point)
    unit = min(1.0, _FARTHEST / reach)
    shrunk = f" every node/.style={{scale={unit:.3g}}}," if unit < 1 else ""
    lines = [
        rf"\begin{{tikzpicture}}[x={unit:.3g}in, y={unit:.3g}in,{shrunk} >=stealth, font=\footnotesize,",
        rf"  vertex/.style={{draw, rounded corners={NODE_HEIGHT / 2}in,",
        rf"    minimum height={NODE_HEIGHT}in, inner sep=0}},",
        rf"  source/.style={{very thick, fill={_colour(FILLS['source'])}}},",
        rf"  sink/.style={{double, fill={_colour(FILLS['sink'])}}},",
        r"  channel/.style={fill=white, inner sep=1pt, font=\scriptsize}]",
    ]
    for curve, stroke in zip(layout.curves, scene.strokes, strict=True):
        pieces = (
            f" .. controls {_at(curve[k])} and {_at(curve[k + 1])} .. {_at(curve[k + 2])}"
            for k in range(1, len(curve), 3)
        )
        lines.append(rf"\draw[->, {_pen(stroke)}] {_at(curve[0])}{''.join(pieces)};")
    for index, place in layout.label_places.items():
        lines.append(rf"\node[channel] at {_at(place)} {{{_label(scene.labels[index])}}};")
    for node, role in nodes_with_roles(scene.network).items():
        style = ", ".join(["vertex", *filter(None, [role]), f"minimum width={layout.widths[node]:.2f}in"])
        shown = f"${symbol}$" if (symbol := node_symbol(node)) else escape(node)
        if note := scene.notes.get(node):
            style, shown = f"{style}, align=center", rf"{shown}\\[-3pt]{{\tiny {escape(note)}}}"
        lines.append(rf"\node[{style}] at {_at(layout.centres[node])} {{{shown}}};")
        bottom = min(bottom, layout.centres[node][1])
    if scene.caption:
        x, y = layout.top
        lines.append(rf"\node at {_at((x, y + NODE_HEIGHT))} {{{escape(scene.caption)}}};")
    left = min(x for x, _ in layout.centres.values())
    for count, (stroke, words) in enumerate(scene.key.items()):
        lines.append(
            rf"\draw[{_pen(stroke)}] {_at((left, bottom - 0.4 - 0.17 * count))} -- ++(0.3,0) "
            rf"node[right] {{{escape(words)}}};"
        )
    return _fitted("\n".join([*lines, r"\end{tikzpicture}"]))
