import itertools

import numpy as np
import pytest

from generators.registry import generate
from harness.solving import solve
from problems.files.reading import read
from problems.instance import Instance
from problems.models import SingleMachine
from solvers.classical.incumbent import Incumbent
from solvers.classical.pruned import largest_cost
from solvers.classical.pruned.flow_shop import dominance as flow_memory
from solvers.classical.pruned.flow_shop import machine_pairs
from solvers.classical.pruned.single_machine import full_table, labels
from solvers.run import Run
from tests.solvers.classical.mixed_models import assert_solves, mixed_model, plain_optimum
from tests.support import ADDITIVE, COMPOSED, SHARED, enumerated_optimum, needs_shared, rough_instance


@pytest.mark.slow
@pytest.mark.parametrize("problem", [*ADDITIVE, *COMPOSED])
def test_ties_and_zeros_never_cost_the_optimum(problem, weak_heuristics, no_fallback):
    for seed in range(120):
        assert_solves("pruned", rough_instance(problem, 5 + seed % 5, seed, top=1 + seed % 4).model)


@pytest.mark.parametrize(("preferred", "other"), [((5, 2), (5, 1)), ((4, 1), (5, 2))])
def test_of_two_tied_labels_the_one_that_ends_idle_or_with_the_higher_job_stays(preferred, other):
    """The other rules break ties this way too. A clash seldom costs an optimum, so a search would miss it."""
    for arrivals in ((preferred, other), (other, preferred)):
        rows, sets, index = (np.zeros(shape, np.int64) for shape in ((2, labels.COLUMNS), (2, 1), 4))
        rows[:, labels.CLOCK], rows[:, [labels.END, labels.JOB]], sets[:] = 5, arrivals, 0b110
        assert [labels._admit(rows, sets, index, row, True) for row in (0, 1)] == [True, False]
        assert (rows[0, labels.END], rows[0, labels.JOB]) == preferred


def test_a_largest_cost_is_proved_at_its_optimum():
    for seed in range(20):
        model = generate("lmax-release", 6, seed=seed).model
        with Run(threads=1) as run:
            best = largest_cost.search(model, run)
        assert (best.cost, best.is_proved) == (min(map(model.cost, itertools.permutations(range(6)))), True)


@pytest.mark.slow
def test_any_mix_of_fields_is_solved_on_fine_and_coarse_time_grids(weak_heuristics, no_fallback):
    for seed in range(500):
        assert_solves("pruned", mixed_model(seed, tops=(1, 2, 4, 9, 100, 10**9), most_jobs=7))


def test_costs_near_the_limit_stay_exact(weak_heuristics):
    for seed in range(10):
        small = rough_instance("wt", 7, seed, top=9).model
        lengths = tuple(p * 2**27 + job for job, p in enumerate(small.p))
        weights = tuple(weight * 2**19 + 1 for weight in small.weight)
        model = SingleMachine(lengths, weight=weights, due=tuple(due * 2**27 for due in small.due))
        assert 2**54 < model.magnitude < 2**60
        assert_solves("pruned", model)


@pytest.mark.parametrize("machines", [1, 2, 3, 6])
def test_branch_and_bound_finds_the_flow_shop_optimum_by_itself(machines, weak_heuristics):
    for seed in range(25):
        instance = rough_instance("flowshop", 6, seed, top=(2, 9, 99)[seed % 3], machines=machines)
        result = solve(instance, "pruned")
        assert (result.status, result.objective) == ("optimal", enumerated_optimum(instance))


@pytest.mark.slow
@pytest.mark.parametrize("first_rows", [2, 1024])
def test_remembered_nodes_never_cost_the_flow_shop_optimum(first_rows, weak_heuristics, monkeypatch):
    monkeypatch.setattr(flow_memory, "_FIRST_ROWS", first_rows)
    for seed, family in itertools.product(range(40), ("random", "hard", "partition")):
        instance = generate("flowshop", 10, family, seed, machines=3 + seed % 4, p_max=(3, 20, 100)[seed % 3])
        result = solve(instance, "pruned")
        assert (result.status, result.objective) == ("optimal", solve(instance, "pareto").objective)


def test_equal_sets_keep_a_flow_shop_within_its_subsets():
    """No bound closes a partition instance early, and without dominance its nodes are partial orders."""
    result = solve(generate("flowshop", 14, "partition", 1), "pruned", time_limit=60)
    assert result.status == "optimal"
    assert 2**10 < result.counts["states"] < 2**14


def test_the_pair_bound_reads_sets_of_more_than_one_word():
    small = generate("flowshop", 7, seed=5, machines=4)
    jobs = [{"p": [0] * 4}] * 62 + [{"p": job["p"]} for job in small.jobs]
    times = np.array([job["p"] for job in jobs])
    nodes = np.zeros((1, 3, 4), np.int64)
    pairs, tables, _ = machine_pairs.strongest_pairs(times, nodes)
    only_the_last_is_left = np.array([-1, 0b01111])
    assert machine_pairs.pair_bound(pairs, tables, only_the_last_is_left, nodes, 0, 10**9) == times[-1].sum()


def test_the_pair_bound_is_the_optimum_on_two_machines_and_below_it_on_more():
    for seed in range(30):
        instance = rough_instance("flowshop", 6, seed, top=(2, 9, 99)[seed % 3], machines=2 + seed % 4)
        times, optimum = np.array(instance.model.p), enumerated_optimum(instance)
        bound = machine_pairs.strongest_pairs(times, np.zeros((1, 3, times.shape[1]), np.int64))[2]
        assert bound == optimum if seed % 4 == 0 else times.sum(axis=1).max() <= bound <= optimum


def test_the_full_table_finishes_any_model(weak_heuristics, monkeypatch):
    monkeypatch.setattr(full_table, "_LEAST_WORK", 0)
    monkeypatch.setattr(full_table, "_PATIENCE", 0)
    for seed in range(150):
        assert_solves("pruned", mixed_model(seed, tops=(1, 4, 100, 10**9), most_jobs=7))


def test_the_search_gives_way_to_the_table_only_where_it_fits():
    instance = generate("wc-deadline", 21, "partition", 1)
    result = solve(instance, "pruned")
    assert (result.status, result.objective) == ("optimal", solve(instance, "dpas").objective)
    assert 2**21 < result.counts["states"] < 1.1 * 2**21
    cramped = solve(instance, "pruned", memory_limit="16MiB")
    assert cramped.status == "feasible"
    assert cramped.bound <= result.objective <= cramped.objective


@pytest.mark.parametrize("problem", [*ADDITIVE, *COMPOSED])
def test_no_bound_on_the_way_passes_the_optimum(problem, weak_heuristics, monkeypatch):
    bounds = []
    raise_bound = Incumbent.raise_bound

    def recorded(best, bound):
        raise_bound(best, bound)
        bounds.append(best.bound)

    monkeypatch.setattr(Incumbent, "raise_bound", recorded)
    for seed in range(6):
        instance = generate(problem, 9, seed=seed)
        bounds.clear()
        solve(instance, "pruned")
        assert max(bounds) == plain_optimum(instance.model)


@pytest.mark.parametrize("problem", ["wt", "wc-release"])
def test_sets_of_more_than_one_word(problem, weak_heuristics):
    """Seventy jobs that cost nothing and can wait come first in the file, and leave the optimum as it was."""
    for seed in range(5):
        small = generate(problem, 8, seed=seed).to_dict()
        idle = {"p": 1, "w": 0, "d" if problem == "wt" else "r": 10_000}
        jobs = [{field: value for field, value in job.items() if field != "id"} for job in small["jobs"]]
        result = solve(Instance(problem, [idle] * 70 + jobs), "pruned")
        assert (result.status, result.objective) == (
            "optimal",
            solve(Instance(problem, jobs), "dpas").objective,
        )


@pytest.mark.slow
@pytest.mark.parametrize(("problem", "machines"), [("wt", None), ("wc-prec", None), ("flowshop", 20)])
def test_a_time_limit_leaves_a_schedule_and_a_bound(problem, machines):
    result = solve(generate(problem, 400, machines=machines), "pruned", time_limit=0.2)
    assert result.status == "feasible"
    assert 0 <= result.bound < result.objective
    assert "time limit" in result.message


def test_taillards_seeds_give_his_optima():
    for seed, optimum in ((873654221, 1278), (379008056, 1359), (495070989, 1235)):
        result = solve(generate("flowshop", 20, seed=seed, machines=5), "pruned")
        assert (result.status, result.objective) == ("optimal", optimum)


@needs_shared
def test_published_wt40_optima():
    folder = SHARED / "data" / "orlib_wt"
    optima = [int(word) for word in (folder / "wtopt40.txt").read_text().split()]
    results = [solve(instance, "pruned") for instance in read(folder / "wt40.txt", "wt", n=40)[::2]]
    assert [(result.status, result.objective) for result in results] == [
        ("optimal", cost) for cost in optima[::2]
    ]
