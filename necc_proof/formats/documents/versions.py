"""The `format` and `version` keys of every stored or printed document."""

import re
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...runtime.files import FilePath
from ...version import VERSION

__all__ = ["check_format", "stamped", "starts_with_format"]

_HEAD = 2**10


def stamped(kind: str, body: dict[str, Any], revision: int = 1) -> dict[str, Any]:
    """Return `body` under the name of its format and the release that wrote it."""
    return {"format": f"necc-{kind}/{revision}", "version": VERSION, **body}


def starts_with_format(path: FilePath, name: str) -> bool:
    """Tell whether this is a regular file whose first key is the format necc-NAME, as we write it."""
    try:
        if not Path(path).is_file():
            return False
        with Path(path).open("rb") as file:
            head = file.read(_HEAD).decode("utf-8-sig", "replace")
    except (OSError, ValueError):
        return False
    return bool(re.match(rf'\s*{{\s*"format"\s*:\s*"necc-{name}"', head))


def check_format(document: dict[str, Any], kind: str, revision: int = 1, oldest: int | None = None) -> None:
    """Refuse a document that names another format. One typed by hand may name none."""
    known = [f"necc-{kind}/{number}" for number in range(oldest or revision, revision + 1)]
    expected = known[0]
    found = document.get("format", expected)
    if found not in known:
        newer = isinstance(found, str) and found.startswith(f"necc-{kind}/")
        advice = ", so it needs a newer necc-proof" if newer else ""
        raise InputError(f"the file's format is {found!r:.60}, not {expected!r}{advice}")
