"""What a search can still give where a limit came before its table of costs was made."""

import graphlib
import heapq
from fractions import Fraction

import numpy as np

from problems.evaluator import score
from problems.instance import Instance
from problems.support.numbers import Number
from solvers.classical.quick_bounds import STRETCHES, by_multipliers_of_time
from solvers.contract import Outcome


def sorted_schedule(instance: Instance, cause: str) -> Outcome | None:
    """The best of the orders by each date. It asks for only one cost of each job in each order."""
    problem = instance.definition
    if problem.waiting and not problem.bends_at:  # Even the timing of one order would need the table.
        return None
    dates: list[str] = [field for field in ("d", "deadline", "r") if field in problem.fields] or ["p"]
    orders = [_by(instance, field) for field in dates]
    scored = [(cost, order) for order in orders if (cost := score(instance, order)) is not None]
    if not scored:
        return None
    cost, order = min(scored)
    counts = {"operations": instance.n * len(orders), "states": len(orders)}
    bound = _between_bends(instance, cost) if problem.bends_at else None
    return Outcome("feasible", order, counts=counts, bound=bound, message=cause)


def _by(instance: Instance, field: str) -> list[int]:
    """As far as the arcs allow."""
    positions = {name: position for position, name in enumerate(instance.ids)}
    graph = graphlib.TopologicalSorter(dict.fromkeys(range(instance.n), ()))
    for before, after in instance.precedence:
        graph.add(positions[after], positions[before])
    graph.prepare()
    order: list[int] = []
    ready: list[tuple[Number, int]] = []
    while graph.is_active():
        for job in graph.get_ready():
            heapq.heappush(ready, (instance.jobs[job][field], job))
        order.append(heapq.heappop(ready)[1])
        graph.done(order[-1])
    return order


def _between_bends(instance: Instance, upper: Number) -> Number:
    """A bound in the user's units, for costs that fall in a line up to a date, and then rise in one."""
    problem, jobs = instance.definition, instance.jobs
    p, dates, release = (
        np.array([[float(job.get(field, 0))] for job in jobs]) for field in ("p", problem.bends_at or "", "r")
    )
    around = (
        problem.costs_at(job, [job[problem.bends_at or ""] + shift for shift in (-1, 0, 1)]) for job in jobs
    )
    early, least, late = np.array(list(around), float).T[:, :, None]
    horizon = max(dates.max(), release.max()) + p.sum()
    step = max(p.max(), horizon / STRETCHES) or 1
    edges = np.arange(horizon // step + 1) * step
    ends = np.maximum(dates.clip(edges, edges + step), release + p)
    costs = least + np.maximum((early - least) * (dates - ends), (late - least) * (ends - dates))
    costs[ends > edges + step * (1 + 1e-9)] = np.inf
    bound = Fraction(by_multipliers_of_time(costs.__getitem__, p[:, 0] / step, float(upper)))
    return min(upper, int(bound) if bound > 100 else bound)
