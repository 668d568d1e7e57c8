"""Whole runs of the tuned variant, whose inner searches really err."""

import math
import statistics
from collections import Counter

import pytest
from scipy.stats import binom

from generators.registry import generate
from harness.solving import solve
from harness.suites.suite import load_suite
from problems.instance import Instance
from problems.models import INFINITE
from problems.recurrences import recurrence_of
from problems.support.errors import InputError
from solvers.hybrid.marked_sets import marked_sets_for
from solvers.hybrid.plan import make_plan
from solvers.hybrid.simulator.counted_oracles import CountedOracle, FallibleOracle
from solvers.hybrid.simulator.inner_success import InnerSuccess
from solvers.run import Run
from tests.solvers.circuits.support import every_split
from tests.solvers.circuits.theory import Theory
from tests.solvers.hybrid.test_hybrid import timeless
from tests.solvers.hybrid.test_searches import mean_hit
from tests.support import ADDITIVE, ALL_PROBLEMS, COMPOSED, enumerated_optimum, rough_instance

NEEDLE = generate("wt", 6, "needle", 1)


def tuned(instance, **options):
    return solve(instance, variant="tuned", **options)


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_every_middle_table_and_scan_gives_the_brute_force_optimum(problem):
    for n in range(1, 10):
        instance = rough_instance(problem, n, n, top=2, machines=1 + n % 3)
        optimum = solve(instance, "brute-force").objective
        for middle, table, scan in (("auto", "built", "bisect"), (n // 4 or None, "on-demand", "linear")):
            result = tuned(instance, middle=middle, table=table, scan=scan, failure=1e-6, seed=n)
            assert (result.objective, result.options["table"]) == (optimum, table), result.message


def exact_failure(instance, failure, has_inner_errors=True):
    """Propagate the inner searches' distributions, then the top search's chain on what they end with."""
    recurrence = recurrence_of(instance)
    top = make_plan(recurrence.dimensions, failure=failure, variant="tuned", middle=1).top
    theory, whole = Theory(recurrence, lambda search: search.rounds.each), recurrence.whole(0)
    mass = Counter()
    for split in every_split(recurrence, whole.jobs, top.first):
        exact = {recurrence.combine(whole, split, theory.solve): 1.0}
        for value, chance in (theory.outcomes(top, whole, split) if has_inner_errors else exact).items():
            mass[value] += chance / top.domain
    held = dict(mass)
    for span in top.rounds.spans:
        after = Counter()
        for value, chance in held.items():
            below = sum(share for other, share in mass.items() if other < value)
            hit = mean_hit(below, 1, span)
            after[value] += chance * (1 - hit)
            after.update(
                {other: chance * hit * share / below for other, share in mass.items() if other < value}
            )
        held = after
    return 1 - held[min(mass)]


def standard_errors_off(instance, expected, seeds=1000):
    optimum = enumerated_optimum(instance)
    rate = statistics.fmean(
        tuned(instance, middle=1, failure=0.5, seed=seed).objective != optimum for seed in range(seeds)
    )
    return abs(rate - expected) / math.sqrt(expected * (1 - expected) / seeds)


@pytest.mark.slow
def test_the_failure_rate_is_the_exact_one_with_inner_errors():
    assert tuned(NEEDLE, middle=1, failure=0.5).options["plan"]["searches"][0]["rounds"] == 6
    assert exact_failure(NEEDLE, 0.5) == pytest.approx(0.4685, abs=5e-5)
    assert exact_failure(NEEDLE, 0.5, has_inner_errors=False) == pytest.approx(0.3192, abs=5e-5)
    assert standard_errors_off(NEEDLE, exact_failure(NEEDLE, 0.5)) < 3.5


@pytest.mark.slow
def test_that_check_fails_once_the_inner_searches_cannot_err(monkeypatch, set_inner_list):
    expected = exact_failure(NEEDLE, 0.5)
    # Sixty uniform draws among three items all but never miss.
    set_inner_list((0,) * 60)
    monkeypatch.setattr(InnerSuccess, "mean", lambda *arguments: 1.0)
    assert standard_errors_off(NEEDLE, expected) > 3.5


@pytest.mark.slow
@pytest.mark.parametrize("problem", ["wc-deadline", "wc-prec"])
def test_the_failure_rate_is_the_exact_one_with_ties_deadlines_and_arcs(problem):
    instance = generate(problem, 7, seed=2, p_max=3, w_max=2)
    assert standard_errors_off(instance, exact_failure(instance, 0.5), seeds=500) < 3.5


@pytest.mark.slow
@pytest.mark.parametrize("failure", [0.3, 0.05])
@pytest.mark.parametrize("family", ["needle", "ties"])
@pytest.mark.parametrize("problem", [*COMPOSED, "flowshop"])
def test_a_scan_fails_no_more_often_than_promised(problem, family, failure):
    instance = (
        generate(problem, 6, "needle", 1, p_max=4, w_max=2)
        if family == "needle"
        else rough_instance(problem, 6, 5, top=2)
    )
    optimum, runs = enumerated_optimum(instance), 120
    worse = sum(tuned(instance, failure=failure, seed=seed).objective != optimum for seed in range(runs))
    assert worse <= binom.ppf(0.999, runs, failure)


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_each_splits_inner_success_is_the_exact_one(problem):
    instance = generate(problem, 8 if problem in ADDITIVE else 5, seed=3, p_max=2, w_max=2)
    recurrence, objective = (
        recurrence_of(instance),
        int(enumerated_optimum(instance) / instance.cost_unit) + 2,
    )
    top, whole = make_plan(recurrence.dimensions, variant="tuned", middle=1).top, recurrence.whole(objective)
    theory, threshold = (
        Theory(recurrence, lambda search: search.rounds.each),
        objective if problem in ADDITIVE else INFINITE,
    )
    marked_sets = marked_sets_for(recurrence, Run())(recurrence, Run())
    marked_set, success = (
        marked_sets.of(whole, top.first, top.kind),
        InnerSuccess(recurrence, marked_sets, Run()),
    )
    splits = [
        split
        for split in every_split(recurrence, whole.jobs, top.first)
        if marked_set.is_marked(split, threshold)
    ][:40]
    expected = [theory.marking_chance(top, whole, split, threshold) for split in splits]
    assert 0.64 <= min(expected) < 0.9999
    assert [success.of_split(top, whole, split, threshold) for split in splits] == pytest.approx(
        expected, abs=1e-12
    )
    assert (marked_sets.inner_chances(top, splits, threshold) or expected) == pytest.approx(
        expected, abs=1e-12
    )


def test_the_simulator_cannot_supply_the_answer(monkeypatch):
    """With Grover runs that amplify nothing, the simulator still knows the optimum, and the run misses it."""
    monkeypatch.setattr(FallibleOracle, "hit_chance", lambda self, threshold, iterations: 0)
    assert tuned(generate("wt", 16, "needle"), failure=1e-6).objective > 0


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_threads_tables_and_skipped_rounds_change_no_record(problem, monkeypatch):
    instance = generate(problem, 20 if problem == "wt" else 6, seed=1, p_max=3, w_max=2)
    usual = timeless(tuned(instance, failure=0.3, seed=7, threads=1, table="built"))
    monkeypatch.setattr(CountedOracle, "nothing_marked", lambda self, threshold: False)
    assert timeless(tuned(instance, failure=0.3, seed=7, threads=2, table="on-demand")) == usual


def test_the_approximation_stays_within_its_promise():
    for seed in range(4):
        instance = generate("flowshop", 7, seed=seed + 1, p_max=10**6)
        result = tuned(instance, epsilon=0.3, failure=1e-6)
        assert result.status == "approximate"
        assert 1 <= result.objective / enumerated_optimum(instance) <= 1.3


def test_the_record_names_the_plan_and_defaults_leave_no_trace():
    instance = generate("wt", 13, seed=1)
    result = tuned(instance, middle="2")
    plan = result.options["plan"]
    assert (plan["variant"], plan["middle"], result.requested["middle"]) == ("tuned", 2, 2)
    assert [search["split"] for search in plan["searches"]] == [[6, 7], [4, 2], [2, 5]]
    assert result.options["inner_success"].startswith(("exact", "estimated from 256"))
    assert tuned(instance, middle="auto").id == tuned(instance).id != result.id
    assert solve(instance, variant="paper", middle="auto").id == solve(instance).id
    assert tuned(Instance("wt", instance.to_dict()["jobs"][:3])).options["plan"]["middle"] == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"middle": 1}, "needs --variant tuned"),
        ({"variant": "tuned", "middle": 0}, "at least 1"),
        ({"variant": "tuned", "middle": 2}, "with 6 jobs it runs from 1 to 1"),
        ({"variant": "tuned", "middle": "half"}, "whole number"),
        ({"variant": "tuned", "levels": 3}, "two levels"),
        ({"variant": "tuned", "budget": "proven"}, "--budget proven"),
        ({"variant": "floor"}, "a model only"),
    ],
)
def test_options_that_do_not_go_together_are_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        solve(NEEDLE, **options)


def test_a_suite_checks_the_middle_before_anything_runs(tmp_path):
    (tmp_path / "suite.toml").write_text(
        'problems = "wt"\nsizes = [8, 7]\nsolvers = { name = "hybrid", variant = "tuned", middle = 2 }'
    )
    with pytest.raises(InputError, match="with 7 jobs"):
        load_suite(tmp_path / "suite.toml")


def test_the_qiskit_backend_says_why_it_cannot_run_it():
    result = tuned(NEEDLE, backend="qiskit")
    assert (result.status, "level by level" in result.message) == ("unsupported", True)
