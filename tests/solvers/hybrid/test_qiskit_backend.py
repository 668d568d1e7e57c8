"""The Qiskit backend against the counted backend's formula, and against enumeration."""

import json
import re

import numpy as np
import pytest
from scipy.stats import binomtest, ks_2samp

from generators.registry import generate
from harness.solving import solve
from problems.instance import Instance
from problems.models import INFINITE
from problems.recurrences import recurrence_of
from solvers.circuits.backend import QiskitBackend
from solvers.circuits.blocks.arithmetic import Add
from solvers.circuits.blocks.logic import PhaseFlip
from solvers.circuits.hit_rates import hit_rates
from solvers.circuits.limits import require_within_limits
from solvers.hybrid.algorithm import Hybrid
from solvers.hybrid.plan import make_plan
from solvers.hybrid.simulator.counted import CountedBackend
from solvers.hybrid.simulator.counted_oracles import hit_probability
from solvers.hybrid.tables import table_for
from solvers.run import Run
from tests.solvers.circuits.support import enumerating_solver, remove_calls
from tests.support import ADDITIVE, ALL_PROBLEMS, enumerated_optimum, rough_instance

pytestmark = pytest.mark.filterwarnings("error::DeprecationWarning")


def parts_of(instance, backend, oracle="compiled"):
    recurrence, run = recurrence_of(instance), Run(options={"oracle": oracle})
    plan = make_plan(recurrence.dimensions)
    table = table_for(recurrence, plan, run)
    return recurrence, plan, table, backend(recurrence, plan, table, run)


def assert_follows_the_formula(instance, mode, thresholds_of, iterations):
    """Item by item: uniform among the marked on a hit, and among the others on a miss. Returns each M."""
    recurrence, plan, _, backend = parts_of(instance, QiskitBackend, mode)
    whole, exact = recurrence.whole(enumerated_optimum(instance)), enumerating_solver(recurrence)
    oracle = backend.oracle(plan.top, whole)
    splits = map(oracle.circuits.split_at, oracle.circuits.indices.tolist())
    values = np.array([recurrence.combine(whole, split, exact) for split in splits])
    counts = []
    for threshold in thresholds_of(values):
        is_marked = values < threshold
        counts.append(marked := int(is_marked.sum()))
        assert oracle.nothing_marked(threshold) == (marked == 0)
        for count in iterations:
            hit = hit_probability(marked, len(values), count)
            expected = np.where(is_marked, hit / max(1, marked), (1 - hit) / max(1, len(values) - marked))
            assert np.abs(oracle.probabilities(threshold, count) - expected).sum() < 1e-9
    return counts


def test_aer_follows_the_formula_with_ties_with_none_marked_and_with_all():
    instance = generate("wt", 6, seed=1, p_max=3, w_max=2)
    counts = assert_follows_the_formula(
        instance, "compiled", lambda values: [*np.unique(values).tolist(), INFINITE], (3, 0, 1, 7, 2)
    )
    assert counts[0] == 0 and counts[-1] == 20 and max(np.diff(counts)) > 1


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["compiled", "gates"])
@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_each_problem_follows_the_formula(problem, mode):
    instance = generate(problem, 5 if problem in ADDITIVE else 3, seed=2, p_max=2, w_max=2)
    (marked,) = assert_follows_the_formula(instance, mode, lambda values: [int(values.min()) + 1], [2])
    assert marked > 0


def test_an_oracle_that_leaves_out_an_addition_misses_the_formula(monkeypatch):
    remove_calls(monkeypatch, lambda level: True, Add)
    with pytest.raises(AssertionError):
        assert_follows_the_formula(
            generate("wc-deadline", 5), "compiled", lambda values: [values.min() + 1], [1]
        )


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_it_solves_every_problem(problem):
    for seed, n in enumerate((1, 2, 3, 7) if problem in ADDITIVE else (1, 2, 3, 4)):
        instance = rough_instance(problem, n, seed, top=2, machines=(3, 1, 3, 2)[seed])
        result = solve(instance, backend="qiskit", seed=seed)
        assert result.objective == enumerated_optimum(instance), result.message
        assert (result.counts["circuits"] > 0) == (n > 1)


@pytest.mark.parametrize(
    "options", [{"levels": 3}, {"budget": "proven", "failure": 0.3}, {"table": "on-demand"}], ids=str
)
def test_it_takes_the_hybrids_options(options):
    instance = generate("wt", 6, seed=3)
    assert solve(instance, backend="qiskit", **options).objective == enumerated_optimum(instance)


def test_a_seed_fixes_the_record_and_gates_gives_the_same_one():
    instance = generate("wc-prec", 3, seed=1, p_max=3, w_max=2)

    def record(seed, oracle):
        result = solve(instance, backend="qiskit", oracle=oracle, seed=seed, failure=0.1)
        assert "level by level" in result.options["nesting"]
        return result.sequence, {key: value for key, value in result.counts.items() if "seconds" not in key}

    sequence, counts = record(1, "compiled")
    assert record(1, "gates") == (sequence, counts) != record(2, "compiled")
    assert (
        counts["gates"] > counts["toffoli"] > 0 and counts["gates"] > counts["depth"] > counts["width"] > 20
    )


def queries_to_optimum(backend, seeds):
    """For each seed: the outer queries until the optimum was held, or all of them if it never was."""
    instance = generate("wt", 7, seed=4)
    parts, optimum = parts_of(instance, backend), enumerated_optimum(instance)
    run, counts = Run(), []
    # One oracle for each subproblem serves every seed.
    oracles, make_oracle = {}, parts[-1].oracle
    parts[-1].oracle = lambda *key: oracles.get(key) or oracles.setdefault(key, make_oracle(*key))
    for run.seed in seeds:
        hybrid = Hybrid(*parts, run)
        hybrid.best_order()
        counts.append(hybrid.outer_queries_to_optimum if hybrid.cost == optimum else hybrid.outer_queries)
    return counts


@pytest.fixture(scope="module")
def counted_queries():
    return queries_to_optimum(CountedBackend, range(1000, 1300))


@pytest.mark.slow
def test_the_backends_query_counts_are_alike(counted_queries):
    assert ks_2samp(counted_queries, queries_to_optimum(QiskitBackend, range(150))).pvalue > 0.01


@pytest.mark.slow
def test_the_query_counts_differ_once_the_outer_oracle_is_broken(counted_queries, monkeypatch):
    remove_calls(monkeypatch, lambda level: level.size == 7, PhaseFlip)
    assert ks_2samp(counted_queries, queries_to_optimum(QiskitBackend, range(50))).pvalue < 1e-4


@pytest.mark.parametrize("problem", ["wt", "wu-release"])
def test_hit_rates_set_the_backends_side_by_side(problem):
    rates = hit_rates(
        generate(problem, 6 if problem == "wt" else 4, p_max=9), 1, shots=200, most_iterations=4
    )
    assert json.loads(json.dumps(rates)) == rates and 0 < rates["marked"] < rates["domain"]
    assert [row["iterations"] for row in rates["rows"]] == [0, 1, 2, 3, 4]
    for row in rates["rows"]:
        assert row["exact"] == pytest.approx(row["theory"], abs=1e-9)
        for hits in (row["qiskit_hits"], row["counted_hits"]):
            assert binomtest(hits, 200, row["theory"]).pvalue > 1e-4


@pytest.mark.parametrize(
    ("problem", "oracle"), [("wt", "compiled"), ("wt", "gates"), ("flowshop", "compiled")]
)
def test_a_refusal_names_the_largest_size_that_is_admitted(problem, oracle):
    instance = generate(problem, 30, p_max=3)
    result = solve(instance, backend="qiskit", oracle=oracle)
    assert result.status == "too-large"
    fitting = int(re.search(r"n = (\d+) would fit", result.message)[1])
    smaller, larger = (Instance(problem, instance.to_dict()["jobs"][:n]) for n in (fitting, fitting + 1))
    require_within_limits(recurrence_of(smaller), oracle, Run())
    assert solve(larger, backend="qiskit", oracle=oracle).status == "too-large"


def test_it_honours_the_limits():
    instance = generate("wt", 16)
    assert solve(instance, backend="qiskit", time_limit=0.2).status == "timeout"
    refused = solve(instance, backend="qiskit", memory_limit="100MiB")
    assert refused.status == "too-large" and "would fit" in refused.message
