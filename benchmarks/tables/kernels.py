"""Each kernel's time, beside another checkout's: `python -m benchmarks.tables.kernels PATH`.

The two take turns in fresh processes, on one thread, and each figure is the least of its rounds.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from benchmarks.measuring import print_header, print_row

_ROUNDS = 5
# A case is a problem, n, a solver and its options.
_BUILT = {"variant": "tuned", "table": "built"}
_CASES: tuple[tuple[str, int, str, dict[str, object]], ...] = (
    ("wt", 26, "dpas", {}),
    ("wu-release", 17, "dpas", {}),
    ("wc-release", 10, "dpas", {}),
    ("flowshop", 14, "dpas", {}),
    ("tsp", 22, "dpas", {}),
    ("wt", 26, "hybrid", {**_BUILT, "middle": 2}),
    ("wc-prec", 24, "hybrid", {**_BUILT, "middle": 2}),
    ("wt", 20, "hybrid", {**_BUILT, "middle": 5}),
    ("wu-release", 14, "hybrid", {**_BUILT, "middle": 1}),
    ("tsp", 24, "hybrid", {**_BUILT, "middle": 2}),
    ("wc-release", 18, "pareto", {}),
    ("flowshop", 17, "pareto", {}),
    ("wt", 14, "dichotomic", {}),
    ("flowshop", 11, "dichotomic", {}),
    ("wt", 10, "brute-force", {}),
    ("flowshop", 10, "brute-force", {}),
)
# This uses only the public names, so that any release can run it.
_SCRIPT = """
import json, sys, qddpas
for problem, n, solver, options in json.loads(sys.argv[1]):
    instance = qddpas.generate(problem, n, seed=1)
    runs = [qddpas.solve(instance, solver, threads=1, **options) for _ in range(2)]
    print(min(run.counts.get("table_seconds", run.seconds) for run in runs))
"""


def _seconds(checkout: Path) -> list[float]:
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    command = [sys.executable, "-c", _SCRIPT, json.dumps(_CASES)]
    return list(map(float, subprocess.check_output(command, cwd=checkout, env=environment).split()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="a checkout of the version to compare with")
    parser.add_argument("--rounds", type=int, default=_ROUNDS)
    arguments = parser.parse_args()
    checkouts = (arguments.other.resolve(), Path(__file__).resolve().parents[2])
    rounds = [list(map(_seconds, checkouts)) for _ in range(arguments.rounds)]
    print_header("run", "other, s", "this, s", "ratio")
    for index, (problem, n, solver, options) in enumerate(_CASES):
        other, this = (min(each[side][index] for each in rounds) for side in (0, 1))
        what = f"tables with middle {options['middle']}" if options else solver
        print_row(f"{what}, {problem}, n = {n}", f"{other:.3f}", f"{this:.3f}", f"{this / other:.2f}")


if __name__ == "__main__":
    main()
