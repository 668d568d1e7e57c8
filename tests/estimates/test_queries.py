"""The query model against runs, against an independent model, and against the paper's limits."""

import math
import statistics

import pytest

from estimates.curves import curves
from estimates.estimate import estimate
from estimates.inputs.workload import Typical
from generators.registry import generate
from harness.solving import solve
from solvers.hybrid.plan import make_plan
from tests.support import ADDITIVE, ALL_PROBLEMS, COMPOSED


# A run's queries depend on its plan alone, and the three problems have the same searches.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "n", "levels"),
    [
        *((problem, 8, 2) for problem in ADDITIVE),
        ("wt", 11, 2),
        ("wc-deadline", 12, 3),
        ("wc-prec", 12, 3),
        ("wc-deadline", 16, 2),
        ("wc-prec", 20, 2),
        ("wt", 24, 2),
    ],
)
def test_modelled_queries_are_the_mean_of_counted_runs(problem, n, levels):
    instance = generate(problem, n, seed=1)
    runs = [
        solve(instance, seed=seed, levels=levels, table="on-demand") for seed in range(8 if n > 20 else 24)
    ]
    queries, model = [run.counts["queries"] for run in runs], estimate(instance, levels=levels)
    assert abs(statistics.fmean(queries) - model.queries) <= 4 * statistics.stdev(queries) / math.sqrt(
        len(runs)
    )
    assert model.plan == runs[0].options["plan"]
    for key in ("queries_ideal", "table_entries", "table_operations"):
        assert getattr(model, key) == runs[0].counts[key]


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"levels": 3}, {"scan": "linear"}, {"budget": "proven"}])
@pytest.mark.parametrize("problem", [*COMPOSED, "flowshop"])
def test_the_model_of_a_scan_bounds_its_runs_and_says_what_it_assumes(problem, options):
    instance, options = generate(problem, 8, seed=1, p_max=5, w_max=3), {"levels": 2, **options}
    queries, model = (
        [solve(instance, seed=seed, **options).counts["queries"] for seed in range(4)],
        estimate(instance, **options),
    )
    assert max(queries) <= model.queries_at_most
    assert model.queries / 30 < statistics.fmean(queries) <= model.queries
    assert "pay their whole budget" in model.assumptions["notes"][0]


@pytest.mark.parametrize(
    ("n", "ideal", "queries", "table", "dpas"),
    [
        (16, 949, 1.5e6, 7.4e6, 5.2e5),
        (24, 5.0e4, 9.1e7, 1.3e9, 2.0e8),
        (64, 3.3e13, 1.1e17, 3.6e19, 5.9e20),
        (128, 6.6e27, 3.5e31, 4.4e35, 2.2e40),
    ],
)
def test_it_agrees_with_an_independent_rough_model(n, ideal, queries, table, dpas):
    found = estimate("wt", n, levels=2)
    assert (found.queries_ideal, found.table_operations, found.classical_operations) == pytest.approx(
        (ideal, table, dpas), rel=0.05
    )
    assert queries / 3 < found.queries < queries * 3


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_the_papers_bases_come_out_of_the_counts(problem):
    def log_counts(n):
        sizes = Typical.checked(problem).sizes(n).dimensions
        two, three = make_plan(sizes, 2), make_plan(sizes, 3)
        # Each search has √boundary states more queries, and the table a row for each start.
        boundaries, rows = (sizes.boundaries, sizes.starts * sizes.row) if sizes.scans_objective else (1, 1)
        total = three.queries // math.isqrt(boundaries**3) + three.table_operations // rows
        return map(math.log, (two.queries // boundaries, two.table_operations // rows, total))

    growth = [
        math.exp((late - early) / 100) for early, late in zip(log_counts(900), log_counts(1000), strict=True)
    ]
    assert growth == pytest.approx([1.682, 1.755, 1.728], abs=0.01)


def test_the_approximation_scheme_costs_less_and_ignores_the_size_of_the_numbers():
    rounded = [estimate("flowshop", 30, epsilon=0.5, p_max=top).queries for top in (10**6, 10**9)]
    assert rounded[0] == rounded[1] < estimate("flowshop", 30, epsilon=0.1, p_max=10**6).queries
    instance = generate("flowshop", 8, seed=1, p_max=10**6)
    assert estimate(instance, epsilon=0.5, levels=2).plan == solve(instance, epsilon=0.5).options["plan"]


def test_reference_curves_follow_their_formulas():
    found = {name: 10**value for name, value in curves("wt", 4, p_max=1).items()}
    assert found["dpas"] == pytest.approx(32)
    assert found["Table 1: paper's claim"] == pytest.approx(4 * 1.728**4)
    assert found["Remark 2.10: a search in each DPAS state"] == pytest.approx(4 + 6 * 2**0.5 + 4 * 3**0.5 + 2)
    assert found["Remark 2.11: searches all the way down"] == pytest.approx(12**0.5)
    large = curves("wt", 200)
    assert (
        large["Remark 2.11: searches all the way down"]
        < large["dpas"]
        < large["Remark 2.11, with nested constants"]
    )
    assert {"Hall's scheme", "Table 1: Shang et al."} <= curves("flowshop", 50, epsilon=0.1).keys()
