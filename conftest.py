"""What holds for every test: its depth, its time limit, and that it needs no compiler.

The quick profile is seeded. `--hypothesis-profile long` draws many fresh examples, and adds the tests that
are marked `long`.
"""

import faulthandler
import gc
import os
import signal
import sys
import time

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers
from numba.core.dispatcher import Dispatcher

from necc_proof.precompile import argument_types
from necc_proof.runtime import compiled

settings.register_profile(
    "quick", max_examples=24, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.register_profile("long", settings.get_profile("quick"), max_examples=2000, derandomize=False)
settings.load_profile("quick")

# These only end a hang: no test comes near them, even on a slow and busy machine.
QUICK_SECONDS, LONG_SECONDS = 240, 3 * 3600
STANDARD_ERROR = pytest.StashKey[int]()

# The libraries' objects and the caches live to the end, and the collector would walk them again and again.
gc.set_threshold(100_000, 50)

# A run started in the background inherits an ignored Ctrl-C, and would pass that on to the commands it tests.
signal.signal(signal.SIGINT, signal.default_int_handler)


def is_long(config):
    return config.getoption("--hypothesis-profile", None) == "long"


def time_limit(config):
    return LONG_SECONDS if is_long(config) else QUICK_SECONDS


def is_doctest(frame):
    return frame.f_code.co_filename.startswith("<doctest")


def pytest_addoption(parser):
    parser.addoption(
        "--clock-rate",
        type=float,
        help="Speed up the clocks so many times, to find tests that depend on the speed of the machine.",
    )


def pytest_configure(config):
    if rate := config.getoption("--clock-rate"):
        for name in ("monotonic", "process_time", "thread_time"):
            setattr(time, name, lambda clock=getattr(time, name): rate * clock())  # noqa: B008
    config.stash[STANDARD_ERROR] = os.dup(2)
    if not is_long(config):
        # Hypothesis mixes in the literals of whatever modules are loaded. Seeded examples would then change
        # with any edit, and with the tests that ran before.
        providers._get_local_constants = lambda: providers._local_constants


def pytest_collection_modifyitems(config, items):
    if not is_long(config):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("long")])
        items[:] = [item for item in items if not item.get_closest_marker("long")]
    if config.pluginmanager.hasplugin("timeout"):
        for item in items:
            item.add_marker(pytest.mark.timeout(time_limit(config)))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """The time limit is a signal, which a test inside compiled code never sees. Then the process ends."""
    last_resort = time_limit(item.config) + 30
    faulthandler.dump_traceback_later(last_resort, exit=True, file=item.config.stash[STANDARD_ERROR])
    try:
        return (yield)
    finally:
        faulthandler.cancel_dump_traceback_later()


@pytest.fixture(autouse=True, scope="session")
def _no_terminal_width():
    """Reports wrap to COLUMNS, which the test runner may have set."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("COLUMNS", raising=False)
        yield


@pytest.fixture(scope="session")
def calls_not_built():
    """Collect the package's calls of compiled code that the build does not provide for."""
    found, usual = [], Dispatcher._compile_for_args

    def watched(function, *arguments, **named):
        caller = sys._getframe(1)
        if caller.f_globals.get("__name__", "").startswith("necc_proof.") and not is_doctest(caller):
            place = f"{caller.f_code.co_filename}:{caller.f_lineno} calls {function.__name__}"
            given = tuple(map(function.typeof_pyval, arguments))
            if function not in compiled.ENTRY_POINTS:
                found.append(f"{place}, which needs @compiled or @compiled_no_alloc for that")
            elif given != (declared := argument_types(function)):
                differing = [pair for pair in zip(given, declared, strict=False) if pair[0] != pair[1]]
                found.append(f"{place} with other types than it declares (given, declared): {differing}")
        return usual(function, *arguments, **named)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Dispatcher, "_compile_for_args", watched)
        yield found


@pytest.fixture(autouse=True)
def _every_call_is_built(calls_not_built):
    yield
    found, calls_not_built[:] = calls_not_built[:], []
    assert not found, "a new installation would have to compile these"
