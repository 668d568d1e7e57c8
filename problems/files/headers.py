"""What a column's header means: its field, or its machine, and its unit of time."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

# Lower case, without spaces or punctuation. For ids, the earlier name wins.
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

# Milliseconds in each unit.
_UNITS = {
    name: length
    for length, names in {
        1: "ms millisecond milliseconds",
        1000: "s sec secs second seconds",
        60_000: "m min mins minute minutes",
        3_600_000: "h hr hrs hour hours",
        86_400_000: "d day days",
        604_800_000: "wk wks week weeks",
    }.items()
    for name in names.split()
}
_MACHINE = re.compile(r"(?:(?:processingtime|time|p)(?:on)?)?(?:m|mc|machine|stage|op|operation|p)(\d{1,4})")


class Header(NamedTuple):
    """`field` is "machine" for a flow shop's time, and None for a column that is not ours."""

    text: str
    name: str
    field: str | None
    machine: int = 0
    unit: str = ""

    @property
    def unit_length(self) -> int | None:
        return _UNITS.get(self.unit)


@lru_cache(maxsize=4096)
def header_of(text: str) -> Header:
    folded = unicodedata.normalize("NFKC", text[:200]).casefold()
    remarks = [
        remark.strip(" .").removeprefix("in ") for remark in re.findall(r"[(\[]([^()\[\]]*)[)\]]", folded)
    ]
    words = re.findall(r"[^\W_]+", re.sub(r"[(\[][^()\[\]]*[)\]]", " ", folded))
    if len(words) > 1 and words[-1] in _UNITS and "".join(words) not in FIELD_OF:
        remarks.append(words.pop())
        words = words[:-1] if words[-1] == "in" else words
    name = "".join(words)
    # "Due date (d)" and "Processing time (pj)" give a symbol, which says nothing of the unit.
    unit = next((remark for remark in remarks if remark in _UNITS or _is_unit_like(remark)), "")
    if machine := _MACHINE.fullmatch(name):
        return Header(text, name, "machine", int(machine[1]), unit)
    symbols = (FIELD_OF.get(re.sub(r"[\W_]", "", remark)) for remark in remarks if remark not in _UNITS)
    field = FIELD_OF.get(name) or FIELD_OF.get(name.removeprefix("job")) or next(filter(None, symbols), None)
    return Header(text, name, field, 0, unit)


def _is_unit_like(remark: str) -> bool:
    return remark.isalpha() and remark not in FIELD_OF
