"""Flags that several commands share. Those that travel together form a group."""

from pathlib import Path
from typing import Annotated, Any, TypedDict

from typer import Option

from problems.instance import Instance
from problems.support.errors import InputError, quoted

Seed = Annotated[int, Option(metavar="N", help="Seed of all randomness.")]
Problem = Annotated[str, Option(metavar="P", help="The problem; `qddpas list` names them.")]
Ram = Annotated[
    str | None, Option(metavar="SIZE", help="The memory of each side, such as 1PB. [default: unlimited]")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object a line.")]


class Reading(TypedDict, total=False):
    """How a file is read."""

    problem: Annotated[str | None, Option(metavar="P", help="The problem; `qddpas list` names them.")]
    instance: Annotated[
        str | None, Option("--instance", metavar="K|NAME", help="One instance of the file, numbered from 1.")
    ]
    n: Annotated[int | None, Option("-n", "--n", metavar="N", help="The number of jobs.")]
    format: Annotated[
        str | None, Option("--format", metavar="F", help="The file's layout, where content cannot tell.")
    ]
    fields: Annotated[str | None, Option(metavar="p,d,w", help="The order of the fields in bare numbers.")]
    column: Annotated[
        list[str] | None, Option("--column", metavar="FIELD=HEADER", help="A field's column; repeatable.")
    ]
    sheet: Annotated[str | None, Option(metavar="NAME", help="One sheet of a workbook.")]
    encoding: Annotated[str | None, Option(metavar="NAME", help="The file's encoding, such as cp1251.")]
    decimal: Annotated[str | None, Option(metavar="point|comma", help="The file's decimal mark.")]
    unit: Annotated[
        str | None, Option(metavar="NAME", help="The unit of times that state none, such as hours.")
    ]
    start: Annotated[
        str | None, Option(metavar="DATE", help="Time 0 for dates or times of day: 2026-03-05, or 08:00.")
    ]
    dates: Annotated[str | None, Option(metavar="dmy|mdy", help="Whether 03/05/2026 has the day first.")]
    due_fraction: Annotated[
        str | None, Option(metavar="H", help="With --format orlib-sch: every job is due at H times Σp.")
    ]


class _Rounds(TypedDict, total=False):
    failure: Annotated[
        str | None,
        Option(metavar="P", help="Hybrid: failure probability, such as 1e-6 or 5%. [default: 0.01]"),
    ]
    middle: Annotated[
        str | None,
        Option(metavar="M", help="Tuned or lean hybrid: the jobs in each middle block. [default: auto]"),
    ]


class _Scan(TypedDict, total=False):
    scan: Annotated[
        str | None,
        Option(metavar="bisect|linear", help="Hybrid: how the objective is scanned. [default: bisect]"),
    ]
    epsilon: Annotated[
        str | None,
        Option(metavar="E", help="Hybrid, flow shops: approximate within 1 + E, such as 0.05 or 5%."),
    ]


class AnyPlan(_Rounds, _Scan, total=False):
    """What shapes a plan that has no choice of variant."""


class Searches(_Rounds, total=False):
    """What shapes one search of the hybrid."""

    levels: Annotated[
        str | None, Option(metavar="auto|2|3", help="Hybrid: levels of search. [default: auto]")
    ]
    variant: Annotated[
        str | None,
        Option(
            metavar="paper|tuned|lean",
            help="As printed, tuned, or with our recurrences too; dpas takes lean. [default: paper]",
        ),
    ]


class Plan(Searches, _Scan, total=False):
    """What shapes the hybrid's whole plan."""

    budget: Annotated[
        str | None,
        Option(metavar="calibrated|proven", help="Hybrid: when searches stop. [default: calibrated]"),
    ]


class Numbers(TypedDict, total=False):
    """The ranges of a generated or typical instance."""

    machines: Annotated[int | None, Option(metavar="M", help="Machines of a flow shop. [default: 3]")]
    p_max: Annotated[int | None, Option(metavar="N", help="Largest processing time. [default: 100]")]
    w_max: Annotated[int | None, Option(metavar="N", help="Largest weight. [default: 10]")]


class ModelledPlan(Plan, total=False):
    """The same, for the commands that only model it."""

    variant: Annotated[
        str | None,
        Option(
            metavar="paper|tuned|lean|floor",
            help="As printed, tuned, with our recurrences too, or a bound. [default: side by side]",
        ),
    ]


class Machine(TypedDict, total=False):
    """The quantum and the classical computer of an estimate."""

    memory: Annotated[
        str | None,
        Option(metavar="ideal|bucket-brigade|qrom|qroam", help="How the table is read. [default: ideal]"),
    ]
    hardware: Annotated[
        str | None,
        Option(metavar="NAME|FILE", help="A preset, or a TOML file. [default: superconducting-1e-3]"),
    ]
    qpus: Annotated[
        int | None, Option(metavar="P", help="Quantum machines that share the search. [default: 1]")
    ]
    cores: Annotated[int | None, Option(metavar="N", help="Cores of the classical computer. [default: 8]")]
    operation_seconds: Annotated[
        float | None,
        Option(metavar="SECONDS", help="One classical operation on one core. [default: as measured]"),
    ]


def read_file(file: Path, reading: Reading) -> list[Instance]:
    """A file named - is standard input."""
    from problems.files.reading import read_source

    flags: dict[str, Any] = dict(reading)
    columns = {}
    for pair in flags.pop("column", []):
        field, equals, header = pair.partition("=")
        if not equals:
            raise InputError(f"--column takes FIELD=HEADER, such as p=Hours, not {quoted(pair)}")
        columns[field.strip().lower()] = header
    return read_source(None if str(file) == "-" else file, columns=columns, **flags)


def only_instance(instances: list[Instance], purpose: str) -> Instance:
    if len(instances) > 1:
        raise InputError(
            f"{purpose} takes one instance, and there are {len(instances)}; name one file, and choose "
            "with --instance"
        )
    return instances[0]
