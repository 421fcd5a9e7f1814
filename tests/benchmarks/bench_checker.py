"""The checker as a referee runs it: the written file, in processes of its own, with nothing installed.

With the argument `short`, it leaves out the two longest trees.
"""

import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil

from necc_proof import Certificate, Goal, minimum_field, save_certificate, save_checker
from necc_proof.certificates.arguing import argue
from necc_proof.certificates.checking import certificate_document
from necc_proof.checker.progress import expected_seconds
from necc_proof.report.blocks import Table
from necc_proof.report.terminal import render
from necc_proof.runtime.clock import Deadline
from necc_proof.search.problem import Problem
from necc_proof.search.refutations.classical_codes import classical_search
from necc_proof.search.refutations.methods import point_search, row_search, whole_search
from necc_proof.search.refutations.points.searches import Searches
from tests.benchmarks.bench_minfield import NETWORKS
from tests.benchmarks.measure import conclude

LARGE = [("combination:18,3", 3), ("combination:16,4", 2), ("swirl:4,4,4", 3), ("swirl:5,5,10", 3)]
WHOLE = [*NETWORKS, *((name, rate, None) for name, rate in LARGE)]
# One field each: the network, rate, beta, field and the one method that refutes it.
LONG = [
    ("parallel:17", 8, 6, 3, classical_search),
    ("parallel:15", 4, 10, 7, classical_search),
    ("behind:4:combination:5,4", 2, None, 4, whole_search),
    ("behind:5:combination:7,4", 2, None, 9, row_search),
    ("behind:3:combination:14,3", 2, None, 13, row_search),
    ("behind:4:combination:6,4", 3, None, 5, point_search),
    ("behind:4:combination:6,4", 2, None, 7, point_search),
    ("combination:16,4", 3, 0, 8, point_search),
    ("behind:4:combination:6,4", 2, None, 8, point_search),
]
CORES = 2


class Cost(NamedTuple):
    """Processor seconds, and the most MB that the checker and its workers held together."""

    seconds: float
    memory: float


def resident(process):
    try:
        return sum(each.memory_info().rss for each in [process, *process.children()]) / 1e6
    except psutil.Error:  # One has just ended.
        return 0


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def checking(folder, certificate):
    save_certificate(certificate, folder / "certificate.json")
    command = [sys.executable, "-I", "-S", "check.pyz", "certificate.json", "--jobs", str(CORES)]
    before, peak = children_seconds(), 0
    with psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, resident(process))
            time.sleep(0.2)
    assert process.returncode == 0
    return Cost(children_seconds() - before, peak)


def whole(folder, name, rate, beta):
    result = minimum_field(name, rate, beta, certify=True)
    assert result.certificate.smallest == result.upper
    return checking(folder, result.certificate).seconds


def refuted(goal, order, method):
    deadline = Deadline()
    problem = Problem(goal, deadline, 0, Searches(goal, deadline, 0, keep=True))
    *_, argument = argue(goal, next(filter(None, method(problem, order))), deadline)
    return Certificate.of(goal, None, {order: argument})


def one_field(folder, name, rate, beta, order, method):
    """Return a row of the table."""
    started = time.process_time()
    certificate = refuted(Goal.of(name, rate, beta), order, method)
    making = time.process_time() - started
    cost, expected = checking(folder, certificate), expected_seconds(certificate_document(certificate), 1)
    size = (folder / "certificate.json").stat().st_size / 1e6
    case = f"{name} -w {rate}" + ("" if beta is None else f" --beta {beta}")
    return [case, order, certificate.arguments[order].kind, making, size, expected, *cost]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        save_checker((folder := Path(name)) / "check.pyz")
        times = [whole(folder, *case) for case in WHOLE]
        rows = [one_field(folder, *case) for case in (LONG[:-2] if "short" in sys.argv else LONG)]
    headings = [
        "goal",
        "field",
        "argument",
        "making, s",
        "file, MB",
        "forecast, s",
        "checking, s",
        "memory, MB",
    ]
    print(
        render([Table(headings, [[*row[:3], *(round(x, 1) for x in row[3:])] for row in rows])]), end="\n\n"
    )
    conclude(
        ("smallest fields: seconds at the median", statistics.median(times), "<=", 5),
        ("smallest fields: seconds at most", max(times), "<=", 60),
        # A minute of search is then checked within half an hour, on as many cores.
        ("checking over making, at most", max(row[6] / row[3] for row in rows), "<=", 30),
        ("forecast: off by this factor at most", max(max(r[5] / r[6], r[6] / r[5]) for r in rows), "<=", 3),
        ("memory, MB at most", max(row[7] for row in rows), "<=", 4000),
    )
