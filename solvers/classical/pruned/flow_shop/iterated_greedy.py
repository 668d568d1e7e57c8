"""Flow-shop heuristics: NEH, and Ruiz and Stützle's iterated greedy, with Taillard's fast insertion."""

import numpy as np

from problems.models import INFINITE
from solvers.classical.incumbent import Incumbent
from solvers.host.compiled import Array, kernel, stopped
from solvers.run import Run

_REMOVED = 4
_TEMPERATURE = 0.04


class IteratedGreedy:
    """Offers the NEH schedule at once, and better ones as `improve` finds them."""

    def __init__(self, times: Array, best: Incumbent, run: Run) -> None:
        self._times, self._best, self._stop = times, best, run.stop
        self._random = np.random.default_rng(run.seed)
        self._order = np.argsort(-times.sum(axis=1), kind="stable")
        self._scratch = np.zeros((2, len(times) + 1, times.shape[1]), np.int64)
        _build(times, self._order, self._scratch, run.stop)
        best.operations += len(times) * (len(times) + 1) // 2
        best.offer(self._order)

    def improve(self, rounds: int) -> None:
        best = self._best
        record = np.array(best.order)
        draws = self._random.random((rounds, _REMOVED + 1))
        draws[:, -1] = -np.log1p(-draws[:, -1]) * _TEMPERATURE * self._times.mean()
        costs = (best.model.cost(self._order.tolist()), best.cost, best.bound)
        best.operations += _iterate(self._times, self._order, record, costs, draws, self._scratch, self._stop)
        best.offer(record)


@kernel
def _insert(times: Array, order: Array, count: int, scratch: Array) -> int:
    """Move `order[count]` to its best place among the jobs before it; returns their makespan."""
    machines = times.shape[1]
    for machine in range(machines):
        scratch[1, count, machine] = 0
    for place in range(count):
        head = tail = 0
        back = count - 1 - place
        for machine in range(machines):
            head = max(head, scratch[0, place, machine]) + times[order[place], machine]
            scratch[0, place + 1, machine] = head
            mirrored = machines - 1 - machine
            tail = max(tail, scratch[1, back + 1, mirrored]) + times[order[back], mirrored]
            scratch[1, back, mirrored] = tail
    job, chosen, least = order[count], 0, INFINITE
    for place in range(count + 1):
        head = makespan = 0
        for machine in range(machines):
            head = max(head, scratch[0, place, machine]) + times[job, machine]
            makespan = max(makespan, head + scratch[1, place, machine])
        if makespan < least:
            chosen, least = place, makespan
    for place in range(count, chosen, -1):
        order[place] = order[place - 1]
    order[chosen] = job
    return least


@kernel
def _build(times: Array, order: Array, scratch: Array, stop: Array) -> None:
    for count in range(len(order)):
        if not stopped(stop):
            _insert(times, order, count, scratch)


@kernel
def _send_back(order: Array, place: int) -> None:
    for later in range(place + 1, len(order)):
        order[later - 1], order[later] = order[later], order[later - 1]


@kernel
def _iterate(
    times: Array,
    order: Array,
    record: Array,
    costs: tuple[int, int, int],
    draws: Array,
    scratch: Array,
    stop: Array,
) -> int:
    """One round a row of `draws`: the places to empty, and the loss to accept. Returns the places tried."""
    cost, record_cost, bound = costs
    n = len(order)
    removed = min(_REMOVED, n)
    tried = 0
    for turn in range(len(draws)):
        if record_cost <= bound or stopped(stop):
            break
        trial = order.copy()
        for draw in range(removed):
            _send_back(trial, int(draws[turn, draw] * (n - draw)))
        makespan = before = INFINITE
        for count in range(n - removed, n):
            makespan = _insert(times, trial, count, scratch)
        tried += removed * n
        while makespan < before:
            before = makespan
            for job in trial.copy():
                if stopped(stop):
                    break
                place = 0
                while trial[place] != job:
                    place += 1
                _send_back(trial, place)
                makespan = _insert(times, trial, n - 1, scratch)
                tried += n
        if makespan <= cost + draws[turn, _REMOVED]:
            cost = makespan
            for place in range(n):
                order[place] = trial[place]
                if cost < record_cost:
                    record[place] = trial[place]
            record_cost = min(record_cost, cost)
    return tried
