"""From a table's headers to its problem, and the column of each field."""

import difflib
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from problems.files.layouts.jobs.columns.own import with_own_fields
from problems.files.layouts.jobs.columns.particular import (
    PARTICULAR_NAMES,
    note_likely_names,
    particular_fields,
)
from problems.files.layouts.layout import Misfit, Unsettled
from problems.files.layouts.tables.headers import SYNONYMS, Header, header_of
from problems.files.layouts.tables.unused_columns import note_unused
from problems.files.request import Request
from problems.files.values.cells import folded
from problems.files.values.time_units import DAY, unit_named
from problems.problem import Problem
from problems.registry import PROBLEMS, problem_named
from problems.support.errors import InputError, listed, quoted, unknown

MEANING = {
    "p": "processing time",
    "w": "weight",
    "d": "due date",
    "r": "release date",
    "deadline": "deadline",
    "e": "earliness weight",
    "q": "delivery time",
}
DATE_FIELDS = ("d", "r", "deadline")
_ARCS = ("predecessors", "successors")
_ID_NAMES = SYNONYMS["id"].split()


@dataclass(frozen=True)
class ColumnMap:
    problem: Problem
    headers: list[Header]
    fields: dict[str, int]
    machines: list[int]

    @property
    def lengths(self) -> list[int]:
        """The columns of processing times."""
        return self.machines or [self.fields["p"]]

    @property
    def dates(self) -> dict[str, int]:
        return {field: column for field, column in self.fields.items() if field in DATE_FIELDS}

    @property
    def own(self) -> list[int]:
        return [self.fields[field] for field in self.problem.own_fields if field in self.fields]

    @property
    def own_times(self) -> list[int]:
        """A column of the user's own is a time only if its header gives a unit. A delivery time is one."""
        return [column for column in self.own if self.headers[column].unit] + self.delivery

    @property
    def delivery(self) -> list[int]:
        return [self.fields["q"]] if "q" in self.fields.keys() - self.problem.fields else []

    @property
    def weights(self) -> list[int]:
        return [self.fields[field] for field in self.problem.weights if field in self.fields]

    @property
    def own_as_written(self) -> list[int]:
        return [column for column in self.own if not self.headers[column].unit]

    @property
    def times(self) -> list[int]:
        return [*self.lengths, *self.dates.values(), *self.own_times]

    @property
    def numeric(self) -> list[int]:
        return self.times + self.weights

    @property
    def arcs(self) -> dict[str, int]:
        return {field: column for field, column in self.fields.items() if field in _ARCS}


def read_headers(texts: list[str], request: Request) -> list[Header]:
    """The headers' meanings, with the user's --column choices in place of the usual ones."""
    chosen = {folded(text): (field, 0) for field, text in request.columns.items()}
    stages = [folded(name) for name in request.columns.get("p", "").split(",")]
    if len(stages) > 1 and set(stages) <= set(map(folded, texts)):
        chosen |= {name: ("machine", number) for number, name in enumerate(stages, 1)}
    taken = {*request.columns, *(field for field, _ in chosen.values())}
    headers = []
    for header in map(header_of, texts):
        usual = (None if header.field in taken else header.field, header.machine)
        field, machine = chosen.get(folded(header.text), usual)
        headers.append(header._replace(field=field, machine=machine))
    return with_own_fields(headers, PROBLEMS[request.problem], request) if request.problem else headers


def map_columns(
    headers: list[Header], request: Request, declared: str | None = None, p_is_list: bool = False
) -> ColumnMap:
    """`declared` is the problem that the file names."""
    request.heeded.add("columns")
    for field, text in request.columns.items():
        if not any(header.field == field or (header.field, field) == ("machine", "p") for header in headers):
            raise unknown("column", text, (quoted(one.text)[1:-1] for one in headers[:30] if one.text))
    named = declared or request.problem or _own_problem(headers, request)
    headers = with_own_fields(headers, PROBLEMS[named], request) if named else headers
    fields = field_columns(headers)
    machines = [column for column, header in enumerate(headers) if header.field == "machine"]
    machines.sort(key=lambda column: headers[column].machine)
    is_shop = bool(machines) or p_is_list
    problem = problem_named(named) if named else _inferred(fields, headers, is_shop, request)
    if not declared:
        _swap_dates(problem, fields, headers, request)

    wanted = ("id", *problem.fields, *particular_fields(problem), *(_ARCS if problem.has_precedence else ()))
    used = {field: column for field, column in fields.items() if field in wanted}
    machines = machines if problem.has_machines and not p_is_list else []
    if machines:
        used.pop("p", None)
        _check_machine_numbers([headers[column].machine for column in machines])
    spare = [one for c, one in enumerate(headers) if c not in (*used.values(), *machines) and one.text]
    for field in problem.fields:
        is_delivery = field == "d" and "q" in used.keys() & particular_fields(problem)
        if field not in used and not (field == "p" and machines) and not is_delivery:
            _missing(problem, field, spare, request, quiet=bool(declared))
    if problem.has_precedence and not used.keys() & _ARCS:
        _refuse_near_miss("predecessors", spare, problem)
    note_likely_names(headers, problem, request)
    return ColumnMap(problem, _days_or_symbol(headers, request), used, machines)


def note_spare_columns(columns: ColumnMap, also_used: Collection[int], request: Request) -> None:
    used = {*columns.fields.values(), *columns.machines, *also_used}
    spare = [header.text for c, header in enumerate(columns.headers) if c not in used and header.text]
    note_unused(spare, columns.problem.name, request)
    for other in _later_problems():
        headers = with_own_fields(columns.headers, other, request)
        gained = [one.text for one in headers if one.text in spare and one.field in particular_fields(other)]
        if gained and other is not columns.problem and "p" in columns.fields:
            request.assume(f"--problem {other.name} ({other.title}) would take {listed(gained)}")


def defaults_for(problem: Problem) -> dict[str, Any]:
    """Every job gets these values where a file has no such column."""
    usual = {"w": 1, "r": 0, **problem.defaults}
    return {field: usual[field] for field in problem.fields if field in usual}


def takes(problem: Problem, fields: set[str]) -> bool:
    """Whether it needs no other field, and has a use for each."""
    needed = set(problem.fields) - defaults_for(problem).keys()
    return not problem.has_machines and needed <= fields <= set(problem.fields)


def _later_problems() -> list[Problem]:
    """The columns alone never make a file one of these, since an earlier release read it otherwise."""
    return [problem for problem in PROBLEMS.values() if problem.yields_name]


def also_fitting(fields: set[str]) -> str:
    """The end of the note that names a file's problem."""
    others = [f"--problem {problem.name}" for problem in _later_problems() if takes(problem, fields)]
    return f". The same columns fit {' or '.join(others)}" * bool(others)


def problem_implied_by(fields: Collection[str]) -> str | None:
    """The problem for which a flag names a field that only it takes."""
    return next((one.name for one in _later_problems() if set(particular_fields(one)) & set(fields)), None)


def _days_or_symbol(headers: list[Header], request: Request) -> list[Header]:
    """The d of "Due date (d)" is a symbol if other headers give theirs, unless one of them counts in d."""
    doubtful = [header for header in headers if header.symbol == "d" and not header.unit]
    units = [one.unit for one in headers if one.unit and one.field in (*DATE_FIELDS, "p", "machine")]
    if not doubtful or not (units or request.start):
        return headers
    symbols = [header for header in headers if header.symbol and header not in doubtful]
    if symbols and all(unit.name != "d" for unit in units):
        request.assume(
            f"the d in {quoted(doubtful[0].text)} is read as a symbol, like that in "
            f"{quoted(symbols[0].text)}; if it means days, write (days)"
        )
        return headers
    if any(unit.milliseconds != DAY for unit in units):
        request.assume(f"the d in {quoted(doubtful[0].text)} is read as days; if it is a symbol, take it out")
    return [header._replace(unit=unit_named("d")) if header in doubtful else header for header in headers]


def field_columns(headers: list[Header]) -> dict[str, int]:
    fields: dict[str, int] = {}
    for column, header in enumerate(headers):
        if header.field in (None, "machine"):
            continue
        first = fields.setdefault(str(header.field), column)
        if first != column and header.field == "id":
            fields["id"] = min(
                first, column, key=lambda c: (*_ID_NAMES, headers[c].name).index(headers[c].name)
            )
        elif first != column and folded(header.text) == folded(headers[first].text):
            raise Misfit(
                f"two columns are called {quoted(header.text)}; rename one. If two tables stand side by "
                "side, put one under the other"
            )
        elif first != column:
            raise InputError(
                f"{quoted(headers[first].text)} and {quoted(header.text)} both mean {header.field}; "
                f"choose with --column {header.field}=NAME, or rename one"
            )
    return fields


def problems_with(fields: Collection[str], has_machines: bool = False) -> list[Problem]:
    """The problems whose dates and arcs are just those among these fields, which hold their own ones too."""
    shape = (set(fields) & set(DATE_FIELDS), any(field in fields for field in _ARCS), has_machines)

    def fits(problem: Problem) -> bool:
        own = (set(problem.fields) & set(DATE_FIELDS), problem.has_precedence, problem.has_machines)
        return own == shape and set(problem.own_fields) - problem.defaults.keys() <= set(fields)

    return [one for one in PROBLEMS.values() if one.fields and not one.yields_name and fits(one)]


def _own_problem(headers: list[Header], request: Request) -> str | None:
    """The user's problem whose own columns are all here, if no other problem fits as well."""

    def fits(problem: Problem) -> bool:
        fields = {str(header.field) for header in with_own_fields(headers, problem, request)}
        return problem in problems_with(fields, "machine" in fields)

    fitting = [problem for problem in PROBLEMS.values() if problem.own_fields and fits(problem)]
    if not fitting:
        return None
    if len(fitting := list(filter(fits, PROBLEMS.values()))) > 1:
        choices = " or ".join(f"--problem {problem.name}" for problem in fitting)
        raise InputError(f"the columns do not settle the problem; give {choices}")
    request.assume(f"read as {fitting[0].name} ({fitting[0].title}), from its columns")
    return fitting[0].name


def _inferred(fields: dict[str, int], headers: list[Header], has_machines: bool, request: Request) -> Problem:
    if "p" not in fields and not has_machines:
        raise Misfit(
            "no key means a processing time (p, duration, M1, ...); name one with --column p=NAME. If these "
            "are a tour's cities or roads, give --problem tsp"
        )
    fitting = problems_with(fields, has_machines)
    if len(fitting) != 1:
        found = ", ".join([*["machines"] * has_machines, *(field for field in fields if field != "id")])
        # The advice names only those problems that the columns can serve.
        given = {*fields, "w", *(("d", "deadline") if fields.keys() & {"d", "deadline"} else ())}
        served = [
            name
            for name, p in PROBLEMS.items()
            if p.fields and (has_machines if p.has_machines else _is_served(p, given, headers, request))
        ]
        raise Unsettled(
            f"the columns ({found}) do not settle the problem; give "
            + " or ".join(f"--problem {name}" for name in served or PROBLEMS)
            + ", and name any column that was not recognised with --column FIELD=NAME"
        )
    hint = "; deadlines are hard. If they may be missed, give --problem wt" if "deadline" in fields else ""
    hint += "" if has_machines else also_fitting(fields.keys() - {"id"})
    request.assume(f"read as {fitting[0].name} ({fitting[0].title}), from its columns{hint}")
    return fitting[0]


def _is_served(problem: Problem, given: set[str], headers: list[Header], request: Request) -> bool:
    found = {one.field for one in with_own_fields(headers, problem, request)}
    if particular := {field for field in particular_fields(problem) if field in found}:
        given = given | particular | {"d" * ("q" in particular), *defaults_for(problem)}
    return set(problem.fields) <= given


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
    _refuse_near_miss(field, spare, problem)
    meaning = field if field in problem.own_fields else MEANING[field]
    if field not in (defaults := defaults_for(problem)):
        dates = [header for header in spare if {field, header.field} == {"d", "deadline"}]
        why = f" ({quoted(dates[0].text)} is not one: due dates are soft, deadlines hard)" if dates else ""
        remedy = f"name its column with --column {field}=NAME" if spare else "add a column for it"
        meaning += " (or its delivery time, q)" * (field == "d" and "q" in particular_fields(problem))
        raise InputError(
            f"{problem.name} needs {field!r}, each job's {meaning}, and there is none{why}; {remedy}"
        )
    if spare or not quiet or problem.default_for(field) is None:
        request.assume(
            f"no {meaning} column; every {meaning} is {quoted(defaults[field])}"
            + (f". Name one with --column {field}=NAME" if spare else "")
        )


def _refuse_near_miss(field: str, spare: list[Header], problem: Problem) -> None:
    names = SYNONYMS.get(field) or (PARTICULAR_NAMES[field] if field in problem.weights else field)
    for header in spare:
        if header.field is None and difflib.get_close_matches(header.name, names.split(), 1, 0.8):
            raise InputError(
                f"is {quoted(header.text)} the column for {field}? If so, give --column {field}=NAME; if "
                "not, rename it"
            )


def _check_machine_numbers(numbers: list[int]) -> None:
    if numbers[0] > 1 or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        raise InputError(f"the machine columns are numbered {quoted(numbers)}; one is missing or repeated")
