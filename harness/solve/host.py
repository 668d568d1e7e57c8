"""The machine and the versions that a record was made with."""

import os
import platform
import re
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import psutil

from solvers.host.cgroups import cores_allowed

_PACKAGES = ("qddpas", "numpy", "numba", "qiskit", "qiskit-aer", "qdk", "ortools", "didppy")


def usable_cores() -> int:
    """The cores that this process may use, which under a batch system are fewer than the node's."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, cores_allowed() or cores)


def _processor_name() -> str:
    """Empty if the system does not tell. `platform.processor` says only "arm" or the like."""
    if sys.platform == "darwin":
        command = ["/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string"]
        return subprocess.run(command, capture_output=True, text=True, timeout=10).stdout
    if sys.platform == "win32":
        import winreg

        place = r"HARDWARE\DESCRIPTION\System\CentralProcessor\0"
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, place) as key:
            return str(winreg.QueryValueEx(key, "ProcessorNameString")[0])
    return linux_processor_name(Path("/proc/cpuinfo").read_text(errors="replace"))


def linux_processor_name(cpuinfo: str) -> str:
    first_core = cpuinfo.partition("\n\n")[0]
    fields = dict(re.findall(r"^(.+?)[ \t]*: (.+)$", first_core, re.MULTILINE))
    if "model name" not in fields and "CPU part" in fields:  # Linux knows ARM cores only by number.
        return f"ARM implementer {fields.get('CPU implementer')}, part {fields['CPU part']}"
    name = fields.get("model name") or fields.get("cpu", "")
    # A virtual machine may give one name, with no model number, to processors of very different speeds.
    if "cpu family" in fields and not re.search(r"\d{3}", name):
        return f"{name} (family {fields['cpu family']}, model {fields.get('model')})"
    return name


@cache
def describe_machine() -> dict[str, Any]:
    """The hardware, without the host's name: records get published, and like nodes may be pooled."""
    processor = ""
    with suppress(OSError, subprocess.SubprocessError):
        processor = _processor_name().strip()
    return {
        "cpu": processor or platform.machine(),
        "cores": os.cpu_count(),
        "memory_gib": round(psutil.virtual_memory().total / 2**30),
        "system": f"{platform.system()} {platform.machine()}",
    }


@cache
def describe_versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for package in _PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return versions
