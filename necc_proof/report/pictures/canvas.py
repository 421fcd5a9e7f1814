"""A scene as a Matplotlib figure."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.mathtext import MathTextParser
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch, PathPatch, Rectangle
from matplotlib.path import Path

from ...formats.graphs.roles import nodes_with_roles
from ..blocks import Typeset
from ..terminal import printable
from ..typesetting import RELUCTANT_BREAK, node_symbol
from .layout import NODE_HEIGHT
from .scene import (
    BRACKET_WIDTH,
    ENTRY_HEIGHT,
    FILLS,
    LABEL_POINTS,
    NODE_POINTS,
    NOTE_POINTS,
    Label,
    Scene,
    Stroke,
)

__all__ = ["to_figure"]

_MATHEMATICS = MathTextParser("path")


def _pen(stroke: Stroke) -> dict[str, Any]:
    # The lengths of ink and of gap, in turn.
    dashes: tuple[float, ...] = (3, 1.5) if stroke.dashed else ()
    if stroke.dotted:
        dashes += (1, 1.2)
    return {
        "color": f"#{stroke.colour}",
        "linewidth": stroke.weight,
        "linestyle": (0, dashes) if dashes else "-",
    }


def _formula(axes: Any, x: float, y: float, formula: Typeset, **style: Any) -> None:
    """Matplotlib knows only a part of LaTeX, so what it cannot set is shown as plain text."""
    latex = formula.latex.replace(RELUCTANT_BREAK, "").replace(r"\textit", r"\mathit")
    try:
        _MATHEMATICS.parse(latex)
    except ValueError:
        axes.text(x, y, printable(formula), fontsize=LABEL_POINTS, parse_math=False, **style)
    else:
        axes.text(x, y, latex, fontsize=LABEL_POINTS, math_fontfamily="stix", **style)


def _label(axes: Any, label: Label, x: float, y: float, style: dict[str, Any]) -> None:
    if not label.column:
        _formula(
            axes, x, y, label.formula, bbox={"facecolor": "white", "edgecolor": "none", "pad": 1}, **style
        )
        return
    right, half = x + label.width / 2, label.height / 2
    left = right - label.widths[1]
    backing = Rectangle((right - label.width, y - half), label.width, label.height, color="white", zorder=3.5)
    axes.add_artist(backing)
    _formula(axes, left, y, label.formula, **style | {"ha": "right"})
    for row, entry in enumerate(label.column):
        _formula(axes, (left + right) / 2, y + half - (row + 0.5) * ENTRY_HEIGHT, entry, **style)
    for end, bulge in ((left + BRACKET_WIDTH, -BRACKET_WIDTH), (right - BRACKET_WIDTH, BRACKET_WIDTH)):
        bracket = Path(
            [(end, y + half), (end + bulge, y), (end, y - half)], [Path.MOVETO, *[Path.CURVE3] * 2]
        )
        axes.add_artist(PathPatch(bracket, fill=False, color=style["color"], linewidth=0.5, zorder=4))


def to_figure(scene: Scene) -> Figure:
    """Draw at the layout's own scale, so that text has its true size in a paper."""
    layout = scene.layout()
    outline = [
        (x + side * layout.widths[node] / 2, y) for node, (x, y) in layout.centres.items() for side in (-1, 1)
    ]
    outline += [
        (x + side * scene.labels[e].width / 2, y)
        for e, (x, y) in layout.label_places.items()
        for side in (-1, 1)
    ]
    points = np.array([*outline, *(point for curve in layout.curves for point in curve)])
    low, high = points.min(axis=0) - 0.2, points.max(axis=0) + 0.2
    figure = Figure(figsize=(high[0] - low[0], high[1] - low[1]))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.set_axis_off()
    for curve, stroke in zip(layout.curves, scene.strokes, strict=True):
        path = Path(curve, [Path.MOVETO] + [Path.CURVE4] * (len(curve) - 1))
        axes.add_artist(PathPatch(path, fill=False, capstyle="butt", **_pen(stroke)))
        head = _pen(stroke._replace(dashed=False, dotted=False, weight=0.5))
        head["mutation_scale"] = 6 + 3 * stroke.weight
        axes.add_artist(
            FancyArrowPatch(_just_before(curve), curve[-1], arrowstyle="-|>", shrinkA=0, shrinkB=0, **head)
        )
    text: dict[str, Any] = {"ha": "center", "va": "center_baseline", "zorder": 4}
    for index, (x, y) in layout.label_places.items():
        _label(axes, scene.labels[index], x, y, {"color": f"#{scene.strokes[index].colour}", **text})
    for node, role in nodes_with_roles(scene.network).items():
        x, y = layout.centres[node]
        for inset in (0.0, 0.025) if role == "sink" else (0.0,):
            width, height = layout.widths[node] - 2 * inset, NODE_HEIGHT - 2 * inset
            shape: dict[str, Any] = {
                "boxstyle": f"round,pad=0,rounding_size={height / 2}",
                "linewidth": 1.5 if role == "source" else 0.7,
            }
            corner = (x - width / 2, y - height / 2)
            axes.add_artist(
                FancyBboxPatch(
                    corner, width, height, facecolor=f"#{FILLS[role]}", edgecolor="black", zorder=3, **shape
                )
            )
        if note := scene.notes.get(node):
            axes.text(x, y - 0.058, printable(note), fontsize=NOTE_POINTS, parse_math=False, **text)
            y += 0.062
        if symbol := node_symbol(node):
            axes.text(x, y, f"${symbol}$", fontsize=NODE_POINTS + 1, math_fontfamily="stix", **text)
        else:
            axes.text(x, y, printable(node), fontsize=NODE_POINTS - 1, parse_math=False, **text)
    if scene.caption:
        axes.text(layout.top[0], high[1] + 0.08, scene.caption, fontsize=8, **text)
    if scene.key:
        samples = [
            Line2D([], [], label=printable(words), **_pen(stroke)) for stroke, words in scene.key.items()
        ]
        legend = axes.legend(
            handles=samples, loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False, fontsize=8
        )
        for entry in legend.get_texts():
            entry.set_parse_math(False)
    return figure


def _just_before(curve: Any) -> tuple[float, float]:
    end, control = np.array(curve[-1]), np.array(curve[-2])
    x, y = end + 0.06 * (control - end) / np.hypot(*(control - end))
    return x, y
