"""Figures saved by the second process."""

import pickle
import select
import subprocess
import sys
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


def test_a_pause_in_the_middle_of_an_answer_loses_none_of_it():
    """Ctrl-Z cuts a write to a full pipe short, and an unbuffered stream would drop the rest."""
    command = [sys.executable, "-u", "-m", "reports.drawing.figure_saver"]
    with house_style(), subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        pickle.dump(chart(), child.stdin)
        child.stdin.close()
        select.select([child.stdout], [], [])
        for step in (psutil.Process.suspend, psutil.Process.resume):
            time.sleep(0.2)
            step(psutil.Process(child.pid))
        assert pickle.load(child.stdout) == chart().files()
