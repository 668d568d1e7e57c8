"""The limits that Linux control groups put on this process, as containers, SLURM and systemd set them.

joblib and Dask read only the top group or the process's own, and a limit may sit on any group between.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

# Each row names a limit, the use that counts against it, and the prefix of that use's parts in memory.stat.
_MEMORY_FILES = (
    ("memory.max", "memory.current", ""),
    ("memory.high", "memory.current", ""),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
)


def memory_left() -> int | None:
    """The least that any enclosing group has left, in bytes. None if none has a limit."""
    return min((left for group in _groups("memory") for left in _memory_left_in(group)), default=None)


def cores_allowed() -> int | None:
    """The tightest CPU quota of any enclosing group, rounded up to whole cores. None if none has one."""
    quotas = []
    for group in _groups("cpu"):
        with suppress(ValueError):  # Version 2 writes "max" for no quota, and version 1 writes -1.
            text = (
                _read(group / "cpu.max")
                or f"{_read(group / 'cpu.cfs_quota_us')} {_read(group / 'cpu.cfs_period_us')}"
            )
            quota, period = map(int, text.split())
            if quota > 0 and period > 0:
                quotas.append(math.ceil(quota / period))
    return min(quotas, default=None)


def _memory_left_in(group: Path) -> Iterator[int]:
    for limit_file, use_file, prefix in _MEMORY_FILES:
        if not (limit := _read(group / limit_file)).isdecimal():
            continue
        parts = dict(re.findall(r"^(\w+) (\d+)$", _read(group / "memory.stat"), re.MULTILINE))
        # The kernel drops cached files before it kills anything, so they are as good as free.
        cached = sum(int(parts.get(f"{prefix}{age}_file", 0)) for age in ("active", "inactive"))
        used = int(use) if (use := _read(group / use_file)).isdecimal() else 0
        # Version 1 also tells of a limit on a group above those that are mounted here.
        tightest = min(int(limit), int(parts.get("hierarchical_memory_limit", limit)))
        yield max(0, tightest - max(0, used - cached))


@cache
def _groups(controller: str) -> tuple[Path, ...]:
    """The folders of this process's group and of every group around it, in both versions of cgroups."""
    own: dict[str, PurePosixPath] = {}
    memberships = re.findall(r"^\d+:([^:\n]*):(.*)$", _read(Path("/proc/self/cgroup")), re.MULTILINE)
    for controllers, path in memberships:
        if not controllers or controller in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
    folders: list[Path] = []
    for root, mount_point, kind, options in re.findall(
        r"^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$",
        _read(Path("/proc/self/mountinfo")),
        re.MULTILINE,
    ):
        if kind in own and (kind == "cgroup2" or controller in options.split(",")):
            # A container mounts only its own part of the tree, and may know its group by another name.
            top = _unescaped(root)
            inner = own[kind].relative_to(top) if own[kind].is_relative_to(top) else PurePosixPath()
            folders += (Path(_unescaped(mount_point), part) for part in (inner, *inner.parents))
    return tuple(folders)


def _unescaped(path: str) -> str:
    """mountinfo writes spaces and backslashes in octal, and systemd's names hold backslashes."""
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path)


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="surrogateescape").strip()
    except OSError:
        return ""
