"""Drawings of networks and codes, with no system program."""

import os
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...codes.code import Code
from ...codes.opening import as_code
from ...display import Displayable
from ...errors import InputError, several
from ...formats.graphs import dot
from ...goals.drafts import Draft
from ...goals.goal import Goal, GoalLike, opened
from ...network.graph import Network, as_network
from ...runtime.files import FilePath, file_name, write_atomic
from .scene import PLAIN, Scene, scene_of

if TYPE_CHECKING:
    from ...symbolic.parametric import ParametricCode

__all__ = ["Drawing", "draw", "picture"]

_KINDS = {
    ".svg": "svg",
    ".png": "png",
    ".pdf": "pdf",
    ".tex": "tikz",
    ".tikz": "tikz",
    ".dot": "dot",
    ".gv": "dot",
}


@dataclass(frozen=True)
class Drawing(Displayable):
    """A drawing that was written."""

    view = "drawn"

    network: Network
    path: str
    format: str
    goal: Goal | None = field(default=None, repr=False, hash=False)
    """The goal shown, if it is beyond the paper's model."""


def draw(
    subject: "GoalLike | Code | ParametricCode",
    path: FilePath,
    *,
    cut: Hashable | None = None,
    pattern: Iterable[str] = (),
    names: bool | None = None,
    global_kernels: bool = False,
) -> Drawing:
    """Draw a network, or a code with its kernels, as SVG, PNG, PDF, TikZ or DOT by the file's ending.

    `cut` marks that node's minimum cut, and `pattern` those channels. Channels show their `names` by default
    only in a small network. A code may have parameters, and be a file or a galois array. With
    `global_kernels`, its channels show those as column vectors, in place of the local ones.

    Of a wider goal, or a code for one, it shows who has and wants what, and what can fail or be tapped.
    """
    kind = _KINDS.get(Path(file_name(path)).suffix.lower())
    if kind is None:
        raise InputError(f"cannot draw to {path}: the name must end in one of {', '.join(_KINDS)}")
    shown, marked = _opened(subject)
    if isinstance(shown, Draft):  # The size of its message does not show.
        shown = Goal.of(shown, 1, 0)
    scene = scene_of(shown, cut, several(pattern, "the channels") or marked, names, global_kernels)
    write_atomic(path, _content(scene, kind))
    goal = getattr(shown, "goal", shown) if scene.network.messages else None
    return Drawing(scene.network, os.fspath(path), kind, goal)


def _opened(subject: Any) -> tuple[Any, tuple[str, ...]]:
    """Return what is to be drawn, and the pattern that a counterexample's file marks."""
    if hasattr(subject, "kernels"):
        return subject, ()
    if hasattr(type(subject), "irreducible_poly"):
        return as_code(subject), ()
    if isinstance(subject, str | os.PathLike) and Path(subject).suffix == ".json":
        from ...formats.subjects import load_subject

        return load_subject(subject)
    stated = opened(subject)
    return stated if isinstance(stated, Goal | Draft) else as_network(stated), ()


def picture(subject: Network | Goal | Code, kind: str) -> bytes:
    """Return the plain drawing of `subject`."""
    return _content(scene_of(subject, None, (), None), kind)


def _content(scene: Scene, kind: str) -> bytes:
    if kind == "dot":
        text = dot.write(
            scene.network,
            {index: _dot_attributes(scene, index) for index in range(len(scene.strokes))},
            # DOT has no key, so what a goal's would say goes into the caption.
            "; ".join(filter(None, [scene.caption, *(scene.key.values() if scene.notes else ())])),
            scene.notes,
        )
        return text.encode(errors="backslashreplace")
    if kind == "tikz":
        from .tikz import to_tikz

        return to_tikz(scene).encode()
    from .canvas import to_figure
    from .figures import figure_bytes

    return figure_bytes(to_figure(scene), kind)


def _dot_attributes(scene: Scene, index: int) -> str:
    stroke = scene.strokes[index]
    attributes = [f"label={dot.quoted(scene.labels[index].text)}"] if index in scene.labels else []
    if stroke != PLAIN:
        attributes += [f'color="#{stroke.colour}"', f"penwidth={stroke.weight}"]
        if stroke.dotted:
            attributes.append("style=dotted")
        elif stroke.dashed:
            attributes.append("style=dashed")
    return ", ".join(attributes)
