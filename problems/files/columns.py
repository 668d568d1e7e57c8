"""From a table's headers to its problem, the column of each field, and the scale of each time."""

import difflib
from dataclasses import dataclass

from problems.errors import InputError, quoted, unknown
from problems.files.headers import SYNONYMS, Header, header_of
from problems.files.request import Request
from problems.problem import Problem
from problems.registry import PROBLEMS, problem_named

_MEANING = {
    "p": "processing time",
    "w": "weight",
    "d": "due date",
    "r": "release date",
    "deadline": "deadline",
}
_ARCS = ("predecessors", "successors")
_ID_NAMES = SYNONYMS["id"].split()


@dataclass(frozen=True)
class ColumnMap:
    problem: Problem
    fields: dict[str, int]
    machines: list[int]
    # What each column of times is multiplied by, to bring them all to one unit.
    scales: dict[int, int]

    @property
    def numeric(self) -> list[int]:
        return [column for field, column in self.fields.items() if field in _MEANING] + self.machines


def read_headers(texts: list[str], request: Request) -> list[Header]:
    """The headers' meanings, with the user's --column choices in place of the usual ones."""
    chosen = {text.strip().casefold(): field for field, text in request.columns.items()}
    headers = []
    for header in map(header_of, texts):
        usual = None if header.field in request.columns else header.field
        headers.append(header._replace(field=chosen.get(header.text.strip().casefold(), usual)))
    return headers


def map_columns(
    headers: list[Header], request: Request, declared: str | None = None, listed: bool = False
) -> ColumnMap:
    """`declared` is the problem that the file names; `listed` says that p holds lists."""
    for field, text in request.columns.items():
        if all(header.field != field for header in headers):
            raise unknown(
                "column", text, (quoted(header.text)[1:-1] for header in headers[:30] if header.text)
            )
    fields = _field_columns(headers)
    machines = sorted(
        (c for c, header in enumerate(headers) if header.field == "machine"), key=lambda c: headers[c].machine
    )
    named = declared or request.problem
    problem = problem_named(named) if named else _inferred(fields, bool(machines) or listed, request)
    if not declared:
        _swap_dates(problem, fields, headers, request)

    wanted = ("id", *problem.fields, *(_ARCS if problem.has_precedence else ()))
    used = {field: column for field, column in fields.items() if field in wanted}
    machines = machines if problem.has_machines and not listed else []
    if machines:
        used.pop("p", None)
        _check_machine_numbers([headers[column].machine for column in machines])
    spare = [
        header for c, header in enumerate(headers) if c not in (*used.values(), *machines) and header.text
    ]
    for field in problem.fields:
        if field not in used and not (field == "p" and machines):
            _missing(problem, field, spare, request, quiet=bool(declared))
    if problem.has_precedence and not used.keys() & _ARCS:
        _refuse_near_miss("predecessors", spare)
    if spare:
        request.assume(
            f"not used for {problem.name}: " + ", ".join(quoted(header.text) for header in spare[:20])
        )
    times = [column for field, column in used.items() if field in _MEANING and field != "w"] + machines
    return ColumnMap(problem, used, machines, _scales({column: headers[column] for column in times}, request))


def _field_columns(headers: list[Header]) -> dict[str, int]:
    fields: dict[str, int] = {}
    for column, header in enumerate(headers):
        if header.field in (None, "machine"):
            continue
        first = fields.setdefault(str(header.field), column)
        if first != column and header.field == "id":
            fields["id"] = min(
                first, column, key=lambda c: (*_ID_NAMES, headers[c].name).index(headers[c].name)
            )
        elif first != column:
            raise InputError(
                f"{quoted(headers[first].text)} and {quoted(header.text)} both mean {header.field}; "
                f"choose with --column {header.field}=NAME, or rename one"
            )
    return fields


def _inferred(fields: dict[str, int], has_machines: bool, request: Request) -> Problem:
    dates = fields.keys() & _MEANING.keys() - {"p", "w"}
    shape = (dates, bool(fields.keys() & _ARCS), has_machines)
    fitting = [
        p
        for p in PROBLEMS.values()
        if (set(p.fields) - {"p", "w"}, p.has_precedence, p.has_machines) == shape
    ]
    if len(fitting) != 1:
        found = ", ".join(field for field in fields if field != "id")
        raise InputError(
            f"the columns ({found}) do not settle the problem; give --problem, one of {', '.join(PROBLEMS)}"
        )
    hint = "; deadlines are hard. If they may be missed, give --problem wt" if "deadline" in dates else ""
    request.assume(f"read as {fitting[0].name} ({fitting[0].title}), from its columns{hint}")
    return fitting[0]


def _swap_dates(problem: Problem, fields: dict[str, int], headers: list[Header], request: Request) -> None:
    """--problem settles what the one date column means, but never in silence."""
    for field, other, meaning in (("d", "deadline", "a soft due date"), ("deadline", "d", "a hard deadline")):
        if field in problem.fields and field not in fields and other in fields:
            fields[field] = fields.pop(other)
            request.assume(
                f"the column {quoted(headers[fields[field]].text)} is read as {meaning}, as {problem.name} "
                "needs"
            )


def _missing(problem: Problem, field: str, spare: list[Header], request: Request, quiet: bool) -> None:
    _refuse_near_miss(field, spare)
    if field != "w":
        dates = [header for header in spare if {field, header.field} == {"d", "deadline"}]
        why = f" ({quoted(dates[0].text)} is not one: due dates are soft, deadlines hard)" if dates else ""
        raise InputError(
            f"{problem.name} needs {field!r}, each job's {_MEANING[field]}, and there is none{why}; "
            f"name its column with --column {field}=NAME"
        )
    if spare or not quiet:
        request.assume(
            "no weight column; every weight is 1" + (". Name one with --column w=NAME" if spare else "")
        )


def _refuse_near_miss(field: str, spare: list[Header]) -> None:
    for header in spare:
        if header.field is None and difflib.get_close_matches(header.name, SYNONYMS[field].split(), 1, 0.8):
            raise InputError(
                f"is {quoted(header.text)} the column for {field}? If so, give --column {field}=NAME; if "
                "not, rename it"
            )


def _check_machine_numbers(numbers: list[int]) -> None:
    if numbers[0] > 1 or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        raise InputError(f"the machine columns are numbered {quoted(numbers)}; one is missing or repeated")


def _scales(times: dict[int, Header], request: Request) -> dict[int, int]:
    stated = [header for header in times.values() if header.unit]
    if len({header.unit_length or header.unit.removesuffix("s") for header in stated}) < 2:
        return {}
    lengths = {column: header.unit_length for column, header in times.items() if header.unit_length}
    if len(lengths) < len(times):
        names = ", ".join(quoted(header.text) for header in times.values())
        raise InputError(f"the units of {names} differ and cannot be converted; write all times in one unit")
    finest = min(lengths, key=lengths.__getitem__)
    request.assume(
        f"the units differ; all times, and the answer, are in {quoted(times[finest].unit)} (a day is 24 "
        "hours)"
    )
    return {column: length // lengths[finest] for column, length in lengths.items()}
