"""Figures saved by the second process."""

import pytest

from reports.plotting import Chart, Plot, house_style
from reports.press import Press


def chart():
    plot = Plot(r"$\bad{$", "n", "cost")
    plot.line([1, 2], [3, 300], "a line")
    return Chart("chart", "", plot)


def test_the_child_writes_the_same_files_as_this_process(tmp_path):
    def files():
        return {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    with house_style(), Press(tmp_path) as press:
        press.submit(chart())
        svg, by_child = press._orders[0][1].result(), files()
        assert chart().write(tmp_path) == svg
    assert files() == by_child
    assert sorted(by_child) == ["chart.pdf", "chart.png", "chart.svg"]


def test_a_killed_child_loses_no_figure_and_a_failure_keeps_its_cause(tmp_path):
    with house_style(), Press(tmp_path) as press:
        press._child.kill()
        press.submit(chart())
        assert press.collect() == {"chart": (tmp_path / "chart.svg").read_bytes()}
    with house_style(), Press(tmp_path / "missing") as press:
        press.submit(chart())
        with pytest.raises(FileNotFoundError):
            press.collect()
