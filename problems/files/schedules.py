"""A solved schedule as a file, with one row a step."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from problems.evaluator import positions_of
from problems.files.containers.saving import TABLE_SUFFIXES, table_bytes
from problems.instance import Instance
from problems.support.errors import require_choice
from problems.support.whole_files import whole_file


def check_schedule_path(path: Path) -> None:
    require_choice("--out suffix", path.suffix.lower(), (*TABLE_SUFFIXES, ".json"))


def _steps(instance: Instance, sequence: Sequence[str]) -> list[dict[str, Any]]:
    return instance.definition.steps(instance.jobs, instance.extras, positions_of(instance, sequence))


def _unit(instance: Instance) -> dict[str, str]:
    return {"unit": instance.unit} if instance.unit else {}


def schedule_table(instance: Instance, sequence: Sequence[str]) -> list[dict[str, Any]]:
    """The unit has a column of its own, so that the others keep their names and their places."""
    return [row | _unit(instance) for row in _steps(instance, sequence)]


def write_schedule(instance: Instance, sequence: Sequence[str], path: Path, about: Mapping[str, Any]) -> None:
    """`about` says how the schedule was found. Only JSON has a place for it."""
    with whole_file(path) as file:
        if path.suffix.lower() == ".json":
            content = {**about, **_unit(instance), "schedule": _steps(instance, sequence)}
            file.write((json.dumps(content, indent=1) + "\n").encode())
        else:
            rows = schedule_table(instance, sequence)
            file.write(
                table_bytes([list(rows[0]), *(list(row.values()) for row in rows)], path.suffix.lower())
            )
