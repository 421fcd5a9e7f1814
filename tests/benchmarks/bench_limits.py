"""Every command on inputs at its limits: how long after `--timeout 3`, and after Ctrl-C, does it return?

Arguments pick the cases that contain them. Ctrl-C comes 3 s after the process starts.
"""

import gzip
import json
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import necc_proof
from necc_proof.cli.main import COMMANDS
from tests.benchmarks.measure import conclude

SECONDS, ALLOWED, GIVE_UP = 3, 2, 12
CASES = [
    "bounds combination:18,7 -w 3",
    "bounds combination:25,25 -w 1 --beta 8",
    "bounds parallel:1000000 -w 2",
    "bounds chain:500000,500000 -w 499999",
    "transfer layered:20,20,30,5,1 -w 2 --max-terms 1000000000",
    "transfer chain:5,5,5 -w 4 --sink t --minors --max-terms 1000000000",
    "conditions power-10000.json",
    "conditions power-55440.json",
    "conditions power-4000000.json",
    "conditions chain:6,6,6 -w 3 --max-terms 1000000000",
    "conditions swirl:5,5,10 -w 3 --field 64",
    "minfield swirl:5,5,10 -w 3 --engine z3",
    "minfield parallel:20000 -w 2",
    "minfield parallel:1000000 -w 500000",
    "minfield combination:18,7 -w 3 --certify -o proof.json",
    "minfield layered:90,90,100,20,1 -w 2",
    "minfield behind:5:combination:9,4 -w 2 --field 13 --resume search.json",
    "minfield g2 -w 2 --field 2^21",
    "fields combination:18,7 -w 3",
    "fields layered:90,90,100,20,1 -w 2",
    "fields layered:30,6,100,6,1 -w 3 --certify -o proof.json",
    "fields parallel:2000 -w 1000",
    "verify wide.json",
    "verify generator.json",
    "verify certificate.json",
    "checker -o check.pyz",
    "construct combination:10,7 -w 3",
    "construct chain:20,20 -w 16 --method random",
    "random combination:6,4 -w 2 --field 16 --trials 50000000",
    "random parallel:60 -w 20 --field 256",
    "random combination:16,7 -w 3 --field 2^21",
    "transmit wide.json --random-errors 9",
    "transmit generator.json --file payload --random-errors 16",
    "check singleton --network layered:20,20,30,5,1",
    "check algorithm-1 --network combination:14,7",
    "check theorem-4 --exhaustive 9",
    "refute '(2**(1/4)+3**(1/4))**3 == (3**(1/4)+2**(1/4))**3' --network g1",
    "refute 'R(delta) >= 1' --network combination:16,7",
    "refute 'R(2) <= 600' --network million.txt",
    "refute 'dmin <= delta + 1'",
    "draw layered:50,28,20,4,1 -o picture.png",
    "draw chain:500000,500000 -o picture.dot",
    "convert million.txt -o network.graphml",
    "convert endless.txt.gz -o network.json",
    "sweep bounds combination:25,25 -w 1 --beta 8 -o rows.jsonl",
    "sweep minfield behind:5:combination:9,4 -w 2 -o rows.jsonl",
    "sweep minfield parallel:1000000 -w 500000 -o rows.jsonl",
    "sweep fields layered:90,90,100,20,1 -w 2 -o rows.jsonl",
    "sweep check combination:14,7 -o rows.jsonl",
]


def write_inputs(folder):
    rng = np.random.default_rng(0)
    (folder / "million.txt").write_text("".join(f"n{i} n{i + 1}\n" for i in range(1_000_000)))
    (folder / "endless.txt.gz").write_bytes(gzip.compress(b"a b\n" * 60_000_000, 1))
    (folder / "payload").write_bytes(rng.bytes(50_000_000))
    for name, length, rate in (("wide", 60, 20), ("generator", 255, 223)):
        columns = rng.integers(256, size=(length, rate)).tolist()
        kernels = {
            f"e{e}": {f"d{d}": value for d, value in enumerate(column, 1)}
            for e, column in enumerate(columns, 1)
        }
        code = necc_proof.Code(necc_proof.load_network(f"parallel:{length}"), rate, 256, kernels)
        necc_proof.save_code(code, folder / f"{name}.json")
    for power in (10000, 55440, 4000000):
        kernels = {"e1": {"d1": f"a^{power}"}, "e2": {"d1": 1}, "e3": {"d1": f"a^{power} - 1"}}
        network = {"source": "s", "sinks": ["t"], "channels": [["s", "t"]] * 3}
        document = {"network": network, "rate": 1, "kernels": kernels}
        (folder / f"power-{power}.json").write_text(json.dumps(document))
    proved = necc_proof.minimum_field("behind:4:combination:6,4", 2, fields=[5], certify=True)
    necc_proof.save_certificate(proved.certificate, folder / "certificate.json")


def seconds_over(case, folder, ctrl_c):
    """Return how long the command outlasted its 3 s, and its exit status."""
    for left_behind in ("rows.jsonl", "search.json"):
        (folder / left_behind).unlink(missing_ok=True)
    command = [sys.executable, "-m", "necc_proof", *shlex.split(case)]
    started = time.perf_counter()
    with subprocess.Popen(
        command if ctrl_c else [*command, "--timeout", str(SECONDS)],
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as process:
        for seconds, then in ((SECONDS, signal.SIGINT if ctrl_c else 0), (GIVE_UP - SECONDS, signal.SIGKILL)):
            try:
                process.wait(seconds)
            except subprocess.TimeoutExpired:
                process.send_signal(then)
    return max(0.0, time.perf_counter() - started - SECONDS), process.returncode


if __name__ == "__main__":
    assert {case.split()[0] for case in CASES} == set(COMMANDS), "every command needs a case"
    signal.signal(signal.SIGINT, signal.default_int_handler)  # Else a run in the background ignores Ctrl-C.
    figures = []
    with tempfile.TemporaryDirectory() as name:
        write_inputs(Path(name))
        for case in CASES:
            if any(word in case for word in sys.argv[1:] or [""]):
                late, statuses = zip(
                    *(seconds_over(case, Path(name), stop) for stop in (False, True)), strict=True
                )
                print(f"{late[0]:5.2f} s, {late[1]:5.2f} s, exit {statuses}: {case}", flush=True)
                figures.append((*late, not set(statuses) <= {0, 1, 2, 3, 130}))
    timeout, ctrl_c, crashed = zip(*figures, strict=True)
    conclude(
        ("most seconds past --timeout 3", max(timeout), "<=", ALLOWED),
        ("most seconds past Ctrl-C", max(ctrl_c), "<=", ALLOWED),
        ("cases that crashed or had to be killed", sum(crashed), "<=", 0),
    )
