"""What the pages of estimates and of crossovers share: the answer first, and all on one screen."""

from collections.abc import Iterable, Sequence
from typing import Any

from estimates.quantum import floor
from problems.display.blocks import TextTable
from problems.display.page import SCREEN_LINES, Page
from problems.support.errors import counted
from problems.support.units import human_count, human_decimal_bytes

# With a middle of one job, the tuned hybrid is classical meet-in-the-middle, which gains this much unaided.
MEANINGFUL_LEAD = 2
SMALL_LEAD_NOTE = (
    f"A lead below {MEANINGFUL_LEAD} means nothing for tuned plans: their tables give "
    "that to a classical scan too."
)
_LONGEST_NAME = 60


def hybrid_named(variant: str) -> str:
    return {"paper": "hybrid", "floor": "floor"}.get(variant, f"{variant} hybrid")


def given_qram(bits: int | None) -> str:
    return f", given a QRAM of {human_count(bits)} bits that costs no gates" if bits else ""


def real_among(found: Sequence[Any]) -> Sequence[Any]:
    """Those that a circuit could reach, or else the floor. Our later variants come first, and so win ties."""
    return [one for one in reversed(found) if one.variant != "floor"] or found


def name_shown(name: str, details: bool) -> str:
    """A user's name for something may have any length."""
    return name if details or len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 3] + "..."


def machine_rows(found: Any, details: bool) -> list[tuple[str, str]]:
    assumed = found.assumptions
    machines = f"{human_count(assumed['qpus'])} machines of " * (assumed["qpus"] > 1)
    classical = f"DPAS, which is dynamic programming across the subsets, on {human_count(assumed['cores'])}"
    if assumed["ram"]:
        ram = human_decimal_bytes(assumed["ram"])
        classical = f"the fastest exact method that fits in {ram} a side, on {human_count(assumed['cores'])}"
    return [
        ("quantum", f"{machines}{name_shown(assumed['hardware']['name'], details)}, {found.memory} memory"),
        ("classical", f"{classical} core{'s' * (assumed['cores'] > 1)}"),
    ]


def caveats(best: Any) -> list[str]:
    """What would make the answer mislead if it were read alone."""
    notes = best.assumptions["notes"]
    return [note for note in notes if note in (floor.NOTE, SMALL_LEAD_NOTE)] + [
        one["remark"] for one in (best.better_rival, best.rival) if one
    ]


def notes_of(found: Iterable[Any]) -> list[str]:
    notes = []
    for one in found:
        notes += one.assumptions["notes"] + ([one.better_rival["remark"]] if one.better_rival else [])
    return notes


def answer_page(
    opening: Sequence[str],
    figures: TextTable,
    setting: Sequence[tuple[str, str]],
    notes: Iterable[str],
    details: bool,
) -> Page:
    """Without `details`, the last notes give way where the screen is full, and the page says so."""
    rows = [("note", note) for note in dict.fromkeys(notes) if note not in opening]
    if details:
        return Page([" ".join(opening), figures, TextTable([*setting, *rows])])
    for kept in reversed(range(len(rows) + 1)):
        more = f", and {counted(len(rows) - kept, 'more note')}" * (kept < len(rows))
        closing = ("more", f"--details, or .details in Python, has every figure{more}.")
        page = Page([" ".join(opening), figures, TextTable([*setting, *rows[:kept], closing])])
        if len(page.text().splitlines()) <= SCREEN_LINES:
            break
    return page
