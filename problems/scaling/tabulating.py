"""Turns any cost of a job and its end into a table of whole numbers, exactly."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from problems.models import INFINITE
from problems.models.cost_table import CostTable, row_of, view_of
from problems.problem import Job, Problem, Restated, Watch
from problems.scaling.grid import Grid, grid_of, require_memory
from problems.support.errors import quoted
from problems.support.limits import MAX_MAGNITUDE
from problems.support.numbers import Number, common_unit, plain

_ENDS_BETWEEN_CHECKS = 1024


class _Row(NamedTuple):
    """One job's costs, as whole multiples of `unit` above `floor`."""

    entries: Any
    unit: Fraction
    floor: Number
    max_cost: int


def tabulated(
    problem: Problem, jobs: Sequence[Job], predecessors: tuple[int, ...], watch: Watch | None
) -> Restated:
    """Each job is priced at every step of the grid, from its earliest end to the last."""
    grid = grid_of(jobs, problem.waiting)
    firsts, horizon = grid.firsts, grid.horizon
    require_memory(problem, [horizon + 1 - first for first in firsts], grid.step, watch)
    row_for = _bent_row if problem.bends_at else _asked_row
    rows = [
        row_for(problem, grid, at, jobs[at], range(firsts[at], horizon + 1), watch) for at in range(len(jobs))
    ]
    note = _about_falling(problem, jobs, grid, rows)
    floors = [row.floor for row in rows]
    is_sum = problem.total is sum
    if not is_sum:
        # No schedule costs less than any job's first entry, and all jobs must count from the same floor.
        floors = [max(row.floor + row.unit * int(row.entries[0] % INFINITE) for row in rows)]
        rows = [_above(problem, row, floors[0]) for row in rows]
    unit = common_unit(row.unit for row in rows if row.max_cost)
    factors = [int(row.unit / unit) if row.max_cost else 1 for row in rows]
    max_cost = tuple(row.max_cost * factor for row, factor in zip(rows, factors, strict=True))
    _require_narrow(problem, sum(max_cost) + 4 * horizon + 1)
    for row, factor in zip(rows, factors, strict=True):
        if factor > 1:
            entries = view_of(row.entries)
            np.multiply(entries, factor, out=entries, where=entries < INFINITE)
    table = CostTable(
        grid.times,
        due=firsts,
        release=grid.releases * ("r" in problem.fields),
        deadline=(horizon,) * len(jobs),
        predecessors=predecessors,
        costs=tuple(row.entries for row in rows),
        table_max_costs=max_cost,
        waits=bool(problem.waiting) and is_sum,
    )
    return Restated(table, unit, sum(floors), note=note)


def _asked_row(
    problem: Problem, grid: Grid, position: int, job: Job, ends: range, watch: Watch | None
) -> _Row:
    costs: list[Number | None] = []
    for done in range(0, len(ends), _ENDS_BETWEEN_CHECKS):
        if watch:
            watch.check()
        some = ends[done : done + _ENDS_BETWEEN_CHECKS]
        costs += problem.costs_at(job, grid.true_ends(position, job, some))
    return _whole(problem, costs)


def _bent_row(
    problem: Problem, grid: Grid, position: int, job: Job, ends: range, watch: Watch | None
) -> _Row:
    """Two straight lines are known from their ends and their neighbours."""
    if watch:
        watch.check()
    last = len(ends) - 1
    bend = min(max(0, int(job[str(problem.bends_at)] / grid.step) - ends.start), last)
    places = (0, max(0, bend - 1), bend, min(bend + 1, last), last)
    asked = [grid.true_ends(position, job, ends[place : place + 1])[0] for place in places]
    row = _whole(problem, problem.costs_at(job, asked))
    _, before, least, after, _ = row.entries
    entries = row_of(len(ends))
    view_of(entries)[: bend + 1] = least + (before - least) * np.arange(bend, -1, -1)
    view_of(entries)[bend:] = least + (after - least) * np.arange(len(ends) - bend)
    return row._replace(entries=entries)


def _whole(problem: Problem, costs: list[Number | None]) -> _Row:
    """Kernels take no negative costs, so those are lifted."""
    allowed = [cost for cost in costs if cost is not None]
    floor, scale = min(0, min(allowed, default=0)), 1
    for denominator in {cost.denominator for cost in allowed}:
        scale = math.lcm(scale, denominator)
        _require_narrow(problem, scale // 2**64)  # Unlike fractions would soon give thousands of digits.
    lowest = int(floor * scale)
    lifted = [cost.numerator * (scale // cost.denominator) - lowest for cost in allowed]
    common = math.gcd(*lifted) or scale
    _require_narrow(problem, max_cost := max(lifted, default=0) // common)
    entries = row_of(len(costs))
    where = slice(None) if len(allowed) == len(costs) else [cost is not None for cost in costs]
    view_of(entries)[where] = lifted if common == 1 else [cost // common for cost in lifted]
    return _Row(entries, Fraction(common, scale), floor, max_cost)


def _above(problem: Problem, row: _Row, floor: Number) -> _Row:
    """The same costs, counted from this floor. Those below it count as 0."""
    unit = common_unit((row.unit, floor - row.floor))
    factor, lowest = int(row.unit / unit), int((floor - row.floor) / unit)
    entries = view_of(row.entries)
    if row.max_cost * factor <= lowest:
        entries[entries < INFINITE] = 0
        return _Row(row.entries, unit, floor, 0)
    _require_narrow(problem, max_cost := row.max_cost * factor - lowest)
    # Entries are lowered before they are scaled, so that no product passes the largest.
    least = lowest // factor + 1
    counting = (entries >= least) & (entries < INFINITE)
    entries[entries < least] = 0
    entries[counting] = (entries[counting] - least) * min(factor, max_cost) + (least * factor - lowest)
    return _Row(row.entries, unit, floor, max_cost)


def _about_falling(problem: Problem, jobs: Sequence[Job], grid: Grid, rows: list[_Row]) -> str | None:
    """Refuses a cost that falls where the recurrences rely on its rising. Otherwise it may give a note."""
    rule, since = None, None
    if problem.total is not sum:
        rule = "with total='max' a cost must not fall as time passes"
    elif problem.waiting:
        since = problem.waiting.until_for(jobs)
        latest = "the latest due date, " * (problem.waiting.until is None)
        rule = f"with waiting a cost must not fall after {latest}{plain(since)}"
    elif "r" in problem.fields:
        rule = "with release dates a cost must not fall as time passes"
    if problem.bends_at or not (fall := next(_falls(jobs, grid, rows, since), None)):
        return None
    if not rule:
        return (
            f"{problem.plugin}: its cost can fall as time passes, but the machine never waits, so the answer "
            "is the best schedule with no idle time. To let it wait, give define_problem waits=True"
        )
    remedy = ". To let the machine wait for a lower cost, give define_problem waits=True"
    if problem.waiting:
        remedy = ". In place of True, waits takes the time after which no cost falls"
    raise problem.fault(f"{rule}, but {fall}{remedy * (problem.total is sum)}")


def _falls(jobs: Sequence[Job], grid: Grid, rows: list[_Row], since: Number | None) -> Iterator[str]:
    """Each job's first fall from that time on, in words."""
    for position, (job, first, row) in enumerate(zip(jobs, grid.firsts, rows, strict=True)):
        earliest = grid.true_ends(position, job, range(first, first + 1))[0]
        skipped = 0 if since is None else max(0, math.ceil((since - earliest) / grid.step))
        entries = view_of(row.entries)[skipped:]
        for place in np.flatnonzero(entries[1:] < entries[:-1])[:1].tolist():
            before, after = (
                ("may not end" if entry >= INFINITE else f"costs {plain(row.floor + entry * row.unit)}")
                + f" at {plain(earliest + at * grid.step)}"
                for at, entry in enumerate(entries[place : place + 2].tolist(), skipped + place)
            )
            yield f"job {quoted(job['id'])} {before} and {after}"


def _require_narrow(problem: Problem, largest: int) -> None:
    if largest >= MAX_MAGNITUDE:
        raise problem.fault(
            "in whole multiples of one unit, its costs pass the limit of 2^60 (1.2e18); round them to fewer "
            "digits"
        )
