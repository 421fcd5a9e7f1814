"""From necc-certificate/1 to the format that the checker reads. No solver runs, so a false proof stays false.

Format 1 holds no clauses. Its proofs speak of the variables of the search's clause builder, numbered as that
builder numbers them today. Before a change to that numbering, move a copy of the builder here; the stored
certificates in the tests fail until then. The checker is not affected either way.
"""

import re
from typing import Any

from ..checker import goal as checker_goal
from ..checker.arguments.least_code import read_order
from ..checker.arithmetic.field import split_order
from ..checker.certificate import KEYS, PLAIN_FORMAT, Verdict, digest, read_field
from ..checker.reading import Budget, Invalid, array, mapping, record, require, text, whole
from ..checker.scope import scope
from ..checker.statement import read_statement
from ..clauses.encoding import Constraint
from ..errors import InputError, TooLargeError
from ..goals.goal import Goal
from ..network.graph import Network
from ..runtime.clock import Deadline, finish
from ..runtime.compiled import Ints, ints
from ..search.evidence import Refutation
from ..search.refutations.demands import Demand
from ..search.refutations.normal_form import NormalForm
from .certificate import modulus
from .describing import clauses_entry, rebuild
from .hinting import BadProof
from .scopes import Entry, demand_entry, scope_entry

__all__ = ["upgrade"]

_DRAT_KEYS = ["argument", "demand", "sinks", "order", "systematic", "swaps", "constraints", "proof"]


def upgrade(document: dict[str, Any]) -> tuple[dict[str, Any] | None, list[str]]:
    """Return the certificate in format 2, without the entries that failed, and why those did."""
    verdict, upgraded = Verdict(), None
    with verdict.part(""):
        record(document, "the certificate", KEYS)
        strict = read_statement(document, Budget()).goal
        try:
            goal = Goal.of(Network(strict.channels, strict.source, strict.beta), strict.rate, strict.beta)
            fields = {}
            for key, entry in mapping(document["fields"], "the fields").items():
                with verdict.part(f"GF({read_field(key)}): "):
                    fields[key] = _entry(strict, goal, int(key), mapping(entry, "the entry"))
            code = document["code"]
            if code is not None and split_order(mapping(code, "the code").get("field"))[1] > 1:
                code = {"irreducible_poly": modulus(code["field"])} | code
        except InputError as error:
            raise Invalid(str(error)) from error
        upgraded = document | {"format": PLAIN_FORMAT, "code": code, "fields": fields}
        # The new checksum matches only if the old one did, so that an edit still shows.
        if document["sha256"] == digest(document):
            upgraded["sha256"] = digest(upgraded)
    return upgraded, verdict.problems


def _demand(strict: checker_goal.Goal, entry: Any) -> Demand:
    entry = record(entry, "the demand", ["channels", "dimension", "distance", "sink"])
    channels = tuple(strict.distinct(entry["channels"]))
    dimension = whole(entry["dimension"], "the dimension", 1, len(channels))
    distance = whole(entry["distance"], "the distance", 1, len(channels))
    return Demand(
        channels, dimension, distance, None if entry["sink"] is None else strict.sink(entry["sink"])
    )


def _entry(strict: checker_goal.Goal, goal: Goal, order: int, entry: Entry) -> Entry:
    if entry.get("argument") == "theorem":
        return entry | {"demand": finish(demand_entry(goal, _demand(strict, entry.get("demand"))))}
    if entry.get("argument") != "drat":
        require(entry.get("argument") == "subfield", "the argument is of an unknown kind")
        return entry
    refutation = _refutation(strict, goal, order, record(entry, "the argument", _DRAT_KEYS))
    try:
        encoding = finish(rebuild(goal, refutation, Deadline()))
        proof = _lines(text(entry["proof"], "the proof"), encoding.circuit.variables)
        return finish(clauses_entry(goal, refutation, encoding, encoding.circuit.take_clauses(), proof))
    except BadProof as error:
        raise Invalid(f"the proof does not check: {error}") from error
    except TooLargeError as error:
        raise Invalid(f"not certified: {error}") from error


def _refutation(strict: checker_goal.Goal, goal: Goal, order: int, entry: Entry) -> Refutation:
    """Read what rebuilds the clauses. The builder expects sound input, so the checker's readers go first."""
    demand = None if entry["demand"] is None else _demand(strict, entry["demand"])
    part, _ = scope(finish(scope_entry(goal, array(entry["sinks"], "the sinks"), demand)), strict, Budget())
    require(entry["sinks"] == list(part.beta), 'the sinks of a demanded code must be ["t"]')
    channels = read_order(part, entry["order"], None, Budget())
    inner = [part.channels[e][0] != part.source for e in channels]
    require(inner == sorted(inner), "the order does not run from the source's channels downstream")
    require(type(entry["systematic"]) is bool, '"systematic" must be true or false')
    swaps = tuple(map(part.automorphism, array(entry["swaps"], "the swaps")))
    require(all(swaps), "a symmetry moves nothing")
    constraints = []
    for pair in array(entry["constraints"], "the constraints"):
        sink, pattern = array(pair, "a constraint", 2)
        constraints.append(Constraint(part.sink(sink), tuple(part.distinct(pattern))))
        require(len(pattern) <= part.beta[sink], "a constraint asks for more than the goal does")
    form = NormalForm(tuple(channels), entry["systematic"], swaps)
    return Refutation(order, tuple(part.beta), form, tuple(constraints), demand)


def _lines(drat: str, variables: int) -> tuple[Ints, Ints]:
    """Return the lines of a proof in the DRAT text format as `hint` takes them."""
    stream, deletes = list[int](), list[bool]()
    for number, line in enumerate(lines := drat.strip().splitlines(), 1):
        complaint = f"the proof cannot be read at step {number}"
        require(re.fullmatch(r"(d )?(-?[1-9][0-9]{0,9} )*0", line), complaint)
        literals = dict.fromkeys(map(int, line.removeprefix("d ").split()))
        require(len({*map(abs, literals)}) == len(literals), complaint)
        known = max(map(abs, literals)) <= variables
        require(known, f"the proof does not check: step {number} brings in a new variable, as only RAT may")
        stream += literals
        deletes.append(line.startswith("d"))
    require(lines[-1:] == ["0"], "the proof stops before the empty clause")
    return ints(stream), ints(deletes)
