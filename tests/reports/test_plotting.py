"""Axes that hold both the exhaustive solvers and those that reach hundreds of jobs."""

import pytest

from reports.sections.problem.times import time_chart
from tests.reports.support import record, studied


def axes_reaching(largest):
    return time_chart(studied([record(n, "pruned") for n in (4, 16, 28, largest)])[0]).plot.finished().axes[0]


def share_of_width(axes, n):
    return (axes.transData + axes.transAxes.inverted()).transform((n, 0))[0]


@pytest.mark.parametrize("largest", [100, 200, 1000])
def test_a_long_series_leaves_room_for_the_short_ones_and_the_axis_says_how(largest):
    axes = axes_reaching(largest)
    assert share_of_width(axes, 28) > 0.3
    assert 0 < share_of_width(axes, 4) < share_of_width(axes, largest) < 1
    assert axes.get_xlabel() == "jobs, n (logarithmic past 32)"


def test_a_short_range_stays_linear():
    axes = axes_reaching(64)
    assert (axes.get_xscale(), axes.get_xlabel()) == ("linear", "jobs, n")
