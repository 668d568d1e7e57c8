"""Every solver that takes a table of costs, against enumeration."""

import itertools
import random
from fractions import Fraction

import pytest

import qddpas
from problems.recurrences import Split, recurrence_of
from solvers.circuits.hit_rates import hit_rates
from solvers.hybrid.marked_sets import marked_sets_for
from solvers.hybrid.plan import make_plan
from solvers.hybrid.tables import table_for
from solvers.run import Run
from tests.support import SHARED, needs_shared

KINDS = pytest.mark.parametrize("kind", list(itertools.product((False, True), repeat=3)), ids=str)


def random_case(seed, n, releases, arcs, forbidden, top=3, costs=(-4, 9), unit=1):
    """An instance with a random table of costs, and its optimum by enumeration."""
    rng = random.Random(repr((seed, n, releases, arcs, forbidden)))
    jobs = [{"id": f"j{k}", "p": unit * rng.randint(0, top)} for k in range(n)]
    jobs = [job | {"r": unit * rng.randint(0, n)} for job in jobs] if releases else jobs
    ends, tables = (top + 1) * n + 1, {}
    for job in jobs:
        row = [unit * rng.randint(*costs) for _ in range(ends)]
        if releases:
            last = rng.randint(ends // 3, ends) if forbidden else ends
            row = [cost if end <= last else None for end, cost in enumerate(sorted(row))]
        elif forbidden:
            row = [None if rng.random() < 0.25 else cost for cost in row]
        tables[job["id"]] = row
    pairs = itertools.combinations(rng.sample(list(tables), n), 2) if arcs else ()
    pairs = [pair for pair in pairs if rng.random() < 0.25]

    def cost(job, end):
        return tables[job["id"]][int(end / unit)]

    def total(order):
        ids, end, costs = [job["id"] for job in order], 0, []
        for job in order:
            end = max(end, job.get("r", 0)) + job["p"]
            costs.append(cost(job, end))
        return None if None in costs or any(ids.index(a) > ids.index(b) for a, b in pairs) else sum(costs)

    qddpas.define_problem("table", ("p", "r")[: 1 + releases], precedence=arcs)(cost)
    totals = map(total, itertools.permutations(jobs)) if n < 9 else ()
    return qddpas.Instance("table", jobs, pairs), min((t for t in totals if t is not None), default=None)


def serving(releases, arcs):
    runs = [(name, {}) for name in ("dpas", "dichotomic", "pareto", "brute-force")]
    runs += [("ideals", {})] * (arcs and not releases) + [("inclusion-exclusion", {})] * (not arcs)
    plans = (
        {},
        {"levels": 3},
        {"variant": "tuned"},
        {"table": "built"},
        {"variant": "tuned", "table": "built"},
    )
    return runs + [("hybrid", {"failure": 1e-6, **plan}) for plan in plans]


def assert_gives(optimum, result):
    assert result.objective == (None if optimum is None else float(optimum)), (result.solver, result.message)
    assert result.status in (("infeasible",) if optimum is None else ("optimal", "probable"))


@pytest.mark.slow
@KINDS
def test_each_solver_gives_the_enumerated_optimum(kind):
    optima = []
    for seed in range(14):
        instance, optimum = random_case(seed, 1 + seed % 7, *kind, unit=Fraction(1, 4) if seed % 3 else 3)
        optima.append(optimum)
        for solver, options in serving(*kind[:2]):
            assert_gives(optimum, qddpas.solve(instance, solver, seed=seed, **options))
    assert len(set(optima)) > 6


@KINDS
def test_the_qiskit_backend_gives_it_too(kind):
    instance, optimum = random_case(1, 4, *kind, top=2, costs=(0, 1))
    assert_gives(optimum, qddpas.solve(instance, backend="qiskit", failure=1e-4))


def test_the_oracle_and_the_marked_set_keep_arcs_between_the_halves_under_release_dates():
    qddpas.define_problem("chain", ("p", "r"), precedence=True)(lambda job, end: 0)
    instance = qddpas.Instance("chain", [{"p": 1, "r": 0}] * 4, [(1, 2), (2, 3), (3, 4)])
    found = hit_rates(instance, shots=1, most_iterations=2)
    assert (found["marked"], found["domain"]) == (1, 6)
    assert [row["exact"] for row in found["rows"]] == pytest.approx([row["theory"] for row in found["rows"]])
    recurrence, run = recurrence_of(instance), Run()
    marked_set = marked_sets_for(recurrence, run)(recurrence, run).of(recurrence.whole(0), 2, "existence")
    assert marked_set.draw_marked(1 << 61, random.Random(0)) == Split(0b0011, (0,))
    read = table_for(recurrence, make_plan(recurrence.dimensions), run).read
    assert recurrence.combine(recurrence.whole(0), Split(0b1100, (0,)), read) == 1 << 61


@pytest.mark.parametrize(("arcs", "forbidden", "costs"), [(0, 0, 99), (1, 1, 99), (0, 1, 10**12)])
def test_the_tuned_kernels_agree_with_the_plain_labels(arcs, forbidden, costs):
    instance, _ = random_case(5, 16, False, bool(arcs), bool(forbidden), top=9, costs=(-5, costs))
    optimum = qddpas.solve(instance, "pareto").objective
    assert optimum is not None
    assert_gives(optimum, qddpas.solve(instance, "dpas"))
    for variant in ("paper", "tuned"):
        assert_gives(optimum, qddpas.solve(instance, variant=variant, table="built", failure=1e-6))


@pytest.mark.parametrize("solver", ["cp-sat", "didp"])
def test_a_solver_that_needs_structure_says_why(solver):
    result = qddpas.solve(random_case(0, 4, False, False, False)[0], solver)
    assert result.status == "unsupported"
    assert "cost" in result.message and "use dpas" in result.message


@needs_shared
def test_weighted_tardiness_as_a_plugin_gives_the_witi_optima():
    qddpas.define_problem("own-wt", like="wt")(lambda job, end: job["w"] * max(0, end - job["d"]))
    (file,) = (SHARED / "data").glob("**/witi*.txt")
    lines = file.read_text().splitlines()
    optima = [int(lines[at + 1]) for at, line in enumerate(lines) if line.startswith("opt")]
    instances = qddpas.read(file, "own-wt")
    assert len(optima) == 11
    assert [qddpas.solve(one, "dpas").objective for one in instances] == optima
    assert [qddpas.solve(one, variant="tuned", failure=1e-6).objective for one in instances] == optima


@pytest.mark.parametrize("problem", ["wt", "wc-release", "wu-release"])
def test_a_built_in_cost_as_a_plugin_has_the_same_typical_estimate(problem):
    qddpas.define_problem("own", like=problem)(qddpas.generate(problem, 1).definition.job_cost)
    own, built_in = (qddpas.estimate(name, 60) for name in ("own", problem))
    assert (own.assumptions["dimensions"], own.t_count) == (
        built_in.assumptions["dimensions"],
        built_in.t_count,
    )


def test_a_definition_that_is_run_again_replaces_the_old_one_in_estimates_too():
    def bits(power):
        qddpas.define_problem("power", like="wt")(lambda job, end: end**power)
        return qddpas.estimate("power", 20).assumptions["dimensions"]["costs"]

    assert (bits(1), bits(2)) == (20 * 1010 + 1, 20 * 1010**2 + 1)
