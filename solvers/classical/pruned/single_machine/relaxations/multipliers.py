"""The multipliers of a Lagrangian bound, and the subgradient steps that tune them.

A relaxed schedule is a path through time that may take a job any number of times, and earns its multiplier
each time. For any multipliers, the cheapest path from a time plus the multipliers of the jobs left bounds
their cost. Costs are scaled and rounded down, and multipliers are whole numbers, so no rounding can make a
bound too high.
"""

from collections.abc import Callable
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from problems.models import INFINITE, SingleMachine
from solvers.classical.incumbent import Incumbent
from solvers.classical.pruned.single_machine.timeline import ends_of
from solvers.host.compiled import Array, borrowing, inlined, kernel, stopped

# A path's cost stays within this many bits, which a double holds exactly. A multiplier may be 2^6 times any
# cost.
_PATH_BITS, _MULTIPLIER_BITS = 49, 6
# The share that a job takes of another's step fades with each job between them.
_FADING = 0.98
# The gait changes when a round closes less than this share of a gap that is over this share of the cost.
_STUCK, _FAR = 0.005, 0.01

# It returns the best bound, the steps taken and the pace.
Ascend = Callable[..., tuple[int, int, float]]


class _Gait(NamedTuple):
    """The pace, as a share of Polyak's step, rises with each record and falls without one."""

    least_pace: float
    most_pace: float
    faster: float
    slower: float
    momentum: float
    # A job takes this share of its neighbours' steps.
    sharing: float
    # A round has so many times the steps that are asked for.
    patience: int


# A penalty is no rent for time, so multipliers of penalties move one by one, and need more steps.
_FOR_RENTS = _Gait(0.02, 1.4, 1.4, 0.56, 0.65, 4.0, 1)
_FOR_PENALTIES = _Gait(0.05, 2.0, 1.2, 0.8, 0.5, 0.0, 4)


class Scale(NamedTuple):
    """A cost c counts as (c << up) >> down."""

    up: int
    down: int
    max_multiplier: int

    @classmethod
    def fitting(cls, upper: int, steps: int) -> "Scale":
        """For costs below `upper`, on paths of so many steps."""
        multiplier_bits = _PATH_BITS - steps.bit_length()
        spare = multiplier_bits - _MULTIPLIER_BITS - upper.bit_length()
        return cls(max(0, spare), max(0, -spare), 1 << multiplier_bits)

    def of(self, cost: int) -> int:
        return cost << self.up >> self.down

    def unscaled(self, bound: int) -> int:
        return INFINITE if bound >= INFINITE else -(-(int(bound) << self.down) >> self.up)


@inlined
def scaled(scale: Scale, cost: int) -> int:
    return cost << scale.up >> scale.down


class Multipliers:
    """One multiplier a job, and a last one of 0 for idle time. Both relaxations tune them in turn."""

    def __init__(self, model: SingleMachine, order: list[int] | None, scale: Scale, ceiling: Array) -> None:
        self.scale, self._ceiling = scale, ceiling
        first = _marginal_costs(model, ends_of(model, order or [])) * 2.0 ** (scale.up - scale.down)
        self.values = np.append(np.clip(first, -scale.max_multiplier, ceiling), 0).astype(np.int64)
        self._gait = _FOR_PENALTIES if any(model.penalty) else _FOR_RENTS
        self._may_change = bool(model.costs)  # A table may hold penalties, or rents, or both.
        self._fresh_paces = (0.5 ** (turn * 2.3 % 7) for turn in count())
        self._times, self._record = np.array(model.p), -INFINITE
        self.pace = 1.0

    def room(self, upper: int) -> int:
        """The most that a path may cost, if it is a schedule that costs less than `upper`."""
        return self.scale.of(upper - 1) - int(self.values.sum())

    def tune(self, ascend: Ascend, graph: Any, best: Incumbent, steps: int, stop: Array) -> tuple[int, int]:
        """The best bound within so many steps, and the steps taken."""
        order = np.array(best.order or range(len(self._times)))
        lengths = self._times * bool(self._gait.sharing) + 1.0
        terms = (self._ceiling, self.scale.max_multiplier, lengths / lengths.mean(), order)
        aims, steps = (self.scale.of(best.cost - 1), self.scale.of(best.cost)), steps * self._gait.patience
        bound, taken, self.pace = ascend(graph, self.values, terms, self._gait, self.pace, aims, steps, stop)
        gain, gap, self._record = bound - self._record, aims[1] - bound, bound
        if self._may_change and gain < _STUCK * gap and gap > _FAR * aims[1]:
            self._gait, self.pace = _FOR_PENALTIES if self._gait is _FOR_RENTS else _FOR_RENTS, 1.0
        elif gain < _STUCK * gap:  # The same pace would only repeat the round.
            self.pace = next(self._fresh_paces)
        return self.scale.unscaled(bound), taken


def _marginal_costs(model: SingleMachine, ends: dict[int, int]) -> Array:
    """First multipliers: a job's cost in a good schedule, and what it costs the jobs that it delays."""
    multipliers = np.array(model.filled.penalty) / 2
    delayed = time = 0
    for job, end in reversed(ends.items()):
        penalty = model.filled.penalty[job] * (end > model.filled.due[job])
        before, cost, after = (model.job_cost(job, end + shift) for shift in (-1, 0, 1))
        # The gentler side leaves out a jump.
        weight = min(cost - before, after - cost, key=abs) if min(before, after) < INFINITE else 0
        delayed *= time == end
        multipliers[job] += cost - penalty + model.p[job] * (delayed + weight / 2)
        delayed += weight
        time = end - model.p[job]
    return multipliers


@borrowing
def _shared_out(direction: Array, lengths: Array, order: Array, sharing: float, step: Array) -> float:
    """Fill in the step for a direction, and return their product.

    A multiplier is mostly the rent for a job's time. So it moves in proportion to the job's length, and with
    the multipliers of its neighbours in the best schedule. That takes a fraction of the steps that plain ones
    would.
    """
    near = product = 0.0
    for job in order:
        step[job] = near = _FADING * near + direction[job] * lengths[job]
    near = 0.0
    for place in range(len(order) - 1, -1, -1):
        job = order[place]
        step[job] = lengths[job] * (direction[job] + sharing * (step[job] + _FADING * near))
        near = _FADING * near + direction[job] * lengths[job]
        product += step[job] * direction[job]
    return product


def ascent(cheapest_path: Callable[[Any, Array, Array], int]) -> Ascend:
    """A kernel that tunes the multipliers of a relaxation.

    `cheapest_path(graph, multipliers, missing)` gives that path's cost, and takes each of its jobs off
    `missing`.
    """

    @kernel
    def ascend(
        graph: Any,
        multipliers: Array,
        terms: tuple[Array, int, Array, Array],
        gait: _Gait,
        pace: float,
        aims: tuple[int, int],
        steps: int,
        stop: Array,
    ) -> tuple[int, int, float]:
        """Steps towards the second aim, until the bound passes the first. It keeps the best multipliers."""
        (ceiling, largest, lengths, order), (limit, target), n = terms, aims, len(multipliers) - 1
        trial = multipliers.copy()
        missing = np.zeros(n + 1, np.int64)
        direction = np.zeros(n)
        step = np.zeros(n)
        pace, record, stalled = max(pace, gait.least_pace), -INFINITE, 0
        for taken in range(1, steps + 1):
            for job in range(n):
                missing[job] = 1
            bound = cheapest_path(graph, trial, missing)
            if bound == INFINITE:
                return INFINITE, taken, pace
            for job in range(n):
                bound += trial[job]
            stalled += 1
            if bound > record:
                record, stalled, pace = bound, 0, min(gait.most_pace, pace * gait.faster)
                for job in range(n):
                    multipliers[job] = trial[job]
            elif stalled % 2 == 0:
                pace *= gait.slower
            is_schedule = True
            for job in range(n):
                is_schedule &= missing[job] == 0
                direction[job] = gait.momentum * direction[job] + missing[job]
                if trial[job] >= ceiling[job]:
                    direction[job] = min(direction[job], 0.0)
            if bound > limit or is_schedule or stopped(stop):
                return record, taken, pace
            norm = _shared_out(direction, lengths, order, gait.sharing, step)
            length = pace * (target - record) / max(norm, 1e-3)
            for job in range(n):
                trial[job] = int(min(max(trial[job] + length * step[job], -largest), ceiling[job]))
        return record, steps, pace

    return ascend
