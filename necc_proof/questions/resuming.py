"""The file that keeps a long search across interruptions."""

import hashlib
import json
import operator
import re
import time
import warnings
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..algebra.fields import given_order
from ..codes.wiring import wiring
from ..errors import InputError, Notice
from ..goals.goal import Goal
from ..runtime.compiled import ints
from ..runtime.files import FilePath, file_name, is_stream, read_bytes, read_json, write_atomic
from ..search.evidence import Candidate
from ..search.refutations.points.exploration import Checkpoint
from ..search.refutations.points.pieces import Piece
from ..version import VERSION
from .step_files import StepFiles

__all__ = ["ResumeFile"]

FORMAT = "necc-resume/1"
# The same, but that some of its steps are in files beside it.
FORMAT_WITH_FILES = "necc-resume/2"
# Seconds between two saves, and so about the work that a kill can lose.
_LEAST_PAUSE = 1.0
# A large file is saved less often, so that writing takes at most a thirtieth of the time.
_PAUSE_PER_SECOND_WRITING = 30
# About ten seconds of search. A shorter one is begun again without a word.
_WORK_WORTH_KEEPING = 10**9


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _checkpoint_document(order: int, checkpoint: Checkpoint, files: StepFiles) -> dict[str, Any]:
    steps = None if checkpoint.steps is None else files.write(order, checkpoint.steps)
    document = vars(checkpoint) | {"weights": checkpoint.weights.tolist(), "steps": steps}
    del document["source"], document["lost"]
    return document


def _whole(values: Any) -> tuple[int, ...]:
    return tuple(map(operator.index, values))


def _checkpoint(document: dict[str, Any], source: str, files: StepFiles) -> Checkpoint:
    pieces = [
        Piece(operator.index(leaf), operator.index(floor), tuple((a, b) for a, b in map(_whole, cursor)))
        for leaf, floor, cursor in document["pieces"]
    ]
    depth, nodes, filters, work = _whole(document[key] for key in ("depth", "nodes", "filters", "work"))
    steps = None if document["steps"] is None else files.read(document["steps"])
    weights, share = ints(_whole(document["weights"])), float(document["share"])
    return Checkpoint(
        depth, document["fingerprint"], pieces, weights, steps, share, nodes, filters, work, source
    )


class ResumeFile:
    """The `codes` found, and each field's checkpoint. A save replaces the file whole, so a kill is safe.

    A file that is there already must be one of these, for the same goal. Otherwise it is left as it is.
    From another release only the codes are taken: they are verified, and its pruning cannot be.
    To `certify`, a search that was saved without its steps must start again.
    """

    def __init__(self, path: FilePath, goal: Goal, certify: bool = False) -> None:
        network, beta = goal.network, [*goal.beta.items()]
        stated = (
            [network.channels, network.source, goal.rate] if goal.plain else [goal.statement(), goal.block]
        )
        self.path, self._goal = path, _digest([*stated, beta])
        self._coefficients = len(wiring(goal.scalar.network, goal.scalar.rate).inputs)
        self.codes: dict[int, Candidate] = {}
        self.checkpoints: dict[int, Checkpoint] = {}
        self._next_save = time.monotonic() + _LEAST_PAUSE
        if is_stream(file_name(path)):
            raise InputError(f"--resume needs a file that can be read back, and {path} is not one")
        self._files = StepFiles(Path(path))
        if Path(path).exists() and Path(path).stat().st_size:
            self._read(read_json(path))
            if certify:
                self._keep_unrecorded()
        else:
            self._write({})

    def _read(self, document: Any) -> None:
        found = document.get("format") if isinstance(document, dict) else None
        if found not in (FORMAT, FORMAT_WITH_FILES):
            newer = ", so it needs a newer necc-proof" if str(found).startswith("necc-resume/") else ""
            raise InputError(
                f"{self.path} is not a saved search in the format {FORMAT}{newer}; it was left as it is"
            )
        if document.pop("sha256", None) != _digest(document):
            raise InputError(
                f"{self.path} was changed after it was saved, so its finished subtrees cannot be trusted"
            )
        if document.get("goal") != self._goal:
            raise InputError(f"{self.path} is the search for another network, rate or beta: name a new file")
        try:
            self.codes = {int(order): self._code(order, code) for order, code in document["codes"].items()}
            fields, version = document["fields"].items(), str(document["version"])
            if version == VERSION:
                self.checkpoints = {
                    int(order): _checkpoint(entry, str(self.path), self._files) for order, entry in fields
                }
        except (AttributeError, LookupError, OverflowError, TypeError, ValueError, zlib.error) as error:
            raise InputError(
                f"{self.path} is not a whole saved search ({type(error).__name__}: {error}); "
                "it was left as it is"
            ) from error
        if fields and version != VERSION:
            self._set_aside(version)

    def _code(self, field: str, code: dict[str, Any]) -> Candidate:
        order, coefficients = given_order(int(field)), ints(_whole(code["coefficients"]))
        if len(coefficients) != self._coefficients or np.any((coefficients < 0) | (coefficients >= order)):
            raise ValueError(f"its code is not one over GF({order}) on this network")
        return Candidate(order, coefficients, str(code["method"]))

    def _copy(self, ending: str) -> Path:
        content, copy = read_bytes(self.path), Path(f"{self.path}.{ending}")
        while copy.exists() and read_bytes(copy) != content:
            copy = Path(f"{copy}~")
        write_atomic(copy, content)
        return copy

    def _keep_unrecorded(self) -> None:
        """Copy the file before a long search in it is replaced by its own beginning."""
        saved = self.checkpoints.items()
        if long := [
            f"GF({q})" for q, found in saved if found.steps is None and found.work > _WORK_WORTH_KEEPING
        ]:
            warnings.warn(
                f"{self.path} has the search over {', '.join(long)} without the steps that a certificate "
                f"needs, so that starts again. {self._copy('uncertified')} is the file as it was",
                Notice,
                stacklevel=2,
            )

    def _set_aside(self, version: str) -> None:
        """Copy the file before it is replaced, since the release that wrote it could still finish it."""
        copy = self._copy(release := re.sub(r"[^\w.]", "_", version)[:20])
        warnings.warn(
            f"{self.path} was saved by release {release}, whose pruning {VERSION} does not trust: its codes "
            f"are kept, and its searches start again. {copy} is the file as it was",
            Notice,
            stacklevel=2,
        )

    @property
    def due(self) -> bool:
        """Whether it is time to save again. Saving takes a small share of the time, however large a file."""
        return time.monotonic() >= self._next_save

    def save(self, codes: Mapping[int, Candidate], checkpoints: Mapping[int, Checkpoint]) -> None:
        """Write the file. A failure is only told, since the search itself can still give its answer."""
        started = time.monotonic()
        self.codes.update(codes)
        try:
            self._write(checkpoints)
        except InputError as error:
            warnings.warn(f"{error}; the search goes on, and tries again later", Notice, stacklevel=2)
        self._next_save = started + max(
            _LEAST_PAUSE, _PAUSE_PER_SECOND_WRITING * (time.monotonic() - started)
        )

    def _write(self, checkpoints: Mapping[int, Checkpoint]) -> None:
        codes = {
            str(order): {"method": code.method, "coefficients": code.coefficients.tolist()}
            for order, code in self.codes.items()
        }
        fields = {str(q): _checkpoint_document(q, found, self._files) for q, found in checkpoints.items()}
        beside = [entry["steps"]["file"] for entry in fields.values() if "file" in (entry["steps"] or ())]
        document = {
            "format": FORMAT_WITH_FILES if beside else FORMAT,
            "version": VERSION,
            "goal": self._goal,
            "codes": codes,
            "fields": fields,
        }
        write_atomic(self.path, json.dumps(document | {"sha256": _digest(document)}) + "\n")
        self._files.keep_only(beside)
