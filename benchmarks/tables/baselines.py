"""The classical baselines against published optima: `python -m benchmarks.tables.baselines DATA_DIR`.

Prints Markdown. The exit status is 1 if an answer contradicts a known optimum.

OR-Library's files are at http://people.brunel.ac.uk/~mastjjb/jeb/orlib/wtinfo.html and its sister pages.
Taillard's are at http://mistic.heig-vd.ch/taillard/problemes.dir/ordonnancement.dir/ordonnancement.html.
"""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.audit import TIME_LIMIT, Audit, print_table
from benchmarks.tables import counting, hard_instances
from generators.registry import generate
from harness.solve.host import describe_machine, describe_versions, usable_cores
from harness.solve.result import Result
from harness.solving import solve
from problems.files.reading import read
from problems.instance import Instance
from problems.support.errors import InputError

# An instance, and its published optimum if it has one.
Case = tuple[Instance, int | None]

# These are ta001 to ta020, by their number of machines.
_TAILLARD = {
    5: (1278, 1359, 1081, 1293, 1235, 1195, 1234, 1206, 1230, 1108),
    10: (1582, 1659, 1496, 1377, 1419, 1397, 1484, 1538, 1593, 1591),
}
_CARLIER = (7038, 7166, 7312, 8003, 7720, 8505, 6590, 8366)
_RANDOM_PROBLEMS = ("wc-deadline", "wc-prec", "wu-release", "wc-release")
_RANDOM_JOBS, _RANDOM_SEEDS = 30, 10


def _orlib(n: int, optima_file: str, data: Path) -> list[Case]:
    optima = map(int, (data / "orlib_wt" / optima_file).read_text().split())
    return list(zip(read(data / "orlib_wt" / f"wt{n}.txt", "wt", n=n), optima, strict=True))


def _taillard(machines: int, data: Path) -> list[Case]:
    return list(zip(read(data / "taillard" / f"tai20_{machines}.txt"), _TAILLARD[machines], strict=True))


def _carlier(data: Path) -> list[Case]:
    named = {instance.name: instance for instance in read(data / "orlib_flowshop" / "flowshop1.txt")}
    return [(named[f"car{number}"], optimum) for number, optimum in enumerate(_CARLIER, 1)]


def _random(problem: str, data: Path) -> list[Case]:
    return [(generate(problem, _RANDOM_JOBS, seed=seed), None) for seed in range(_RANDOM_SEEDS)]


@dataclass(frozen=True)
class InstanceSet:
    load: Callable[[Path], list[Case]]
    # The peers take every `stride`-th instance, from the first.
    stride: int


SETS = {
    # A stride coprime to 5 visits every tardiness factor and every range of due dates.
    "wt40": InstanceSet(partial(_orlib, 40, "wtopt40.txt"), 7),
    "wt50": InstanceSet(partial(_orlib, 50, "wtopt50.txt"), 13),
    "wt100": InstanceSet(partial(_orlib, 100, "wtbest100b.txt"), 31),
    "taillard": InstanceSet(partial(_taillard, 5), 1),
    "taillard-10": InstanceSet(partial(_taillard, 10), 3),
    "carlier": InstanceSet(_carlier, 1),
    **{problem: InstanceSet(partial(_random, problem), 2) for problem in _RANDOM_PROBLEMS},
}
TABLES = {
    "hard": hard_instances.loss_table,
    "inclusion-exclusion": counting.threads_table,
    "memory": counting.memory_table,
}
PARTS = (*SETS, *TABLES)


def _proved(results: Iterable[Result]) -> int:
    return sum(result.status == "optimal" for result in results)


def _times(results: Iterable[Result]) -> list[float]:
    return [result.seconds or 0.0 for result in results]


def _peer_cell(results: Sequence[Result], ours: Sequence[Result]) -> str:
    if all(result.status == "unsupported" for result in results):
        return "unsupported"
    pairs = zip(results, _times(results), _times(ours), strict=True)
    wins = sum(result.status == "optimal" and theirs < own for result, theirs, own in pairs)
    return f"{_proved(results)} in {sum(_times(results)):.3f} s; faster on {wins}"


def _searches(names: Sequence[str], data: Path, peers: Sequence[str], limit: float, audit: Audit) -> None:
    alone, beside = [], []
    for name in names:
        print(f"solving {name}", file=sys.stderr)
        chosen = SETS[name]
        cases = chosen.load(data)
        results = [solve(instance, "pruned", time_limit=TIME_LIMIT) for instance, _ in cases]
        for result, (_, optimum) in zip(results, cases, strict=True):
            audit.check(result, optimum)
        total, slowest = sum(_times(results)), max(_times(results))
        alone.append((name, f"{_proved(results)} of {len(cases)}", f"{total:.3f}", f"{slowest:.3f}"))

        sample, ours = cases[:: chosen.stride], results[:: chosen.stride]
        in_time = _proved(result for result in ours if (result.seconds or 0) <= limit)
        cells = [f"{in_time} in {sum(min(limit, seconds) for seconds in _times(ours)):.3f} s"]
        for peer in peers:
            theirs = [solve(instance, peer, time_limit=limit) for instance, _ in sample]
            for result, own, (_, optimum) in zip(theirs, ours, sample, strict=True):
                audit.check(result, own.objective if optimum is None and own.status == "optimal" else optimum)
            cells.append(_peer_cell(theirs, ours))
        beside.append((name, f"{len(sample)}, step {chosen.stride}", *cells))
    print_table(
        f"`pruned` on whole sets. The four named after a problem are `random`, n = {_RANDOM_JOBS}, "
        f"seeds 0 to {_RANDOM_SEEDS - 1}.",
        ("set", "proved", "seconds in all", "slowest"),
        alone,
    )
    print_table(
        f"Instances proved within {limit:g} s each, and the time spent on the whole sample, which starts "
        'at the first instance. "Faster on" counts the instances where `pruned` loses.',
        ("set", "sample", "`pruned`", *(f"`{peer}`" for peer in peers)),
        beside if peers else [],
    )


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.tables.baselines", description=__doc__)
    parser.add_argument(
        "data",
        type=Path,
        nargs="?",
        default=Path("data"),
        help="the folder with orlib_wt, taillard and orlib_flowshop",
    )
    parser.add_argument(
        "--sets", nargs="+", choices=PARTS, default=PARTS, metavar="SET", help=", ".join(PARTS)
    )
    parser.add_argument("--peers", nargs="*", choices=("cp-sat", "didp"), default=("cp-sat", "didp"))
    parser.add_argument("--peer-limit", type=float, default=5.0, help="seconds for a peer on one instance")
    options = parser.parse_args(arguments)
    machine, versions = describe_machine(), describe_versions()
    packages = ", ".join(
        f"{name} {versions[name]}" for name in ("numba", "ortools", "didppy") if name in versions
    )
    print(f"Measured on {machine['cpu']}, {usable_cores()} cores, with {packages}.\n")
    audit = Audit()
    try:
        names = [name for name in SETS if name in options.sets]
        _searches(names, options.data, options.peers, options.peer_limit, audit)
    except (InputError, OSError) as error:
        parser.error(str(error))
    for name, print_part in TABLES.items():
        if name in options.sets:
            print_part(audit)
    agreed = "Every answer agrees with the published optimum or, where there is none, with `pruned`'s."
    print("\n".join(f"- **Fault:** {fault}" for fault in audit.faults) or agreed)
    return 1 if audit.faults else 0


if __name__ == "__main__":
    sys.exit(main())
