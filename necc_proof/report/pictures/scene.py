"""What a drawing shows, apart from the format that it is drawn in."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...codes.code import Code
from ...errors import InputError, TooLargeError
from ...goals.goal import Goal
from ...network.graph import Network
from ..blocks import Typeset
from ..mathematics import field_name, ours, sentence
from ..terminal import printable
from ..views.code import combination, repeats
from ..views.global_kernels import written
from ..views.goal import in_blocks
from .layout import NODE_HEIGHT, Layout, lay_out, text_width
from .marks import Marks, cut_of, marks_of

__all__ = [
    "BRACKET_WIDTH",
    "CUT",
    "ENTRY_HEIGHT",
    "LABEL_POINTS",
    "NODE_POINTS",
    "NOTE_POINTS",
    "PATTERN",
    "Label",
    "Scene",
    "Stroke",
    "scene_of",
]

# The sizes of type, in points.
NODE_POINTS = 9
LABEL_POINTS = 7.5
NOTE_POINTS = 6.5
# A column vector's parts, in inches.
ENTRY_HEIGHT = 0.125
BRACKET_WIDTH = 0.08
MAX_CHANNELS = 3000
# With more channels than this, only those that matter show their names by default.
_MOST_NAMED = 24
# TeX sets the brackets of a column wider than we draw them.
_COLUMN_ROOM = 0.14


class Stroke(NamedTuple):
    """How a channel is drawn. Marked ones differ in weight and dashes too, for print without colour."""

    colour: str
    weight: float
    dashed: bool
    dotted: bool = False


PLAIN = Stroke("404040", 0.7, dashed=False)
CUT = Stroke("0072B2", 1.9, dashed=False)
PATTERN = Stroke("D55E00", 1.9, dashed=True)
FAILING = Stroke("882255", 1.2, dashed=True)
TAPPED = Stroke("117733", 1.6, dashed=False, dotted=True)
FAILING_AND_TAPPED = Stroke("332288", 1.4, dashed=True, dotted=True)
FILLS = {"source": "F6D68A", "sink": "D5E8F5", None: "FFFFFF"}


class Label(NamedTuple):
    """A formula on a channel, and perhaps a column vector after it. Lengths are in inches."""

    formula: Typeset
    column: tuple[Typeset, ...] = ()

    @property
    def text(self) -> str:
        """The label on one line."""
        return f"{self.formula} ({', '.join(self.column)})" if self.column else self.formula

    @property
    def widths(self) -> tuple[float, float]:
        """Those of the formula, and of the column with its brackets."""
        entries = (0.8 * text_width(entry, LABEL_POINTS) + 2 * BRACKET_WIDTH for entry in self.column)
        return 0.8 * text_width(self.formula, LABEL_POINTS), max(entries, default=0)

    @property
    def width(self) -> float:
        return sum(self.widths)

    @property
    def height(self) -> float:
        return ENTRY_HEIGHT * len(self.column)


@dataclass(frozen=True)
class Scene:
    """A network with labels on some channels, a stroke for each, and a key to the marked strokes.

    `notes` are second lines for some nodes.
    """

    network: Network
    labels: Mapping[int, Label]
    strokes: tuple[Stroke, ...]
    key: Mapping[Stroke, str]
    caption: str = ""
    notes: Mapping[str, str] = field(default_factory=dict)

    def layout(self) -> Layout:
        """Place everything."""
        if (size := len(self.network.channels)) > MAX_CHANNELS:
            raise TooLargeError(
                f"{size:,} channels are too many to draw (the limit is {MAX_CHANNELS:,}): write .dot"
            )
        widths = {
            node: max(NODE_HEIGHT, text_width(printable(node), NODE_POINTS) + 0.14)
            for node in self.network.nodes
        }
        for node, note in self.notes.items():
            widths[node] = max(widths[node], 0.9 * text_width(printable(note), NOTE_POINTS) + 0.24)
        rooms = {
            index: label.width + _COLUMN_ROOM * bool(label.column) for index, label in self.labels.items()
        }
        tallest = max((label.height for label in self.labels.values()), default=0)
        return lay_out(self.network, widths, rooms, tallest)


def _local_labels(code: Any) -> dict[int, Label]:
    """Label the channels that do more than repeat their only input."""
    labels, kernels = {}, code.kernels
    for index, name in enumerate(code.network.channel_names):
        if not repeats(code.network, kernels, index):
            if isinstance(code, Code):
                carried = combination(kernels.get(name, {}), code.field)
            else:
                from ..views import parametric_code

                carried = parametric_code.combination(kernels.get(name, {}))
            labels[index] = Label(
                Typeset(f"{name} = {carried}", f"{ours(name).latex[:-1]} = {carried.latex[1:]}")
            )
    return labels


def _global_labels(code: Any, every: bool) -> dict[int, Label]:
    kernels = code.kernels
    return {
        index: Label(Typeset(f"{name} =", f"$f_{{e_{{{index + 1}}}}} =$"), tuple(column))
        for index, (name, column) in enumerate(written(code).items())
        if every or not repeats(code.network, kernels, index)
    }


def scene_of(
    subject: Any,
    cut: Hashable | None,
    pattern: Iterable[str],
    names: bool | None,
    global_kernels: bool = False,
) -> Scene:
    """Lay a code's kernels, the minimum cut of `cut`, and an error pattern over a network or a goal."""
    network: Network = getattr(subject, "network", subject)
    is_code = not isinstance(subject, Network | Goal)
    goal = None if not network.messages else subject.goal if is_code else subject
    marks = marks_of(goal, is_code) if isinstance(goal, Goal) else Marks({}, set(), set(), "", "", "")
    in_cut = set() if cut is None else cut_of(network, cut)
    in_error = set(network.channel_indices(pattern))
    few = len(network.channels) <= _MOST_NAMED if names is None else names
    if global_kernels and not is_code:
        raise InputError("only a code has global kernels, and this is a network")
    if global_kernels and goal is not None and goal.block > 1:
        raise InputError("the global kernels of a code with blocks are matrices: draw its local kernels")
    marked = in_cut | in_error | marks.failing | marks.tapped
    labels = {}
    if is_code:
        labels = _global_labels(subject, few) if global_kernels else _local_labels(subject)
    for index, (name, (_, head)) in enumerate(zip(network.channel_names, network.channels, strict=True)):
        # A local kernel speaks of the inputs of its node, so those need their names too.
        read = is_code and not global_kernels and len(network.incoming[head]) > 1 and network.outgoing[head]
        if few or index in marked or read:
            labels.setdefault(index, Label(ours(name)))
    both = Stroke(CUT.colour, CUT.weight, True)
    strokes = {(False, False): PLAIN, (True, False): CUT, (False, True): PATTERN, (True, True): both}
    stated = {
        (False, False): PLAIN,
        (True, False): FAILING,
        (False, True): TAPPED,
        (True, True): FAILING_AND_TAPPED,
    }
    chosen = tuple(
        strokes[e in in_cut, e in in_error]
        if e in in_cut or e in in_error
        else stated[e in marks.failing, e in marks.tapped]
        for e in range(len(network.channels))
    )
    key = {CUT: f"minimum cut of {cut}", PATTERN: "error pattern", both: f"error in the minimum cut of {cut}"}
    caption = f"rate {subject.rate}" if is_code else ""
    if isinstance(goal, Goal):
        if is_code:
            caption = f"a code{in_blocks(goal)}"
        elif goal.block > 1:
            caption = f"a goal{in_blocks(goal)}"
    if is_code and subject.field:
        caption = sentence(caption, " over ", field_name(subject.field))
    key[FAILING_AND_TAPPED] = "can fail, and can be tapped"
    used = {FAILING: marks.failures} if marks.failing else {}
    used |= {stroke: text for stroke, text in {TAPPED: marks.taps, PLAIN: marks.everywhere}.items() if text}
    used |= {stroke: text for stroke, text in key.items() if stroke in chosen}
    return Scene(network, dict(sorted(labels.items())), chosen, used, caption, marks.notes)
