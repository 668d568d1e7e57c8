"""A Lagrangian bound on a sum of costs that takes only a moment, for a search that was stopped early."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from problems.models import SingleMachine
from solvers.host.compiled import Array

STRETCHES, _STEPS, _JOBS_AT_ONCE = 256, 120, 400
_SMOOTHING = 0.95 ** abs(np.arange(-128, 129))
_FORBIDDEN = 1e30

# For some of the jobs, it gives each one's least cost in each stretch of ends.
LeastCosts = Callable[[slice], Array]


def quick_bound(model: SingleMachine, upper: int) -> int:
    """`upper` is the cost of some schedule."""
    edges = np.arange(0, model.horizon + 1, step := max(*model.p, model.horizon // STRETCHES + 1))
    least = partial(_least_in_table if model.costs else _least_by_formula, model.filled, edges, step)
    return math.ceil(by_multipliers_of_time(least, np.array(model.p) / step, upper))


def _least_in_table(model: SingleMachine, edges: Array, step: int, some: slice) -> Array:
    least = np.full((len(model.due[some]), len(edges)), np.inf)
    for job, (first, row) in enumerate(zip(model.due[some], model.costs[some], strict=True)):
        least[job, first // step :] = np.minimum.reduceat(row, (edges[first // step :] - first).clip(0))
    return least


def _least_by_formula(jobs: SingleMachine, edges: Array, step: int, some: slice) -> Array:
    columns = (jobs.p, jobs.weight, jobs.penalty, jobs.due, jobs.release, jobs.deadline)
    p, weight, penalty, due, release, deadline = np.array([one[some] for one in columns])[:, :, None]
    ends = np.maximum(edges, release + p)
    costs = weight * np.maximum(0.0, ends - due) + penalty * (ends > due)
    return np.where((ends < edges + step) & (ends <= deadline), costs, np.inf)


def by_multipliers_of_time(least: LeastCosts, lengths: Array, upper: float) -> float:
    """Each job ends where it likes, but pays for its time, and the worth of all the time is given back.

    Lengths are shares of a stretch, up to 1. Any multipliers give a bound, so they are tuned on a sample.
    """
    stride = -(-len(lengths) // _JOBS_AT_ONCE)
    samples = [slice(first, None, stride) for first in range(stride)]
    multipliers = _tuned(least(samples[0]) * stride, lengths[samples[0]] * stride, upper)
    paid = sum(_choices(least(some), lengths[some], multipliers)[0] for some in samples)
    # The margin is far above the rounding of doubles.
    return max(0.0, paid * (1 - 1e-9) - multipliers.sum() * (1 + 1e-9))


def _choices(least: Array, lengths: Array, multipliers: Array) -> tuple[float, Array]:
    """What the jobs pay in all, and the stretch that each pays for, which may be that before its end's."""
    cheaper = np.arange(len(multipliers)) - (np.diff(multipliers, prepend=multipliers[0]) > 0)
    paying = (least + lengths[:, None] * multipliers[cheaper])[:, ::-1]
    return min(_FORBIDDEN, paying.min(axis=1).sum()), cheaper[::-1][paying.argmin(axis=1)]


def _tuned(least: Array, lengths: Array, upper: float) -> Array:
    """Subgradient steps, smoothed since good multipliers change slowly with time."""
    multipliers = best = direction = np.zeros(least.shape[1])
    record, pace = -1.0, 0.3
    for _ in range(_STEPS):
        paid, chosen = _choices(least, lengths, multipliers)
        if is_record := (bound := paid - multipliers.sum()) > record:
            record, best = bound, multipliers
        pace *= 1.2 if is_record else 0.9
        excess = np.bincount(chosen, lengths, len(multipliers)) - 1
        excess[(multipliers == 0) & (excess < 0)] = 0
        smooth = np.convolve(excess, _SMOOTHING)[len(_SMOOTHING) // 2 :][: len(multipliers)]
        direction = 0.5 * direction + smooth
        length = pace * max(upper - record, upper / 20) / max(1e-9, float(smooth @ excess))
        multipliers = np.maximum(0, multipliers + length * direction)
    return best
