"""Figures saved by the second process."""

import pytest

from reports.drawing.figure_saver import FigureSaver
from reports.drawing.plotting import Chart, Plot, house_style


def chart():
    plot = Plot(r"$\bad{$", "n", "cost")
    plot.line([1, 2], [3, 300], "a line")
    return Chart("chart", "", plot)


def test_the_child_writes_the_same_files_as_this_process(tmp_path):
    def files():
        return {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    with house_style(), FigureSaver(tmp_path) as saver:
        saver.submit(chart())
        svg, by_child = saver._requests[0][1].result(), files()
        assert chart().write(tmp_path) == svg
    assert files() == by_child
    assert sorted(by_child) == ["chart.pdf", "chart.png", "chart.svg"]


def test_a_killed_child_loses_no_figure_and_a_failure_keeps_its_cause(tmp_path):
    with house_style(), FigureSaver(tmp_path) as saver:
        saver._child.kill()
        saver.submit(chart())
        assert saver.collect() == {"chart": (tmp_path / "chart.svg").read_bytes()}
    with house_style(), FigureSaver(tmp_path / "missing") as saver:
        saver.submit(chart())
        with pytest.raises(FileNotFoundError):
            saver.collect()
