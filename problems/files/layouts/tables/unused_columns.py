"""What is said of the columns that a problem does not take."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from problems.files.containers.rows import Row
from problems.files.layouts.tables.header_search import HEADER_ROWS
from problems.files.layouts.tables.headers import FIELD_OF, header_of
from problems.files.request import Request
from problems.files.values.cells import label
from problems.support.errors import listed

_FIELDS = {
    "p": "processing times",
    "w": "weights",
    "d": "due dates",
    "deadline": "deadlines",
    "r": "release dates",
    "predecessors": "precedence constraints",
    "successors": "precedence constraints",
}
_FLEET = "number of machines or vehicles"
# Each pattern is sought in a header's name, which is in lower case, without spaces or punctuation.
_CONSTRAINTS = {
    "time windows": r"window|^tw(start|end|open|close|from|to|min|max|[abel12])?$|earliest|latest"
    r"|^not(before|after)|^(open|clos)(s|es?|ing)?(time|at|hours?)?$|^availab",
    "release dates": r"^(release|ready|arriv)",
    "due dates": r"^due|deadline|^deliver(y|by)(date)?$",
    "set-up times": r"setup|changeover|cleaning",
    "service times": r"^(service|stay|dwell|unload)(ing)?(times?|duration)?$",
    "delays between jobs": r"^(min|max|time)?lags?$|^tails?$|^(delivery|transport|transfer)time",
    "demands or capacities": r"demand|capacity|^load$|^pickup",
    _FLEET: r"^(n|no|nr|nb|num|number)?(of)?(parallel|identical)?"
    r"((machine|processor|vehicle|truck|van)(s|s?count|s?number)|salesmen)$|^fleet",
    "choice of machines": r"^(eligible|allowed)?(machine|resource|vehicle)s?(id|no|name)?$",
    "quantities": r"^(quantity|qty|batchsize|lotsize)$",
    "priorities or profits": r"priority|^(prize|profit|reward|revenue)",
    "costs of earliness": r"earliness|^early(cost|penalty|weight)",
}
# Titles and summaries often speak of these.
_IN_TITLES = {*_FIELDS.values(), "choice of machines", "priorities or profits", "quantities"}
_NUMBER = re.compile(r"\b\d[\d.,]*\b")


def note_unused(texts: Sequence[str], problem: str, request: Request) -> None:
    if texts:
        request.assume(f"not used for {problem}: {listed(texts, 20)}")
    warn_of_constraints(texts, problem, request)


def warn_of_constraints(texts: Sequence[str], problem: str, request: Request) -> None:
    """A remark may be passed over, but a time window would change the answer."""
    by_meaning: dict[str, list[str]] = {}
    for text in texts:
        if meaning := constraint_in(text):
            by_meaning.setdefault(meaning, []).append(text)
    for meaning, found in by_meaning.items():
        request.ignore(
            f"{listed(found)} would change the problem as {meaning}, but {problem} does not take "
            f"{'it' if len(found) == 1 else 'them'}. The answer ignores the {meaning}, so it may be "
            "infeasible or not optimal for your problem"
        )


def warn_of_keys(values: Mapping[str, Any], problem: str, request: Request, machines: int = 1) -> None:
    """For names that have one value each. A count of machines that the instance has is no constraint."""
    inner = {key: item for value in values.values() if isinstance(value, dict) for key, item in value.items()}
    names = []
    for key, value in {**values, **(inner if len(inner) < HEADER_ROWS else {})}.items():
        count = label(len(value) if isinstance(value, list) else value)
        key = "machines" if key == "m" and count.isdecimal() else key
        if (constraint_in(key), count) != (_FLEET, str(machines)):
            names.append(key)
    warn_of_constraints(names, problem, request)


def warn_of_settings(rows: Sequence[Row], problem: str, request: Request, machines: int = 1) -> None:
    """Rows beside a table that hold one name and one number, as in "machines, 2" or "# 2 vans"."""
    texts = (" ".join(row.texts)[:200] for row in rows[:HEADER_ROWS])
    pairs = ((_NUMBER.sub("", text).strip(" #:="), _NUMBER.findall(text)) for text in texts)
    # A title has more words than a setting's name.
    named = {name: found[0] for name, found in pairs if len(found) == 1 and len(name.split()) <= 4}
    settings = {name: number for name, number in named.items() if constraint_in(name) not in _IN_TITLES}
    warn_of_keys(settings, problem, request, machines)


def warn_of_sheet(title: str, rows: Sequence[Row], problem: str, request: Request, machines: int = 1) -> None:
    """One that is left out may hold windows or set-ups under its title or its first row, or settings."""
    names = [title, *rows[0].texts] if len(rows) > 2 and not rows[0].has_values else []
    warn_of_constraints([name for name in names if constraint_in(name) not in _IN_TITLES], problem, request)
    warn_of_settings(rows, problem, request, machines)


def constraint_in(text: str) -> str | None:
    name = header_of(text).name
    field = header_of(text).field or FIELD_OF.get(name.removesuffix("s"))
    found = (meaning for meaning, pattern in _CONSTRAINTS.items() if re.search(pattern, name))
    return _FIELDS.get(str(field)) or next(found, None)
