"""What a certificate claims, and the verdict on it.

It states a goal (statement.py, goal.py) and makes up to five claims. Its `code` meets the goal. No code over
any of its `fields` does. The field `smallest` is the code's, and every smaller one is among the `fields`. By
`existence`, which may be missing, every field from a threshold on has a code. A `classification`, which may
be missing too, speaks of all fields at once (cases/classification.py).
"""

import contextlib
import dataclasses
import functools
import hashlib
import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from .arguments.clauses import check_clauses
from .arguments.colours import check_colours
from .arguments.existence import Existence, check_existence
from .arguments.lemmas import check_lemmas
from .arguments.packing import check_packing
from .arguments.theorems import check_theorem
from .arguments.tree import check_tree
from .arithmetic.field import prime_power, split_order
from .cases.classification import Classification, check_classification, check_only, check_outside
from .cases.one_field import check_cases
from .cases.regions import Region
from .code import check_code
from .goal import Goal
from .progress import Progress
from .reading import STEPS, Budget, Finding, Invalid, mapping, record, require, text
from .rows.argument import check_rows
from .statement import Statement, read_statement
from .texts import Stored, long_texts, parts_of

LONG_FORMAT = "necc-certificate/4"
FORMAT = "necc-certificate/3"
"""The same without packed texts, searches among the lemmas, multipliers as text, "rows" and "colours"."""
PLAIN_FORMAT = "necc-certificate/2"
"""The same without the key "block", and for the paper's goal alone."""
FORMATS = (PLAIN_FORMAT, FORMAT, LONG_FORMAT)
KEYS = ["format", "version", "network", "rate", "beta", "smallest", "code", "fields", "sha256"]
_GENERAL = ["existence", "classification"]

ARGUMENTS: dict[str, Callable[[dict[str, Any], Goal, int, Budget], Finding]] = {
    "theorem": check_theorem,
    "lemmas": check_lemmas,
    "clauses": check_clauses,
    "tree": check_tree,
    "rows": check_rows,
    "colours": check_colours,
    "packing": check_packing,
    "cases": check_cases,
}
"""Each function shows that the field of the given order has no code for the goal, or raises `Invalid`."""


@dataclasses.dataclass
class Verdict:
    """What was established. The certificate is valid if there are no `problems`."""

    problems: list[str] = dataclasses.field(default_factory=list)
    impossible: dict[int, Finding] = dataclasses.field(default_factory=dict)
    statement: Statement | None = None
    checksum: str | None = None
    possible: int | None = None
    smallest: int | None = None
    existence: Existence | None = None
    only: Region | None = None
    classification: Classification | None = None

    @property
    def cites(self) -> tuple[str, ...]:
        """The theorems from the literature that the findings rest on."""
        cited = (theorem for found in self.impossible.values() for theorem in found.cites)
        claims = filter(None, [self.existence, self.classification])
        return (*dict.fromkeys(cited), *(theorem for claim in claims for theorem in claim.cites))

    @contextlib.contextmanager
    def part(self, label: str) -> Iterator[None]:
        """Note why a part of the check fails, and go on with the next."""
        try:
            yield
        except Invalid as error:
            self.problems.append(f"{label}{error}")
        except Exception as error:  # Such as running out of memory. A check that did not end shows nothing.
            self.problems.append(f"{label}not certified: the check stopped with {type(error).__name__}")


def digest(document: dict[str, Any]) -> str:
    """Return the checksum. It reveals an edit that leaves the claims true; no claim rests on it."""
    content = {key: value for key, value in document.items() if key != "sha256"}
    if document.get("format") != LONG_FORMAT:
        return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
    checksum = hashlib.sha256()  # The same, without ever holding the whole text.
    for part in json.JSONEncoder(sort_keys=True, default=Stored.__str__).iterencode(content):
        checksum.update(part.encode())
    return checksum.hexdigest()


def least_format(fields: Any) -> str:
    """Return the earliest format that can hold these arguments, of those that can hold any goal."""
    packed = any(type(entry[key]) is dict or key == "codes" for entry, key in long_texts(fields))
    listed = (part["multipliers"] for part in parts_of(fields) if type(part.get("multipliers")) is list)
    newer = any(part.get("argument") in ("rows", "colours") for part in parts_of(fields))
    return LONG_FORMAT if packed or newer or any(type(y) is str for some in listed for y in some) else FORMAT


def check(
    document: Any, effort: int = 1, cores: int = 1, show: Callable[[str], None] = lambda line: None
) -> Verdict:
    """Check a certificate, given as JSON data. Each part of it may take `effort` times the usual steps.

    A long argument is checked on so many `cores`, and `show` is told how far that has come.
    """
    verdict, steps = Verdict(), effort * STEPS
    with verdict.part(""):
        verdict.statement = statement = _read_heading(document, Budget(steps))
        goal, progress = statement.goal, Progress(document, cores, show)
        entries = {read_field(key): entry for key, entry in mapping(document["fields"], "the fields").items()}
        general = "existence" in document or "classification" in document
        require(entries or document["code"] is not None or general, "it claims nothing")
        if "classification" in document:
            with verdict.part("the cases: "):
                verdict.only = check_only(document["classification"], goal, Budget(steps))
        for order in sorted(entries, reverse=True):  # An extension comes before its subfields.
            with verdict.part(f"GF({order}): "):
                budget = Budget(steps, cores, functools.partial(progress.advance, order))
                verdict.impossible[order] = _rule_out(entries[order], goal, order, verdict, budget)
        verdict.impossible = dict(sorted(verdict.impossible.items()))
        if document["code"] is not None:
            with verdict.part("the code: "):
                verdict.possible = check_code(document["code"], statement, Budget(steps))
        if document["smallest"] is not None:
            verdict.smallest = _smallest(document["smallest"], verdict)
        if "existence" in document:
            verdict.existence = check_existence(document["existence"], statement, verdict.impossible, steps)
        if verdict.only is not None:
            verdict.classification = check_classification(
                document["classification"],
                verdict.only,
                statement,
                verdict.impossible,
                verdict.possible,
                steps,
            )
        _require_consistency(verdict)
        edited = not verdict.problems and document["sha256"] != digest(document)
        require(not edited, "it was edited after it was written: the checksum differs")
        verdict.checksum = None if verdict.problems else document["sha256"]
    return verdict


def _read_heading(document: Any, budget: Budget) -> Statement:
    older = mapping(document, "the certificate").get("format") == PLAIN_FORMAT
    require(document.get("format", FORMAT) in FORMATS, f"the format is not {FORMAT} or {LONG_FORMAT}")
    record(
        document, "the certificate", KEYS if older else [*KEYS, "block"], ["existence"] if older else _GENERAL
    )
    text(document["version"], "the version")
    holds = least_format(document["fields"]) in (FORMAT, document["format"])
    require(holds, f"its arguments need the format {LONG_FORMAT}")
    statement = read_statement(document, budget)
    require(not older or "messages" not in statement.network, f"a goal with messages needs {FORMAT}")
    return statement


def _require_consistency(verdict: Verdict) -> None:
    """Refuse a field that is shown both possible and impossible.

    That takes a fault in this checker or a false theorem, and then neither finding can be trusted.
    """
    claim = verdict.existence
    for order in verdict.impossible:
        possible = claim is not None and (order >= claim.threshold or order in claim.possible)
        if verdict.possible is not None:
            (p, m), (r, n) = split_order(verdict.possible), split_order(order)
            possible = possible or (p == r and n % m == 0)
        require(not possible, f"GF({order}) is shown both possible and impossible; please report this file")


def read_field(key: str) -> int:
    """Read a key of `fields`. Each order has one spelling, so that no field can have two entries."""
    require(
        re.fullmatch("[1-9][0-9]{0,8}", key), f"the key {key!r:.40} is not a field's order in plain digits"
    )
    split_order(int(key))
    return int(key)


def _rule_out(entry: Any, goal: Goal, order: int, verdict: Verdict, budget: Budget) -> Finding:
    kind = text(mapping(entry, "the entry").get("argument"), "the kind of argument")
    if kind == "classification":
        return check_outside(entry, verdict.only, order)
    if kind != "subfield":
        require(kind in ARGUMENTS, f"the argument is of the unknown kind {kind!r:.40}")
        return ARGUMENTS[kind](entry, goal, order, budget)
    # Meeting the goal is a matter of ranks, which stay the same when a code is read over a larger field.
    extension = record(entry, "the argument", ["argument", "extension"])["extension"]
    (p, m), (r, n) = split_order(order), split_order(extension)
    require(p == r and n % m == 0 and extension in verdict.impossible, "no extension of it is ruled out")
    reason = f"a code over it would also be one over GF({extension})"
    return Finding(reason, verdict.impossible[extension].cites)


def _smallest(claimed: Any, verdict: Verdict) -> int:
    split_order(claimed)
    require(claimed == verdict.possible, f"no code over GF({claimed}) is established")
    for order in filter(prime_power, range(2, claimed)):
        complaint = f"GF({order}) is smaller than GF({claimed}), and has no argument that holds"
        require(order in verdict.impossible, complaint)
    return int(claimed)
