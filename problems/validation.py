"""Checks that turn a user's jobs and arcs into exact, well-formed ones."""

import graphlib
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

from problems.problem import Job, Problem
from problems.support.errors import InputError, counted, quoted, require_known_keys
from problems.support.limits import MAX_JOBS, MAX_MACHINES
from problems.support.numbers import Number, exact, plain

_OTHER_KIND_OF_DATE = {"d": "deadline", "deadline": "d"}


class JobError(InputError):
    """A fault in one job. Readers use `position` to name its line."""

    def __init__(self, message: str, position: int = 0) -> None:
        super().__init__(message)
        self.position = position


def checked_text(what: str, value: Any) -> str:
    if isinstance(value, bool) or not (isinstance(value, str) or hasattr(value, "__index__")):
        raise InputError(f"{what} must be text or a whole number, not {quoted(value)}")
    text = str(value)
    try:
        text.encode()
    except UnicodeEncodeError:
        raise InputError(f"{what} {quoted(text)} is not valid Unicode") from None
    return text


def checked_jobs(problem: Problem, jobs: Any) -> tuple[Job, ...]:
    if not isinstance(jobs, list | tuple):
        raise InputError(f"'jobs' must be a list, not {quoted(jobs)}")
    if not jobs:
        raise InputError("there are no jobs")
    if len(jobs) > MAX_JOBS:
        raise InputError(f"there are {len(jobs):,} jobs; the limit is {MAX_JOBS:,}")
    checked: list[Job] = []
    positions: dict[str, int] = {}
    for position, given in enumerate(jobs):
        try:
            job = _checked_job(problem, given, position)
            if positions.setdefault(job["id"], position) != position:
                raise InputError(f"the id {quoted(job['id'])} repeats that of job {positions[job['id']] + 1}")
            if problem.has_machines and checked and len(job["p"]) != len(checked[0]["p"]):
                raise InputError(
                    f"p has {counted(len(job['p']), 'time')}, but job 1 has {len(checked[0]['p'])}"
                )
        except InputError as error:
            named = f" ({quoted(given['id'])})" if isinstance(given, Mapping) and "id" in given else ""
            raise JobError(f"job {position + 1}{named}: {error}", position) from None
        checked.append(MappingProxyType(job))
    return tuple(checked)


def _checked_job(problem: Problem, given: Any, position: int) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise InputError(f"must be an object with {', '.join(problem.fields)}, not {quoted(given)}")
    for field, other in _OTHER_KIND_OF_DATE.items():
        if field in problem.fields and other in given and other not in problem.fields:
            raise InputError(
                f"has {other!r}, but {problem.name} takes {field!r}: "
                "a due date d may be missed at a cost, a deadline may not"
            )
    require_known_keys(given, ("id", *problem.fields), f"{problem.name} field")
    job: dict[str, Any] = {"id": checked_text("the id", given.get("id", position + 1))}
    if not job["id"].strip():
        raise InputError("the id is empty")
    for field in problem.fields:
        value = given.get(field, problem.default_for(field))
        if field in problem.own_fields:
            job[field] = checked_own(field, value)
        else:
            per_machine = field == "p" and problem.has_machines
            job[field] = _checked_times(value) if per_machine else checked_value(field, value)
    return job


def checked_own(field: str, value: Any) -> Any:
    """Only the user's cost knows what its own column means, so that may hold text, a truth or a list."""
    if isinstance(value, list | tuple) and not any(isinstance(item, list | tuple) for item in value):
        return tuple(checked_own(field, item) for item in value)
    if isinstance(value, str):
        return checked_text(field, value)
    return value if isinstance(value, bool) else checked_value(field, value, may_be_negative=True)


def _checked_times(times: Any) -> tuple[Number, ...]:
    if not isinstance(times, list | tuple) or not times:
        raise InputError(f"p must be a list with one time a machine, not {quoted(times)}")
    if len(times) > MAX_MACHINES:
        raise InputError(f"there are {len(times):,} machines; the limit is {MAX_MACHINES}")
    return tuple(checked_value(f"p on machine {machine}", time) for machine, time in enumerate(times, 1))


def checked_value(field: str, value: Any, may_be_negative: bool = False) -> Number:
    try:
        number = exact(value)
    except InputError as error:
        raise InputError(f"{field} {error}") from None
    # A due date in the past is a job that is late already.
    if number < 0 and field != "d" and not may_be_negative:
        raise InputError(f"{field} is {plain(number)}, and must not be negative")
    return number


def checked_arcs(problem: Problem, arcs: Any, ids: Sequence[str]) -> tuple[tuple[str, str], ...]:
    if not isinstance(arcs, list | tuple):
        raise InputError(f"'precedence' must be a list of [before, after] pairs, not {quoted(arcs)}")
    if arcs and not problem.has_precedence:
        raise InputError(f"{problem.name} takes no precedence constraints")
    positions = {name: position for position, name in enumerate(ids)}
    graph: graphlib.TopologicalSorter[str] = graphlib.TopologicalSorter()
    checked: set[tuple[str, str]] = set()
    for number, arc in enumerate(arcs, 1):
        if not isinstance(arc, list | tuple) or len(arc) != 2:
            raise InputError(f"precedence {number} must be a [before, after] pair, not {quoted(arc)}")
        before, after = (checked_text(f"an id in precedence {number}", end) for end in arc)
        if after not in positions:
            raise InputError(f"precedence {number} names the unknown job {quoted(after)}")
        if before not in positions:
            raise JobError(
                f"job {quoted(after)} has the unknown predecessor {quoted(before)}", positions[after]
            )
        graph.add(after, before)
        checked.add((before, after))
    try:
        graph.prepare()
    except graphlib.CycleError as error:
        cycle = [quoted(name) for name in error.args[1]]
        shown = cycle if len(cycle) <= 30 else [*cycle[:28], "...", cycle[-1]]
        raise InputError(f"the precedence constraints form a cycle: {' -> '.join(shown)}") from None
    return tuple(sorted(checked, key=lambda arc: (positions[arc[0]], positions[arc[1]])))
