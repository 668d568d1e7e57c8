"""Earliness weights and delivery times. Their headers mean something only to a problem that takes them.

So a file that an earlier release read without them keeps its meaning.
"""

from collections.abc import Collection, Sequence
from typing import Any

from problems.files.layouts.tables.headers import Header
from problems.files.request import Request
from problems.problem import Problem
from problems.support.errors import InputError, quoted
from problems.support.numbers import exact

PARTICULAR_NAMES = {
    "e": "e ei ej we ew earlinessweight earlinesspenalty earlinesscost earlinessunittimecost earlyweight "
    "earlypenalty earlycost weightearliness weightearly penaltyearly",
    "w": "tw wt tardyweight tardypenalty tardycost lateweight latepenalty latecost latenessweight "
    "latenesspenalty latenesscost weighttardiness weighttardy weightlate penaltylate",
    "q": "q qi qj tail delivery deliverytime",
}
# These may mean something else, so a note tells how they are read.
_LIKELY_NAMES = {
    "e": "a ai aj alpha alphai alphaj α αi αj earliness",
    "w": "b bi bj beta betai betaj β βi βj tardiness",
}


def particular_fields(problem: Problem) -> tuple[str, ...]:
    """Where the largest cost counts, a delivery time q stands for a due date of −q."""
    takes_delivery = problem.total is max and "d" in problem.fields and "q" not in problem.fields
    return (*(field for field in problem.weights if field != "w"), *"q" * takes_delivery)


def with_particular_fields(headers: Sequence[Header], problem: Problem, request: Request) -> list[Header]:
    """A plain name goes before a likely one, and a due date before a delivery time."""
    found, wanted = list(headers), particular_fields(problem)
    wanted += ("w",) * ("e" in wanted)
    for names in (PARTICULAR_NAMES, _LIKELY_NAMES):
        taken = {*request.columns, *(header.field for header in found)}
        taken |= {"q"} if taken & {"d", "deadline"} else set()
        for field in (field for field in wanted if field not in taken):
            for column, header in enumerate(found):
                if not header.field and _is_among(header, names.get(field, "").split()):
                    found[column] = header._replace(field=field)
    return found


def _is_among(header: Header, names: Collection[str]) -> bool:
    """A header may give its symbol in brackets, and an array has its name in the plural."""
    name = header.name.removeprefix("job")
    return not {name, name.removesuffix("s"), name.replace("ies", "y"), header.remark}.isdisjoint(names)


def note_likely_names(headers: Sequence[Header], problem: Problem, request: Request) -> None:
    for header in headers if "e" in particular_fields(problem) else ():
        field = str(header.field)
        if field not in request.columns and header.name in _LIKELY_NAMES.get(field, "").split():
            request.assume(
                f"the column {quoted(header.text)} is read as the cost of a unit of "
                f"{'earliness' if field == 'e' else 'tardiness'}; --column {field}=NAME names another"
            )


def with_delivery_as_due_date(job: dict[str, Any]) -> dict[str, Any]:
    """A job must end its delivery time before its due date, which is 0 if it has none."""
    rest = {field: value for field, value in job.items() if field != "q"}
    numbers = {}
    for field, value in (("d", job.get("d", 0)), ("q", job.get("q"))):
        try:
            numbers[field] = exact(value)
        except InputError as error:
            raise InputError(f"{field} {error}") from None
    if numbers["q"] < 0:
        raise InputError(f"q is {job['q']}, and a delivery time must not be negative")
    return rest | {"d": numbers["d"] - numbers["q"]}


def about_delivery(has_due_dates: bool) -> str:
    if has_due_dates:
        return "each job's delivery time q is taken off its due date"
    return "each job's delivery time q is read as a due date of −q, so its lateness is its end plus q"
