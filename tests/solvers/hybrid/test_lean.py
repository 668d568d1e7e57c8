"""The lean recurrences against brute force, in `dpas` and in whole runs of the hybrid."""

import itertools
import logging
import math
import random
import statistics

import pytest
from scipy.stats import binom

import qddpas
from problems.models import INFINITE
from problems.recurrences import recurrence_of
from problems.registry import PROBLEMS
from solvers.hybrid.marked_sets import marked_sets_for
from solvers.hybrid.plan import make_plan
from solvers.hybrid.simulator.counted_oracles import FallibleOracle
from solvers.hybrid.simulator.inner_success import InnerSuccess
from solvers.hybrid.tables import table_for
from solvers.run import Run
from tests.solvers.circuits.support import enumerating_solver, every_split
from tests.solvers.circuits.theory import Theory
from tests.solvers.hybrid.test_hybrid import timeless
from tests.support import (
    SHARED,
    enumerated_optimum,
    needs_shared,
    optimum_in_units,
    rough_instance,
    shared_cases,
)

CHANGED = ("flowshop", "wu-release", "wc-release")
WITH_LEAN_ONLY = (*CHANGED, "et", "lmax-release")


def lean(instance, solver="hybrid", **options):
    return qddpas.solve(instance, solver, variant="lean", **options)


@pytest.mark.parametrize("problem", CHANGED)
def test_dpas_equals_enumeration_with_zeros_ties_and_negative_due_dates(problem):
    for n, seed in itertools.product(range(1, 7), range(12)):
        instance = rough_instance(problem, n, seed, top=1 + seed % 4, machines=1 + seed % 3)
        result = lean(instance, "dpas")
        assert (result.status, result.objective) == ("optimal", enumerated_optimum(instance))
        assert result.counts["operations"] == recurrence_of(instance, True).dimensions.dpas_operations


@pytest.mark.parametrize("problem", [*CHANGED, "wc-deadline", "wc-prec", "tsp"])
def test_every_middle_table_and_scan_gives_the_brute_force_optimum(problem):
    for n in range(1, 10):
        instance = (
            qddpas.generate(problem, n + 1, seed=n)
            if problem == "tsp"
            else rough_instance(problem, n, n, top=2, machines=1 + n % 3)
        )
        optimum = qddpas.solve(instance, "brute-force").objective
        for middle, table, scan in (("auto", "built", "bisect"), (n // 4 or None, "on-demand", "linear")):
            result = lean(instance, middle=middle, table=table, scan=scan, failure=1e-6, seed=n)
            assert (result.objective, result.options["table"]) == (optimum, table), result.message


@pytest.mark.parametrize("due", [-5, 0, 10**9])
def test_due_dates_outside_the_horizon(due):
    jobs = [{"p": job % 3, "w": job, "r": job % 2, "d": due if job % 2 or due < 0 else 3} for job in range(6)]
    instance = qddpas.Instance("wu-release", jobs)
    optimum = enumerated_optimum(instance)
    assert lean(instance, "dpas").objective == lean(instance, failure=1e-6).objective == optimum


@pytest.mark.parametrize("problem", CHANGED)
def test_numbers_beyond_32_bits(problem):
    jobs = [dict(job) for job in rough_instance(problem, 6, 1).jobs]
    for index, job in enumerate(jobs):
        job |= {"w": 2**33 + index} if "w" in job else {"p": [time * 2**33 + index for time in job["p"]]}
    instance = qddpas.Instance(problem, jobs)
    optimum = enumerated_optimum(instance)
    assert lean(instance, "dpas").objective == lean(instance, failure=1e-6).objective == optimum


@pytest.fixture
def own_problem():
    @qddpas.define_problem("released", fields="p r d w", precedence=True)
    def cost(job, end):
        return None if end > job["d"] + 6 else job["w"] * max(0, end - job["d"]) ** 2 - 3

    yield cost
    del PROBLEMS["released"]


def test_a_plug_in_with_arcs_release_dates_and_forbidden_ends(own_problem):
    optima = set()
    for n, seed in itertools.product(range(1, 7), range(5)):
        rng = random.Random(seed)
        jobs = [{"id": str(at), **{key: rng.randint(0, 3) for key in "prdw"}} for at in range(n)]
        arcs = [pair for pair in itertools.combinations(map(str, range(n)), 2) if rng.random() < 0.25]
        instance, costs = qddpas.Instance("released", jobs, arcs), []
        for order in itertools.permutations(jobs):
            ids = [job["id"] for job in order]
            ends = list(
                itertools.accumulate(order, lambda end, job: max(end, job["r"]) + job["p"], initial=0)
            )
            each = list(map(own_problem, order, ends[1:]))
            if None not in each and all(ids.index(before) < ids.index(after) for before, after in arcs):
                costs.append(sum(each))
        optima.add(optimum := min(costs, default=None))
        result = lean(instance, failure=1e-6, table=("built", "on-demand")[seed % 2])
        assert (lean(instance, "dpas").objective, result.objective) == (optimum, optimum), result.message
        assert result.options["recurrence"] == "idle"
    assert None in optima and len(optima) > 10


@pytest.mark.slow
@needs_shared
def test_the_independently_solved_cases():
    cases = shared_cases()
    for jobs, optimum in ((10, 126), (20, 218)):
        cases.append((jobs, *qddpas.read(SHARED / "data" / "f3_csv" / f"problem_3m_{jobs}j.csv"), optimum))
    assert len(cases) == 85
    for seed, (name, instance, optimum) in enumerate(cases):
        found = lean(instance, "dpas", memory_limit="1GiB"), lean(instance, failure=1e-6, seed=seed)
        assert [result.objective for result in found] == [optimum] * 2, name


def test_more_than_three_machines_keep_the_decision_recurrence_and_say_so(caplog):
    instance = rough_instance("flowshop", 5, 1, top=2, machines=4)
    with caplog.at_level(logging.WARNING, "qddpas"):
        results = [lean(instance, "dpas"), lean(instance, failure=1e-6)]
    assert caplog.text.count("keeps the paper's decision recurrence") == 2
    assert {(one.options["recurrence"], one.objective) for one in results} == {
        ("decision", enumerated_optimum(instance))
    }
    assert results[0].counts == qddpas.solve(instance, "dpas").counts
    wide = qddpas.generate("flowshop", 6, seed=1, machines=5)
    result = lean(wide, "dpas")
    assert (result.objective, result.options["rows"]) == (enumerated_optimum(wide), "fronts")
    assert qddpas.solve(wide, "dpas").status == "too-large"


def test_the_approximation_stays_within_its_promise():
    for seed in range(4):
        instance = qddpas.generate("flowshop", 7, seed=seed + 1, p_max=10**6)
        result = lean(instance, epsilon=0.3, failure=1e-6)
        assert (result.status, result.options["recurrence"]) == ("approximate", "shop_clock")
        assert result.options["plan"]["steps"] < lean(instance).options["plan"]["steps"]
        assert 1 <= result.objective / enumerated_optimum(instance) <= 1.3


@pytest.mark.slow
@pytest.mark.parametrize("family", ["needle", "ties"])
@pytest.mark.parametrize("problem", [*CHANGED, "wt"])
def test_a_run_fails_no_more_often_than_promised(problem, family):
    instance = (
        qddpas.generate(problem, 6, "needle", 1, p_max=4, w_max=2)
        if family == "needle"
        else rough_instance(problem, 6, 5, top=2)
    )
    optimum, runs = enumerated_optimum(instance), 100
    for failure in (0.5, 0.05):
        results = [lean(instance, failure=failure, seed=seed) for seed in range(runs)]
        assert "error" not in {result.status for result in results}
        assert sum(result.objective != optimum for result in results) <= binom.ppf(0.999, runs, failure)


@pytest.mark.parametrize("problem", WITH_LEAN_ONLY)
def test_the_marked_splits_and_their_inner_success_are_the_exact_ones(problem):
    instance = qddpas.generate(problem, 6, seed=3, p_max=2, w_max=2)
    recurrence, objective = (
        recurrence_of(instance, True),
        optimum_in_units(instance) + 1,
    )
    top, whole = make_plan(recurrence.dimensions, variant="lean").top, recurrence.whole(objective)
    theory = Theory(recurrence, lambda search: search.rounds.each)
    threshold = objective + 1 if top.kind == "minimum" else INFINITE
    marked_sets = marked_sets_for(recurrence, Run())(recurrence, Run())
    marked_set, every = (
        marked_sets.of(whole, top.first, top.kind),
        every_split(recurrence, whole.jobs, top.first),
    )
    splits = [split for split in every if marked_set.is_marked(split, threshold)]
    assert splits == [split for split in every if recurrence.combine(whole, split, theory.solve) < threshold]
    expected = [theory.marking_chance(top, whole, split, threshold) for split in splits]
    assert 0.64 <= min(expected) < 0.9999
    mean = InnerSuccess(recurrence, marked_sets, Run()).mean(top, whole, marked_set, threshold)
    assert mean == pytest.approx(statistics.fmean(expected), abs=1e-12)


@pytest.mark.parametrize("problem", CHANGED)
def test_the_simulator_cannot_supply_the_answer(problem, monkeypatch):
    monkeypatch.setattr(FallibleOracle, "hit_chance", lambda self, threshold, iterations: 0)
    instance = qddpas.generate(problem, 14, "needle", 1, p_max=20)
    assert lean(instance, failure=0.1).objective != lean(instance, "dpas").objective


@pytest.mark.parametrize("problem", CHANGED)
def test_threads_and_tables_change_no_record(problem):
    instance = qddpas.generate(problem, 14, seed=1, p_max=3, w_max=2)
    built = lean(instance, failure=0.3, seed=7, threads=1, table="built")
    assert timeless(lean(instance, failure=0.3, seed=7, threads=2, table="on-demand")) == timeless(built)


@pytest.mark.parametrize(("n", "middle"), [(4, 1), (9, 1), (9, 2)])
@pytest.mark.parametrize("problem", [*CHANGED, "lmax-release"])
def test_each_tables_formula_equals_a_counter_with_every_build_of_the_scan(problem, n, middle):
    instance = rough_instance(problem, n, 1, top=2)
    recurrence, model = recurrence_of(instance, True), instance.model
    plan = make_plan(recurrence.dimensions, variant="lean", middle=middle)
    table, steps, times = table_for(recurrence, plan, Run()), plan.steps, model.horizon + 1
    table.prepare("built")
    for objective in range(steps):
        table.aim(objective)
    if problem == "flowshop":
        factors = (steps, times * (1 + sum(job[1] for job in model.p)), steps)
    elif problem == "wu-release":
        factors = (1, max(model.due) + 2 + sum(model.penalty), steps)
    elif problem == "lmax-release":
        factors = (steps, times * steps, steps)
    else:
        factors = [(max(model.release) + 1) * starts for starts in (1, times, 1)]
    pushes = [
        sum(i * math.comb(n, i) for i in range(size + 1))
        for size in (n // 2 - middle, middle, n - n // 2 - middle)
    ]
    assert table.operations == plan.table_operations == sum(map(int.__mul__, factors, pushes))


@pytest.mark.parametrize("problem", WITH_LEAN_ONLY)
def test_built_tables_equal_enumeration_on_all_that_a_search_can_ask(problem):
    instance = rough_instance(problem, 6, 3, top=2)
    recurrence, optimum = recurrence_of(instance, True), optimum_in_units(instance)
    plan, truth, read = (
        make_plan(recurrence.dimensions, variant="lean"),
        enumerating_solver(recurrence),
        set(),
    )
    table = table_for(recurrence, plan, Run())
    table.prepare("built")

    def ask(search, subproblem):
        for split in every_split(recurrence, subproblem.jobs, search.first):
            parts = zip(search.parts, search.places, strict=True)
            recurrence.combine(subproblem, split, lambda part, parts=parts: answer(*next(parts), part))

    def answer(search, place, part):
        if search:
            ask(search, part)
            return truth(part)
        only_fits = place == "last" and recurrence.scans_objective and truth(part) < INFINITE
        assert table.readers[place](part) == (0 if only_fits else truth(part)), (place, part)
        read.add(place)
        return truth(part)

    for objective in (max(0, optimum - 1), optimum, optimum + 2):
        table.aim(objective)
        ask(plan.top, recurrence.whole(objective))
    assert read == {"first", "middle", "last"}


def test_a_record_counts_the_builds_that_its_scan_made():
    instance = qddpas.generate("flowshop", 8, seed=1, p_max=5)
    result, plan = lean(instance), make_plan(recurrence_of(instance, True).dimensions, variant="lean")
    first, middle, last = (plan.operations_of(table, 1) for table in plan.tables)
    assert result.counts["searches"] < plan.steps
    assert result.counts["table_operations"] == middle + result.counts["searches"] * (first + last)


def test_dpas_takes_lean_alone_and_its_default_leaves_no_trace():
    instance = qddpas.generate("wt", 6)
    plain = qddpas.solve(instance, "dpas")
    assert qddpas.solve(instance, "dpas", variant="paper").id == plain.id != lean(instance, "dpas").id
    assert (plain.options, lean(instance, "dpas").requested) == ({}, {"variant": "lean"})
    with pytest.raises(qddpas.InputError, match="dpas takes --variant lean"):
        qddpas.solve(instance, "dpas", variant="tuned")
    with pytest.raises(qddpas.InputError, match="it is for hybrid and dpas"):
        lean(instance, "pruned")
