"""Sizes of memory: read from text, written for people, and found on this machine."""

import re
from pathlib import Path

import psutil

from problems.errors import InputError, quoted

_PREFIXES = "KMGTPE"
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def parse_bytes(size: int | float | str) -> int:
    """Bytes from a number, or from text such as "4GiB", "4G" (both binary) or "500MB" (decimal)."""
    match = re.fullmatch(r"\s*(\d{1,20}(?:\.\d{1,20})?)\s*(?:([KMGT])(I?B?)|B)?\s*", str(size).upper())
    count = 0
    if match:
        number, prefix, suffix = match.groups()
        power = _PREFIXES.index(prefix) + 1 if prefix else 0
        count = int(float(number) * (1000 if suffix == "B" else 1024) ** power)
    if count < 1:
        raise InputError(f"memory-limit must be a size such as 4GiB or 500MB, not {quoted(size)}")
    return count


def human_bytes(count: int) -> str:
    if count < 1024:
        return f"{count} B"
    power = (count.bit_length() - 1) // 10
    if power > len(_PREFIXES):
        return f"2^{count.bit_length() - 1} bytes"
    return f"{count / 1024**power:.1f} {_PREFIXES[power - 1]}iB"


def default_memory_limit() -> int:
    """Four fifths of what is free, within a container's limit."""
    available = psutil.virtual_memory().available
    for path in _CGROUP_LIMITS:
        try:
            available = min(available, int(Path(path).read_text()))
        except (OSError, ValueError):
            continue
    return available * 4 // 5
