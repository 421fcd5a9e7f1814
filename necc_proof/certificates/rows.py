"""The entry for the search over error rows. It lists symmetries, and the checker repeats the search."""

from ..goals.goal import Goal
from ..runtime.clock import Deadline, Steps, in_steps
from ..search.evidence import NoRows
from .certificate import modulus
from .scopes import Entry, names

__all__ = ["rows_entry"]

_IMAGES_PER_STEP = 200
# What the checker needs, in microseconds: for each unit of the compiled loops' fuel, and for each matrix.
_CHECKING_FUEL = 0.3
_CHECKING_MATRIX = 300
_STEPS_PER_PART = 20_000_000
"""Each part lists the candidates again, so shorter ones would waste more than other cores gain."""
_MOST_PARTS = 64


def rows_entry(goal: Goal, evidence: NoRows, deadline: Deadline) -> Steps[Entry]:
    """Return the argument "rows"."""
    search, images = evidence.search, []
    record = search.record
    for some in in_steps(record.images, _IMAGES_PER_STEP):
        yield
        images += [
            [list(image.path), list(image.earlier), list(search.codes.symmetry(*image))] for image in some
        ]
    listing, searching = (_CHECKING_FUEL * work for work in (record.listing_work, record.search_work))
    parts = min(_MOST_PARTS, 1 + int(searching / max(1, record.codes) // _STEPS_PER_PART))
    return {
        "argument": "rows",
        "sinks": list(evidence.sinks),
        "demand": None,
        "modulus": modulus(evidence.order),
        "outputs": names(search.model.outputs),
        "stand-ins": search.model.stand_ins > 0,
        "images": images,
        "symmetries": [[list(path), [*map(list, found)]] for path, found in record.symmetries.items()],
        "parts": parts,
        "steps": int(parts * listing + searching + _CHECKING_MATRIX * record.matrices),
    }
