"""The time of one operation, which the estimates use: `python -m benchmarks.tables.operations`."""

import argparse
from dataclasses import replace
from functools import partial
from typing import Any

from benchmarks.measuring import median, print_header, print_row
from generators.registry import generate
from harness.solving import solve
from problems.instance import Instance
from problems.recurrences import Place, recurrence_of
from solvers.hybrid.plan import make_plan
from solvers.hybrid.tables import table_for
from solvers.run import Run


def _table_nanoseconds(instance: Instance, place: Place, variant: str = "tuned") -> float:
    """One table of a plan of four blocks, on one thread."""
    recurrence = recurrence_of(instance, variant == "lean")
    plan = make_plan(
        recurrence.dimensions, variant=variant, middle=instance.n // 4 if place == "middle" else 2
    )
    with Run(threads=1) as run:
        table = table_for(
            recurrence, replace(plan, tables=tuple(one for one in plan.tables if one.place == place)), run
        )
        table.prepare("built")
        table.aim(recurrence.dimensions.costs // 2)
    return 1e9 * table.seconds / table.operations


def _solver_nanoseconds(instance: Instance, solver: str, **options: Any) -> float:
    result = solve(instance, solver, threads=1, **options)
    tries = instance.n * result.counts["states"] if solver == "ideals" else result.counts["operations"]
    tries += result.counts.get("recovery_operations", 0)
    return 1e9 * (result.seconds or 0) / tries


def _printed() -> None:
    print_header("one operation on one core, ns", "dpas", "first table", "middle table", "last table")
    for problem, n in (("wt", 28), ("wu-release", 18), ("flowshop", 16), ("tsp", 26)):
        instance = generate(problem, n, seed=1)
        dpas = median(partial(_solver_nanoseconds, instance, "dpas"))
        first, last = (median(partial(_table_nanoseconds, instance, place)) for place in ("first", "last"))
        # With release dates and in flow shops, a table for all starts is too large. It is the first one's
        # kernel.
        middle = (
            median(partial(_table_nanoseconds, generate(problem, 24, seed=1), "middle"))
            if problem in ("wt", "tsp")
            else first
        )
        print_row(f"{problem}, n = {n}", *(f"{each:.2f}" for each in (dpas, first, middle, last)))
    ordered = generate("wc-prec", 50, seed=1)
    print_header("one job tried on one closed set", "ns")
    print_row("ideals, wc-prec, n = 50", f"{median(partial(_solver_nanoseconds, ordered, 'ideals')):.2f}")


def _lean() -> None:
    wt = median(partial(_solver_nanoseconds, generate("wt", 26, seed=1), "dpas"))
    print_header("lean, ns", "dpas", "over wt's at n = 26", "first table", "middle table", "last table")
    for problem, n in (("flowshop", 26), ("wu-release", 26), ("wc-release", 18)):
        instance = generate(problem, n, seed=1)
        dpas = median(partial(_solver_nanoseconds, instance, "dpas", variant="lean"))
        first, last = (
            median(partial(_table_nanoseconds, instance, place, "lean")) for place in ("first", "last")
        )
        # Only with late jobs does a table for all starts fit at a telling size. The others repeat the first.
        late = generate("wu-release", 20, seed=1)
        middle = (
            median(partial(_table_nanoseconds, late, "middle", "lean")) if problem == "wu-release" else first
        )
        tables = first, middle, last
        print_row(f"{problem}, n = {n}", *(f"{each:.2f}" for each in (dpas, dpas / wt, *tables)))


def _in_little_memory() -> None:
    print_header("in little memory", "ns")
    for problem, n, solver, options in (
        ("wt", 28, "dpas", {}),
        ("wt", 28, "buckets", {"pinned": 2}),
        ("wu-release", 28, "buckets", {"pinned": 2}),
        ("wc-release", 11, "inclusion-exclusion", {}),
    ):
        each = median(partial(_solver_nanoseconds, generate(problem, n, seed=1), solver, **options))
        print_row(f"{solver}, {problem}, n = {n}", f"{each:.2f}")
    for machines in (3, 50):
        shop = generate("flowshop", 11, seed=1, machines=machines)
        each = median(partial(_solver_nanoseconds, shop, "brute-force"))
        print_row(f"brute-force, {machines} machines, n = 11", f"{each:.2f}")


def main() -> None:
    tables = {"printed": _printed, "lean": _lean, "memory": _in_little_memory}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=tables, default=list(tables))
    for name in parser.parse_args().tables:
        tables[name]()


if __name__ == "__main__":
    main()
