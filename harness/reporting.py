"""From result folders to a DataFrame or a report."""

import logging
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, cast

import pandas as pd

from harness.store.records import Record, read_records, runs_file
from harness.store.stale_runs import as_they_stand
from problems.support.errors import InputError, listed, require_integer
from reports.data.frame import flatten

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from estimates.inputs.hardware import Hardware

Machine: TypeAlias = "Hardware | str | os.PathLike[str]"
Machines: TypeAlias = "Machine | Sequence[Machine] | None"


def load_results(*folders: str | os.PathLike[str]) -> pd.DataFrame:
    """Load stored runs as a flat pandas DataFrame, with a row for each.

    Its columns are the fields of a `Result`. Each key of `counts`, `options` and `dimensions` has a column of
    its own name, and other nested keys get a prefix, as in "machine_cpu" and "source_family". The hybrid and
    "dpas" always have a "variant", and "folder" names each run's folder. If a file or a plug-in was edited
    after some runs, the column "superseded" marks them.

    Args:
        *folders: Folders that `bench` wrote, or their runs.jsonl files.
    """
    named = _by_name(folders)
    table = flatten(_with_variant(record) for records in named.values() for record in records)
    table["folder"] = pd.Series([name for name, records in named.items() for _ in records], dtype="str")
    if "superseded" in table:
        table["superseded"] = table["superseded"].notna()
        logging.getLogger("qddpas").warning(
            "%s of these rows are from before a file or a plug-in was edited; the column "
            "'superseded' marks them",
            f"{table['superseded'].sum():,}",
        )
    return table


def _with_variant(record: Record) -> Record:
    """A stored run names its variant only if that is not the paper's."""
    if record["solver"] not in ("hybrid", "dpas"):
        return record
    options = record.get("options") or {}
    return {**record, "options": {**options, "variant": options.get("variant", "paper")}}


def report(
    *folders: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    seed: int = 0,
    hardware: Machines = None,
) -> Path:
    """Write the HTML report of one folder of results, or the comparison of several.

    Args:
        *folders: Folders that `bench` wrote, or their runs.jsonl files.
        out: The folder for the page, its figures and its tables. The default is "report" or "comparison" in
            the first folder.
        seed: The seed of the shots that compare the two backends.
        hardware: The quantum computer of the modelled figures: a preset's name, a file or a `Hardware`. Of a
            list, the first has every figure, and the others stand beside it in times and crossovers.

    Returns:
        The path of the page.
    """
    from reports.page import write_report

    records = _by_name(folders)
    usual = runs_file(folders[0]).parent / ("report" if len(folders) == 1 else "comparison")
    return write_report(
        records, usual if out is None else Path(out), require_integer("seed", seed, 0), _machines(hardware)
    )


def figures(
    *folders: str | os.PathLike[str], seed: int = 0, hardware: Machines = None
) -> "dict[str, Figure]":
    """Draw the figures of a report as matplotlib figures, and write no file.

    What the report's page would warn of, such as solvers that disagree, goes to the logger "qddpas".

    Args:
        *folders: Folders that `bench` wrote, or their runs.jsonl files. Several are compared.
        seed: The seed of the shots that compare the two backends.
        hardware: The quantum computer of the modelled figures: a preset's name, a file or a `Hardware`. Of a
            list, the first has every figure, and the others stand beside it in times and crossovers.

    Returns:
        Each figure by the name that its file has in a report, such as "wt-overview". The main ones come
        first.
    """
    from reports.contents import Contents

    contents = Contents(_by_name(folders), require_integer("seed", seed, 0), _machines(hardware))
    for note in (*contents.checked.alarms, *contents.notes):
        logging.getLogger("qddpas").warning("%s", note)
    return contents.figures()


def _machines(given: Machines) -> "tuple[Hardware, ...]":
    from estimates.inputs.hardware import hardware_from

    choices = [] if given is None else given if isinstance(given, list | tuple) else [given]
    machines = tuple(dict.fromkeys(map(hardware_from, cast("list[Machine]", choices))))
    if len({one.name for one in machines}) < len(machines):
        names = listed([one.name for one in machines], 8)
        raise InputError(f"different hardware has the same name ({names}); give each a name of its own")
    return machines


def _by_name(folders: tuple[str | os.PathLike[str], ...]) -> dict[str, list[Record]]:
    """Named by the folder alone, so that a published page shows no path."""
    if not folders:
        raise InputError("name at least one results folder")
    names = [runs_file(folder).resolve().parent.name for folder in folders]
    return {
        name if names.count(name) == 1 else f"{name} ({number})": as_they_stand(
            read_records(folder), runs_file(folder).parent
        )
        for number, (name, folder) in enumerate(zip(names, folders, strict=True), 1)
    }
