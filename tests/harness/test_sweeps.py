"""Sweeps lose nothing, whatever ends them. Each test signals only processes that it started."""

import ctypes
import os
import resource
import signal
import subprocess
from contextlib import suppress

import psutil
import pytest

from generators.registry import generate
from harness.bench import bench
from harness.solve.task import Limits, Task
from harness.suites.suite import load_suite
from harness.sweep import guarded
from tests.harness.support import COMMAND, comparable, is_gone, qddpas, stored, wait_for, write_suite

pytestmark = pytest.mark.slow

RUNS = 30


@pytest.fixture
def suite(tmp_path):
    return write_suite(tmp_path, RUNS, n=22)


@pytest.fixture
def start(suite, tmp_path):
    started = []

    def start(*flags):
        command = [*COMMAND, "bench", suite, "--out", tmp_path / "out", "--no-report", *flags]
        started.append(psutil.Popen(command, start_new_session=True, stderr=subprocess.DEVNULL))
        return started[-1]

    yield start
    for process in started:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def assert_complete(suite, folder):
    records = stored(folder)
    assert sorted(record["id"] for record in records) == sorted(task.id for task in load_suite(suite).tasks)
    assert {record["status"] for record in records} == {"optimal"}


def test_workers_give_the_same_records_and_a_repeat_runs_nothing(tmp_path):
    suite = tmp_path / "suite.toml"
    suite.write_text('problems = "all"\nsizes = 5\nseeds = [1, 2]\nsolvers = "hybrid"\n')
    before = bench(suite, tmp_path, workers=2).read_bytes()
    assert comparable(stored(tmp_path)) == comparable(
        task.run().to_dict() for task in load_suite(suite).tasks
    )
    assert bench(suite, tmp_path).read_bytes() == before


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_ended_sweep_leaves_no_worker_and_is_finished_by_the_same_command(ending, start, suite, tmp_path):
    process, out = start("--workers", "2"), tmp_path / "out"
    wait_for(lambda: len(stored(out)) >= 3)
    children = process.children(recursive=True)
    # A terminal sends Ctrl-C to the whole group.
    (os.killpg if ending == signal.SIGINT else os.kill)(process.pid, ending)
    assert process.wait(60) == (-ending if ending == signal.SIGKILL else 130)
    wait_for(lambda: all(map(is_gone, children)))
    before = stored(out)
    assert len(before) < RUNS
    assert start().wait(300) == 0
    assert_complete(suite, out)
    assert stored(out)[: len(before)] == before


def test_a_killed_worker_costs_one_marked_record_which_can_be_retried(tmp_path):
    suite, out = write_suite(tmp_path, 3, n=26), tmp_path / "out"
    process = psutil.Popen([*COMMAND, "bench", suite, "--out", out, "--no-report"])
    # Only a worker in the middle of a solve holds this much.
    busy = wait_for(lambda: [child for child in process.children() if child.memory_info().rss > 300 * 2**20])
    busy[0].kill()
    assert process.wait(300) == 0
    (failed,) = [record for record in stored(out) if record["status"] != "optimal"]
    assert (failed["status"], "killed" in failed["message"], len(stored(out))) == ("error", True, 3)
    bench(suite, out, retry=True)
    assert_complete(suite, out)


def test_two_commands_on_one_folder_double_nothing(start, suite, tmp_path):
    assert [process.wait(300) for process in (start(), start())] == [0, 0]
    assert_complete(suite, tmp_path / "out")


def test_a_full_disk_is_named_and_loses_nothing(suite, tmp_path):
    def fill_up():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    load_suite(suite).tasks[0].run()  # This spares the command a compilation that it has no room to cache.
    done = qddpas("bench", suite, "--out", tmp_path / "out", "--no-report", preexec_fn=fill_up)
    assert (done.returncode, "Stored records are safe" in done.stderr, "Traceback" in done.stderr) == (
        3,
        True,
        False,
    )
    assert (tmp_path / "out" / "runs.jsonl").read_text().endswith("}\n")
    bench(suite, tmp_path / "out")
    assert_complete(suite, tmp_path / "out")


class Stuck(Task):
    def run(self):
        ctypes.PyDLL(None).sleep(600)  # Compiled code that holds the interpreter lock.


class Greedy(Task):
    def run(self):
        self.__dict__["held"] = b"x" * 2**28
        ctypes.PyDLL(None).sleep(600)


class Faulty(Task):
    def run(self):
        raise ZeroDivisionError("a fault")


@pytest.mark.parametrize(
    ("kind", "limits", "status"),
    [
        (Stuck, Limits(time_limit=0.1), "timeout"),
        (Greedy, Limits(memory_limit=2**20), "too-large"),
        (Faulty, Limits(), "error"),
    ],
)
def test_limits_hold_when_a_solver_ignores_them_and_the_next_run_is_unharmed(
    kind, limits, status, monkeypatch
):
    instance, worker = generate("wt", 4), guarded.GuardedWorker()
    try:
        with monkeypatch.context() as patch:
            patch.setattr(guarded, "GRACE_SECONDS", 1.0)
            patch.setattr(guarded, "GRACE_BYTES", 2**27)
            assert worker.run(kind(instance, "dpas", {}, 0, limits)).status == status
        assert worker.run(Task(instance, "dpas", {}, 0)).status == "optimal"
    finally:
        worker.close()
