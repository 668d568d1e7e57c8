"""`pruned` beside Tanaka's solvers: `python -m benchmarks.tables.sips DATA_DIR --sips PATH --sipsi PATH`.

Prints Markdown. The exit status is 1 if an answer is unproved, or differs from the known optimum.
"""

import argparse
import csv
import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks.audit import TIME_LIMIT, Audit
from benchmarks.measuring import print_header, print_row, solve_apart
from benchmarks.tables.baselines import SETS as PUBLISHED
from benchmarks.tables.baselines import Case
from generators.registry import generate
from harness.solve.host import describe_machine, usable_cores
from harness.solve.result import Result
from harness.solving import solve
from problems.defining import define_problem
from problems.files.reading import read
from problems.instance import Instance
from problems.support.errors import InputError
from problems.support.units import human_bytes
from solvers.classical.pruned import cost_table, single_machine
from solvers.run import Run


def _optima(folder: Path, prefix: str) -> Iterator[dict[str, str]]:
    with (folder / "optima.tsv").open(newline="") as lines:
        yield from (row for row in csv.DictReader(lines, delimiter="\t") if row["file"].startswith(prefix))


def _tanaka(n: int, data: Path) -> list[Case]:
    cases: list[Case] = []
    for row in _optima(data / "tanaka_wt", f"wt{n}_"):
        _, *lines = (data / "tanaka_wt" / row["file"]).read_text().strip().splitlines()
        jobs = [dict(zip("pdw", map(int, line.split()), strict=True)) for line in lines]
        cases.append((Instance("wt", jobs, name=row["file"]), int(row["optimum"])))
    return cases


def _common_due_date(n: int, data: Path) -> list[Case]:
    rows, file = list(_optima(data / "orlib_sch", f"sch{n}.")), data / "orlib_sch" / f"sch{n}.txt"
    sets = {h: read(file, format="orlib-sch", due_fraction=float(h)) for h in {row["h"] for row in rows}}
    return [(sets[row["h"]][int(row["instance"]) - 1], int(row["optimum"])) for row in rows]


def _listed(path: Path) -> list[Case]:
    rows = map(json.loads, path.read_text().splitlines())
    return [(Instance.from_dict(row["instance"]), row["optimum"]) for row in rows]


SETS: dict[str, Callable[[Path], list[Case]]] = {
    "wt100": PUBLISHED["wt100"].load,
    **{f"wt{n}": partial(_tanaka, n) for n in (150, 200, 300)},
    **{f"sch{n}": partial(_common_due_date, n) for n in (10, 20, 50, 100)},
}


def _peer(instance: Instance, sips: Path, sipsi: Path) -> tuple[int, float]:
    """The optimum, and the seconds that the whole process took."""
    program, fields = (sips, "pdw") if instance.problem == "wt" else (sipsi, "prdew")
    rows = (" ".join(str(job.get(field, 0)) for field in fields) for job in instance.jobs)
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "jobs.dat")).write_text("\n".join((str(instance.n), *rows, "")))
        began = time.perf_counter()
        done = subprocess.run([program.resolve(), file], capture_output=True, text=True, check=True)
        seconds = time.perf_counter() - began
    if not (found := re.search(r"^f=(\d+)", done.stdout, re.MULTILINE)):
        raise InputError(f"{program} printed no optimum for {instance.name}")
    return int(found[1]), seconds


def _proved(case: Case, threads: int, audit: Audit) -> Result:
    result = solve(case[0], "pruned", threads=threads, time_limit=TIME_LIMIT)
    audit.check(result, case[1])
    if result.status != "optimal":
        audit.faults.append(f"pruned on {result.instance}: {result.status}")
    return result


def _compare(name: str, cases: Sequence[Case], peers: tuple[Path, Path], audit: Audit) -> None:
    theirs = together = alone = slowest = 0.0
    for case in cases:
        optimum, seconds = _peer(case[0], *peers)
        if optimum != case[1]:
            audit.faults.append(f"the peer gives {optimum} on {case[0].name}, and not {case[1]}")
        result = _proved(case, usable_cores(), audit)
        theirs, together = theirs + seconds, together + (result.seconds or 0)
        slowest = max(slowest, result.seconds or 0)
        alone += _proved(case, 1, audit).seconds or 0
    cells = (
        f"{value:.2f}" for value in (theirs, together, together / theirs, alone, alone / theirs, slowest)
    )
    print_row(name, len(cases), *cells)


def _after_a_second(cases: Sequence[Case]) -> None:
    found = [(solve(one, "pruned", time_limit=1).objective or 0, optimum or 0) for one, optimum in cases]
    excess = max((objective - optimum) / max(1, optimum) for objective, optimum in found)
    print(f"\nAfter 1 s, the worst schedule on wt150 is {excess:.3%} above its optimum.")


def _peak(cases: Sequence[Case]) -> None:
    peak = max(solve_apart(instance, "--solver", "pruned")["process_bytes"] for instance, _ in cases)
    print(f"\nOn wt200, the whole process holds at most {human_bytes(peak)}.")


def _as_plug_in(cases: Sequence[Case]) -> None:
    """The searches alone, with the tables made beforehand."""
    define_problem("own-wt", like="wt")(lambda job, end: job["w"] * max(0, end - job["d"]))
    seconds = [0.0] * 3
    for instance, _ in cases:
        table = Instance("own-wt", instance.to_dict()["jobs"]).model
        turns = ((single_machine, instance.model), (cost_table, table), (single_machine, table))
        for turn, (search, model) in enumerate(turns):
            with Run(threads=usable_cores()) as run:
                search.search(model, run)
            seconds[turn] += run.seconds
    built_in, plug_in, unrecognised = seconds
    print(
        f"\nOn {len(cases)} of wt100, a plug-in takes {plug_in / built_in:.2f} times the built-in's time, "
        f"and {unrecognised / built_in:.2f} times without the rules for tardiness."
    )


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.tables.sips", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with orlib_wt, tanaka_wt and orlib_sch")
    parser.add_argument("--sips", type=Path, required=True, help="the program for wt")
    parser.add_argument("--sipsi", type=Path, help="the program with idle time; by default beside --sips")
    parser.add_argument("--sets", nargs="*", choices=SETS, default=list(SETS), metavar="SET")
    parser.add_argument("--cases", type=Path, help="a JSON Lines file, each with `instance` and `optimum`")
    parser.add_argument("--step", type=int, default=1, help="take only every so many instances")
    options, audit = parser.parse_args(arguments), Audit()
    peers = (options.sips, options.sipsi or options.sips.with_name("sipsi"))
    print(f"Measured on {describe_machine()['cpu']}, {usable_cores()} cores. Times are in seconds.")
    for problem in ("wt", "et"):
        solve(generate(problem, 60, seed=1), "pruned")  # This loads the compiled code.
    try:
        sets = {name: SETS[name](options.data) for name in options.sets}
        sets |= {options.cases.name: _listed(options.cases)} if options.cases else {}
        print_header("set", "instances", "peer", "`pruned`", "ratio", "one thread", "ratio", "slowest")
        for name, cases in sets.items():
            _compare(name, cases[:: options.step], peers, audit)
    except (InputError, OSError, subprocess.CalledProcessError) as error:
        parser.error(str(error))
    if "wt150" in sets:
        _after_a_second(sets["wt150"][:: options.step])
    if "wt200" in sets:
        _peak(sets["wt200"][:: options.step])
    if "wt100" in sets:
        _as_plug_in(sets["wt100"][1 :: 6 * options.step])
    print("", *(f"- **Fault:** {fault}" for fault in audit.faults), sep="\n")
    return 1 if audit.faults else 0


if __name__ == "__main__":
    sys.exit(main())
