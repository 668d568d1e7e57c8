"""Fitted bases and the finding on pruning, on records whose growth is known."""

from dataclasses import replace

import pytest

from reports.data.late_growth import worst_family
from reports.sections.bases import fitted_bases
from reports.sections.findings import on_pruning
from reports.sections.paper_table import claims
from reports.sections.problem.growth import fits_table
from reports.sections.problem.overview import overview_chart
from tests.reports.support import hybrid_record, record, studied


def pruned(family, base, sizes=(20, 22, 24, 26), first=0.01, noise=1.02):
    source = {"family": family, "p_max": 100, "w_max": 10}
    return [
        record(n, "pruned", source=source, instance=f"{family}-{n}-{luck}", seconds=seconds * luck)
        for n in sizes
        for seconds in [first * base ** (n - sizes[0])]
        for luck in (1 / noise, 1, noise)
    ]


def test_small_runs_that_are_all_start_up_do_not_lower_the_base():
    study, _ = studied([*pruned("hard", 1, (8, 12, 16)), *pruned("hard", 2)])
    growth = study.pruning["hard"]
    assert growth.time.base == pytest.approx(2)
    assert 1.98 < growth.time.low < 2 < growth.time.high < 2.02
    assert (growth.fitted_from, growth.largest_n) == (20, 26)


def test_a_size_at_which_one_run_hit_a_limit_is_named_and_not_fitted():
    lucky, *unlucky = pruned("hard", 1, [28])
    stopped = [{**one, "status": "timeout", "objective": None} for one in unlucky]
    growth = studied([*pruned("hard", 2), lucky, *stopped])[0].pruning["hard"]
    assert growth.time.base == pytest.approx(2)
    assert (growth.largest_n, growth.stopped_at, growth.at_limit) == (26, 28, 2)


def test_the_worst_family_is_the_slowest_and_not_the_steepest():
    study, _ = studied([*pruned("hard", 2.2, first=1e-4), *pruned("partition", 1.9), *pruned("random", 1.1)])
    assert worst_family(study.pruning).family == "partition"
    assert "pruning on partition, measured" in overview_chart(study).plot.texts


def test_families_from_different_machines_say_so():
    elsewhere = [{**one, "machine": {"cpu": "B"}} for one in pruned("hard", 2)]
    study, _ = studied([*pruned("random", 1.1), *elsewhere])
    section = fitted_bases(study, [study])[0]
    assert {"random [M1]", "hard [M2]"} <= set(section.charts[0].plot.texts)
    assert [row[1] for row in section.tables[0].rows] == ["random [M1]", "hard [M2]"]


def test_the_hybrids_base_is_of_its_operations_and_never_of_its_simulators_time():
    study, _ = studied([hybrid_record(n, 3**n, 3**n, seconds=2.0**n) for n in (8, 10, 12)])
    (row,) = fitted_bases(study, [study])[0].tables[1].rows
    assert row[3:6] == ("8 to 12", None, "3.000")


@pytest.mark.parametrize(
    ("records", "answer"),
    [
        (
            [*pruned("random", 1.1), *pruned("partition", 2)],
            "On random instances, but not on our worst families.",
        ),
        ([*pruned("random", 1.9), *pruned("partition", 2)], "Not on every family."),
        ([*pruned("random", 1.1), *pruned("hard", 1.5)], "Yes, on what was run: hard, random."),
        ([*pruned("random", 1.1), *pruned("hard", 1.72, noise=2)], "These runs cannot tell."),
    ],
)
def test_the_finding_on_pruning_follows_the_intervals(records, answer):
    assert on_pruning([studied(records)[0]])[0].answer == answer


def test_a_problem_that_is_an_exception_to_the_finding_is_named():
    steep = studied(pruned("partition", 2))[0]
    gentle = replace(studied(pruned("partition", 1.6))[0], problem="wc-prec")
    assert (
        "none is clearly above 1.728 for wc-prec." in fitted_bases(steep, [steep, gentle])[0].paragraphs[-1]
    )
    assert "clearly above" not in fitted_bases(steep, [steep])[0].paragraphs[-1]


def test_families_that_do_not_aim_at_pruning_are_not_passed_off_as_the_worst_case():
    gentle = studied([*pruned("random", 1.1), *pruned("needle", 1.2)])[0]
    assert "1.10 a job on random instances, and no family that aims" in on_pruning([gentle])[0].detail
    steep = studied(pruned("partition", 2))[0]
    assert "by 2.00 a job on the problem's worst family" in on_pruning([gentle, steep])[0].detail


def test_a_polynomial_is_named_in_place_of_a_base_and_the_limits_are_counted():
    sizes = (50, 100, 150, 200)
    records = [{**one, "seconds": 1e-6 * one["n"] ** 2.8} for one in pruned("random", 1, sizes)]
    study, _ = studied([*records, {**pruned("random", 1, [300])[0], "status": "feasible"}])
    assert "grows as n^2.8 on random instances" in on_pruning([study])[0].detail
    assert "1 run hit a limit" in on_pruning([study])[0].detail
    (row,) = fitted_bases(study, [study])[0].tables[0].records
    assert (row["base of time"], row["runs at a limit"]) == ("polynomial, n^2.800", 1)


def test_every_table_gives_one_method_the_same_base():
    study, _ = studied([record(n, operations=n**3 * 2**n) for n in range(4, 25, 2)])
    cited = fitted_bases(study, [study])[0].tables[1].records[0]["base of operations"]
    assert fits_table(study).records[0]["base"] == cited
    assert claims([study]).tables[0].records[0]["DPAS base, runs"] == round(cited.numbers["base"], 3)
    assert cited.numbers["base"] == pytest.approx(2 * (24 / 18) ** (3 / 6), rel=1e-3)
