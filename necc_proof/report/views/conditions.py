"""The conditions on a code's parameters, for people and for JSON."""

import dataclasses
from collections.abc import Iterator
from typing import Any

from ...algebra.scalars import element_text
from ...formats.documents.code_json import code_document
from ...formats.documents.parametric_json import expression_text, parametric_document
from ...formats.documents.versions import stamped
from ...questions.conditions import Condition, Conditions, Equations
from ..blocks import Block, Table, Typeset
from ..mathematics import field_name, formula, joined, ours, proposition, sentence, series
from .goal import combinations
from .network import summary, wanted
from .parametric_code import kernel_table

# A sentence lists the polynomials if they are this few, and have this few characters.
_MOST_IN_TEXT = 8
_LONGEST_IN_TEXT = 200


def _clauses(result: Conditions) -> list[str]:
    clauses: list[str] = []
    if result.characteristics:
        clauses.append(f"the characteristic is not {series([*map(str, result.characteristics)], 'or')}")
    if len(result.nonzero) > _MOST_IN_TEXT or sum(len(str(p)) for p in result.nonzero) > _LONGEST_IN_TEXT:
        several = f"none of the {len(result.nonzero)} polynomials below is 0"
        clauses.append(several if len(result.nonzero) > 1 else "the polynomial below is not 0")
    elif result.nonzero:
        verb = " is not 0" if len(result.nonzero) == 1 else " are not 0"
        clauses.append(sentence(series([*map(formula, result.nonzero)]), verb))
    return clauses


def _kind(result: Conditions) -> str:
    some = len(result.goal.beta) < len(result.family.network.sinks)
    if some and not result.goal.plain:
        return wanted(result.goal).replace("every sink", series([*result.goal.beta]), 1)
    return wanted(result.goal) + (f" for {series([*result.goal.beta])}" if some else "")


def _setting(result: Conditions) -> Typeset:
    """Return the sentence that opens a proposition."""
    own, field = result.family.field, ours("F")
    parts: list[str] = ["Let ", field, " be a finite field"]
    if own:
        parts += [" that contains ", field_name(own)]
    elif result.family._ring.has_alpha:
        parts += [" with a primitive element ", ours("α")]
    if len(result.parameters) > 2 * _MOST_IN_TEXT:
        parts += [f", and let the {len(result.parameters)} parameters below lie in ", field]
    elif result.parameters:
        parts += [", and let ", series([*map(formula, result.parameters)]), " lie in ", field]
    return sentence(*parts, ". ")


def _verdict(result: Conditions) -> Typeset:
    kind, clauses = _kind(result), _clauses(result)
    short = joined(", and ", clauses)
    everywhere = (
        f"every field that contains GF({result.family.field})" if result.family.field else "every field"
    )
    if not clauses:
        whatever = ", whatever the parameters" if result.parameters else ""
        text = f"This is {kind} over {everywhere}{whatever}."
    elif result.exact:
        text = f"This is {kind} exactly when {short}."
    else:
        text = f"This is {kind} if {short}. That is sufficient, but not proved to be necessary."
    link = (" if and only if " if result.exact else " if ") if clauses else ""
    claim = [f"The local kernels below form {kind} over ", ours("F"), link, short, "."]
    return proposition(text, sentence(_setting(result), *claim))


def _hidden(result: Conditions, found: Condition) -> str:
    assert found.secret is not None
    return combinations(result.goal.secrets[found.secret].hide)


def _on_equations(result: Conditions, equations: Equations) -> Typeset:
    """Say what must be 0, and then what must not."""
    numbers = [found for found in equations.zero if found.is_Integer]
    clauses: list[str] = [f"the characteristic {'is' if n.is_prime else 'divides'} {n}" for n in numbers]
    if others := [found for found in equations.zero if not found.is_Integer]:
        few = len(others) <= _MOST_IN_TEXT and sum(len(str(p)) for p in others) <= _LONGEST_IN_TEXT
        verb = " is 0" if len(others) == 1 else " are 0"
        clauses.append(sentence(series([*map(formula, others)]), verb) if few else "the equations below hold")
    rest = _clauses(dataclasses.replace(result, conditions=equations.conditions))
    kind, short = _kind(result), joined(", and ", clauses + rest)
    if equations.exact:
        text, link = sentence(f"This is {kind} exactly when ", short, "."), " if and only if "
    elif equations.sufficient:
        needed = " The equations are necessary too, but not all of the rest is proved to be."
        text, link = sentence(f"This is {kind} if ", short, ".", needed), " if "
    else:
        text, link = sentence(f"This can be {kind} only if ", short, ". That may not be enough."), " only if "
    claim = [f"The local kernels below form {kind} over ", ours("F"), link, short, "."]
    return proposition(text, sentence(_setting(result), *claim))


def _defeat(result: Conditions, found: Condition) -> Typeset:
    if result.timed_out:
        return sentence("Undecided: the time ran out before the minors were expanded and factored.")
    if found.secret is not None:
        why = f"a tap on {series(found.pattern)} reveals part of {_hidden(result, found)}"
    elif found.sink is not None and not result.goal.plain:
        why = f"sink {found.sink} does not get what it wants"
        why += f" under errors on {series(found.pattern)}" if found.pattern else ""
    elif found.sink is None and found.pattern:
        solved = result.family.network.channel_index(found.pattern[0]) in result.family._fixed_by
        why = f"the local kernel of {found.pattern[0]} {'does not exist' if solved else 'divides by 0'}"
    elif found.sink is None:
        why = "the parity checks lose rank"
    elif found.pattern:
        why = f"sink {found.sink} cannot tell all messages apart under errors on {series(found.pattern)}"
    else:
        why = f"sink {found.sink} cannot decode"
    if result.chosen and not found.necessary:
        return sentence(f"With the local kernels below, this is not {_kind(result)} in general: {why}.")
    if not found.unless:
        return sentence(f"This is never {_kind(result)}: {why}.")
    zeros = sentence(
        series([*map(formula, found.unless)]), " is 0" if len(found.unless) == 1 else " are all 0"
    )
    if found.necessary:
        return sentence(f"This is never {_kind(result)}. Unless ", zeros, f", {why}; and there it fails too.")
    return sentence(
        f"This is not {_kind(result)} in general: {why}. It can work only where ",
        zeros,
        "; --field counts those.",
    )


def _values(result: Conditions) -> Iterator[Block]:
    assert result.field is not None
    order, size = result.field, len(result.parameters)
    if not size and result.count is not None:
        yield f"Over GF({order}) it {'works' if result.count else 'does not work'}."
        return
    total = ours(f"{order}^{size}" if size > 1 else str(order))
    if result.count is not None:
        yield sentence(
            f"Over GF({order}), the number of values that work is {result.count:,}, out of ", total, "."
        )
    elif result.between is not None:
        least, most = result.between
        yield sentence(
            f"Over GF({order}), the local kernels above work for {least:,} of the ",
            total,
            f" values. Others that fit the input may work for more, and for at most {most:,}.",
        )
    elif result.example is not None:
        yield sentence(
            f"Over GF({order}), the ", total, " values were not counted: that would take too long."
        )
    else:
        yield f"Undecided over GF({order}): the values were not counted, and none was found that works."
    if result.example is not None:
        values = [
            sentence(formula(name), " = ", ours(element_text(value, order)))
            for name, value in zip(result.parameters, result.example.values(), strict=True)
        ]
        yield sentence("Over ", field_name(order), ", it works with ", series(values), ".")


def _pattern(result: Conditions, found: Condition) -> str:
    if found.secret is not None:
        return f"a tap on {', '.join(found.pattern)}, for {_hidden(result, found)}"
    if found.sink is not None:
        return ", ".join(found.pattern) or "no errors"
    return f"{found.pattern[0]} divides by it" if found.pattern else "a minor of the parity checks"


def blocks(result: Conditions) -> Iterator[Block]:
    listed = result.conditions
    if result.equations:
        yield _on_equations(result, result.equations)
        listed = result.equations.conditions
    elif hopeless := [found for found in listed if found.polynomial == 0]:
        yield _defeat(result, hopeless[0])
        listed = ()
    else:
        yield _verdict(result)
    yield kernel_table(result.family)
    if result.equations and (zero := [found for found in result.equations.zero if not found.is_Integer]):
        yield Table(["must be 0"], [[formula(found)] for found in zero])
    if listed:
        rows = [
            [
                formula(found.polynomial),
                "yes" if found.necessary else "not proved",
                found.sink,
                _pattern(result, found),
            ]
            for found in listed
        ]
        yield Table(["must not be 0", "necessary", "sink", "pattern"], rows)
    if result.chosen and not result.exact:
        yield (
            "We solved for these local kernels, and at some values others may fit the input too. So a "
            "condition is called necessary only if it is so for all of them."
        )
    if result.field is not None and not result.timed_out:
        yield from _values(result)
    if result.generic:
        dependent = ", or with dependent channels where it sends the message" if result.goal.plain else ""
        yield (
            f"This is the generic code on {summary(result.family.network)}. It leaves out the codes with a 0 "
            f"where it has a 1{dependent}. So a field where it "
            "fails may still have a code: necc fields decides that."
        )


def _condition_document(found: Condition) -> dict[str, Any]:
    return {
        "polynomial": expression_text(found.polynomial),
        "necessary": found.necessary,
        "sink": found.sink,
        "pattern": list(found.pattern),
        **({"unless": [*map(expression_text, found.unless)]} if found.unless else {}),
        **({} if found.secret is None else {"secret": found.secret}),
    }


def document(result: Conditions) -> dict[str, Any]:
    body: dict[str, Any] = {
        "parameters": [symbol.name for symbol in result.parameters],
        "nonzero": [*map(expression_text, result.nonzero)],
        "exact": result.exact,
        "characteristics": list(result.characteristics),
        "never": result.never and {"sink": result.never.sink, "pattern": list(result.never.pattern)},
        "conditions": [*map(_condition_document, result.conditions)],
        "rate": result.goal.rate,
        "beta": dict(result.goal.beta),
        "generic": result.generic,
        "chosen": result.chosen,
        "timed_out": result.timed_out,
        "family": parametric_document(result.family),
    }
    if not result.goal.plain:
        body["equations"] = result.equations and {
            "zero": [*map(expression_text, result.equations.zero)],
            "nonzero": [*map(expression_text, result.equations.nonzero)],
            "sufficient": result.equations.sufficient,
            "exact": result.equations.exact,
            "conditions": [*map(_condition_document, result.equations.conditions)],
        }
    if result.field is not None:
        example = None if result.example is None else dict(result.example)
        body |= {
            "field": result.field,
            "count": result.count,
            "between": result.between and list(result.between),
            "example": example,
        }
        body |= {"code": None if result.code is None else code_document(result.code)}
    return stamped("conditions", body)
