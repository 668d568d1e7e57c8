"""Instance files written as JSON, CSV, TSV, XLSX or TSPLIB, by their suffix."""

import json
import logging
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from problems.files.containers.saving import TABLE_SUFFIXES, table_bytes
from problems.files.layouts.jobs.columns.own import as_text_cell
from problems.files.layouts.tours.writing import TSPLIB_SUFFIXES, distance_table, tsplib_text
from problems.files.reading import parse
from problems.files.request import Request
from problems.instance import Instance, require_instance
from problems.support.errors import InputError
from problems.support.numbers import in_full
from problems.support.whole_files import whole_file


def json_text(instance: Instance) -> str:
    """The JSON form, with a line for each job, and for each row of distances."""
    data = in_full(instance.to_dict())
    parts = (
        f'"{key}": [\n' + ",\n".join(f"  {json.dumps(row)}" for row in value) + "\n ]"
        if key in ("jobs", "distances")
        else f'"{key}": {json.dumps(value)}'
        for key, value in data.items()
    )
    return "{" + ",\n ".join(parts) + "}\n"


def write(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write an instance so that `read` gives it back, apart from the name of its unit.

    Args:
        instance: The jobs.
        path: The suffix chooses the form: ".csv", ".tsv", ".xlsx", for a tour ".tsp" or ".atsp", and
            otherwise JSON. A table does not hold the instance's name, and is read back with its file's.

    Raises:
        InputError: That form cannot hold the instance exactly.
    """
    require_instance("write", instance)
    file = Path(path)
    with whole_file(file) as stream:
        stream.write(data := _content(instance, file))
    if file.suffix.lower() in TABLE_SUFFIXES and (
        instance.definition.yields_name or instance.definition.plugin
    ):
        _warn_if_read_otherwise(data, instance.problem, file)


def _content(instance: Instance, file: Path) -> bytes:
    suffix, is_tour = file.suffix.lower(), "distances" in instance.extras
    if suffix not in TABLE_SUFFIXES and not (is_tour and suffix in TSPLIB_SUFFIXES):
        # A column of the user's own may hold text, so a fraction that is written as text would stay that.
        own = [job[field] for job in instance.to_dict()["jobs"] for field in instance.definition.own_fields]
        if in_full(own) != own:
            raise InputError(f"{file}: a file cannot hold its own columns exactly; round them to 15 digits")
        return json_text(instance).encode()
    with suppress(InputError):
        if suffix in TSPLIB_SUFFIXES:
            data = tsplib_text(instance).encode()
        else:
            data = table_bytes(distance_table(instance) if is_tour else _table(instance, suffix), suffix)
        if parse(data, Request(file.stem, instance.problem))[0].digest == instance.digest:
            return data
    form = "a table" if suffix in TABLE_SUFFIXES else "TSPLIB"
    raise InputError(f"{file}: {form} cannot hold this instance exactly; write it as .json")


def _warn_if_read_otherwise(data: bytes, problem: str, file: Path) -> None:
    """A table does not name its problem. Where its columns settle none, the reader will ask."""
    with suppress(InputError):
        if (other := parse(data, Request(file.stem))[0].problem) != problem:
            logging.getLogger("qddpas").warning(
                "%s: such a table is read as %s; read it with --problem %s, or write it as .json",
                *(file, other, problem),
            )


def _table(instance: Instance, suffix: str) -> list[list[Any]]:
    predecessors: dict[str, list[str]] = {name: [] for name in instance.ids}
    for before, after in instance.precedence:
        predecessors[after].append(before)
    rows = []
    for job in in_full(instance.to_dict()["jobs"]):
        if suffix != ".xlsx":
            job |= {field: as_text_cell(job[field]) for field in instance.definition.own_fields}
        if instance.definition.has_machines:
            job |= {f"M{machine}": time for machine, time in enumerate(job.pop("p"), 1)}
        if instance.definition.has_precedence:
            names = predecessors[job["id"]]
            job["predecessors"] = ";".join(names) if all(map(str.isalnum, names)) else json.dumps(names)
        rows.append(list(job.values()))
    return [list(job), *rows]
