"""What a column's header means: its field, or its machine, and its unit of time."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from problems.files.values.time_units import HOURS, MINUTES, TimeUnit, is_unit_word, unit_named

# Names are in lower case, without spaces or punctuation. For ids, the earlier name wins.
SYNONYMS = {
    "id": "id jobid job jobno jobnumber jobnr jobname jobindex jobs j taskid task taskname orderid processid "
    "process pid activity name order no nr index",
    "p": "p pi pj pt processingtime processingtimes processing processtime proctime ptime duration burst "
    "bursttime executiontime runtime time length",
    "w": "w wi wj weight weights jobweight tardinessweight tardinessunittimecost tardinesscost "
    "tardinesspenalty penalty",
    "d": "d di dj dd due duedate duedates duetime",
    "deadline": "deadline deadlines harddeadline",
    "r": "r ri rj release releasedate releasedates releasetime arrival arrivaltime arrivaldate ready "
    "readytime",
    "predecessors": "predecessors predecessor preds pred prec precedence immediatepredecessors dependson "
    "dependencies prerequisites after",
    "successors": "successors successor succ",
}
FIELD_OF = {name: field for field, names in SYNONYMS.items() for name in names.split()}

_MACHINE = re.compile(r"(?:(?:processingtime|time|p)(?:on)?)?(?:m|mc|machine|stage|op|operation|p)(\d{1,4})")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_CLOCK_FORMAT = re.compile(r"(?:(h+):mm?(?::ss?)?|(hhmm)|mm?:ss?)")
_DATE_FORMAT = re.compile(r"([dmy])\1*[./ -]?([dmy])\2*[./ -]?([dmy])\3*(?: h+:mm.*)?")
_SYMBOL = re.compile(r"([pwdr])[ij]?")
# Outside brackets, only these words tie a unit to a field's name: "Due in working days".
_TRAILING_UNIT = re.compile(r"(.+?) ((?:in )?(?:(?:working|work|business|calendar) )?\w+|in \w+ \w+)")


class Header(NamedTuple):
    """`field` is "machine" for a flow shop's time, and None for a column that is not ours."""

    text: str
    name: str
    field: str | None
    machine: int = 0
    unit: TimeUnit | None = None
    # The symbol is the field's own letter, as in "Weight (w)". In "Due date (d)" it may be the unit too.
    symbol: str = ""
    # A remark stands in brackets, and is neither a unit nor a symbol.
    remark: str = ""
    # Under a header that says "(hh:mm)", 0930 is half past nine.
    is_clock: bool = False
    date_order: str | None = None


@lru_cache(maxsize=4096)
def header_of(text: str) -> Header:
    folded = unicodedata.normalize("NFKC", text[:200]).casefold()
    folded = re.sub(
        r"\[(h+)\](?=:)", r"\1", re.sub(r"(?<=[a-z])\(s\)(?=[^()]*[)\]])|(?<=date)\(s\)", "s", folded)
    )
    remarks = [piece.strip(" .") for found in _BRACKETED.findall(folded) for piece in re.split("[,;]", found)]
    outside = _BRACKETED.sub(" ", folded)
    if clock := re.search(rf"(?<=\S)[ _,]+{_CLOCK_FORMAT.pattern}\s*$", outside):
        outside, remarks = outside[: clock.start()], [*remarks, clock[0].strip(" _,")]
    name, trailing = _name_and_rest(re.findall(r"[^\W_]+", outside))
    remarks += trailing
    machine = _MACHINE.fullmatch(name)
    symbols = (FIELD_OF.get(compact(remark)) for remark in remarks if not unit_named(remark))
    field = "machine" if machine else _field_named(name) or next(filter(None, symbols), None)
    header = Header(text, name, field, int(machine[1]) if machine else 0)
    for remark in remarks:
        header = with_remark(header, remark)
    return header


def compact(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


def _field_named(name: str) -> str | None:
    return FIELD_OF.get(name) or FIELD_OF.get(name.removeprefix("job"))


def _name_and_rest(words: list[str]) -> tuple[str, list[str]]:
    """A header's name, and the unit or symbol that follows it."""
    if len(words) > 1 and "".join(words) not in FIELD_OF:
        if (match := _TRAILING_UNIT.fullmatch(" ".join(words))) and is_unit_word(words[-1]):
            name, rest = _name_and_rest(match[1].split())
            return name, [*rest, match[2]]
        for length in (1, 2):
            name, symbol = "".join(words[:-length]), _SYMBOL.fullmatch("".join(words[-length:]))
            if symbol and _field_named(name) == symbol[1]:
                return name, [symbol[0]]
    return "".join(words), []


def with_remark(header: Header, remark: str) -> Header:
    """The header, with what one remark in or under it says."""
    if clock := _CLOCK_FORMAT.fullmatch(remark):
        in_hours = bool(clock[1] or clock[2])
        return header._replace(unit=HOURS if in_hours else MINUTES, is_clock=in_hours)
    if (form := _DATE_FORMAT.fullmatch(remark)) and sorted(form.groups()) == ["d", "m", "y"]:
        return header._replace(date_order="".join(form.groups()) if form[3] == "y" else None)
    symbol = _SYMBOL.fullmatch(compact(remark))
    if symbol and (header.field in (symbol[1], "machine") or (header.field, symbol[1]) == ("deadline", "d")):
        is_unit = header.field == "machine" and unit_named(remark)
        if not is_unit and not header.symbol:
            return header._replace(symbol=symbol[0])
    if unit := unit_named(remark):
        return header._replace(unit=header.unit or unit)
    return header if compact(remark) in FIELD_OF else header._replace(remark=header.remark or remark)
