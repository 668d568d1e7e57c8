"""A real Dask scheduler and two workers, all on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

import qddpas
from harness.bench import bench
from harness.suites.suite import load_suite
from harness.sweep.dask import client as dask_client
from problems.support.errors import InputError
from tests.harness.support import COMMAND, comparable, is_gone, stored, wait_for, write_suite

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def dask(tmp_path):
    started = []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        started.append(psutil.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
        return started[-1]

    def address():
        with suppress(OSError, ValueError):
            return json.loads((tmp_path / "scheduler.json").read_text())["address"]

    try:
        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        found = wait_for(address)
        workers = [
            start("worker", found, "--nthreads", "1", "--local-directory", ".", nanny)
            for nanny in ("--no-nanny", "--nanny")
        ]
        with distributed.Client(found) as client:
            client.wait_for_workers(2, timeout=120)
        yield found, workers
    finally:
        for process in started:
            with suppress(psutil.NoSuchProcess):
                for member in (process, *process.children(recursive=True)):
                    member.kill()


def test_a_cluster_gives_the_same_records_though_a_worker_is_killed(dask, tmp_path):
    (address, workers), suite, out = dask, write_suite(tmp_path, 40, n=22), tmp_path / "out"
    sweep = psutil.Popen([*COMMAND, "bench", suite, "--out", out, "--scheduler", address, "--no-report"])
    wait_for(lambda: len(stored(out)) >= 4 and workers[0].children())
    orphans = workers[0].children()
    workers[0].kill()
    assert len(stored(out)) < 40
    assert sweep.wait(300) == 0
    assert comparable(stored(out)) == comparable(task.run().to_dict() for task in load_suite(suite).tasks)
    wait_for(lambda: all(map(is_gone, orphans)))


def test_buckets_spreads_one_solve_stops_with_its_command_and_survives_a_lost_worker(dask, tmp_path):
    address, workers = dask

    def busy_processes():
        children = [child for worker in workers for child in worker.children(recursive=True)]
        return [child for child in children if not is_gone(child) and child.memory_info().rss > 500 * 2**20]

    for problem in ("wc-prec", "wu-release", "flowshop"):
        instance = qddpas.generate(problem, 9, seed=1, p_max=3)
        spread, threaded = (
            qddpas.solve(instance, "buckets", scheduler=address),
            qddpas.solve(instance, "buckets", pinned=1),
        )
        assert (spread.options["pinned"], spread.options["workers"]) == (1, 2)
        assert (spread.sequence, spread.counts) == (threaded.sequence, threaded.counts)

    qddpas.write(qddpas.generate("wt", 32, seed=1), tmp_path / "long.json")
    command = psutil.Popen(
        [
            *COMMAND,
            "solve",
            tmp_path / "long.json",
            "--solver",
            "buckets",
            "--pinned",
            "3",
            "--scheduler",
            address,
        ]
    )
    pieces = wait_for(busy_processes)
    command.kill()
    wait_for(lambda: all(map(is_gone, pieces)))

    def kill_a_worker(share):
        if 0.2 < share < 0.8 and not is_gone(workers[0]):
            workers[0].kill()

    instance = qddpas.generate("wt", 23, seed=1)
    result = qddpas.solve(instance, "buckets", pinned=3, scheduler=address, progress=kill_a_worker)
    assert is_gone(workers[0])
    assert result.sequence == qddpas.solve(instance, "buckets", pinned=3).sequence
    assert result.objective == qddpas.solve(instance, "dpas").objective
    late = qddpas.solve(qddpas.generate("wt", 30), "buckets", pinned=4, scheduler=address, time_limit=0.5)
    small = qddpas.solve(instance, "buckets", pinned=0, scheduler=address, memory_limit="8MiB")
    assert (late.status, small.status) == ("timeout", "too-large")


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(dask_client, "_CONNECT_SECONDS", 1)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers at"):
            bench(
                write_suite(tmp_path, 1), tmp_path, scheduler=f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
            )
