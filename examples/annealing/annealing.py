"""Two heuristics for weighted tardiness: the order of due dates, and simulated annealing from there."""

import math
import random

import qddpas

STEPS_A_JOB = 200


def tardiness(instance: qddpas.Instance, order: list[int]) -> float:
    """`qddpas.evaluate` would do for any problem. A cost of its own spares the search that one's checks."""
    end = total = 0
    for job in map(instance.jobs.__getitem__, order):
        end += job["p"]
        total += job["w"] * max(0, end - job["d"])
    return total


def by_due_date(instance: qddpas.Instance) -> list[int]:
    return sorted(range(instance.n), key=lambda job: instance.jobs[job]["d"])


@qddpas.define_solver("edd")
def earliest_due_date(instance: qddpas.Instance, seed: int) -> list[str]:
    """The earliest due date first."""
    return [instance.ids[job] for job in by_due_date(instance)]


@qddpas.define_solver("annealing")
def anneal(instance: qddpas.Instance, seed: int) -> list[str]:
    """Simulated annealing, which moves one job at a time."""
    rng, steps = random.Random(seed), STEPS_A_JOB * instance.n
    best = order = by_due_date(instance)
    least = cost = tardiness(instance, order)
    hottest = max(job["w"] * job["p"] for job in instance.jobs) or 1
    for step in range(steps):
        moved = order.copy()
        moved.insert(rng.randrange(instance.n), moved.pop(rng.randrange(instance.n)))
        rise = tardiness(instance, moved) - cost
        if rise <= 0 or rng.random() < math.exp(-rise / (hottest * 0.001 ** (step / steps))):
            order, cost = moved, cost + rise
        if cost < least:
            best, least = order, cost
    return [instance.ids[job] for job in best]
