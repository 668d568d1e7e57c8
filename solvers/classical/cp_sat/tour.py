"""The CP-SAT model of a round trip: a literal for each road, under the circuit constraint."""

import numpy as np
from ortools.sat.python import cp_model

from problems.models import INFINITE
from problems.models.tour import Tour
from solvers.classical.cp_sat import FORMS, Form
from solvers.classical.cp_sat.formulation import LEAST_BYTES_PER_CONSTRAINT, Formulation
from solvers.classical.incumbent import Incumbent
from solvers.host.compiled import Array, kernel, stopped
from solvers.run import Run

_STARTS = 16


def least_bytes(model: Tour) -> int:
    """A low estimate of the model's size, which spares building one that cannot fit."""
    return LEAST_BYTES_PER_CONSTRAINT * model.n**2


@kernel
def _nearest_neighbours(roads: Array, first: int) -> Array:
    order = np.arange(len(roads))
    order[0], order[first] = first, 0
    for place in range(1, len(roads)):
        for later in range(place + 1, len(roads)):
            if roads[order[place - 1], order[later]] < roads[order[place - 1], order[place]]:
                order[place], order[later] = order[later], order[place]
    return order


@kernel
def _reverse(order: Array, begin: int, end: int) -> None:
    for step in range((end - begin + 1) // 2):
        order[begin + step], order[end - step] = order[end - step], order[begin + step]


@kernel
def _exchanged(roads: Array, order: Array, begin: int, end: int) -> bool:
    """Cut a stretch in two, near one of its ends, and exchange the pieces if that shortens the tour."""
    before, first, last, after = order[begin - 1], order[begin], order[end], order[(end + 1) % len(order)]
    for middle in (begin, begin + 1, begin + 2, end - 3, end - 2, end - 1):
        if begin <= middle < end:
            one, other = order[middle], order[middle + 1]
            cut = roads[before, first] + roads[one, other] + roads[last, after]
            if roads[before, other] + roads[last, first] + roads[one, after] < cut:
                _reverse(order, begin, middle)
                _reverse(order, middle + 1, end)
                _reverse(order, begin, end)
                return True
    return False


@kernel
def _improve(roads: Array, order: Array, stop: Array) -> None:
    """Turn a stretch round, or move one of up to three cities, for as long as that shortens the tour."""
    n, improved = len(order), True
    while improved and not stopped(stop):
        improved = False
        for begin in range(1, n):
            turning = 0
            for end in range(begin + 1, n):
                before, first, last, after = order[begin - 1], order[begin], order[end], order[(end + 1) % n]
                turning += roads[last, order[end - 1]] - roads[order[end - 1], last]
                cut = roads[before, first] + roads[last, after]
                if roads[before, last] + roads[first, after] + turning < cut:
                    _reverse(order, begin, end)
                    improved = True
                    break
                if _exchanged(roads, order, begin, end):
                    improved = True
                    break


def first_schedule(model: Tour, run: Run) -> Incumbent:
    # A missing road is dearer than any tour, so the search drops those first.
    roads, best = np.minimum(np.array(model.distances), model.cost_bound + 1), Incumbent(model)
    for first in range(min(model.n, _STARTS if model.n <= 200 else 1)):
        order = _nearest_neighbours(roads, first)
        if (model.cost_bound + 1) * model.n < INFINITE:
            _improve(roads, order, run.stop)
        best.offer(order)
    best.operations = model.n**2
    best.raise_bound(sum(map(min, model.distances)))
    return best


def formulate(model: Tour, best: Incumbent, run: Run) -> Formulation:
    """A city with no road would be left out of the circuit, but the first bound has then ended the solve."""
    program, taken = cp_model.CpModel(), {}
    hinted = dict(zip(best.order, best.order[1:] + best.order[:1], strict=True)) if best.order else {}
    for city, row in enumerate(model.distances):
        run.check()
        for following in (other for other, length in enumerate(row) if length < INFINITE):
            taken[city, following] = program.new_bool_var("")
            if hinted:
                program.add_hint(taken[city, following], hinted[city] == following)
    program.add_circuit([(*road, literal) for road, literal in taken.items()])
    lengths = [model.distances[city][following] for city, following in taken]

    def order(solver: cp_model.CpSolver) -> list[int]:
        following, tour = dict(road for road, literal in taken.items() if solver.value(literal)), [0]
        while len(tour) < model.n:
            tour.append(following[tour[-1]])
        return tour

    return Formulation(program, cp_model.LinearExpr.weighted_sum(list(taken.values()), lengths), order)


FORMS.add(Form(first_schedule, least_bytes, formulate), __name__)
