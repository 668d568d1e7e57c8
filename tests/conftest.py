import gc
import logging
import os
import signal
import sys
from typing import NamedTuple

import pytest

import qddpas
from harness.cli.app import main
from solvers.hybrid.marked_sets.held_values import list_of
from solvers.hybrid.rounds.tuned import FixedList
from solvers.hybrid.variants.four_blocks import plan_with_middle

os.environ["QDK_PYTHON_TELEMETRY"] = "none"
# A shell's background job ignores Ctrl-C, and the commands that the tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_finish():
    """Compiling and drawing make millions of objects, and each full collection would walk all the modules."""
    gc.freeze()
    gc.set_threshold(200_000)


class Done(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """The command, in this process, beside a jobs.json. What `main` sets for the process is put back."""
    monkeypatch.chdir(tmp_path)
    logger = logging.getLogger("qddpas")
    monkeypatch.setattr(logger, "handlers", [])
    monkeypatch.setattr(logger, "propagate", True)
    monkeypatch.setattr(signal, "signal", lambda number, handler: None)
    monkeypatch.setattr(gc, "set_threshold", lambda *thresholds: None)
    qddpas.write(qddpas.generate("wt", 6, seed=1), "jobs.json")

    def run(command, *more):
        monkeypatch.setattr(sys, "argv", ["qddpas", *command.split(), *map(str, more)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Done(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def set_inner_list(monkeypatch):
    """Gives every tuned inner search one list of iterations. No cached plan outlives the change."""

    def forget_plans():
        plan_with_middle.cache_clear()
        list_of.cache_clear()

    def set_list(iterations):
        forget_plans()
        monkeypatch.setattr(FixedList, "each", iterations)

    yield set_list
    forget_plans()
