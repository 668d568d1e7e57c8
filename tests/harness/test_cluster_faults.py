"""What goes wrong on clusters. The scheduler is in this process, and each worker is a process on loopback."""

import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from generators.registry import generate
from harness.solve.task import Task
from harness.sweep.dask import client as dask_client
from harness.sweep.dask import cluster
from problems.support.errors import InputError
from solvers.contract import Outcome
from tests.harness.support import COMMAND, Probe, is_gone, wait_for
from tests.support import ROOT

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
INSTANCE = generate("wt", 4)


@pytest.fixture
def dask():
    with distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as started:
        yield started


@pytest.fixture
def start_worker(dask, tmp_path):
    """What a test writes to its folder comes first on the worker's path."""
    started = []

    def start(*flags):
        command = [sys.executable, "-m", "dask", "worker", dask.scheduler_address, "--no-nanny", *flags]
        command += ["--nthreads", "1", "--local-directory", ".", "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0"]
        environment = {**os.environ, "PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"}
        started.append(psutil.Popen(command, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL))
        wait_for(lambda: dask.scheduler.workers)
        return started[-1]

    yield start
    for process in started:
        with suppress(psutil.NoSuchProcess):
            process.kill()


@pytest.fixture
def begin(dask):
    """Begins a sweep beside the test."""
    threads = ThreadPoolExecutor(1)
    yield lambda *tasks: threads.submit(list, cluster.run_on_cluster(tasks, dask.scheduler_address))
    threads.shutdown(wait=False)


def probe():
    return Probe(INSTANCE, "dpas", {}, 0)


def pretend_installed(folder, package, version):
    (record := folder / f"{package}-{version}.dist-info").mkdir()
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: {version}\n")


class Renamed(Probe):
    def run(self):
        self.__dict__["id"] = "another"
        return super().run()


def test_a_killed_idle_child_harms_no_later_sweep(start_worker, begin):
    start_worker()
    child = psutil.Process(begin(probe()).result(60)[0].counts["pid"])
    child.kill()
    wait_for(lambda: is_gone(child))
    assert begin(probe()).result(60)[0].status == "infeasible"
    with pytest.raises(ConnectionError, match="the id another, so its qddpas is not ours"):
        begin(Renamed(INSTANCE, "dpas", {}, 0)).result(60)


ENDLESS = """
import os, pathlib, subprocess, sys, time, qddpas

@qddpas.define_solver("endless")
def endless(instance, seed):
    outside = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])
    pathlib.Path("pids").write_text(f"{os.getpid()} {outside.pid}")
    time.sleep(300)
"""


def processes_in(file):
    return [psutil.Process(int(pid)) for pid in wait_for(lambda: file.exists() and file.read_text()).split()]


def test_a_run_and_what_it_started_end_with_a_command_that_is_killed(start_worker, begin, tmp_path):
    (tmp_path / "endless.py").write_text(ENDLESS)
    suite = 'plugins = "endless.py"\nproblems = "wt"\nsizes = 2\nseeds = [1, 2, 3]\nsolvers = "endless"'
    (tmp_path / "suite.toml").write_text(suite)
    address = start_worker().cmdline()[4]
    command = psutil.Popen([*COMMAND, "bench", "suite.toml", "--scheduler", address], cwd=tmp_path)
    try:
        running = processes_in(tmp_path / "pids")
    finally:
        command.kill()
    wait_for(lambda: all(map(is_gone, running)), 30)
    assert begin(probe()).result(60)[0].status == "infeasible"


def piece(item, memory):
    if item == "endless":
        Path("pids").write_text(str(os.getpid()))
        time.sleep(300)
    return 6 // item[0], memory


def test_any_function_is_spread_and_ends_once_its_caller_gives_up(dask, start_worker, tmp_path):
    def check():
        if (tmp_path / "pids").exists():
            running.extend(processes_in(tmp_path / "pids"))
            raise TimeoutError("the caller's own limit")

    running = []
    start_worker()
    with dask_client.connected(dask.scheduler_address) as workers:
        found = dict(workers.map(piece, [(1,), (2,), (3,)]))
        assert {item: value for item, (value, _) in found.items()} == {(1,): 6, (2,): 3, (3,): 2}
        assert workers.slots == 1 and found[1,][1] > 2**26
        with pytest.raises(ZeroDivisionError):
            list(workers.map(piece, [(0,)]))
        with pytest.raises(TimeoutError, match="the caller's own limit"):
            list(workers.map(piece, ["endless"], check))
        wait_for(lambda: is_gone(running[0]), 30)


class Held(Probe):
    """It waits in the worker's folder until the test lets it go."""

    def run(self):
        open("begun", "w").close()
        wait_for(lambda: os.path.exists("go"))
        return super().run()


def test_the_loss_of_the_last_worker_is_told_and_so_is_the_version_of_the_next(
    start_worker, begin, tmp_path, caplog
):
    first, sweep = start_worker(), begin(Held(INSTANCE, "dpas", {}, 0))
    wait_for((tmp_path / "begun").exists)
    first.kill()
    wait_for(lambda: "the last Dask worker has gone" in caplog.text, 30)
    (tmp_path / "go").touch()
    pretend_installed(tmp_path, "qddpas", "0.0.1")
    start_worker()
    assert sweep.result(60)[0].status == "infeasible"
    assert caplog.text.count("the last Dask worker has gone") == 1
    assert len(re.findall(r"worker at \S+ has qddpas 0\.0\.1, and this machine has qddpas", caplog.text)) == 1


def test_a_result_lost_with_the_last_worker_does_not_hide_that_loss_or_the_schedulers(
    dask, start_worker, monkeypatch, caplog
):
    monkeypatch.setattr(dask_client, "_FETCH_SECONDS", 0.5)
    monkeypatch.setattr(dask_client, "_CONNECT_SECONDS", 2)
    worker, results = start_worker(), cluster.run_on_cluster([probe(), probe()], dask.scheduler_address)
    next(results)
    wait_for(lambda: [task.state for task in list(dask.scheduler.tasks.values())] == ["memory"] * 2)
    worker.kill()
    with ThreadPoolExecutor(1) as threads:
        rest = threads.submit(list, results)
        try:
            wait_for(lambda: "the last Dask worker has gone" in caplog.text, 30)
        finally:
            dask.close()
        with pytest.raises(ConnectionError, match=r"the cluster failed .* Stored records are safe"):
            rest.result(60)


def test_a_worker_that_cannot_import_qddpas_is_named(start_worker, begin, tmp_path):
    pretend_installed(tmp_path, "qddpas", "0.0.1")
    (tmp_path / "harness.py").touch()
    start_worker()
    with pytest.raises(ConnectionError, match=r"the worker at \S+ cannot import qddpas.*has qddpas 0\.0\.1"):
        begin(probe()).result(60)


def test_a_scheduler_with_a_distant_dask_is_named_with_both_versions(dask, begin):
    """Its handlers are replaced to answer as one whose `identity` takes other arguments."""
    dask.scheduler.handlers["identity"] = lambda unknown_to_us: None
    dask.scheduler.handlers["versions"] = lambda packages: {"packages": {"distributed": "2020.1.0"}}
    both = f"has distributed 2020.1.0, and this machine has distributed {distributed.__version__}"
    with pytest.raises(InputError, match=both):
        begin(probe()).result(60)


class Large(Task):
    def run(self):
        return self.record(Outcome("too-large", counts={"memory": self.memory_limit}, message="no room"))


def test_a_run_leaves_room_within_dasks_memory_limit_and_a_refusal_names_the_flag(start_worker, begin):
    worker = start_worker("--memory-limit", "1GiB")
    (result,) = begin(Large(INSTANCE, "dpas", {}, 0)).result(60)
    held = sum(process.memory_info().rss for process in (worker, *worker.children()))
    assert 2**28 < result.counts["memory"] < 2**30 - held
    assert "--memory-limit" in result.message


def test_the_documented_worker_gives_a_run_more_than_one_cores_share(start_worker, begin):
    page = (ROOT / "docs" / "sweeps.md").read_text().replace("\\\n", " ")
    (flags,) = re.findall(r"^\$ dask worker \S+ (.*)", page, re.MULTILINE)
    start_worker(*flags.split())
    (result,) = begin(probe()).result(60)
    assert result.counts["memory"] == pytest.approx(probe().memory_limit, rel=0.2)
