"""A solved schedule as a file: each job's start and end, in the order of work."""

import json
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from problems.errors import require_choice
from problems.evaluator import positions_of, timetable
from problems.files.saving import TABLE_SUFFIXES, save, table_bytes
from problems.instance import Instance
from problems.numbers import plain


def check_schedule_path(path: Path) -> None:
    require_choice("--out suffix", path.suffix.lower(), (*TABLE_SUFFIXES, ".json"))


def write_schedule(instance: Instance, sequence: Sequence[str], path: Path, about: Mapping[str, Any]) -> None:
    """`about` says how the schedule was found. Only JSON has a place for it."""
    rows = []
    for job, steps in groupby(timetable(instance, positions_of(instance, sequence)), lambda step: step.job):
        operations = list(steps)
        row = {"id": instance.ids[job], "start": plain(operations[0].start), "end": plain(operations[-1].end)}
        for _, machine, start, end in operations if instance.definition.has_machines else ():
            row |= {f"M{machine + 1} start": plain(start), f"M{machine + 1} end": plain(end)}
        rows.append(row)
    if path.suffix.lower() == ".json":
        save(path, (json.dumps({**about, "schedule": rows}, indent=1) + "\n").encode())
    else:
        save(path, table_bytes([list(rows[0]), *(list(row.values()) for row in rows)], path.suffix.lower()))
