"""The code format, necc-code/1, and necc-code/2 for a goal beyond the paper's model."""

import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...algebra.fields import given_order
from ...algebra.notation import ALPHA, gap_field, is_formula, names_in, renamed, tokens_of
from ...algebra.numbering import parse_modulus
from ...algebra.orders import split_order
from ...codes.code import Code
from ...codes.global_kernels import entries_in, generator_columns, implied_rate
from ...codes.matrices import check_rank, from_parity_check
from ...errors import InputError, Notice, expect
from ...goals.goal import Goal
from ...network.graph import Network, as_network, channel_name, listing
from ...runtime.files import FilePath, write_json
from ..topology import goal_parts
from .goal_json import block_entry, goal_from_document, stamped_for
from .keys import (
    CODE_KEYS,
    KERNEL_KEYS,
    MATRIX_KEYS,
    NETWORK_KEYS,
    check_holder,
    check_keys,
    has_kernels,
    refuse_unknown,
)
from .network_json import network_document, network_from_document
from .shorthand import spelled_out
from .versions import check_format, stamped

__all__ = [
    "check_rate",
    "code_document",
    "code_from_document",
    "entries_of",
    "mention_silent",
    "read_code",
    "save_code",
]


def code_document(code: Code) -> dict[str, Any]:
    """Return `code` as JSON data that stands alone."""
    body = {"rate": code.rate, "field": code.field, "kernels": code.kernels}
    if code.plain:
        return stamped("code", {"network": network_document(code.network), **body})
    goal = code.goal
    return stamped_for(goal, "code", {"network": goal.statement(), **block_entry(goal), **body})


class GivenCode(NamedTuple):
    """The parts of a code file. A generator matrix has become the global kernels of the source's channels.

    Beyond the paper's model, `network` is a goal, and `rate` is None.
    """

    network: Network | Goal
    rate: Any
    field: Any
    kernels: Any
    global_kernels: Any
    parity_check: Any
    alpha: str | None
    stored: bool


def entries_of(document: Mapping[str, Any]) -> list[Any]:
    """Return every entry of a code's kernels and matrices."""
    tables = (document.get(key) for key in KERNEL_KEYS)
    return [
        k
        for table in tables
        for k in entries_in(dict(enumerate(table)) if isinstance(table, list) else table)
    ]


def _with_alpha(document: dict[str, Any], order: int | None, parameters: bool) -> dict[str, Any]:
    """Put alpha for the name that the document has for the field's generator."""
    name = document.get("alpha")
    if name is None and order and not parameters and (degree := split_order(order)[1]) > 1:
        formulas = {value for value in entries_of(document) if isinstance(value, str)}
        if set().union(*map(names_in, formulas)) == {f"z{degree}"}:  # Sage's name, where the user gives none.
            name = f"z{degree}"
    if name is not None and not (is_formula(name) and names_in(name) and len(tokens_of(name)) == 1):
        raise InputError(
            f'"alpha" takes the name that you write for the generator, such as "w", not {name!r:.40}'
        )
    if name is None and order != 4:
        return document
    names = dict.fromkeys([ALPHA, *tokens_of(name or "")], ALPHA)

    def changed(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: changed(item) for key, item in value.items()}
        return [*map(changed, value)] if isinstance(value, list) else renamed(value, names, order)

    return document | {key: changed(document[key]) for key in KERNEL_KEYS if key in document}


def _check_keys(outer: dict[str, Any], document: dict[str, Any], order: int | None) -> None:
    if order and split_order(order)[1] > 1:
        refuse_unknown(document, CODE_KEYS, order)
        if isinstance(document.get("network"), dict):
            refuse_unknown(document["network"], NETWORK_KEYS, order)
        if outer is not document and "format" not in outer:
            refuse_unknown(outer, ("network", "code", "counterexample"), order)
    if outer is not document:
        check_holder(outer)
    check_keys(document, CODE_KEYS, "a code")


def _parts(document: dict[str, Any]) -> dict[str, Any]:
    """Return what a code's network asks beyond the paper's model."""
    return goal_parts(document["network"]) if isinstance(document.get("network"), dict) else {}


def _block(document: dict[str, Any]) -> Any:
    """Return the block length that the file states, or else the one that its entries show, or None."""
    if document.get("block") is not None or "block" in _parts(document):
        return document.get("block")
    first = next(entries_in(document.get("kernels")), None)
    return len(first) if isinstance(first, list) and first[1:] and isinstance(first[0], list) else None


def _check_complete(document: dict[str, Any], has_field: bool) -> None:
    implied = {
        "rate": any(key in document for key in (*MATRIX_KEYS, "global_kernels"))
        or "messages" in _parts(document),
        "field": has_field,
        "kernels": has_kernels(document),
    }
    keys = ("network", "rate", "field", "kernels")
    missing = [key for key in keys if key not in document and not implied.get(key)]
    if missing == ["field"]:
        raise InputError(
            "the code has no 'field': add one or give --field Q, or ask necc conditions where it works"
        )
    if missing:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Notice)
            check_keys(document, CODE_KEYS, "a code")  # A misspelt key is the likelier cause.
        if missing == ["rate"]:
            raise InputError("the code has no 'rate', and local kernels do not show it: add one")
        raise InputError(f"this is not a code: it has no {', '.join(map(repr, missing))}")


def mention_silent(given: GivenCode) -> None:
    """Reports leave out the channels that repeat their only input, and in `kernels` those would send 0."""
    if given.stored:  # What we write ourselves leaves a channel out only if it does carry 0.
        return
    network = given.network if isinstance(given.network, Network) else given.network.network
    kernels = given.kernels
    silent = [
        channel_name(e)
        for e in sorted(network.connective(*network.sinks))
        if len(network.incoming[network.channels[e][0]]) == 1
        and channel_name(e) not in kernels
        and network.channels[e][0] not in network.sources
    ]
    if silent:
        source = channel_name(network.incoming[network.channels[network.channel_index(silent[0])][0]][0])
        message = f"the channel(s) {listing(silent)} are left out of 'kernels', so they carry 0"
        if getattr(given.network, "block", 1) == 1:
            message += (
                f'. To have one repeat its input, write "{silent[0]}": {{"{source}": 1}}; '
                'for all, add "global_kernels": {}'
            )
        warnings.warn(message, Notice, stacklevel=2)


def read_code(outer: Any, needs_field: bool = True) -> GivenCode:
    """Take apart a code in JSON data: a code itself, or a result that holds one under "code"."""
    holds = isinstance(outer, dict) and not has_kernels(outer) and isinstance(outer.get("code"), dict)
    if not isinstance(outer, dict):
        raise InputError("a code must be a JSON object")
    document = spelled_out(outer["code"] if holds else outer)
    field, modulus = document.get("field"), document.get("irreducible_poly")
    field = gap_field(entries_of(document)) if field is None else field
    _check_complete(document, field is not None or not needs_field)
    check_format(document, "code", 2 if "messages" in _parts(document) else 1, oldest=1)
    if field is None and modulus is not None:
        raise InputError("a polynomial needs its 'field'")
    order = None if field is None else given_order(field)
    _check_keys(outer if holds else document, document, order)
    document = _with_alpha(document, order, not needs_field)
    numbering = field if modulus is None else parse_modulus(given_order(field), modulus)
    network, rate, carried = _subject(document)
    kernels, checks = document.get("kernels", {}), document.get("parity_check")
    return GivenCode(
        network, rate, numbering, kernels, carried, checks, document.get("alpha"), "version" in document
    )


def _in_order(document: dict[str, Any]) -> Any:
    """Return the code's network, with its messages in the `message_order` if there is one."""
    network, names = document["network"], document.get("message_order")
    if names is None or not isinstance(messages := network.get("messages"), dict):
        return network
    if not isinstance(names, list) or sorted(map(repr, names)) != sorted(map(repr, messages)):
        raise InputError(f'"message_order" must list each message once: {listing(list(messages))}')
    return network | {"messages": {name: messages[name] for name in names}}


def _subject(document: dict[str, Any]) -> tuple[Network | Goal, Any, Any]:
    """Return the network and the rate, or else the goal and None; and the global kernels if there are any."""
    parts, block = _parts(document), _block(document)
    wider = bool(parts or goal_parts({"block": block}))
    matrix = next((key for key in MATRIX_KEYS if key in document), None)
    if wider and (matrix == "parity_check" or (matrix and "messages" in parts)):
        raise InputError(
            f"a {matrix.replace('_', '-')} matrix cannot state a code for this goal: give kernels"
        )
    if "messages" in parts or "wants" in parts:
        goal = goal_from_document(_in_order(document), document.get("rate"), block=block)
        return goal, None, document.get("global_kernels")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "dropped", Notice)
        network = network_from_document(
            document["network"] | dict.fromkeys(parts) if parts else document["network"]
        )
    # Dropping a channel would renumber the others, and the kernels would land on the wrong ones.
    if len(network.channels) != len(document["network"]["channels"]):
        raise InputError("the code's network has a self-loop, or a channel that the source cannot reach")
    rate, carried = _global_kernels(document, network)
    if not wider:
        return network, rate, carried
    return goal_from_document(document["network"], rate, block=block), None, carried


def _global_kernels(document: dict[str, Any], network: Network) -> tuple[Any, Any]:
    """Return the rate, and the global kernels if there are any."""
    if "parity_check" in document:
        if {"kernels", "global_kernels"} & set(document):
            raise InputError(
                "a parity-check matrix fixes no basis for the message, so no kernels can go with it"
            )
        return document.get("rate"), None
    if "generator" not in document:
        carried = document.get("global_kernels")
        return document["rate"] if "rate" in document else implied_rate(network, carried), carried
    _, rate, columns = generator_columns(document["generator"], network)
    if document.get("rate", rate) != rate:
        raise InputError(f"the rate is {document['rate']!r:.40}, but the generator matrix has {rate} row(s)")
    others = document.get("global_kernels", {})
    if not isinstance(others, dict) or columns.keys() & others.keys():
        raise InputError(
            "beside a generator matrix, the global kernels must be those of other channels, by name"
        )
    return rate, columns | others


def check_rate(given: GivenCode, rate: int) -> None:
    """Hold a rate that the file states against the one that its parity checks leave."""
    if given.rate not in (None, rate):
        raise InputError(f"the rate is {given.rate!r:.40}, but the parity checks leave the dimension {rate}")


def code_from_document(document: Any) -> Code:
    """Return the code in JSON data, given by local kernels, global kernels or a matrix."""
    given = read_code(document)
    network, rate, field, kernels, carried, checks, *_ = given
    if checks is not None:
        code = from_parity_check(field, checks, as_network(network))  # type: ignore[arg-type]
        check_rate(given, code.rate)
    elif carried is None:
        code = Code(network, rate, field, kernels)
        mention_silent(given)
    else:
        code = Code.from_global_kernels(network, rate, field, carried, kernels)
        if code.plain:
            check_rank(code)
    code.__dict__.update(_alpha_name=given.alpha)
    return code


def save_code(code: Code, path: FilePath) -> None:
    """Write a code to a file."""
    document = code_document(expect(code, Code, "the code"))
    # The order of the messages says which is d1, and a tool that sorts a file's keys would change it.
    if len(names := list(code.network.symbols)) > 1:
        document["message_order"] = names
    write_json(path, document)
