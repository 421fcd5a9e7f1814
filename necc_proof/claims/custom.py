"""A user's own claims, as decorated Python functions."""

import dis
import hashlib
import inspect
import marshal
import numbers
import os
import runpy
import traceback
import types
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from .check import check_claims
from .claim import SAMPLED_FIELDS, Claim
from .measuring.case import Case
from .measuring.logic import Outcome

__all__ = ["claim", "load_claims"]

# The `channels` and `rounds` of a `Claim`. A function may do anything, so its hunt is kept small.
_CHANNELS = 16
_ROUNDS = 3


def _always(case: Case) -> bool:
    return True


def _located(error: BaseException, file: str) -> InputError:
    """Return a fault in the user's file as one line."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    return InputError(f"{file}{f', line {lines[-1]}' if lines else ''}: {type(error).__name__}: {error}")


def _guarded(function: Callable[[Case], Any]) -> Callable[[Case], Any]:
    """A fault in a claim's code is an error, never a counterexample."""

    def call(case: Case) -> Any:
        try:
            return function(case)
        except InputError:
            raise
        except (Exception, SystemExit) as error:
            file = getattr(getattr(function, "__code__", None), "co_filename", "a claim")
            if (
                isinstance(error, AssertionError)
                and traceback.extract_tb(error.__traceback__)[-1].filename == file
            ):
                return False
            raise _located(error, file) from error

    return call


def _truth(answer: Any, name: str) -> bool:
    """Refuse what is true whatever it holds, such as a generator, or a list of comparisons."""
    is_sympy_truth = type(answer).__name__ in ("BooleanTrue", "BooleanFalse")
    if isinstance(answer, numbers.Number | np.bool_) or is_sympy_truth:
        return bool(answer)
    raise InputError(
        f"{name} must return a truth value, and returned a value of type {type(answer).__name__}"
    )


def _mentions(word: str, function: Any, seen: set[Any]) -> bool:
    """Tell whether the function's code has the word, or the code of a function that it names."""
    if not isinstance(function, types.FunctionType) or function in seen:
        return False
    seen.add(function)
    codes, names = [function.__code__], set[str]()
    for code in codes:
        codes += [constant for constant in code.co_consts if isinstance(constant, types.CodeType)]
        names |= {*code.co_names, *(constant for constant in code.co_consts if isinstance(constant, str))}
    others = [function.__globals__.get(name) for name in names]
    others += inspect.getclosurevars(function).nonlocals.values()
    return word in names or any(_mentions(word, other, seen) for other in others)


def _digest(function: Any) -> str:
    """Return a checksum of the file that defines the function, or else of its compiled code."""
    try:
        text = Path(inspect.getfile(function)).read_bytes()
    except (OSError, TypeError):
        text = marshal.dumps(function.__code__) if hasattr(function, "__code__") else repr(function).encode()
    return hashlib.sha256(text).hexdigest()


def claim(
    function: Callable[[Case], Any] | None = None,
    *,
    given: Callable[[Case], Any] = _always,
    over: Iterable[str] = ("rate", "sink", "beta"),
    **options: Any,
) -> Any:
    """Make a claim of a function of a `Case` that returns a truth value, or asserts.

    The result is a test that pytest collects, and `necc check --claims` finds. The `options` are those of
    `check_claims`, for the run under pytest.

    >>> @claim(given=lambda case: case.beta <= case.C, examples=20)
    ... def primary_patterns_are_fewer(case):
    ...     return case.primary(case.beta) <= case.R(case.beta)
    >>> primary_patterns_are_fewer()
    """

    def decorate(body: Callable[[Case], Any]) -> Callable[[], None]:
        guarded, condition = _guarded(body), _guarded(given)
        # A function that forgot its `return` would otherwise pass every case.
        asserts = any(
            step.opname == "LOAD_ASSERTION_ERROR" or step.argrepr.endswith("AssertionError")
            for step in dis.get_instructions(body)
        )

        def test(case: Case) -> Outcome:
            answer = guarded(case)
            if answer is None and not asserts:
                raise InputError(f"the claim {body.__name__} neither returns a truth value nor asserts")
            return Outcome(answer is None or _truth(answer, f"the claim {body.__name__}"), {})

        def meets(case: Case) -> bool:
            answer = condition(case)
            unread = isinstance(answer, Iterator) or callable(answer)
            return _truth(answer, f"the hypothesis of {body.__name__}") if unread else bool(answer)

        statement = " ".join((body.__doc__ or body.__name__).split())

        def mentions(*words: str) -> bool:
            return any(_mentions(word, part, set()) for word in words for part in (body, given))

        ranges = ("network", *([over] if isinstance(over, str) else over))
        made = Claim(
            body.__name__.replace("_", "-"),
            statement,
            ranges,
            test,
            meets,
            channels=_CHANNELS,
            rounds=_ROUNDS,
            fields=SAMPLED_FIELDS,
            regular=mentions("dmin") and "goal" not in ranges,
            about_fields=mentions("minfield", "exists", "solvable", "smallest_field", "minimum_field"),
            confined=given is not _always and not _mentions("minimum_field", given, set()),
            source="".join(map(_digest, (body, given))),
        )

        def run() -> None:
            (result,) = check_claims([made], **options).claims.values()
            if result.verdict != "holds":
                raise AssertionError(result.to_text())

        run.__dict__.update(claim=made, __test__=True)
        run.__name__, run.__doc__, run.__module__ = body.__name__, body.__doc__, body.__module__
        return run

    return decorate if function is None else decorate(function)


def load_claims(path: str | os.PathLike[str]) -> list[Claim]:
    """Run a Python file, and return the claims that it defines."""
    file = os.fspath(path)
    try:
        names = runpy.run_path(file)
    except InputError as error:
        raise error.within(file) from error
    except (Exception, SystemExit) as error:
        raise _located(error, file) from error
    claims = [value.claim for value in names.values() if isinstance(getattr(value, "claim", None), Claim)]
    if not claims:
        raise InputError(f"{file} has no function decorated with @necc_proof.claim")
    return claims
