"""What the commands print. Users' text is never read as markup or as a terminal's control codes."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

BUG, BAD_INPUT, LIMIT_HIT, INTERRUPTED = 1, 2, 3, 130


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def spaced_ids(ids: Sequence[str]) -> str:
    """Ids parted by spaces. If one holds a space itself, all are quoted."""
    if any(len(name.split()) != 1 for name in ids):
        return " ".join(json.dumps(name, ensure_ascii=False) for name in ids)
    return " ".join(ids)


def print_json(value: dict[str, Any]) -> None:
    print(json.dumps(value, separators=(",", ":"), allow_nan=False), flush=True)


def print_table(rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, show_header=bool(header), pad_edge=False)
    rows = list(rows)
    for title in header or [""] * len(rows[0]):
        table.add_column(title, overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(str(cell))) for cell in row))
    # A pipe has no width to wrap to.
    console = Console(width=None if sys.stdout.isatty() else 10**6)
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()), flush=True)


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
