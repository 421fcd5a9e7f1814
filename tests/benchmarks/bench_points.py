"""The search over points: a small dense network, and a long refutation on one core and on two."""

import subprocess
import sys

from necc_proof import minimum_field
from tests.benchmarks.measure import conclude, seconds

SMALL = ["minfield", "behind:4:combination:5,4", "-w", "2"]
LONG = {"network": "combination:16,4", "rate": 3, "beta": 0, "fields": [8]}


def refute(jobs):
    assert minimum_field(**LONG, jobs=jobs).fields[LONG["fields"][0]].verdict == "impossible"


if __name__ == "__main__":
    small = seconds(
        lambda: subprocess.run([sys.executable, "-m", "necc_proof", *SMALL], capture_output=True, check=True)
    )
    minimum_field(SMALL[1], 2)  # Loads the compiled code.
    one, two = (seconds(lambda jobs=jobs: refute(jobs), 1) for jobs in (1, 2))
    print(f"the long refutation: {one:.1f} s on one core, {two:.1f} s on two")
    conclude(
        ("the 29-channel network, whole process, s", small, "<=", 5),
        ("two workers, times as fast as one", one / two, ">=", 1.7),
    )
