"""The verdict, the crossover's range and the steps, against the functions that users call."""

import math

import pytest

import qddpas
from reports.sections.crossover import range_chart
from reports.sections.findings import on_crossover, on_verdict
from reports.sections.steps import SHOWN_N, steps_chart
from reports.sections.verdict import verdict
from tests.reports.support import record, studied


@pytest.fixture(scope="module")
def study():
    return studied([record()])[0]


def lines_of(chart):
    """Each labelled line's y by its x."""
    figure = chart.plot.finished()
    labels = [text.get_text() for text in figure.legends[0].texts]
    return {label: dict(line.get_xydata()) for label, line in zip(labels, figure.axes[0].lines, strict=True)}


@pytest.mark.slow
def test_the_verdicts_sentence_figure_and_table_are_those_of_the_command(study):
    usual, finding = qddpas.verdict("wt"), on_verdict(study)
    assert finding.answer == usual.answer
    lines, rows = lines_of(finding.chart), verdict(study, [study]).tables[1].rows
    pairs = [f"{one['classical_n']}, {one['hybrid_n']}" for one in usual.budgets]
    assert [cell for row in rows for cell in row[1:4]] == pairs
    long = qddpas.verdict("wt", ram="1TB", within="100y")
    assert lines["classical, in a century"][12] == long.classical_n
    assert lines["lean hybrid, in a century"][12] == long.hybrid_n
    assert lines["lean hybrid, in a year"][15] == usual.hybrid_n
    assert math.log10(float(rows[0][4])) == pytest.approx(long.log10_speedup_needed, abs=0.03)


def test_the_range_runs_from_the_fastest_hardware_to_the_slowest_against_the_most_cores(study):
    least, most = (
        qddpas.crossover("wt", variant="lean", lead=10, hardware=hardware, cores=cores).time_n
        for hardware, cores in (("fast-memory", 8), ("trapped-ion-1e-3", 10**6))
    )
    assert f"from n = {least}–{most}," in on_crossover(study).answer
    assert lines_of(range_chart(study))["trapped-ion-1e-3"][6] == most


def test_each_step_stands_beside_dpas_on_its_own_recurrence():
    axes = steps_chart([studied([record(problem="wu-release")], "wu-release")[0]]).plot.axes
    variants = ("paper", "tuned", "lean", "floor")
    estimates = [qddpas.estimate("wu-release", SHOWN_N, variant=name) for name in variants]
    assert list(axes.lines[0].get_ydata()) == [one.log10_runtime_seconds for one in estimates]
    baselines = [bar[0, 1] for bar in axes.collections[0].get_segments()]
    assert baselines == [one.log10_classical_seconds for one in estimates]
    assert baselines[0] == baselines[1] > baselines[2] == baselines[3]
