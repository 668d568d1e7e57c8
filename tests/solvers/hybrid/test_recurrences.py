"""Tables, recurrences and marked sets against enumeration, on every subproblem of small instances."""

import itertools
import math
from collections import Counter
from functools import cache
from random import Random

import pytest
from scipy.stats import chisquare

from problems.instance import Instance
from problems.models import INFINITE, members
from problems.recurrences import Split, Subproblem, recurrence_of
from solvers.hybrid.marked_sets import marked_sets_for
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import Plan, make_plan
from solvers.hybrid.plan_parts import TableSize
from solvers.hybrid.tables import table_for
from solvers.run import Run
from tests.support import ADDITIVE, ALL_PROBLEMS, COMPOSED, rough_instance

SHAPES = [(problem, 4, 3, 1) for problem in ADDITIVE] + [(problem, 3, 2, 1) for problem in COMPOSED]
SHAPES += [("flowshop", 4, 2, 2), ("flowshop", 3, 1, 3)]
TINY = [rough_instance(problem, n, seed, top, m) for problem, n, top, m in SHAPES for seed in range(3)]
# On four machines a subproblem has six coordinates, so the times must be tiny.
TINY.append(Instance("flowshop", [{"p": [0, 1, 0, 1]}, {"p": [1, 0, 0, 0]}]))


def enumerator(recurrence):
    """The value of a subproblem, from every permutation of its jobs."""
    model, kind = recurrence.model, recurrence.dimensions.recurrence

    def front(order, start):
        ends = [0, *start]
        for job in order:
            for machine, time in enumerate(model.p[job]):
                ends[machine] = max(ends[max(0, machine - 1) : machine + 1]) + time
        return ends[1:]

    def end_and_cost(order, start):
        jobs, (end,), cost = model.filled, start, 0
        for place, job in enumerate(order):
            end = max(end, jobs.release[job]) + jobs.p[job]
            too_early = any(jobs.predecessors[job] >> later & 1 for later in order[place:])
            cost += INFINITE if too_early else model.job_cost(job, end)
        return end, cost

    @cache
    def outcomes(jobs, start):
        return [
            (front if kind == "decision" else end_and_cost)(order, start)
            for order in itertools.permutations(members(jobs))
        ]

    def value(subproblem):
        found, goal = outcomes(subproblem.jobs, subproblem.start), subproblem.goal
        if kind == "decision":
            return 0 if any(all(map(int.__le__, ends, goal)) for ends in found) else INFINITE
        if kind == "composed":
            return min((end for end, cost in found if cost <= goal[0]), default=INFINITE)
        return min(INFINITE, *(cost for _, cost in found))

    return value


def grid(shape):
    return itertools.product(*map(range, shape))


def subproblems(recurrence):
    sizes = recurrence.dimensions
    return itertools.starmap(
        Subproblem,
        itertools.product(range(1, 2**sizes.n), grid(sizes.start_shape), grid(sizes.boundary_shape)),
    )


def splits(recurrence, jobs, size):
    firsts = (sum(1 << job for job in chosen) for chosen in itertools.combinations(members(jobs), size))
    return list(
        itertools.starmap(Split, itertools.product(firsts, grid(recurrence.dimensions.boundary_shape)))
    )


def whole_table(recurrence, mode):
    table = table_for(
        recurrence,
        Plan(recurrence.dimensions, 2, (TableSize("middle", recurrence.model.n),), None, 1, PlanOptions()),
        Run(),
    )
    table.prepare(mode)
    return table


@pytest.mark.slow
@pytest.mark.parametrize("instance", TINY, ids=lambda instance: instance.problem)
def test_both_recurrences_equal_enumeration_for_every_set_start_and_bound(instance):
    recurrence = recurrence_of(instance)
    truth = cache(enumerator(recurrence))
    built, on_demand = whole_table(recurrence, "built"), whole_table(recurrence, "on-demand")
    for subproblem in subproblems(recurrence):
        assert built.read(subproblem) == on_demand.read(subproblem) == truth(subproblem), subproblem
        if size := subproblem.jobs.bit_count() // 2:
            values = (
                recurrence.combine(subproblem, split, truth)
                for split in splits(recurrence, subproblem.jobs, size)
            )
            assert min(values) == truth(subproblem), subproblem


@pytest.mark.parametrize(
    ("problem", "machines"), [*((one, 3) for one in ALL_PROBLEMS), ("flowshop", 2), ("flowshop", 4)]
)
def test_the_tables_formula_equals_a_counter_in_a_real_build(problem, machines):
    recurrence = recurrence_of(rough_instance(problem, 5, 1, top=1, machines=machines))
    plan = make_plan(recurrence.dimensions, levels=2)
    table = table_for(recurrence, plan, Run())
    table.prepare("built")
    times, costs = recurrence.dimensions.times, recurrence.dimensions.costs
    factor = (
        times
        if problem in ADDITIVE
        else times * costs
        if problem in COMPOSED
        else times ** (2 * machines - 3)
    )
    assert table.operations == plan.table_operations == factor * (5 + 2 * 10)


def marked_set_of(recurrence, subproblem, first):
    return marked_sets_for(recurrence, Run())(recurrence, Run()).of(subproblem, first, "minimum")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "machines"), [*((one, 3) for one in ALL_PROBLEMS), ("flowshop", 2), ("flowshop", 4)]
)
def test_the_marked_set_marks_what_enumeration_of_every_pair_marks(problem, machines):
    counts = set()
    for seed in range(24):
        rng, n = Random(seed), 4 if machines == 4 else 6
        recurrence = recurrence_of(rough_instance(problem, n, seed, 1 if machines == 4 else 3, machines))
        truth, sizes = cache(enumerator(recurrence)), recurrence.dimensions
        jobs = sum(1 << job for job in rng.sample(range(n), rng.randint(n - 2, n)))
        start = tuple(rng.randrange(1 + top // 3) for top in sizes.start_shape)
        subproblem = Subproblem(
            jobs, start, tuple(rng.randrange(top // 3, top) for top in sizes.boundary_shape)
        )
        first = rng.randrange(1, jobs.bit_count())
        marked_set = marked_set_of(recurrence, subproblem, first)
        values = {
            split: recurrence.combine(subproblem, split, truth) for split in splits(recurrence, jobs, first)
        }
        for threshold in {INFINITE, min(values.values()), rng.choice(list(values.values()))}:
            marked = {split for split, value in values.items() if value < threshold}
            counts.add(len(marked))
            assert marked_set.any_marked(threshold) == bool(marked)
            assert marked_set.marked(threshold) == pytest.approx(
                len(marked), rel=0.01 * (machines > 3), abs=machines > 3
            )
            for split in rng.sample(list(values), min(len(values), 100)):
                assert marked_set.is_marked(split, threshold) == (split in marked)
    assert 0 in counts
    assert len(counts) > 4


@pytest.mark.parametrize("problem", ["wt", "wc-release", "flowshop"])
def test_marked_items_are_drawn_uniformly(problem):
    recurrence = recurrence_of(rough_instance(problem, 5, 3, top=3))
    truth = cache(enumerator(recurrence))
    whole = recurrence.whole(min(map(recurrence.model.cost, itertools.permutations(range(5)))) + 2)
    marked = {
        split
        for split in splits(recurrence, whole.jobs, 2)
        if recurrence.combine(whole, split, truth) < INFINITE
    }
    marked_set, rng = marked_set_of(recurrence, whole, 2), Random(0)
    drawn = Counter(marked_set.draw_marked(INFINITE, rng) for _ in range(40 * len(marked)))
    assert set(drawn) == marked
    assert not math.isnan(chance := chisquare(list(drawn.values())).pvalue)
    assert chance > 1e-4
