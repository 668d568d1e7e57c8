"""The tuned variant's tables against enumeration, and their formulas against real builds."""

import itertools
import math
from functools import cache

import pytest

from problems.models import INFINITE, members
from problems.recurrences import Subproblem, recurrence_of
from solvers.hybrid.plan import make_plan
from solvers.hybrid.tables import table_for
from solvers.run import Run
from tests.solvers.circuits.support import sets_of
from tests.solvers.hybrid.test_recurrences import enumerator, grid
from tests.support import ADDITIVE, ALL_PROBLEMS, COMPOSED, rough_instance

SHAPES = [*((problem, 7, 3, 1) for problem in ADDITIVE), *((problem, 7, 1, 1) for problem in COMPOSED)]
SHAPES += [("flowshop", 7, 2, 1), ("flowshop", 7, 2, 2), ("flowshop", 5, 1, 3), ("flowshop", 4, 1, 4)]


def tables(recurrence, middle=1):
    plan = make_plan(recurrence.dimensions, variant="tuned", middle=middle)
    built, on_demand = (table_for(recurrence, plan, Run()) for _ in range(2))
    built.prepare("built")
    return plan, built, on_demand


def asked_at_the_end(recurrence, jobs):
    """Every subproblem that a last block of these jobs can meet in a real schedule."""
    sizes, model = recurrence.dimensions, recurrence.model
    work = sum(model.first_machine_times[job] for job in members(jobs))
    if not sizes.scans_objective:
        return [Subproblem(jobs, (sum(model.p) - work if sizes.times > 1 else 0,))]
    if not sizes.kind.is_yes_or_no:
        return [
            Subproblem(jobs, (start,), (goal,))
            for start in range(sizes.times - work)
            for goal in range(sizes.costs)
        ]
    fronts = len(sizes.start_shape)
    return [
        Subproblem(jobs, start, (end,) * fronts)
        for start in grid(sizes.start_shape)
        for end in range(sizes.times)
    ]


@pytest.mark.parametrize(("problem", "n", "top", "machines"), SHAPES)
@pytest.mark.parametrize("seed", range(2))
def test_the_end_tables_equal_enumeration(problem, n, top, machines, seed):
    recurrence = recurrence_of(rough_instance(problem, n, seed, top, machines))
    (plan, built, on_demand), truth = tables(recurrence), cache(enumerator(recurrence))
    whole, (early, late) = recurrence.whole(0), plan.top.parts
    for jobs, goal in itertools.product(
        sets_of(early.first, whole.jobs), grid(recurrence.dimensions.boundary_shape)
    ):
        first = Subproblem(jobs, whole.start, goal)
        assert built.readers["first"](first) == on_demand.readers["first"](first) == truth(first)
    place = late.places[1]
    for jobs in sets_of(late.size - late.first, whole.jobs):
        for last in asked_at_the_end(recurrence, jobs):
            expected = 0 if problem in COMPOSED and truth(last) < INFINITE else truth(last)
            assert built.readers[place](last) == on_demand.readers[place](last) == expected, last


@pytest.mark.parametrize(
    ("problem", "machines"), [*((one, 3) for one in ALL_PROBLEMS), *(("flowshop", m) for m in (1, 2))]
)
@pytest.mark.parametrize(("n", "middle"), [(4, 1), (9, 1), (9, 2)])
def test_each_tables_formula_equals_a_counter_in_a_real_build(problem, machines, n, middle):
    recurrence = recurrence_of(rough_instance(problem, n, 1, top=1, machines=machines))
    plan, built, _ = tables(recurrence, middle)
    times, costs = recurrence.dimensions.times, recurrence.dimensions.costs
    widths = (1, times, 1) if problem in ADDITIVE else (costs, times * costs, times)
    if problem == "flowshop":
        widths = [times ** max(0, power) for power in (machines - 2, 2 * machines - 3, machines - 2)]
    pushes = [
        sum(i * math.comb(n, i) for i in range(size + 1))
        for size in (n // 2 - middle, middle, n - n // 2 - middle)
    ]
    expected = [width * count for width, count in zip(widths, pushes, strict=True)]
    if problem == "wc-prec":
        expected = pushes[-1:]
    assert built.operations == plan.table_operations == sum(expected)
