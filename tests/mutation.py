"""A pytest plugin for `make mutants`. It stops a mutant that loops or fills the memory.

The limit is on processor time, so a busy machine cannot make a survivor look dead.
"""

import functools
import json
import os
import resource
import signal
import time
from pathlib import Path

SECONDS_PER_TEST, MEMORY = 3, 8 * 2**30
# A test that is slow on the true source would otherwise end every survivor as a timeout.
TIMES_THE_USUAL = 4


def in_a_mutant():
    return "__mutmut_" in os.environ.get("MUTANT_UNDER_TEST", "")


@functools.cache
def usual_seconds():
    """By test, as mutmut measured them on the true source."""
    return json.loads(Path("mutmut-stats.json").read_text(encoding="utf-8"))["duration_by_test"]


def pytest_runtest_setup(item):
    if in_a_mutant():
        seconds = max(SECONDS_PER_TEST, TIMES_THE_USUAL * usual_seconds().get(item.nodeid, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
        signal.signal(signal.SIGPROF, lambda *_: os.kill(os.getpid(), signal.SIGXCPU))  # mutmut's "timeout"
        signal.setitimer(signal.ITIMER_PROF, seconds)
        # Python handles no signal within one long call into C, such as a huge power. The kernel ends that.
        latest = int(time.process_time() + 3 * seconds)
        resource.setrlimit(resource.RLIMIT_CPU, (latest, resource.getrlimit(resource.RLIMIT_CPU)[1]))


def pytest_runtest_makereport(call):
    """Leave at the first failure. Describing it would take longer than finding it did."""
    if in_a_mutant() and call.excinfo is not None and call.excinfo.typename != "Skipped":
        os._exit(1)
