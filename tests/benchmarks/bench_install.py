"""A new installation: what it costs, and the first run of each command against later ones.

The committed source is installed into a new environment, from a wheel and then from a git URL. That is made
read-only, and each command gets an empty home folder of its own. The argument "wheel" or "git" picks one way.
"""

import os
import resource
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from necc_proof.cli.main import COMMANDS
from tests.benchmarks.measure import conclude

ROOT = Path(__file__).parents[2]
CASES = [
    "minfield behind:4:combination:5,4 -w 2 --certify -o certificate.json",
    "minfield swirl:2,2,2 -w 3 --engine z3 --certify -o clauses.json",
    "minfield parallel:12 -w 5 --beta 4",
    "construct g2 -w 2 --field 256 -o code.json",
    "verify certificate.json",
    "verify code.json",
    "bounds combination:6,4 -w 2",
    "transfer g1 -w 1 --minors",
    "conditions combination:4,2 -w 2 --field 8",
    "fields swirl:2,2,2 -w 3",
    "checker -o check.pyz",
    "random g2 -w 2 --field 16 --trials 1000 --plot failure.svg",
    "transmit code.json --random-errors 1",
    "check singleton --network butterfly",
    "refute 'dmin <= delta'",
    "draw butterfly -o butterfly.png",
    "convert butterfly -o butterfly.graphml",
    "sweep minfield combination:4..5,3 -w 2 -o /dev/null",
]


def timed(command, **options):
    """Return the seconds on the wall and on the processor, and what went to standard error."""

    def clocks():
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter(), used.ru_utime + used.ru_stime

    before = clocks()
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == ("refute" in command), done.stderr
    return *(end - start for start, end in zip(before, clocks(), strict=True)), done.stderr


def pip(folder, title, *arguments, **settings):
    usual = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    wall, processor, _ = timed([folder / "venv/bin/pip", *arguments], env=usual | settings, cwd=folder)
    print(f"{title}: {wall:.0f} s, and {processor:.0f} s of processor time", flush=True)


def files_in(folder):
    return {path: path.lstat().st_mtime_ns for path in folder.rglob("*")}


def first_runs(folder):
    """Return the largest ratio of a first run to a later one, and how many runs compiled."""
    subprocess.run(["chmod", "-R", "a-w", folder / "venv"], check=True)
    before = files_in(folder / "venv")
    work, ratios, compiling = Path(tempfile.mkdtemp(dir=folder)), [], 0
    for case in CASES:
        home = Path(tempfile.mkdtemp(dir=folder))
        command, settings = [folder / "venv/bin/necc", *shlex.split(case)], {"PATH": os.defpath, "HOME": home}
        first, *later = (timed(command, cwd=work, env=settings) for _ in range(4))
        wall, processor = (first[k] / statistics.median(run[k] for run in later) for k in (0, 1))
        print(
            f"{first[0]:5.2f} s, {wall:4.2f} times a later run ({processor:4.2f} by processor time): {case}",
            flush=True,
        )
        ratios.append(wall)
        compiling += "compiling" in first[2] or any(home.rglob("*.bin"))
    assert files_in(folder / "venv") == before, "root can write there all the same, and must not need to"
    subprocess.run(["chmod", "-R", "u+w", folder / "venv"], check=True)
    return max(ratios), compiling


def install_wheel(folder):
    build = ["wheel", "--no-deps", "./source", "--wheel-dir"]
    pip(folder, "building a wheel without machine code", *build, "plain", NECC_PRECOMPILE="0")
    pip(folder, "building the wheel", *build, "wheel")
    (wheel,), (plain,) = (folder.glob(f"{kind}/*.whl") for kind in ("wheel", "plain"))
    print(f"the wheel has {wheel.stat().st_size:,} bytes, and {plain.stat().st_size:,} without")
    pip(folder, "installing it, with all that it requires", "install", wheel)


def install_from_git(folder):
    url = f"git+{(folder / 'source').as_uri()}"
    pip(folder, "installing from a git URL, with any requirement that is missing", "install", url)


WAYS = {"wheel": install_wheel, "git": install_from_git}

if __name__ == "__main__":
    assert {case.split()[0] for case in CASES} == set(COMMANDS), "every command needs a case"
    figures = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
        subprocess.run(["git", "clone", "--quiet", ROOT, folder / "source"], check=True)
        for way in sys.argv[1:] or WAYS:
            WAYS[way](folder)
            ratio, compiling = first_runs(folder)
            figures.append((f"{way}: the first run over a later one, at most", ratio, "<=", 2))
            figures.append((f"{way}: first runs that compiled", compiling, "<=", 0))
            pip(folder, "removing it", "uninstall", "--yes", "necc-proof")
    conclude(*figures)
