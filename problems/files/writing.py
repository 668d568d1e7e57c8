"""Instance files written as JSON, CSV, TSV or XLSX, by their suffix."""

import csv
import io
import json
import os
from pathlib import Path
from typing import Any

from problems.errors import InputError
from problems.files.cells import inert
from problems.files.reading import parse
from problems.files.request import Request
from problems.instance import Instance


def json_text(instance: Instance) -> str:
    """The JSON form, one job a line."""
    data = instance.to_dict()
    jobs = ",\n".join(f"  {json.dumps(job)}" for job in data["jobs"])
    parts = (
        f'"jobs": [\n{jobs}\n ]' if key == "jobs" else f'"{key}": {json.dumps(value)}'
        for key, value in data.items()
    )
    return "{" + ",\n ".join(parts) + "}\n"


def write(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write an instance so that `read` gives it back. A table's name is its file's."""
    file = Path(path)
    suffix = file.suffix.lower()
    data = json_text(instance).encode()
    if suffix in (".csv", ".tsv", ".xlsx"):
        try:
            data = (
                _workbook(instance)
                if suffix == ".xlsx"
                else _delimited(instance, "," if suffix == ".csv" else "\t")
            )
            survives = parse(data, Request(file.stem))[0].digest == instance.digest
        except InputError:
            survives = False
        if not survives:
            raise InputError(f"{file}: a table cannot hold this instance exactly; write it as .json")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(data)
    except OSError as error:
        raise InputError(f"{file}: cannot be written: {error.strerror}") from None


def _table(instance: Instance) -> list[list[Any]]:
    predecessors: dict[str, list[str]] = {name: [] for name in instance.ids}
    for before, after in instance.precedence:
        predecessors[after].append(before)
    rows = []
    for job in instance.to_dict()["jobs"]:
        if instance.definition.has_machines:
            job |= {f"M{machine}": time for machine, time in enumerate(job.pop("p"), 1)}
        if instance.definition.has_precedence:
            names = predecessors[job["id"]]
            job["predecessors"] = ";".join(names) if all(map(str.isalnum, names)) else json.dumps(names)
        rows.append([inert(cell) if isinstance(cell, str) else cell for cell in job.values()])
    return [list(job), *rows]


def _delimited(instance: Instance, delimiter: str) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(_table(instance))
    return text.getvalue().encode()


def _workbook(instance: Instance) -> bytes:
    import openpyxl
    from openpyxl.utils.exceptions import IllegalCharacterError

    book, data = openpyxl.Workbook(), io.BytesIO()
    try:
        for row in _table(instance):
            book.active.append(row)
    except IllegalCharacterError as error:
        raise InputError(str(error)) from None
    book.save(data)
    return data.getvalue()
