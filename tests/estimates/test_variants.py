"""The variants' estimates, and the questions that users ask of them."""

import json
import math
import statistics

import pytest

from estimates.estimate import estimate
from estimates.inputs.workload import Typical
from estimates.other_baselines import IDEALS_OPERATION_SECONDS, expected_closed_sets
from estimates.search.planning import MODELLED_VARIANTS
from generators.registry import generate
from harness.solving import solve
from problems.support.errors import InputError
from solvers.hybrid.plan import make_plan
from tests.support import ADDITIVE, ALL_PROBLEMS


@pytest.mark.parametrize(
    ("n", "middle", "queries", "table"),
    [(16, 1, 4.4e4, 3.3e5), (24, 3, 3.4e6, 5.0e7), (28, 4, 2.9e7, 5.9e8), (64, 13, 3.3e15, 1.2e18)],
)
def test_tuned_counts_agree_with_an_independent_model(n, middle, queries, table):
    assert make_plan(Typical.checked("wt").sizes(n).dimensions, variant="tuned").middle == middle
    found = estimate("wt", n, variant="tuned", middle=middle)
    assert (found.queries, found.table_operations) == pytest.approx((queries, table), rel=0.15)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "n", "middle"),
    [*((problem, *size) for problem in ADDITIVE for size in ((9, 2), (16, 1))), ("wt", 20, 3)],
)
def test_modelled_tuned_queries_are_the_mean_of_counted_runs(problem, n, middle):
    instance, options = generate(problem, n, seed=1), {"variant": "tuned", "middle": middle}
    runs, model = [solve(instance, seed=seed, **options) for seed in range(24)], estimate(instance, **options)
    queries = [run.counts["queries"] for run in runs]
    assert abs(statistics.fmean(queries) - model.queries) <= 4 * statistics.stdev(queries) / math.sqrt(
        len(runs)
    )
    assert (model.plan, model.table_operations) == (
        runs[0].options["plan"],
        runs[0].counts["table_operations"],
    )


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_the_oracle_stays_lean(problem):
    paper, tuned = estimate(problem, 64), estimate(problem, 64, variant="tuned", middle=13)
    for found in (paper, tuned):
        assert found.t_count / found.queries <= (3_200 if problem == "wt" else 5_000)
    assert problem != "wt" or tuned.logical_qubits <= 5_000


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_tuning_gains_and_the_floor_bounds_it(problem):
    for n in (3, 20, 100, 400):
        paper, tuned, lean, floor = (estimate(problem, n, variant=name) for name in MODELLED_VARIANTS)
        assert tuned.log10_runtime_seconds <= paper.log10_runtime_seconds
        assert floor.log10_runtime_seconds <= lean.log10_runtime_seconds
        assert (
            n < 20 or floor.log10_runtime_seconds < lean.log10_runtime_seconds < tuned.log10_runtime_seconds
        )
        assert floor.log10_classical_seconds == lean.log10_classical_seconds
        assert (floor.variant, floor.plan["variant"], tuned.plan["variant"]) == ("floor", "floor", "tuned")


def test_the_floor_is_one_addition_and_one_comparison_a_query():
    found = estimate("wt", 64, "qrom", variant="floor", middle=13)
    bits = (found.assumptions["dimensions"]["costs"] - 1).bit_length()
    assert found.queries == round(math.sqrt(math.comb(64, 32) * math.comb(32, 13)))
    assert (found.toffoli, found.log10_qram_read_seconds) == (found.queries * (2 * bits - 1), None)
    assert (found.memory, "any memory model" in found.assumptions["notes"][-1]) == ("ideal", True)


def test_quantum_machines_gain_a_square_root_and_cores_gain_in_full():
    one, many = (
        estimate("wt", 80, variant="tuned", middle=10, qpus=each, cores=each) for each in (1, 10_000)
    )
    # Together they do more work, which takes a slightly larger code distance.
    assert one.log10_quantum_seconds - many.log10_quantum_seconds == pytest.approx(2, abs=0.05)
    assert one.log10_classical_seconds - many.log10_classical_seconds == pytest.approx(4)
    assert (many.queries, many.logical_qubits) == (100 * one.queries, one.logical_qubits)
    assert many.physical_qubits > 10_000 * one.physical_qubits
    assert estimate("wt", 4, qpus=10**9).queries == estimate("wt", 4, qpus=math.comb(4, 2)).queries


def test_the_qram_has_an_error_budget_and_a_size_beside_dpass_memory():
    found = estimate("wt", 64, variant="tuned", middle=13)
    # A query reads the pattern, four half masks and two entries, and undoes each read.
    assert found.qram_reads == pytest.approx(14 * found.queries, rel=0.01)
    assert found.qram_reads * 10**found.log10_qram_error == pytest.approx(0.01 / 6)
    assert found.classical_bits == 2**64 * ((found.assumptions["dimensions"]["costs"] - 1).bit_length() + 1)


def test_each_table_has_its_own_rate_unless_one_is_given():
    found = estimate("wt", 20, variant="tuned", middle=3, cores=1)
    ends, middle = (sum(size * math.comb(20, size) for size in range(top + 1)) for top in (7, 3))
    rates, starts = found.assumptions["table_operation_seconds"], found.assumptions["dimensions"]["times"]
    seconds = ends * (rates["first"] + rates["last"]) + middle * starts * rates["middle"]
    assert 10**found.log10_table_seconds == pytest.approx(seconds)
    given = estimate("wt", 20, variant="tuned", middle=3, cores=1, operation_seconds=2.0)
    assert 10**given.log10_table_seconds == pytest.approx(2 * given.table_operations)


def test_the_expected_closed_sets_are_the_mean_over_random_instances():
    counted = [solve(generate("wc-prec", 14, seed=seed), "ideals").counts["states"] for seed in range(1, 401)]
    error = statistics.stdev(counted) / math.sqrt(len(counted))
    modelled = estimate("wc-prec", 14).rival
    # The measured rate is for trying one job on one set.
    timed_sets = 10 ** modelled["log10_seconds"] / IDEALS_OPERATION_SECONDS / 14
    for sets in (modelled["closed_sets"], timed_sets):
        assert sets == pytest.approx(statistics.fmean(counted), abs=4 * error)
    assert (expected_closed_sets(30, 0), expected_closed_sets(30, 1)) == (2**30, 31)
    assert "only in the worst case" in estimate("wc-prec", 168).verdict
    assert estimate("wt", 14).rival is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"variant": "flor"}, "did you mean 'floor'"),
        ({"variant": "floor", "levels": 3}, "two levels"),
        ({"variant": "tuned", "middle": 6}, "runs from 1 to 5"),
        ({"qpus": 0}, "qpus"),
    ],
)
def test_bad_options_name_the_cause(options, message):
    with pytest.raises(InputError, match=message):
        estimate("wt", 20, **options)


@pytest.mark.slow
@pytest.mark.parametrize("command", ["estimate -n 30", "crossover --lead 10"])
def test_people_get_a_column_for_each_variant_and_programs_get_the_papers(command, run):
    def variants(*flags):
        lines = run(command, "--problem", "wc-prec", *flags).out.splitlines()
        assert " ".join(lines).count("only in the worst case") == 1
        return next(line.split()[1:] for line in lines if line.startswith("variant"))

    assert variants("--details") == [*variants(), "floor"] == ["paper", "tuned", "lean", "floor"]
    assert (variants("--variant", "floor"), variants("--levels", 3)) == (["floor"], ["paper"])
    assert json.loads(run(command, "--problem", "wc-prec", "--json").out)["variant"] == "paper"
