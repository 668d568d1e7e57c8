"""When the jobs of an order should start, where the machine may wait. Of equal timings, the earliest.

A timing is the idle time before each job in all, which never falls along the order.
"""

import heapq
from collections.abc import Iterable, Sequence
from itertools import accumulate

from problems.problem import Job, Problem
from problems.scaling.grid import grid_of, require_memory
from problems.support.numbers import Number


def best_starts(problem: Problem, jobs: Sequence[Job], order: Sequence[int]) -> dict[int, Number]:
    """Each job's start. Where every timing has a forbidden end, it is the earliest one."""
    ordered = [jobs[job] for job in order]
    starts = _between_bends(problem, ordered) if problem.bends_at else _on_the_grid(problem, ordered)
    return dict(zip(order, starts, strict=True))


def _on_the_grid(problem: Problem, jobs: Sequence[Job]) -> list[Number]:
    grid = grid_of(jobs, problem.waiting)
    busy = [0, *accumulate(grid.times)]
    least_idle = list(accumulate((r - time for r, time in zip(grid.releases, busy, strict=False)), max))

    def starts(idle_times: Iterable[int]) -> list[Number]:
        return [(time + idle) * grid.step for time, idle in zip(busy, idle_times, strict=False)]

    if problem.total is not sum:  # No cost falls, so a job waits only for the grid.
        return starts(least_idle)
    require_memory(problem, [grid.idle + 1] * len(jobs), grid.step, None)
    # For each idle time, `least` is the cost of the jobs so far, and a choice is the last one's best.
    least: list[Number | None] = [0] * (grid.idle + 1)
    choices = []
    for place, (job, lowest) in enumerate(zip(jobs, least_idle, strict=True)):
        ends = range(busy[place + 1] + lowest, busy[place + 1] + grid.idle + 1)
        best, chosen, choice = None, 0, [0] * len(least)
        for idle, cost in enumerate(problem.costs_at(job, grid.true_ends(place, job, ends)), lowest):
            before = least[idle]
            if cost is not None and before is not None and (best is None or before + cost < best):
                best, chosen = before + cost, idle
            least[idle], choice[idle] = best, chosen
        choices.append(choice)
    if least[-1] is None:
        return starts(least_idle)
    backward = accumulate(reversed(choices), lambda idle, choice: choice[idle], initial=grid.idle)
    return starts(reversed(list(backward)[1:]))


def _between_bends(problem: Problem, jobs: Sequence[Job]) -> list[Number]:
    """The least cost so far falls with the idle time, ever more slowly, so only its bends are kept.

    That takes n·log n steps, and needs no grid.
    """
    busy: list[Number] = [0, *accumulate(job["p"] for job in jobs)]
    # A bend is minus an idle time, and how much the slope changes there.
    bends: list[tuple[Number, Number]] = []
    lowest: Number = 0
    wanted = []
    for place, job in enumerate(jobs):
        date = job[str(problem.bends_at)]
        early, least, late = (cost or 0 for cost in problem.costs_at(job, (date - 1, date, date + 1)))
        heapq.heappush(bends, (busy[place + 1] - date, early + late - 2 * least))
        rising = late - least
        while bends and bends[0][1] <= rising:
            rising -= heapq.heappop(bends)[1]
        if bends:
            heapq.heapreplace(bends, (bends[0][0], bends[0][1] - rising))
        lowest = max(lowest, job.get("r", 0) - busy[place])
        wanted.append(max(lowest, -bends[0][0]) if bends else lowest)
    idle_times = reversed(list(accumulate(reversed(wanted), min)))
    return [time + idle for time, idle in zip(busy, idle_times, strict=False)]
