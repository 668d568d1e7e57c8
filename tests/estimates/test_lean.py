"""The lean variant's estimates, against runs and against an independent model."""

import json
import math
import statistics

import pytest

import qddpas
from estimates.crossover import time_crossover_n
from estimates.inputs.computers import Computers
from estimates.inputs.workload import Typical
from estimates.search.planning import checked_pricing


@pytest.mark.parametrize(
    ("problem", "n"), [("wt", 9), ("wt", 16), ("wc-prec", 13), ("wc-release", 8), ("tsp", 10)]
)
def test_modelled_queries_and_tables_are_those_of_every_run(problem, n):
    """Its lists are fixed, so without a scan nothing varies."""
    instance, options = qddpas.generate(problem, n, seed=1, p_max=20), {"variant": "lean", "middle": 2}
    model = qddpas.estimate(instance, **options)
    for seed in range(3):
        run = qddpas.solve(instance, seed=seed, **options)
        assert (run.counts["queries"], run.counts["table_operations"]) == (
            model.queries,
            model.table_operations,
        )
        assert run.options["plan"] == model.plan


@pytest.mark.parametrize("problem", ["flowshop", "wu-release"])
def test_a_step_of_a_scan_that_finds_nothing_costs_the_modelled_queries(problem):
    instance, options = (
        qddpas.generate(problem, 8, seed=2, p_max=5, w_max=3),
        {"variant": "lean", "middle": 1},
    )
    model, optimum = (
        qddpas.estimate(instance, scan="linear", **options),
        qddpas.solve(instance, "pareto").objective,
    )
    runs = [qddpas.solve(instance, seed=seed, scan="linear", **options).counts for seed in range(4)]
    a_step = model.queries // model.plan["steps"]
    assert optimum > 0
    for counts in runs:
        assert optimum * a_step < counts["queries"] <= counts["searches"] * a_step <= model.queries
    bisected = qddpas.estimate(instance, **options).queries
    mean = statistics.fmean(
        qddpas.solve(instance, seed=seed, **options).counts["queries"] for seed in range(4)
    )
    assert bisected / 10 < mean <= bisected


def test_queries_agree_with_an_independent_model():
    found = [qddpas.estimate("wt", n, variant="lean", middle=4).queries for n in (24, 28)]
    assert found == pytest.approx([2.3e6, 1.3e7], rel=0.3)


@pytest.mark.parametrize(
    ("problem", "tuned", "lean"),
    [("wt", None, 99), ("flowshop", 221, 98), ("wu-release", 172, 116), ("wc-release", 179, 100)],
)
def test_crossovers_against_lean_dpas_agree_with_an_independent_model(problem, tuned, lean):
    pricing = checked_pricing(Computers.checked(), variant="lean")
    assert time_crossover_n(Typical.checked(problem), pricing, 10) == pytest.approx(lean, abs=5)
    better = qddpas.crossover(problem, variant="tuned", lead=10).better_rival
    assert (better and better["time_n"]) == pytest.approx(tuned, abs=5)


@pytest.mark.parametrize("variant", ["paper", "tuned"])
def test_an_estimate_says_when_lean_dpas_is_the_lean_baseline(variant):
    found, lean = (qddpas.estimate("wu-release", 40, variant=name) for name in (variant, "lean"))
    assert found.better_rival["log10_seconds"] == lean.log10_classical_seconds < found.log10_classical_seconds
    assert (lean.classical_operations, lean.better_rival) == (40 * 2**39, None)
    assert "A better classical baseline exists" in found.verdict and "than lean DPAS" in lean.verdict
    assert qddpas.estimate("wt", 40, variant=variant).better_rival is None
    assert qddpas.estimate("flowshop", 40, variant=variant, machines=4).better_rival is None


def test_lean_dpas_scans_three_machines_and_no_fewer():
    three, two = (qddpas.estimate("flowshop", 30, variant="lean", machines=count) for count in (3, 2))
    assert three.classical_operations == three.plan["steps"] * two.classical_operations == 13 * 30 * 2**29
    assert qddpas.curves("flowshop", 30)["lean dpas"] == math.log10(three.classical_operations)
    four = qddpas.estimate("flowshop", 30, variant="lean", machines=4)
    assert any("keeps the paper's decision recurrence" in note for note in four.assumptions["notes"])


def test_epsilon_shortens_the_scan_whatever_the_numbers():
    rounded = [
        qddpas.estimate("flowshop", 30, variant="lean", epsilon=0.5, p_max=top) for top in (10**6, 10**9)
    ]
    assert (
        rounded[0].queries
        == rounded[1].queries
        < qddpas.estimate("flowshop", 30, variant="lean", p_max=10**6).queries
    )


@pytest.mark.parametrize("problem", ["flowshop", "wu-release", "wc-release"])
def test_every_size_has_a_finite_estimate_with_the_floor_beneath_it(problem):
    for n in (*range(1, 14), 1000):
        lean, floor = (
            qddpas.estimate(problem, n, variant=name, p_max=1 + n % 2 * 99) for name in ("lean", "floor")
        )
        assert floor.log10_runtime_seconds <= lean.log10_runtime_seconds < 400
        assert json.dumps(lean.to_dict(), allow_nan=False)
