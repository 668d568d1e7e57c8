"""Flags that several commands share."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from problems.errors import InputError, quoted
from problems.instance import Instance

Problem = Annotated[str | None, Option(metavar="P", help="The problem; `qddpas list` names them.")]
Seed = Annotated[int, Option(metavar="N", help="Seed of all randomness.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object a line.")]

Which = Annotated[
    str | None, Option("--instance", metavar="K|NAME", help="One instance of the file, numbered from 1.")
]
Format = Annotated[
    str | None, Option("--format", metavar="F", help="The file's layout, where content cannot tell.")
]
Jobs = Annotated[int | None, Option("-n", "--n", metavar="N", help="The number of jobs.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The file's encoding, such as cp1251.")]
Decimal = Annotated[str | None, Option(metavar="point|comma", help="The file's decimal mark.")]
Sheet = Annotated[str | None, Option(metavar="NAME", help="One sheet of a workbook.")]
Columns = Annotated[
    list[str] | None, Option("--column", metavar="FIELD=HEADER", help="A field's column; repeatable.")
]

Levels = Annotated[str | None, Option(metavar="auto|2|3", help="Hybrid: levels of search. [default: auto]")]
Failure = Annotated[
    float | None, Option(metavar="P", help="Hybrid: failure probability of the run. [default: 0.01]")
]
Budget = Annotated[
    str | None, Option(metavar="calibrated|proven", help="Hybrid: when searches stop. [default: calibrated]")
]
Scan = Annotated[
    str | None,
    Option(metavar="bisect|linear", help="Hybrid: how the objective is scanned. [default: bisect]"),
]
Epsilon = Annotated[float | None, Option(metavar="E", help="Hybrid, flow shops: approximate within 1 + E.")]

Machines = Annotated[int | None, Option(metavar="M", help="Machines of a flow shop. [default: 3]")]
LongestTime = Annotated[int | None, Option(metavar="N", help="Largest processing time. [default: 100]")]
LargestWeight = Annotated[int | None, Option(metavar="N", help="Largest weight. [default: 10]")]

Memory = Annotated[str, Option(metavar="ideal|bucket-brigade|qrom|qroam", help="How the table is read.")]
Hardware = Annotated[
    str | None, Option(metavar="NAME|FILE", help="A preset, or a TOML file. [default: superconducting-1e-3]")
]
Cores = Annotated[int | None, Option(metavar="N", help="Cores of the classical computer. [default: 8]")]
OperationTime = Annotated[
    float | None, Option(metavar="SECONDS", help="One DPAS operation on one core. [default: as measured]")
]


def given(**options: Any) -> dict[str, Any]:
    """The options that the user set."""
    return {name: value for name, value in options.items() if value is not None}


def read_file(file: Path, column: list[str] | None, **options: Any) -> list[Instance]:
    from problems.files.reading import read

    columns = {}
    for pair in column or []:
        field, equals, header = pair.partition("=")
        if not equals:
            raise InputError(f"--column takes FIELD=HEADER, such as p=Hours, not {quoted(pair)}")
        columns[field.strip().lower()] = header
    return read(file, columns=columns, **options)


def only_instance(instances: list[Instance], purpose: str) -> Instance:
    if len(instances) > 1:
        raise InputError(
            f"{purpose} takes one instance, and the file holds {len(instances)}; choose with --instance"
        )
    return instances[0]
