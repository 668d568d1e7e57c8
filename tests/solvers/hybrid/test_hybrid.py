"""Whole runs of Q-DDPAS on the counted backend."""

import gc
import itertools
import math

import pytest
from scipy.stats import binom

from generators.registry import generate
from harness.solving import solve
from problems.instance import Instance
from problems.recurrences import Dimensions, recurrence_of
from problems.support.errors import InputError
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import make_plan
from solvers.hybrid.simulator.counted_oracles import CountedOracle
from solvers.hybrid.tables import SubsetTable
from solvers.hybrid.variants.paper import plan_with_table, table_sizes
from tests.support import ADDITIVE, ALL_PROBLEMS, COMPOSED, enumerated_optimum, rough_instance


def timeless(result):
    return result.sequence, {key: value for key, value in result.counts.items() if "seconds" not in key}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("levels", "budget", "scan"),
    list(itertools.product((2, 3), ("calibrated", "proven"), ("bisect", "linear"))),
)
@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_every_level_budget_and_scan_gives_the_brute_force_optimum(problem, levels, budget, scan):
    for n, table in ((2, "built"), (5, "built"), (7, "on-demand"), (9, "on-demand")):
        instance = rough_instance(problem, n, n, top=3 if n > 5 else 2)
        result = solve(instance, levels=levels, budget=budget, scan=scan, table=table, failure=1e-6)
        assert result.objective == solve(instance, "brute-force").objective
        assert (result.options["levels"], result.options["table"]) == (levels if n > 4 else 2, table)


@pytest.mark.parametrize("machines", [1, 2, 4, 6])
def test_a_flow_shop_may_have_any_number_of_machines(machines):
    instance = generate("flowshop", 6, seed=4, machines=machines)
    result = solve(instance, failure=1e-6)
    assert result.objective == enumerated_optimum(instance)
    assert (result.options["marked_count"] == "exact") == (machines <= 3)


@pytest.mark.slow
@pytest.mark.parametrize(("problem", "runs"), [("wt", 300), ("wc-release", 150), ("flowshop", 150)])
def test_a_generous_failure_gives_worse_schedules_and_no_more_often_than_promised(problem, runs):
    instance = generate(problem, 8, "needle", 1, p_max=10, w_max=3)
    optimum = solve(instance, "brute-force").objective
    worse = sum(solve(instance, failure=0.5, seed=seed).objective != optimum for seed in range(runs))
    assert 0 < worse <= binom.ppf(0.999, runs, 0.5)


def test_the_simulator_cannot_supply_the_answer(monkeypatch):
    """With Grover runs that amplify nothing, the simulator still knows the optimum, and the run misses it."""
    monkeypatch.setattr(CountedOracle, "run", lambda self, threshold, iterations, rng: self._uniform(rng))
    assert solve(generate("wt", 16, "needle"), failure=1e-6).objective > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "budget"),
    [
        *((problem, "calibrated") for problem in ALL_PROBLEMS),
        *((problem, "proven") for problem in ("wc-prec", "wu-release", "flowshop")),
    ],
)
def test_skipping_fruitless_inner_rounds_changes_no_record(problem, budget, monkeypatch):
    instance = generate(problem, 3 if budget == "proven" else 6, seed=1, p_max=2, w_max=1)
    usual = solve(instance, budget=budget, failure=0.3, seed=7)
    monkeypatch.setattr(CountedOracle, "nothing_marked", lambda self, threshold: False)
    assert timeless(solve(instance, budget=budget, failure=0.3, seed=7)) == timeless(usual)


def test_threads_and_the_tables_mode_change_nothing_and_the_seed_does():
    instance = generate("wt", 16, seed=1)
    built = timeless(solve(instance, table="built", threads=1))
    assert (
        built == timeless(solve(instance, table="on-demand", threads=2)) != timeless(solve(instance, seed=1))
    )


def test_the_counts_of_an_additive_run():
    instance = generate("wt", 16, seed=1)
    counts, times = solve(instance).counts, 1 + sum(job["p"] for job in instance.jobs)
    assert counts["queries_ideal"] == 949 == round(math.sqrt(math.comb(16, 8) * math.comb(8, 4)))
    assert counts["table_entries"] == times * sum(math.comb(16, size) for size in range(1, 5))
    assert 0 < counts["outer_queries_to_optimum"] <= counts["outer_queries"]
    inner = make_plan(recurrence_of(instance).dimensions).top.parts[0].rounds
    assert counts["queries"] / counts["outer_queries"] == pytest.approx(4 * float(inner.mean_calls), rel=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("problem", [*COMPOSED, "flowshop"])
def test_a_linear_scan_pays_for_every_value_and_the_table_once(problem):
    instance = generate(problem, 6, seed=2, p_max=5, w_max=3)
    linear, bisected = (solve(instance, scan=scan, failure=1e-6) for scan in ("linear", "bisect"))
    assert linear.counts["searches"] == linear.dimensions["costs"]
    assert bisected.counts["searches"] <= bisected.dimensions["costs"].bit_length()
    assert linear.counts["table_operations"] == bisected.counts["table_operations"]
    rounds = linear.options["plan"]["searches"][0]["rounds"]
    assert linear.counts["outer_queries"] > linear.objective * rounds


@pytest.mark.parametrize("n", [5, 16, 37, 120, 200])
def test_auto_takes_the_plan_with_the_fewest_operations(n):
    for sizes in (Dimensions("additive", n, 50 * n, 10**6), Dimensions("composed", n, 75 * n, 5 * n)):
        plans = [plan_with_table(sizes, k, PlanOptions()) for k in table_sizes(sizes, "auto")]
        assert make_plan(sizes).operations == min(plan.operations for plan in plans)


def test_inner_searches_get_the_square_of_their_share():
    top = make_plan(Dimensions("additive", 24, 1200, 10**6), levels=2, failure=0.01).top
    assert math.exp(top.rounds.log_failure) == pytest.approx(0.005)
    nested = 4 * top.rounds.most_calls
    assert top.parts[0].rounds.log_failure == pytest.approx(math.log((0.005 / (4 * nested)) ** 2))


@pytest.mark.parametrize("solver", ["hybrid", "dpas"])
@pytest.mark.parametrize("problem", ADDITIVE)
@pytest.mark.parametrize("n", [45, 100])
def test_too_large_an_instance_is_refused_before_allocation_with_a_size_that_fits(solver, problem, n):
    result = solve(generate(problem, n), solver, memory_limit="80MiB")
    assert result.status == "too-large"
    assert "n = 24 would fit" in result.message
    assert result.peak_bytes < 2**24


@pytest.mark.slow
@pytest.mark.parametrize("machines", [2, 3, 5])
def test_the_approximation_stays_within_its_promise_and_really_rounds(machines):
    errors = []
    for seed, epsilon in itertools.product(range(5), (0.1, 0.5, 2.0)):
        instance = generate("flowshop", 6, seed=10**6 * seed + 1, machines=machines, p_max=10**6)
        result = solve(instance, epsilon=epsilon, failure=1e-6, seed=seed)
        assert result.status == "approximate"
        assert result.dimensions["times"] > 1000 * recurrence_of(instance).rounded(epsilon).dimensions.times
        errors.append((result.objective / enumerated_optimum(instance) - 1) / epsilon)
    assert min(errors) >= 0
    assert 0 < max(errors) <= 1


def test_small_times_are_not_rounded_and_other_problems_have_no_scheme():
    recurrence = recurrence_of(Instance("flowshop", [{"p": [3, 1]}, {"p": [2, 2]}]))
    assert recurrence.rounded(1.0) is recurrence
    with pytest.raises(InputError, match="for flow shops"):
        solve(generate("wt", 4), epsilon=0.1)


@pytest.mark.slow
def test_a_large_table_is_freed_when_the_solve_returns():
    gc.collect()
    gc.disable()
    try:
        assert solve(generate("wt", 21), table="built").peak_bytes > 2**26
        assert not any(SubsetTable in type(held).__mro__ for held in gc.get_objects())
    finally:
        gc.enable()
