"""Sizes of memory: read from text, and found on this machine."""

import re
import sys
from fractions import Fraction

import psutil

from problems.support.errors import InputError, quoted
from problems.support.units import BYTE_PREFIXES
from solvers.host import cgroups

_LEAST_LIMIT = 2**20


def parse_bytes(size: int | float | str, name: str = "memory-limit") -> int:
    """Bytes from a number, or from text such as "4GiB", "4G" (both binary) or "500MB" (decimal)."""
    match = re.fullmatch(
        r"\s*(\d{1,60}(?:\.\d{1,20})?(?:E\+?\d{1,2})?)\s*(?:([KMGTPE])(I?B?)|B)?\s*", str(size).upper()
    )
    count = 0
    if match:
        number, prefix, suffix = match.groups()
        power = BYTE_PREFIXES.index(prefix) + 1 if prefix else 0
        count = int(Fraction(number) * (1000 if suffix == "B" else 1024) ** power)
    if count < 1:
        raise InputError(f"{name} must be a size such as 4GiB or 500MB, not {quoted(size)}")
    return count


def default_memory_limit() -> int:
    """Four fifths of what this process could still take."""
    shared = shared_memory_limit()
    return min(shared, process_memory_limit() or shared)


def shared_memory_limit(reusable: int = 0) -> int:
    """For all processes together, within the machine and any cgroup. `reusable` bytes count as free."""
    free, left = psutil.virtual_memory().available, cgroups.memory_left()
    return with_headroom(reusable + (free if left is None else min(free, left)))


def process_memory_limit() -> int | None:
    """Within what `ulimit -v` and `ulimit -d` leave to this process. None if neither is set."""
    if sys.platform != "linux":  # Windows has no such limits, and psutil gives `data` only on Linux.
        return None
    import resource

    left = [
        limit - getattr(psutil.Process().memory_info(), mapped)
        for kind, mapped in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data"))
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY
    ]
    return with_headroom(min(left)) if left else None


def with_headroom(free: int) -> int:
    """Never 0, which would be read as no limit."""
    return max(_LEAST_LIMIT, free * 4 // 5)
