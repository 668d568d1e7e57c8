"""An instance's jobs as a page."""

from typing import Any

from problems.display.blocks import TextTable, spaced_ids
from problems.display.page import UNWRAPPED, Page
from problems.support.errors import counted

_MOST_ROWS, _MOST_VALUES = 30, 10


def jobs_page(instance: Any) -> Page:
    """`instance` is an Instance. As pandas does, a long table shows its first and last rows."""
    data, problem = instance.to_dict(), instance.definition
    before: dict[str, list[str]] = {name: [] for name in instance.ids}
    for first, second in instance.precedence:
        before[second].append(first)

    def cells(position: int) -> dict[str, Any]:
        row = dict(data["jobs"][position])
        if problem.has_machines:
            row |= _cut({f"M{machine}": time for machine, time in enumerate(row.pop("p"), 1)})
        if problem.has_precedence:
            row["predecessors"] = spaced_ids(before[row["id"]]) or "-"
        if "distances" in data:
            roads = zip(instance.ids, data["distances"][position], strict=True)
            row |= _cut({f"to {city}": "-" if length is None else length for city, length in roads})
        return row

    n, half = instance.n, _MOST_ROWS // 2
    shown = [cells(position) for position in range(n) if position < half or position >= n - half]
    rows = [list(row.values()) for row in shown]
    if n > _MOST_ROWS:
        rows.insert(half, ["..."] * len(rows[0]))
    size = counted(n, "job") if problem.items == "jobs" else f"n = {n}"
    about = f"{problem.name} ({problem.title}), {size}" + f", in {instance.unit}" * bool(instance.unit)
    return Page(
        [f"{instance.name}: " * bool(instance.name) + about, TextTable(rows, list(shown[0]))], UNWRAPPED
    )


def _cut(values: dict[str, Any]) -> dict[str, Any]:
    if len(values) <= _MOST_VALUES:
        return values
    return dict(list(values.items())[:_MOST_VALUES]) | {f"{len(values) - _MOST_VALUES:,} more": "..."}
