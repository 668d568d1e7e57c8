"""The travelling salesman's recurrence and solvers, against enumeration and published optima."""

import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest

import qddpas
from estimates.inputs.workload import Typical
from problems.models import INFINITE
from problems.recurrences import Split, Subproblem, recurrence_of
from solvers.hybrid.marked_sets import marked_sets_for
from solvers.hybrid.plan import make_plan
from solvers.hybrid.simulator.inner_success import InnerSuccess
from solvers.hybrid.tables import table_for
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.paths import shortest_path
from solvers.registry import SOLVERS
from solvers.run import Run
from tests.solvers.circuits.support import sets_of
from tests.support import needs_shared
from tests.tours.support import lengths, path_solver, published, rough_tour, shortest, tour

PLANS = [
    {},
    {"levels": 3},
    {"variant": "tuned"},
    {"table": "on-demand"},
    {"variant": "tuned", "table": "on-demand"},
]
RUNS = [(name, {}) for name in ("dpas", "dichotomic", "brute-force", "cp-sat")]
RUNS += [("hybrid", {"failure": 1e-6, **plan}) for plan in (*PLANS, {"budget": "proven"})]


@pytest.mark.slow
@pytest.mark.parametrize(("solver", "options"), RUNS, ids=str)
def test_each_solver_gives_the_enumerated_optimum(solver, options):
    if not SOLVERS[solver].installed:
        pytest.skip(f"the {solver} extra is not installed")
    optima = []
    for n, seed in itertools.product(range(1, 9), range(6)):
        instance = rough_tour(n, seed, top=10**13 if seed == 4 else 4)
        result, optimum = qddpas.solve(instance, solver, seed=seed, **options), shortest(instance)
        assert result.objective == optimum, (instance.to_dict(), result.message)
        assert result.status == "infeasible" if optimum is None else result.sequence[0] == "1"
        optima.append(optimum)
    assert 2 < optima.count(None) < 20


@pytest.mark.parametrize("solver", ["pareto", "ideals", "inclusion-exclusion", "pruned", "didp"])
def test_the_other_solvers_say_why_not(solver):
    result = qddpas.solve(rough_tour(4, 0), solver)
    assert (result.status, "use dpas" in result.message) == ("unsupported", True)


@pytest.mark.parametrize(("n", "seed"), [(9, 1), (10, 2), (13, 3), (14, 4)])
def test_the_tuned_kernel_and_the_deeper_plans_agree_with_the_plain_kernel(n, seed):
    instance = rough_tour(n, seed, top=10**12 if seed == 4 else 99)
    plain = shortest_path(job_matrix(instance.model), np.zeros(1, np.uint8))[0] * instance.cost_unit
    for solver, options in (RUNS[0], RUNS[1], *RUNS[4:7], ("hybrid", {"variant": "tuned", "middle": 2})):
        assert qddpas.solve(instance, solver, **options).objective == plain


def splits_of(part, first):
    rest = part.jobs.bit_count() - first
    return [Split(subset, (boundary,)) for subset in sets_of(first, part.jobs) for boundary in range(rest)]


@pytest.mark.parametrize("seed", range(8))
def test_the_recurrence_holds_for_any_split_size_and_the_marked_set_counts_its_items(seed):
    instance, rng, run = rough_tour(7, seed), random.Random(seed), Run()
    recurrence, solve = recurrence_of(instance), path_solver(instance)
    marked_sets = marked_sets_for(recurrence, run)(recurrence, run)
    for part in (recurrence.whole(), Subproblem(0b101101, (1,), (4,)), Subproblem(0b011110, (6,), (0,))):
        size = part.jobs.bit_count()
        for first in range(size):
            values = {split: recurrence.combine(part, split, solve) for split in splits_of(part, first)}
            assert min(values.values()) == solve(part)
            assert (
                len(values) == recurrence.dimensions.splits(size, first) == size * math.comb(size - 1, first)
            )
            marked_set = marked_sets.of(part, first, "minimum")
            for threshold in {0, INFINITE, *values.values()}:
                marked = {split for split, value in values.items() if value < threshold}
                assert marked_set.marked(threshold) == len(marked)
                assert set(marked_set.every_marked(threshold, rng)) == marked
                assert {split for split in values if marked_set.is_marked(split, threshold)} == marked
            counts = Counter(value for value in values.values() if value < INFINITE)
            assert dict(zip(*marked_set.value_counts(), strict=True)) == counts


@pytest.mark.parametrize(
    "options", [{"levels": 2}, {"variant": "tuned", "middle": 1}, {"variant": "tuned", "middle": 2}]
)
def test_built_tables_hold_the_shortest_paths_at_the_cost_that_the_plan_states(options):
    instance = rough_tour(10, 1, top=50)
    recurrence, solve = recurrence_of(instance), path_solver(instance)
    plan = make_plan(recurrence.dimensions, **options)
    table = table_for(recurrence, plan, Run())
    table.prepare("built")
    entries = 0
    for place, largest in plan.tables:
        for cities in (one for size in range(1, largest + 1) for one in sets_of(size, 2**9 - 1)):
            outside = [city for city in range(10) if not cities >> city & 1]
            for ends in itertools.product(
                [9] if place == "first" else outside, [9] if place == "last" else outside
            ):
                entries += 1
                if ends[0] != ends[1]:
                    part = Subproblem(cities, ends[:1], ends[1:])
                    assert table.readers[place](part) == solve(part)
    assert (table.operations, entries) == (plan.table_operations, plan.table_entries)


def test_the_tuned_inner_chances_are_those_of_the_general_method():
    recurrence, run = recurrence_of(rough_tour(11, 2, top=30)), Run()
    top, whole = make_plan(recurrence.dimensions, variant="tuned", middle=2).top, recurrence.whole()
    marked_sets = marked_sets_for(recurrence, run)(recurrence, run)
    marked_set = marked_sets.of(whole, top.first, top.kind)
    threshold = int(marked_set.value_counts()[0][4])
    splits, general = marked_set.every_marked(threshold, None), InnerSuccess(recurrence, marked_sets, run)
    chances = [general.of_split(top, whole, split, threshold) for split in splits]
    assert marked_sets.inner_chances(top, splits, threshold) == pytest.approx(chances)
    assert 0 < min(chances) < 0.999


@pytest.mark.slow
@pytest.mark.parametrize("variant", ["paper", "tuned"])
def test_the_hybrid_keeps_a_loose_promise_on_a_needle(variant):
    instance = qddpas.generate("tsp", 8, "needle", 1)
    optimum = shortest(instance)
    found = [qddpas.solve(instance, seed=seed, failure=0.5, variant=variant).objective for seed in range(150)]
    assert 0 < sum(length != optimum for length in found) < 90


@pytest.mark.slow
@needs_shared
def test_the_published_optima():
    assert len(published()) == 21
    for file, n, optimum in published():
        (instance,) = qddpas.read(file)
        runs = [("dpas", {})] * (n <= 24) + [("cp-sat", {})] * (
            SOLVERS["cp-sat"].installed and file.stem != "p43"
        )
        runs += [
            ("hybrid", {"failure": 1e-6, "variant": variant}) for variant in ("paper", "tuned") if n <= 22
        ]
        assert [qddpas.solve(instance, name, **options).objective for name, options in runs] == [
            optimum
        ] * len(runs)
        if (best := file.with_suffix(".opt.tour")).exists():
            cities = best.read_text().partition("TOUR_SECTION")[2].split()[:n]
            assert qddpas.evaluate(instance, cities) == optimum


@pytest.mark.parametrize(("levels", "base"), [(2, 1.755), (3, 1.728)])
def test_the_modelled_growth_is_the_papers(levels, base):
    small, large = (
        make_plan(Typical.checked("tsp").sizes(n).dimensions, levels).operations for n in (900, 1000)
    )
    assert math.exp((math.log(large) - math.log(small)) / 100) == pytest.approx(base, abs=0.015)


@pytest.mark.parametrize("variant", ["paper", "tuned", "floor"])
def test_estimates_are_whole_numbers_at_every_size(variant):
    for n, memory in itertools.product((*range(1, 10), 64, 1000), ("ideal", "qroam")):
        found = qddpas.estimate("tsp", n, memory, variant=variant)
        assert (found.n, type(found.t_count), found.toffoli > 0) == (n, int, n > 2)
    pairs = list(itertools.permutations(range(8), 2))
    assert qddpas.estimate("tsp", 9).classical_operations == len(pairs) * 2**6 + 8


def test_the_families():
    for seed in range(10):
        found = lengths(qddpas.generate("tsp", 2 + seed % 6, "needle", seed, p_max=1 + seed))
        assert found.count(min(found)) == 1
    square = qddpas.generate("tsp", 30, seed=3).to_dict()
    assert square["distances"] == [
        [math.floor(math.dist(a, b) + 0.5) for b in square["coordinates"]] for a in square["coordinates"]
    ]
    rows = qddpas.generate("tsp", 5, asymmetric=True).extras["distances"]
    assert rows != tuple(zip(*rows, strict=True))


def test_decimals_are_exact_and_a_users_solver_may_start_anywhere():
    instance = tour([[9, 0.1, 0.7], [0.5, None, 0.2], [0.3, 0.9, -4]], "abc")
    assert (qddpas.solve(instance, "dpas").objective, qddpas.evaluate(instance, "cba")) == (0.6, 2.1)
    assert instance.definition.arranged([2, 0, 1]) == [0, 1, 2]
