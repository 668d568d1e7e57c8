"""What `qddpas solve` prints for people."""

import logging
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from harness.cli.terminal import BAD_INPUT, BUG, LIMIT_HIT
from harness.solve.result_page import about_waiting, is_only_claimed
from problems.display.blocks import printable, spaced_ids
from problems.instance import Instance
from problems.support.units import human_seconds, with_unit

if TYPE_CHECKING:
    from harness.solve.result import Result

# The most serious status comes first. A `feasible` schedule means that a limit cut the proof short.
EXIT_STATUS = {
    "error": BUG,
    "unsupported": BAD_INPUT,
    "timeout": LIMIT_HIT,
    "too-large": LIMIT_HIT,
    "feasible": LIMIT_HIT,
}
# Longer sequences would drown the table.
_LONGEST_SEQUENCE_SHOWN = 20


def is_heuristic_answer(result: "Result") -> bool:
    """A user's heuristic seeks no proof, so its `feasible` schedule is all that was asked for."""
    return result.status == "feasible" and "solver" in result.plugins


class OneRowEach:
    """A table that grows by a row as each instance is solved, so that an interrupted run loses nothing."""

    def __init__(self, sources: Sequence[tuple[Path, Instance]]) -> None:
        names = [one.name for _, one in sources]
        are_distinct = len(set(names)) == len(names)
        self._names = [
            printable(one.name if are_distinct else f"{file}: {one.name}") for file, one in sources
        ]
        problem = max(7, *(len(one.problem) for _, one in sources))
        unit = max(len(printable(with_unit("", one.objective_unit))) for _, one in sources)
        self._widths = [max(8, *map(len, self._names)), problem, 5, 11, 12 + unit, 14]
        self._shows_sequences = all(one.n <= _LONGEST_SEQUENCE_SHOWN for _, one in sources)

    def print_row(self, index: int, result: "Result") -> None:
        if index == 0:
            if result.plugins.get("solver", {}).get("exact"):
                self._widths[3] = len("claimed infeasible")
            clock = "simulator time" if result.solver == "hybrid" else "time"
            self._print("instance", "problem", "n", "status", "objective", clock, last="sequence")
        objective = "-" if result.objective is None else printable(with_unit(result.objective, result.unit))
        status = "claimed " * is_only_claimed(result.status, result.plugins) + result.status
        seconds = human_seconds(result.seconds or 0)
        cells = self._names[index], result.problem, result.n, status, objective, seconds
        self._print(*cells, last=printable(spaced_ids(result.sequence or [])))
        if "step" in result.options:
            logging.getLogger("qddpas").warning("with waiting, %s", about_waiting(result))

    def _print(self, *cells: object, last: str) -> None:
        padded = [str(cell).ljust(width) for cell, width in zip(cells, self._widths, strict=True)]
        print("  ".join([*padded, last * self._shows_sequences]).rstrip(), flush=True)


def print_shortfalls(results: Sequence["Result"], instances: Sequence[Instance]) -> None:
    """One line for each reason why instances went unsolved, with a solver that may do better."""
    names: dict[tuple[str, str, str | None], list[str]] = {}
    for result, instance in zip(results, instances, strict=True):
        if result.status in EXIT_STATUS and result.message:
            key = result.status, result.message, _worth_trying(result, instance)
            names.setdefault(key, []).append(result.instance)
    for (status, message, better), (first, *others) in names.items():
        who = f"{first} and {len(others)} more" if others else first
        advice = f". Try --solver {better}, which is exact, and often reaches far larger n" if better else ""
        print(f"{status}: {printable(f'{who}: {message}')}{advice}", file=sys.stderr)


def _worth_trying(result: "Result", instance: Instance) -> str | None:
    from solvers.advice import takers
    from solvers.host.memory import default_memory_limit

    better = instance.definition.practical_solver
    is_news = better != result.solver and not (result.message or "").endswith(f"use {better}")
    if result.status not in ("too-large", "timeout", "unsupported") or not is_news:
        return None
    if not result.dimensions and instance.definition.table_form and "solver" not in result.plugins:
        return None  # The run ended while it made the table of costs, which every solver needs.
    with instance.held() as held:
        return next(iter(takers([better], held, result.memory_limit or default_memory_limit())), None)
