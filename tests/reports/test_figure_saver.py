"""Figures saved by the second process."""

import time

import psutil
import pytest

from reports.drawing.figure_saver import FigureSaver
from reports.drawing.plotting import Chart, Plot, house_style

pytestmark = pytest.mark.slow


def chart():
    plot = Plot(r"$\bad{$", "n", "cost")
    plot.line([1, 2], [3, 300], "a line")
    return Chart("chart", "", plot)


@pytest.mark.parametrize("is_killed", [False, True])
def test_the_files_are_those_that_this_process_would_draw_even_if_the_child_is_killed(is_killed, tmp_path):
    others = set(psutil.Process().children())
    with house_style(), FigureSaver(tmp_path) as saver:
        (child,) = set(psutil.Process().children()) - others
        if is_killed:
            child.kill()
        saver.submit(chart())
        time.sleep(0.1)  # A request that has not been sent would be drawn here.
        images, files = saver.collect(), chart().files()
    assert images == {"chart": files["svg"]}
    assert {path.suffix[1:]: path.read_bytes() for path in tmp_path.iterdir()} == files
