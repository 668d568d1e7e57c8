"""Default limits are those of the real machine. Control groups are imitated by files."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from harness.solve import host as machine
from solvers.contract import TooLarge
from solvers.host import cgroups
from solvers.host.memory import default_memory_limit
from solvers.run import Run
from tests.support import ROOT

MIB = 2**20
UNLIMITED = 2**63 - 4096
TOP = "/sys/fs/cgroup"
VERSION_2 = {
    "/proc/self/cgroup": "0::/slurm/job/step\n",
    "/proc/self/mountinfo": f"30 23 0:26 / {TOP} rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n",
    f"{TOP}/slurm/job/step/memory.max": "max\n",
    f"{TOP}/slurm/job/step/cpu.max": "max 100000\n",
}
VERSION_1 = {
    "/proc/self/cgroup": "5:cpuset:/other\n4:memory:/slurm/job/step\n3:cpu,cpuacct:/slurm/job\n0::/\n",
    "/proc/self/mountinfo": f"31 23 0:27 / {TOP}/memory rw - cgroup cgroup rw,memory\n"
    f"32 23 0:28 / {TOP}/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n",
    f"{TOP}/memory/slurm/job/step/memory.limit_in_bytes": UNLIMITED,
    f"{TOP}/cpu,cpuacct/slurm/job/cpu.cfs_quota_us": -1,
    f"{TOP}/cpu,cpuacct/slurm/job/cpu.cfs_period_us": 100000,
}
CONTAINER = {
    "/proc/self/cgroup": "4:memory:/a\\x2db/inner\n",
    "/proc/self/mountinfo": f"31 23 0:27 /a\\134x2db {TOP}/memory ro - cgroup cgroup rw,memory\n",
}


@pytest.fixture
def pretend(monkeypatch):
    def pretend(system, limits):
        files = {**system, **{f"{TOP}/{name}": value for name, value in limits.items()}}

        def read_text(path, **options):
            if str(path) not in files:
                raise FileNotFoundError(path)
            return str(files[str(path)])

        monkeypatch.setattr(Path, "read_text", read_text)
        cgroups._groups.cache_clear()

    yield pretend
    cgroups._groups.cache_clear()


@pytest.mark.parametrize(
    ("system", "limits", "mib"),
    [
        (VERSION_2, {"slurm/job/step/memory.max": 100 * MIB}, 80),
        (VERSION_2, {"slurm/job/memory.max": 200 * MIB, "slurm/memory.max": 100 * MIB}, 80),
        (VERSION_2, {"slurm/job/memory.high": 100 * MIB}, 80),
        (
            VERSION_2,
            {
                "slurm/job/memory.max": 100 * MIB,
                "slurm/memory.max": 200 * MIB,
                "slurm/memory.current": 190 * MIB,
                "slurm/memory.stat": f"anon 1\nactive_file {10 * MIB}\ninactive_file {30 * MIB}\n",
            },
            40,
        ),
        (VERSION_2, {"slurm/memory.max": 100 * MIB, "slurm/memory.current": 101 * MIB}, 1),
        (
            VERSION_1,
            {
                "memory/slurm/job/memory.limit_in_bytes": 100 * MIB,
                "memory/slurm/job/memory.usage_in_bytes": 70 * MIB,
                "memory/slurm/job/memory.stat": f"inactive_file 1\ntotal_inactive_file {20 * MIB}\n",
            },
            40,
        ),
        (CONTAINER, {"memory/inner/memory.limit_in_bytes": 100 * MIB}, 80),
        (
            CONTAINER,
            {
                "memory/memory.limit_in_bytes": UNLIMITED,
                "memory/memory.stat": f"hierarchical_memory_limit {100 * MIB}\n",
            },
            80,
        ),
    ],
    ids=["own", "ancestor", "high", "in use", "full", "version 1", "container", "above the mount"],
)
def test_memory_is_what_the_tightest_group_has_left(pretend, system, limits, mib):
    pretend(system, limits)
    assert default_memory_limit() == mib * MIB


@pytest.mark.parametrize(
    ("system", "limits", "cores"),
    [
        (VERSION_2, {"slurm/cpu.max": "250000 100000", "slurm/job/cpu.max": "800000 100000"}, 3),
        (VERSION_2, {"slurm/job/step/cpu.max": "1000 100000"}, 1),
        (
            VERSION_1,
            {"cpu,cpuacct/slurm/cpu.cfs_quota_us": 400, "cpu,cpuacct/slurm/cpu.cfs_period_us": 100},
            4,
        ),
        (VERSION_2, {"slurm/cpu.max": "9900000 100000"}, 64),
        (VERSION_1, {}, 64),
        ({}, {}, 64),
    ],
)
def test_cores_keep_within_every_quota(pretend, monkeypatch, system, limits, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(64))
    pretend(system, limits)
    assert machine.usable_cores() == cores


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "mapped"), [("RLIMIT_AS", "vms"), ("RLIMIT_DATA", "data")])
def test_memory_is_what_ulimit_leaves_beside_what_is_mapped(kind, mapped):
    script = f"""
import psutil, resource
from solvers.host.memory import default_memory_limit
limit = psutil.Process().memory_info().{mapped} + {100 * MIB}
resource.setrlimit(resource.{kind}, (limit, limit))
print(len(bytearray(default_memory_limit())))
"""
    assert 75 * MIB < int(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT)) <= 80 * MIB


@pytest.mark.slow
def test_each_worker_has_what_ulimit_leaves_it_after_its_own_imports():
    script = """
from generators.registry import generate
from harness.sweep.local import run_locally
from tests.harness.support import Probe
for result in run_locally([Probe(generate("wt", 4), "dpas", {}, seed) for seed in (0, 1)], 2):
    print(result.counts["memory"], result.counts["mapped"])
"""
    lines = subprocess.check_output(
        ["bash", "-c", 'ulimit -v 1048576 && exec "$@"', "-", sys.executable, "-c", script],
        cwd=ROOT,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
    ).splitlines()
    assert len(lines) == 2
    for memory, mapped in (map(int, line.split()) for line in lines):
        assert memory == pytest.approx(0.8 * (2**30 - mapped), rel=0.02)


def test_threads_that_the_system_refuses_are_a_limit_and_not_a_fault(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with pytest.raises(TooLarge, match="does not allow 2 threads"):
        Run(threads=2).map(abs, [1, 2])
