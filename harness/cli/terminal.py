"""What the commands print. Users' text is never read as markup or as a terminal's control codes."""

import json
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from problems.display.blocks import TextTable, printable
from problems.display.page import UNWRAPPED, Page, Shown, page_of

BUG, BAD_INPUT, LIMIT_HIT, INTERRUPTED = 1, 2, 3, 130


def print_json(value: dict[str, Any]) -> None:
    print(json.dumps(value, separators=(",", ":"), allow_nan=False), flush=True)


def show(shown: Shown) -> None:
    """A pipe gets just what `print` gives in Python. A narrow terminal wraps it sooner."""
    columns = shutil.get_terminal_size().columns if sys.stdout.isatty() else UNWRAPPED
    print(page_of(shown).text(columns), flush=True)


def print_table(rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> None:
    show(Page([TextTable(list(rows), header)], UNWRAPPED))


@contextmanager
def progress_bar(title: str, counted: bool = False) -> Iterator[Callable[[float, float], None]]:
    """Yields a function of (done, total). Without a terminal, counted work prints a line each tenth."""
    if not sys.stderr.isatty():
        shown = -1

        def print_tenths(done: float, total: float) -> None:
            nonlocal shown
            if counted and total and int(10 * done / total) > shown:
                shown = int(10 * done / total)
                print(f"{printable(title)}: {done} of {total}", file=sys.stderr, flush=True)

        yield print_tenths
        return
    from rich import progress
    from rich.console import Console

    share = progress.MofNCompleteColumn() if counted else progress.TaskProgressColumn()
    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        share,
        progress.TimeElapsedColumn(),
    )
    console = Console(stderr=True)
    with progress.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        # Ctrl-C may end the process with no chance to show the cursor again.
        console.show_cursor(True)
        task = bar.add_task(printable(title), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
