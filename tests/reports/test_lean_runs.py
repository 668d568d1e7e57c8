"""Runs of the lean variant and of buckets, which must never be pooled with the others."""

import math

import pytest

from reports.sections.buckets import buckets
from reports.sections.exponent import exponent
from reports.sections.low_memory import low_memory
from reports.sections.problem.growth import bases, fits_table
from reports.sections.steps import steps
from solvers.classical.buckets.scheme import OPERATION_SECONDS
from tests.reports.support import hybrid_record, record, studied

LEAN = {"variant": "lean"}


@pytest.fixture(scope="module")
def study():
    records = []
    for n in (8, 12, 16):
        shared = {"problem": "wu-release", "digest": str(n)}
        records += [
            record(n, operations=3**n, **shared),
            record(n, operations=2**n, requested=LEAN, options={"recurrence": "late_clock"}, **shared),
            record(n, "inclusion-exclusion", **shared),
        ]
        for variant, base in (("paper", 6), ("tuned", 5), ("lean", 4)):
            options = {"levels": 2, "variant": variant}
            records.append(hybrid_record(n, base**n, base**n, requested=options, options=options, **shared))
    return studied(records, "wu-release")[0]


def test_each_variant_has_its_own_fit_and_its_own_dpas(study):
    fits = {row[1]: row[4] for row in fits_table(study).rows}
    assert [fits["dpas"], fits["dpas (variant lean)"]] == ["3.000", "2.000"]
    assert [(row[1], *row[5:7]) for row in exponent([study]).tables[0].rows] == [
        ("paper", "6.00", "3.00"),
        ("tuned", "5.00", "3.00"),
        ("lean", "4.00", "2.00"),
    ]


def test_a_simulated_gain_is_over_the_variant_before_and_over_its_own_dpas(study):
    tuned, lean = ([float(cell) for cell in row[3:]] for row in steps([study]).tables[1].rows)
    assert tuned == pytest.approx([16, 1.2**16, 16, 0.6**16 / 2], rel=0.01)
    assert lean == pytest.approx([16, 1.25**16, 16, 0.5**16 / 2], rel=0.01)


def test_the_two_recurrences_of_dpas_look_different():
    counts = {"operations": 9, "states": 9}
    records = [record(counts=counts, requested=given) for given in ({}, LEAN)]
    time = low_memory([studied([*records, record(8, "inclusion-exclusion", counts=counts)])[0]])[0].charts[0]
    assert [line.get_fillstyle() for line in time.plot.axes.lines[:2]] == ["full", "none"]


def test_no_factor_of_the_papers_is_divided_out_of_a_problem_beyond_it():
    records = [record(n, operations=2**n, problem="et", options={"recurrence": "idle"}) for n in (4, 8, 12)]
    study = studied(records, "et")[0]
    raw, divided = bases(study.counted, study, "log_cost")
    assert (raw.base, divided) == (pytest.approx(2), None)


def bucket_record(pinned, **changes):
    options = {"pinned": pinned}
    counts = {"operations": 7, "states": 5, "passes": 3}
    return record(10, "buckets", counts=counts, options=options, requested=options, **changes)


def test_buckets_is_measured_beside_its_formulas_and_a_run_that_was_cut_short_is_left_out():
    records = [bucket_record(0), bucket_record(2, peak_bytes=2**21), bucket_record(3, status="timeout")]
    (section,) = buckets([studied(records)[0]])
    none, two = section.tables[0].rows
    assert none[3:8] == (0, "7", f"{3 * 10 * 2**9:,}", "5", str(2 * 252 + 210))
    operations = 3 * math.comb(4, 2) * 8 * 2**8
    assert two[5:9] == (f"{operations:,}", "5", str(2**6 + 70 + 56), 0.5)
    assert two[9:] == (pytest.approx(operations * OPERATION_SECONDS / 2), "2.0 MiB")
    measured, formula = section.charts[0].plot.axes.lines
    assert list(10 ** measured.get_ydata()) == pytest.approx([0.5, 0.5])
    assert list(10 ** formula.get_ydata()) == pytest.approx([none[9], two[9]])


def test_a_plug_in_named_buckets_is_not_held_to_those_formulas():
    own = bucket_record(1, plugins={"solver": {"function": "mine", "fingerprint": "1"}})
    assert buckets([studied([own])[0]]) == []
