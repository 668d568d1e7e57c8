"""Fits, findings and checks, on records whose right answer is known."""

import pytest
from scipy.stats import binomtest

from reports.data.fits import growth_per_job, rate_interval
from reports.data.runs import tidy
from reports.sections.audit.comparison import comparison
from reports.sections.findings import on_exponent
from reports.sections.problem.growth import bases, fits_table
from tests.reports.support import hybrid_record, record, studied


def test_dividing_out_the_known_factor_leaves_exactly_two():
    study, _ = studied([record(n, operations=n * 2 ** (n - 1)) for n in range(8, 25, 2)])
    raw, divided = bases(study.counted, study, "log_cost")
    assert raw.base > 2.09
    assert divided.base == pytest.approx(2)
    assert growth_per_job(study.counted, "log_cost")[20] == pytest.approx(2 * 1.2**0.25)


def test_a_three_level_fit_leaves_out_the_size_that_has_no_third_level():
    records = [hybrid_record(n, 2**n * 1000, options={"levels": 3}) for n in (8, 12, 16)]
    assert fits_table(studied([hybrid_record(4, 1), *records])[0]).rows[1][2:5] == (
        "queries",
        "8 to 16",
        "2.000",
    )


def test_a_size_with_a_timeout_enters_no_fit_and_is_listed():
    records = [record(n, "pruned", 3**n) for n in (8, 9, 10)]
    records += [record(11, "pruned", 1), record(11, "pruned", 1, status="timeout", objective=None)]
    study, checked = studied(records)
    assert fits_table(study).rows[0][3:] == ("8 to 10", "3.000", None, 1)
    assert study.timed["n"].max() == 10
    assert [row[5] for row in checked.section.tables[-1].rows] == ["timeout"]


@pytest.mark.parametrize(("base", "answer"), [(1.728, "Yes, by n = 28."), (1.9, "Not by n = 28.")])
def test_the_finding_on_the_exponent_comes_from_the_runs(base, answer):
    study, _ = studied([hybrid_record(n, round(base**n), round(base**n)) for n in (20, 24, 28)])
    assert on_exponent(study).answer == answer


@pytest.mark.parametrize(
    ("other", "alarm"),
    [
        (record(solver="pruned"), None),
        (hybrid_record(status="approximate", objective=6, failure=0.5), None),
        (record(solver="pruned", objective=6), "SOLVERS DISAGREE"),
        (hybrid_record(objective=4), "SOLVERS DISAGREE"),
        (record(solver="pruned", status="infeasible", objective=None), "SOLVERS DISAGREE"),
        (record(solver="cp-sat", status="feasible", objective=9, bound=6), "SOLVERS DISAGREE"),
        (hybrid_record(objective=6), "more than its promise"),
        (record(solver="pruned", status="error", objective=None), "ended in an error"),
    ],
)
def test_alarms_ring_when_they_should(other, alarm):
    alarms = studied([record(), other])[1].alarms
    assert [alarm in text for text in alarms] == ([True] if alarm else [])


def test_the_summary_of_failures_never_pools_runs_with_different_promises():
    records = [record(), hybrid_record(), hybrid_record(), hybrid_record(failure=0.5, objective=6)]
    assert "at most 0.01, the hybrid failed in 0 of 2 runs" in studied(records)[1].section.paragraphs[0]


@pytest.mark.parametrize(("hits", "trials"), [(0, 10), (3, 200), (7, 7)])
def test_rate_intervals_are_wilsons(hits, trials):
    assert rate_interval(hits, trials) == pytest.approx(
        binomtest(hits, trials).proportion_ci(method="wilson"), abs=1e-4
    )


def test_a_comparison_pairs_runs_by_id():
    first = [record(n, objective=0) for n in (8, 9)]
    second = [{**first[0], "seconds": 1.0}, {**first[1], "seconds": 4.0, "objective": 1}, record(10)]
    (row,) = comparison(tidy({"a": first, "b": second}), ["a", "b"], []).tables[0].rows
    assert row[3:7] == (2, 1, pytest.approx(4), 1)
