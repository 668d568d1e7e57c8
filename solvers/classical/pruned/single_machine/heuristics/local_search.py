"""Better schedules by dynasearch, which makes the best set of independent moves at once, and by random kicks.

It is Congram, Potts and van de Velde's method, with insertions beside their swaps. Each stretch of idle time
takes part as a job that costs nothing, so a move changes no time outside its own stretch.
"""

from collections.abc import Iterable

import numpy as np

from problems.models import INFINITE, SingleMachine
from solvers.classical.incumbent import Incumbent
from solvers.classical.precedence_rules import job_table
from solvers.classical.pruned.single_machine.timeline import as_words, cost_at, ends_of, holds
from solvers.host.compiled import Array, borrowing, inlined, kernel, signed, stopped
from solvers.kernels.job_matrix import DEADLINE, P

TO_BACK, TO_FRONT, SWAP = range(3)
# A job moves at most this far in one step.
_REACH, _REACH_AFTER_KICK = 400, 40
_KICKED_JOBS, _MOVES_A_KICK = 24, 4
_KICKS_A_TIMING = 256
# For each position, sums hold the clock and the costs before it, and weights what those gain from a shift.
_CLOCK, _COST = range(2)
_IF_EARLIER, _IF_LATER = range(2)


class LocalSearch:
    def __init__(self, model: SingleMachine, seed: int, stop: Array) -> None:
        self._model, self._stop = model, stop
        self._random = np.random.default_rng(seed)
        # A job's row has one for the gap before it, n rows further on.
        self._jobs = np.pad(job_table(model), ((0, model.n), (0, 0)))
        self._jobs[model.n :, DEADLINE] = INFINITE
        self._arcs = np.zeros((0, 0), np.int64)
        if any(model.predecessors):
            self._arcs = as_words(model.predecessors + (0,) * model.n)

    def improved(self, order: Iterable[int], kicks: int = 0) -> Incumbent:
        """The best schedule found from this one. An order that is not feasible gives none."""
        best, before = Incumbent(self._model), None
        if jobs := list(order):
            best.offer(jobs)
        while best.order and best.cost and (kicks > 0 or best.cost != before) and not self._stop[0]:
            before, walk = best.cost, self._with_gaps(best.order)
            draws = self._random.random((max(0, min(kicks, _KICKS_A_TIMING)), _MOVES_A_KICK + 1, 3))
            best.operations += _iterate(self._jobs, self._arcs, walk, draws, self._stop)
            best.offer(walk[walk < self._model.n])
            kicks -= _KICKS_A_TIMING
            if kicks <= 0 and self._model.horizon == sum(self._model.p):  # There are no gaps to move.
                break
        return best

    def _with_gaps(self, order: list[int]) -> Array:
        walk, time = [], 0
        for job, end in ends_of(self._model, order).items():
            if gap := end - self._model.p[job] - time:
                self._jobs[self._model.n + job, P] = gap
                walk.append(self._model.n + job)
            walk.append(job)
            time = end
        return np.array(walk, np.int64)


@inlined
def source(move: int, first: int, last: int, position: int) -> int:
    """Where the job at `position` stood before a move on the stretch from `first` to `last`."""
    if move == TO_BACK:
        return first if position == last else position + 1
    if move == TO_FRONT:
        return last if position == first else position - 1
    return last if position == first else first if position == last else position


@borrowing
def keeps_arcs(predecessors: Array, walk: Array, move: int, first: int, last: int) -> bool:
    for position in range(first, last if len(predecessors) else first):
        if move != TO_FRONT and holds(predecessors, walk[position + 1], walk[first]):
            return False
        if move != TO_BACK and holds(predecessors, walk[last], walk[position]):
            return False
    return True


@borrowing
def _make(walk: Array, move: int, first: int, last: int) -> None:
    if move == SWAP:
        walk[first], walk[last] = walk[last], walk[first]
    for step in range(0 if move == SWAP else last - first):
        at = first + step if move == TO_BACK else last - 1 - step
        walk[at], walk[at + 1] = walk[at + 1], walk[at]


@borrowing
def _survey(jobs: Array, walk: Array, sums: Array, weights: Array, first: int) -> None:
    """Bring the sums up to date from a position on."""
    for position in range(first, len(walk)):
        job = walk[position]
        sums[_CLOCK, position + 1] = end = sums[_CLOCK, position] + jobs[job, P]
        cost = cost_at(jobs, job, end)
        sums[_COST, position + 1] = min(INFINITE, sums[_COST, position] + cost)
        for side in range(2):
            beside = cost_at(jobs, job, end + 2 * side - 1)
            weights[side, position + 1] = weights[side, position] + (beside - cost) * (beside < INFINITE)


@borrowing
def _descend(
    jobs: Array,
    arcs: Array,
    walk: Array,
    sums: Array,
    weights: Array,
    low: int,
    high: int,
    reach: int,
    scratch: tuple[Array, Array],
    stop: Array,
) -> int:
    """Reach a local optimum, where only moves that touch positions `low` to `high` can pay at first."""
    saved, choices = scratch
    tried = 0
    while low <= high:
        final = min(len(walk) - 1, high + reach)
        for position in range(low + 1):
            saved[position] = 0
        for last in range(low, final + 1):
            if stopped(stop):
                return tried
            saved[last + 1], choices[last, 0] = saved[last], -1
            mover, end = walk[last], sums[_CLOCK, last + 1]
            for first in range(max(0, last - reach), min(last, high + 1)):
                tried += 1
                start, ahead, back = sums[_CLOCK, first], jobs[mover, P], jobs[walk[first], P]
                delayed = float(cost_at(jobs, walk[first], end) - sums[_COST, first + 1] + sums[_COST, first])
                advanced = float(
                    cost_at(jobs, mover, start + ahead) - sums[_COST, last + 1] + sums[_COST, last]
                )
                side = _IF_LATER if ahead > back else _IF_EARLIER
                # The weights of the jobs between give an estimate, which is never too high for convex costs.
                estimates = (
                    delayed + back * (weights[_IF_EARLIER, last + 1] - weights[_IF_EARLIER, first + 1]),
                    advanced + ahead * (weights[_IF_LATER, last] - weights[_IF_LATER, first]),
                    delayed + advanced + abs(ahead - back) * (weights[side, last] - weights[side, first + 1]),
                )
                if min(estimates[0], estimates[1], estimates[2]) >= saved[first] - saved[last + 1]:
                    continue
                for move in range(3):
                    if estimates[move] >= saved[first] - saved[last + 1]:
                        continue
                    clock, gain = start, saved[first] + sums[_COST, last + 1] - sums[_COST, first]
                    for position in range(first, last + 1):
                        job = walk[source(move, first, last, position)]
                        clock += jobs[job, P]
                        gain = max(-1, gain - cost_at(jobs, job, clock))
                    tried += (last - first) // 2
                    if gain > saved[last + 1] and keeps_arcs(arcs, walk, move, first, last):
                        saved[last + 1], choices[last, 0], choices[last, 1] = gain, move, first
        last, lowest, low, high = final, low, len(walk), -1
        while last >= lowest:
            if choices[last, 0] >= 0:
                low, high = choices[last, 1], max(high, last)
                _make(walk, choices[last, 0], low, last)
                last = low
            last -= 1
        _survey(jobs, walk, sums, weights, low)
    return tried


@kernel
def _iterate(jobs: Array, arcs: Array, walk: Array, draws: Array, stop: Array) -> int:
    """Improve a feasible walk in place, with one kick for each block of draws. Returns the moves tried."""
    n = len(walk)
    sums, weights = np.zeros((2, n + 1), np.int64), np.zeros((2, n + 1))
    trial, width = walk.copy(), min(n, _KICKED_JOBS)
    scratch = (np.zeros(n + 1, np.int64), np.zeros((n, 2), np.int64))
    cost, tried = INFINITE, 0
    for kick in range(-1, len(draws)):
        low, high, reach = signed(0), n - 1, signed(_REACH)
        if kick >= 0:
            low = int(draws[kick, _MOVES_A_KICK, 0] * (n - width + 1))
            high, reach = low + width - 1, _REACH_AFTER_KICK
            for step in range(_MOVES_A_KICK):
                one, other = low + int(draws[kick, step, 0] * width), low + int(draws[kick, step, 1] * width)
                move, first, last = int(draws[kick, step, 2] * 3), min(one, other), max(one, other)
                if keeps_arcs(arcs, trial, move, first, last):
                    _make(trial, move, first, last)
        _survey(jobs, trial, sums, weights, signed(0))
        if sums[_COST, n] < INFINITE:
            tried += n + _descend(jobs, arcs, trial, sums, weights, low, high, reach, scratch, stop)
        for position in range(n):
            trial[position] = walk[position] = (trial if sums[_COST, n] <= cost else walk)[position]
        cost = min(cost, sums[_COST, n])
    return tried
