"""One result as a page, for the terminal and for notebooks."""

from collections.abc import Container
from typing import Any

from problems.display.blocks import TextTable, spaced_ids
from problems.display.page import UNWRAPPED, Page
from problems.support.errors import counted
from problems.support.units import human_count, human_seconds, with_unit

# Their messages are long, and get a row of their own.
_SHORTFALLS = ("error", "unsupported", "timeout", "too-large", "feasible")


def result_page(result: Any) -> Page:
    """`result` is a Result. The sequence stays on one line, so that it can be copied."""
    return Page([TextTable(_rows(result))], UNWRAPPED)


def is_only_claimed(status: str, plugins: Container[str]) -> bool:
    """Nothing checks the proof of a user's own exact solver."""
    return status in ("optimal", "infeasible") and "solver" in plugins


def about_waiting(result: Any) -> str:
    advice = "; a curved cost may gain from a finer step=" * ("problem" in result.plugins)
    return f"starts are multiples of a step of {result.options['step']}{advice}"


def _rows(result: Any) -> list[tuple[str, object]]:
    counts, status = result.counts, result.status
    rounded = " for rounded numbers" * result.is_of_rounded_numbers
    if "failure" in result.options and status in ("probable", "approximate"):
        claim = f"within 1 + {result.options['epsilon']:g}" if "epsilon" in result.options else "optimal"
        status += f" ({claim}{rounded}, but for a chance of at most {result.options['failure']:g})"
    elif rounded and status == "approximate":
        status += f" (optimal{rounded})"
    elif is_only_claimed(status, result.plugins):
        status += f" (as {result.solver} claims; qddpas has not proved it)"
    elif result.message and status not in _SHORTFALLS:
        status += f" ({result.message})"
    size = f"{result.problem}, n = {result.n}"
    rows: list[tuple[str, object]] = [
        ("instance", f"{result.instance} ({size})" if result.instance else size),
        ("solver", result.solver),
        ("status", status),
    ]
    if result.message and result.status in _SHORTFALLS:
        rows.append(("reason", result.message))
    elif result.message and result.message not in status and not rounded:
        rows.append(("note", result.message))
    if result.sequence:
        rows.append(("objective", with_unit(result.objective, result.unit)))
        rows.append(("sequence", spaced_ids(result.sequence)))
    if result.sequence and "step" in result.options:
        rows.append(("waiting", about_waiting(result)))
    if result.bound is not None:
        rows.append(("lower bound", with_unit(result.bound, result.unit)))
    if "queries" in counts:
        plan, levels = result.options["plan"], counted(result.options["levels"], "level")
        table = f"built in {human_seconds(counts['table_seconds'])}"
        table = table if result.options["table"] == "built" else "by formula, read on demand"
        if "variant" in plan:
            rows.append(("variant", f"{plan['variant']}, middle {plan['middle']}"))
        rows.append(("queries", f"{human_count(counts['queries'])} simulated, on {levels}"))
        rows.append(("table", f"{human_count(counts['table_operations'])} operations, {table}"))
        return [
            *rows,
            ("simulator", f"{human_seconds(counts['simulation_seconds'])} (not the algorithm's time)"),
        ]
    if "pinned" in result.options:
        rows.append(("pinned", f"{result.options['pinned']}, in {counted(counts['pieces'], 'piece')}"))
    if "operations" in counts:
        rows.append(("operations", human_count(counts["operations"])))
    return [*rows, ("time", human_seconds(result.seconds or 0))]
