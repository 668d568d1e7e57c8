"""The lean recurrences' values from every order of the jobs, written from their definitions."""

import itertools

from problems.models import INFINITE, members


def shop_value(model, order, start, goal):
    """Machine 1 runs from 0 with no gap, and machine 3 from the room with no gap."""
    on_second, on_third = start
    on_first = 0
    for job in order:
        first, second, third = (*model.p[job], 0, 0)[:3]
        on_first += first
        on_second = max(on_second, on_first) + second
        if on_second > on_third:
            return INFINITE
        on_third += third
    return on_second - on_first


def late_value(model, order, start, goal):
    """Some first jobs of the order are punctual, and the rest are paid for."""
    late_from, clocks = min(max(-1, *model.due), model.horizon) + 1, []
    for punctual in range(len(order) + 1):
        (time,) = start
        for job in order[:punctual]:
            time = max(time, model.release[job]) + model.p[job]
            if time > min(model.due[job], model.horizon):
                break
        else:
            rest = order[punctual:]
            clocks.append(max(time, late_from) + sum(model.penalty[job] for job in rest) if rest else time)
    return min(clocks) if min(clocks) <= goal[0] else INFINITE


def breaks_an_arc(jobs, order):
    return any(jobs.predecessors[job] >> later & 1 for at, job in enumerate(order) for later in order[at:])


def deadline_value(model, order, start, goal):
    jobs, (time, target) = model.each.filled, start
    for job in order:
        time = max(time, jobs.release[job]) + jobs.p[job]
        if time > model.horizon or jobs.job_cost(job, time) > target:
            return INFINITE
    return INFINITE if breaks_an_arc(jobs, order) else time


def idle_value(model, order, start, goal):
    """Every way to spread the idle time."""
    jobs = model.filled
    if breaks_an_arc(jobs, order):
        return INFINITE
    best = INFINITE
    for waits in itertools.combinations_with_replacement(range(goal[0] + 1), len(order)):
        busy, cost = start[0], 0
        for job, wait in zip(order, waits, strict=True):
            cost += (
                INFINITE
                if busy + wait < jobs.release[job]
                else model.job_cost(job, busy + wait + jobs.p[job])
            )
            busy += jobs.p[job]
        best = min(best, cost)
    return best


VALUES = {
    "shop_clock": shop_value,
    "late_clock": late_value,
    "deadline_clock": deadline_value,
    "idle": idle_value,
}


def lean_value(recurrence, subproblem):
    jobs, start, goal = subproblem
    value = VALUES[recurrence.dimensions.recurrence]
    return min(value(recurrence.model, order, start, goal) for order in itertools.permutations(members(jobs)))
