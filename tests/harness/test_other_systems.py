"""Windows, macOS, ARM and file systems without `flock`, by mocks."""

import ctypes
import errno
import fcntl
import os
import platform
import signal
import subprocess
import sys
import threading
from contextlib import nullcontext, suppress
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from generators.registry import generate
from harness.solve import host as machine
from harness.store import folder_lock
from harness.store.records import locked_store
from harness.sweep import worker
from tests.harness.support import Probe, stored
from tests.support import ROOT

pytestmark = pytest.mark.slow

TASK = Probe(generate("wt", 4), "dpas", {}, 0)
# This holds the lock from another host until a line of input arrives, and then stores a record.
HOLDER = """
import errno, fcntl, pathlib, socket, sys
def flock(*arguments):
    raise OSError(errno.ENOSYS, "Function not implemented")
fcntl.flock, socket.gethostname = flock, lambda: "another-host"
from generators.registry import generate
from harness.store import folder_lock
from harness.store.records import locked_store
from tests.harness.support import Probe
folder_lock.LEASE_SECONDS = float(sys.argv[2])
with locked_store(pathlib.Path(sys.argv[1])) as store:
    print("held", flush=True)
    input()
    store.append(Probe(generate("wt", 4), "dpas", {}, 1).run())
"""


def test_a_worker_on_windows_never_asks_for_the_c_library(monkeypatch):
    def load(name):
        raise TypeError("argument of type 'NoneType' is not iterable")

    monkeypatch.setattr(ctypes, "CDLL", load)
    monkeypatch.setattr(worker, "sys", SimpleNamespace(platform="win32"))
    assert worker.run_task(TASK).status == "infeasible"


def processor_on(system, monkeypatch):
    monkeypatch.setattr(platform, "machine", lambda: "arm64")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        return machine.describe_machine.__wrapped__()["cpu"]


@pytest.mark.parametrize(("answer", "name"), [("Apple M2 Pro\n", "Apple M2 Pro"), ("", "arm64")])
def test_an_apple_processor_is_named(answer, name, monkeypatch):
    answers = {"machdep.cpu.brand_string": SimpleNamespace(stdout=answer)}
    monkeypatch.setattr(subprocess, "run", lambda command, **options: answers[command[-1]])
    assert processor_on("darwin", monkeypatch) == name


def test_a_processor_under_windows_is_named(monkeypatch):
    registry = SimpleNamespace(
        HKEY_LOCAL_MACHINE=0,
        OpenKey=lambda root, place: nullcontext({"ProcessorNameString": ("Snapdragon X  ", 1)}),
        QueryValueEx=dict.get,
    )
    monkeypatch.setitem(sys.modules, "winreg", registry)
    assert processor_on("win32", monkeypatch) == "Snapdragon X"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("processor\t: 0\nmodel\t\t: 1\nmodel name\t: AMD EPYC: 7B13\n", "AMD EPYC: 7B13"),
        ("processor\t: 0\nCPU implementer\t: 0x41\nCPU part\t: 0xd0c\n", "ARM implementer 0x41, part 0xd0c"),
        ("processor\t: 0\ncpu\t\t: POWER9\n", "POWER9"),
    ],
)
def test_a_processor_under_linux_is_named(text, name, monkeypatch):
    monkeypatch.setattr(Path, "read_text", lambda path, **options: text)
    assert processor_on("linux", monkeypatch) == name


def remove_flock(monkeypatch, code=errno.ENOSYS):
    def flock(*arguments):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(fcntl, "flock", flock)


@pytest.fixture
def holder(tmp_path, monkeypatch):
    remove_flock(monkeypatch)
    monkeypatch.setattr(folder_lock, "LEASE_SECONDS", 1.5)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    process = psutil.Popen([sys.executable, "-c", HOLDER, tmp_path, "1.5"], cwd=ROOT, text=True, **pipes)
    assert process.stdout.readline() == "held\n"
    yield process
    with suppress(psutil.NoSuchProcess):
        process.kill()


def test_without_flock_the_lock_of_a_killed_command_is_named_and_expires(holder, tmp_path, caplog):
    holder.kill()
    with locked_store(tmp_path) as store:
        store.append(TASK.run())
    assert f"holds {tmp_path / 'runs.lease'}; waiting" in caplog.text
    assert len(stored(tmp_path)) == 1


def test_without_flock_a_living_command_keeps_the_folder_past_its_lease(holder, tmp_path):
    threading.Timer(1.5 * folder_lock.LEASE_SECONDS, lambda: print(file=holder.stdin, flush=True)).start()
    with locked_store(tmp_path) as store:
        assert len(store.records) == 1


def test_without_flock_a_suspended_command_that_was_taken_over_writes_nothing(holder, tmp_path):
    holder.send_signal(signal.SIGSTOP)
    with locked_store(tmp_path) as store:
        holder.send_signal(signal.SIGCONT)
        assert "no longer holds" in holder.communicate("\n", timeout=60)[1]
        store.append(TASK.run())
    assert [record["id"] for record in stored(tmp_path)] == [TASK.id]


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.EOPNOTSUPP])
def test_other_ways_to_refuse_flock_do_not_stop_a_sweep(code, tmp_path, monkeypatch):
    remove_flock(monkeypatch, code)
    with locked_store(tmp_path) as store:
        assert (tmp_path / "runs.lease").exists()
        store.append(TASK.run())
    assert (len(stored(tmp_path)), (tmp_path / "runs.lease").exists()) == (1, False)
