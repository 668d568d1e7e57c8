"""Figures that a report derives from its runs, on records whose right answer is known."""

import math

import numpy as np
import pytest

import qddpas
from reports.sections.audit.checks import failure_rates
from reports.sections.problem.crossover_map import map_chart
from reports.sections.problem.growth import bases
from reports.sections.problem.numbers import families_table
from reports.sections.problem.times import projected_times
from tests.reports.support import hybrid_record, record, studied


def test_without_their_known_factors_the_table_and_the_queries_have_the_papers_bases():
    def run(n):
        table = 40 * n * sum(size * math.comb(n, size) for size in range(n // 4 + 1))
        queries = math.isqrt(math.comb(n, n // 2) * math.comb(n // 2, n // 4))
        return hybrid_record(n, queries, table, dimensions={"times": 40 * n, "costs": 9000, "machines": 1})

    study, _ = studied([run(n) for n in (100, 120, 140, 160)])
    table, queries = (bases(study.counted, study, column)[1].base for column in ("log_table", "log_queries"))
    assert (table, queries) == pytest.approx((4 / 3**0.75, 2**0.75), abs=1e-3)


def test_the_hybrids_cost_is_its_table_and_its_queries():
    study, _ = studied([hybrid_record(queries=300, table=700)])
    assert study.counted["log_cost"].tolist() == [3]


@pytest.mark.parametrize(("objective", "misses"), [(109, 0), (111, 1)])
def test_an_approximation_fails_only_past_its_epsilon(objective, misses):
    options = {"epsilon": 0.1, "failure": 0.01, "backend": "counted"}
    runs = [record(objective=100), hybrid_record(status="approximate", objective=objective, options=options)]
    assert failure_rates(studied(runs)[0].runs).to_numpy().tolist() == [[1, misses]]


def test_a_family_is_shown_over_random():
    hard = record(
        solver="pruned",
        operations=5000,
        instance="hard",
        source={"family": "hard", "p_max": 100, "w_max": 10},
    )
    (row,) = families_table(studied([record(solver="pruned"), hard])[0]).records
    assert (row["family"], row["operations, over random"]) == ("hard", pytest.approx(5))


def test_a_runs_projected_times_are_those_of_its_estimate():
    instance = qddpas.generate("wt", 12, seed=1)
    study, _ = studied([qddpas.solve(instance, variant="lean", middle=2).to_dict()])
    found = qddpas.estimate(instance, variant="lean", middle=2)
    expected = [found.log10_quantum_seconds, found.log10_table_seconds]
    assert projected_times(study, study.counted).loc[12].tolist() == pytest.approx(expected, abs=0.02)


def test_the_maps_line_of_a_year_has_the_toffoli_that_crossover_asks_for():
    year = map_chart(studied([record()])[0], "lean").plot.axes.lines[-1]
    for cores in (10**3, 10**6):
        needed = qddpas.crossover("wt", variant="lean", lead=10, cores=cores).toffoli_needed["year"]
        assert np.interp(math.log10(cores), *year.get_data()[::-1]) == pytest.approx(
            needed["log10_toffoli_seconds"], abs=0.2
        )
