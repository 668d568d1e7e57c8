"""Workers that die when they have no run, or never start. Tests signal only processes that they started."""

import os
import resource
import subprocess
import sys
from contextlib import closing

import psutil
import pytest

from generators.registry import generate
from harness.solve.task import Task
from harness.sweep.guarded import GuardedWorker
from tests.harness.support import Probe, is_gone, qddpas, stored, wait_for, write_suite

pytestmark = pytest.mark.slow

INSTANCE = generate("wt", 4)
SCRIPT = """
import os, pathlib, signal, sys
import qddpas
if __name__ == "__main__":
    try:
        qddpas.bench("suite.toml", "out")
    except OSError as error:
        sys.exit(f"error: {error}")
else:
    with open("starts", "a") as starts:
        starts.write("x")
    AT_START
"""
DIE = "os.kill(os.getpid(), signal.SIGKILL)"


def run_script(text, folder):
    write_suite(folder, 2, n=4)
    (folder / "script.py").write_text(text)
    return subprocess.run(
        [sys.executable, "script.py"], cwd=folder, capture_output=True, text=True, timeout=60
    )


@pytest.mark.parametrize("waits", [True, False], ids=["earlier", "just now"])
def test_a_worker_killed_while_idle_costs_no_record(waits):
    with closing(GuardedWorker()) as worker:
        first = psutil.Process(worker.run(Probe(INSTANCE, "dpas", {}, 0)).counts["pid"])
        first.kill()
        if waits:
            wait_for(lambda: is_gone(first))
        result = worker.run(Probe(INSTANCE, "dpas", {}, 1))
    assert (result.status, result.counts["pid"] != first.pid) == ("infeasible", True)


def test_a_worker_killed_while_it_starts_costs_no_record_and_ctrl_c_is_left_to_its_parent(tmp_path):
    fault = "os.kill(os.getpid(), signal.SIGKILL if os.path.getsize('starts') == 1 else signal.SIGINT)"
    done = run_script(SCRIPT.replace("AT_START", fault), tmp_path)
    assert (done.returncode, done.stderr, (tmp_path / "starts").read_text()) == (0, "", "xx")
    assert [record["status"] for record in stored(tmp_path / "out")] == ["optimal"] * 2


@pytest.mark.parametrize(
    ("fault", "starts", "cause"),
    [(DIE, 3, "3 in a row were killed or crashed (exit code -9)"), ("import absent", 1, "it stopped with")],
    ids=["killed", "broken"],
)
def test_a_worker_that_can_never_start_ends_the_sweep_with_one_error(fault, starts, cause, tmp_path):
    done = run_script(SCRIPT.replace("AT_START", fault), tmp_path)
    assert done.stderr.splitlines()[-1].startswith(f"error: a worker process cannot start: {cause}")
    assert ((tmp_path / "starts").read_text(), stored(tmp_path / "out")) == ("x" * starts, [])


def test_a_script_with_no_guard_is_told_of_the_guard(tmp_path):
    done = run_script("import qddpas\nqddpas.bench('suite.toml', 'out', workers=2)\n", tmp_path)
    assert 'if __name__ == "__main__":' in done.stderr.splitlines()[-1]
    assert (done.stderr.count("Traceback"), "another command" in done.stderr) == (1, False)


def test_a_sweep_goes_on_when_compiled_code_cannot_be_cached(tmp_path):
    def fill_up():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    suite, environment = write_suite(tmp_path, 2, n=4), {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    done = qddpas("bench", suite, "--out", tmp_path, "--no-report", env=environment, preexec_fn=fill_up)
    assert [record["status"] for record in stored(tmp_path)] == ["optimal"] * 2
    assert done.stderr.count("compiled code cannot be cached (File too large)") == 1


class Unloadable(Task):
    def __reduce__(self):
        return __import__, ("absent_plug_in",)


def test_a_run_that_the_worker_cannot_load_costs_one_record_that_says_why():
    with closing(GuardedWorker()) as worker:
        result = worker.run(Unloadable(INSTANCE, "dpas", {}, 0))
        assert (result.status, "No module named 'absent_plug_in'" in result.message) == ("error", True)
        assert worker.run(Probe(INSTANCE, "dpas", {}, 0)).counts["pid"] != os.getpid()
