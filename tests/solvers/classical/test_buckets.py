"""`buckets` against enumeration and `dpas`, and its counters against the formulas of the estimates."""

import itertools
import logging

import pytest

import qddpas
from problems.plugins.loading import plugins_loaded
from problems.recurrences import recurrence_of
from solvers.classical.buckets.scheme import Scheme, fastest
from solvers.kernels.passes.blocked import LOW_JOBS
from tests.support import ADDITIVE, enumerated_optimum, rough_instance

SERVED = (*ADDITIVE, "wu-release", "flowshop")
PLUG_IN = """
import qddpas

@qddpas.define_problem("windows", fields="p d w", precedence=True)
def cost(job, end):
    return None if end == job["d"] + 1 else job["w"] * abs(end - job["d"]) - 2
"""
OWN_BUCKETS = """
import qddpas

@qddpas.define_solver("buckets")
def as_given(instance, seed):
    return list(instance.ids)
"""


def assert_solved(instance, pinned, optimum):
    result, sizes = qddpas.solve(instance, "buckets", pinned=pinned), recurrence_of(instance, True).dimensions
    assert (result.objective, result.status) == (optimum, "infeasible" if optimum is None else "optimal")
    scheme = Scheme(instance.n, pinned)
    assert result.counts["operations"] == sizes.kind.dpas_passes(sizes) * scheme.operations
    assert (result.counts["states"], result.options["pinned"]) == (scheme.words, pinned)


@pytest.mark.slow
@pytest.mark.parametrize("problem", SERVED)
def test_every_pinned_gives_the_enumerated_optimum_at_the_cost_of_its_formula(problem):
    optima = set()
    for n, seed in itertools.product(range(1, 8), range(4)):
        instance = rough_instance(problem, n, seed, top=2 + seed % 3, machines=3 - seed % 3)
        optima.add(optimum := enumerated_optimum(instance))
        for pinned in range(n // 2 + 1):
            assert_solved(instance, pinned, optimum)
    assert (None in optima) == (problem == "wc-deadline")


@pytest.mark.slow
@pytest.mark.parametrize("problem", SERVED)
def test_pinned_jobs_among_the_high_ones_and_the_low_ones(problem):
    for n, pinned, top in (
        (LOW_JOBS + 7, 0, 9),
        (LOW_JOBS + 6, 1, 9),
        (LOW_JOBS + 4, 3, 9),
        (LOW_JOBS + 4, 2, 10**12),
    ):
        instance = qddpas.generate(problem, n, seed=n, p_max=top)
        assert_solved(instance, pinned, qddpas.solve(instance, "pareto").objective)


@pytest.mark.parametrize(("n", "seed"), [(8, 57), (8, 91), (12, 39), (12, 102)])
def test_both_sides_of_a_cut_keep_to_one_clock(n, seed):
    """These cuts have slack, which only one of their sides may use."""
    instance = qddpas.generate("flowshop", n, seed=seed, p_max=9)
    assert_solved(instance, 0, qddpas.solve(instance, "pareto").objective)


def test_a_job_of_no_length_that_is_due_before_time_zero_is_late():
    jobs = [{"p": 0, "w": 5, "r": 0, "d": -3}, {"p": 0, "w": 2, "r": 0, "d": 0}]
    for pinned in (0, 1):
        assert_solved(qddpas.Instance("wu-release", jobs), pinned, 5)


def test_a_users_cost_with_arcs_and_forbidden_ends(tmp_path):
    (tmp_path / "mine.py").write_text(PLUG_IN)
    with plugins_loaded([tmp_path / "mine.py"]):
        for n in (3, 6, 8):
            jobs, arcs = rough_instance("wt", n, 1).jobs, rough_instance("wc-prec", n, 2).precedence
            instance = qddpas.Instance("windows", jobs, arcs)
            for pinned in range(n // 2 + 1):
                assert_solved(instance, pinned, qddpas.solve(instance, "brute-force").objective)


def test_the_formulas_give_an_independent_models_ratios():
    ratios = [
        (Scheme(30, pinned).operations / (30 * 2**29), 2**30 / Scheme(30, pinned).words)
        for pinned in (0, 2, 3, 4, 6, 8)
    ]
    expected = [(1, 2.4), (2.8, 7.4), (4.5, 19), (7.6, 44), (23, 197), (74, 785)]
    assert ratios == [pytest.approx(pair, rel=0.02) for pair in expected]


def test_the_busiest_worker_takes_the_pieces_that_are_left_over():
    scheme = Scheme(12, 2)
    for workers in range(1, 9):
        dealt_to_the_first = len(range(0, scheme.pieces, workers))
        assert scheme.time_on(workers) * scheme.pieces == dealt_to_the_first * scheme.operations


def test_auto_takes_the_fewest_operations_that_fit_and_keeps_workers_busy():
    instance = qddpas.generate("wt", 23, seed=1)
    shares = []
    roomy, tight = (
        qddpas.solve(instance, "buckets", memory_limit=limit, progress=shares.append)
        for limit in ("1GiB", "12MiB")
    )
    assert (roomy.options["pinned"], tight.options["pinned"], tight.objective) == (0, 2, roomy.objective)
    assert roomy.id == tight.id == qddpas.solve(instance, "buckets", pinned="auto").id
    assert len(set(shares)) > 100 and max(shares) == 1
    refused = qddpas.solve(instance, "buckets", pinned=1, memory_limit="12MiB")
    assert (refused.status, refused.message.endswith("--pinned 2 would fit")) == ("too-large", True)
    assert [fastest(30, lambda scheme: True, workers).pinned for workers in (1, 2, 6, 20)] == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("problem", "is_offered"), [("wt", True), ("wu-release", True), ("wc-release", False)]
)
def test_dpas_names_it_with_a_modelled_time_where_it_would_fit(problem, is_offered):
    result = qddpas.solve(qddpas.generate(problem, 32, seed=1), "dpas", memory_limit="1GiB", threads=2)
    assert result.status == "too-large"
    assert ("buckets would fit, in a modelled time of 1." in result.message) == is_offered


@pytest.mark.parametrize(
    ("solver", "options", "message"),
    [
        ("buckets", {"pinned": 4}, "with 7 jobs it runs from 0 to 3"),
        ("buckets", {"pinned": -1}, "at least 0"),
        ("buckets", {"pinned": "many"}, "whole number"),
        ("dpas", {"pinned": 1}, "it is for buckets"),
        ("dpas", {"scheduler": "tcp://127.0.0.1:1"}, "dpas runs on one machine"),
    ],
)
def test_bad_options_name_the_cause(solver, options, message):
    with pytest.raises(qddpas.InputError, match=message):
        qddpas.solve(qddpas.generate("wt", 7), solver, **options)


def test_a_plug_in_keeps_the_name_and_its_records_stay_apart(tmp_path, caplog):
    from reports.data.mixing import current_records
    from reports.data.runs import tidy

    (tmp_path / "mine.py").write_text(OWN_BUCKETS)
    instance = qddpas.generate("wt", 6, seed=1)
    with caplog.at_level(logging.WARNING, "qddpas"), plugins_loaded([tmp_path / "mine.py"]):
        own = qddpas.solve(instance, "buckets")
        assert "buckets" not in qddpas.solve(qddpas.generate("wt", 32), "dpas", memory_limit="1GiB").message
    assert "takes the place of qddpas's own 'buckets'" in caplog.text
    built_in = qddpas.solve(instance, "buckets")
    assert (own.status, own.sequence, built_in.status) == ("feasible", list(instance.ids), "optimal")
    kept, notes = current_records({"runs": [built_in.to_dict(), own.to_dict()]})
    assert (list(tidy(kept)["label"]), notes) == (["buckets", "buckets (plug-in)"], [])
