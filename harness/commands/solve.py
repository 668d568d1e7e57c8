"""`qddpas solve`."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from harness.commands import options as flag
from harness.commands.terminal import (
    BAD_INPUT,
    BUG,
    LIMIT_HIT,
    print_json,
    print_table,
    printable,
    progress_bar,
)

if TYPE_CHECKING:
    from harness.result import Result

# The most serious first. A `feasible` schedule means that a limit cut the proof short.
_EXIT_STATUS = {
    "error": BUG,
    "unsupported": BAD_INPUT,
    "timeout": LIMIT_HIT,
    "too-large": LIMIT_HIT,
    "feasible": LIMIT_HIT,
}


def command(
    file: Annotated[Path, Argument(help="JSON, CSV, TSV, XLSX, or a published benchmark file.")],
    problem: flag.Problem = None,
    instance: flag.Which = None,
    solver: Annotated[str, Option(metavar="S", help="The solver; `qddpas list` names them.")] = "hybrid",
    seed: flag.Seed = 0,
    threads: Annotated[int | None, Option(metavar="N", help="[default: every core]")] = None,
    time_limit: Annotated[float | None, Option(metavar="SECONDS", help="For each instance.")] = None,
    memory_limit: Annotated[
        str | None, Option(metavar="SIZE", help="Such as 4GiB. [default: 80% of what is free]")
    ] = None,
    gantt: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the schedule as SVG, PDF or PNG.")
    ] = None,
    json: flag.Json = False,
    backend: Annotated[
        str | None, Option(metavar="counted|qiskit", help="Hybrid: what runs a search. [default: counted]")
    ] = None,
    levels: flag.Levels = None,
    failure: flag.Failure = None,
    budget: flag.Budget = None,
    table: Annotated[
        str | None,
        Option(metavar="auto|built|on-demand", help="Hybrid: the classical table. [default: auto]"),
    ] = None,
    scan: flag.Scan = None,
    epsilon: flag.Epsilon = None,
    oracle: Annotated[
        str | None,
        Option(metavar="compiled|gates", help="Qiskit backend: what is simulated. [default: compiled]"),
    ] = None,
    format: flag.Format = None,
    n: flag.Jobs = None,
    encoding: flag.Encoding = None,
    decimal: flag.Decimal = None,
    sheet: flag.Sheet = None,
    column: flag.Columns = None,
) -> None:
    """Solve the instances in a file."""
    from harness.solving import solve

    options = flag.given(
        backend=backend,
        levels=levels,
        failure=failure,
        budget=budget,
        table=table,
        scan=scan,
        epsilon=epsilon,
        oracle=oracle,
    )
    instances = flag.read_file(
        file,
        column,
        problem=problem,
        instance=instance,
        format=format,
        n=n,
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
    )
    if gantt:
        from reports.gantt import check_gantt_path, draw_gantt

        flag.only_instance(instances, "--gantt")
        check_gantt_path(gantt)
    results = []
    for number, one in enumerate(instances, 1):
        with _interruptible(), progress_bar(f"{one.name} ({number} of {len(instances)})") as advance:
            result = solve(
                one,
                solver,
                seed=seed,
                threads=threads,
                time_limit=time_limit,
                memory_limit=memory_limit,
                progress=lambda share: advance(share, 1),
                **options,
            )
        results.append(result)
        if json:
            print_json(result.to_dict())
        else:
            print("\n" * (number > 1), end="")
            print_table(_rows(result))
        if result.status in _EXIT_STATUS and result.message:
            print(f"{result.status}: {printable(f'{result.instance}: {result.message}')}", file=sys.stderr)
    if gantt and results[0].sequence:
        draw_gantt(instances[0], results[0].sequence, gantt)
    elif gantt:
        print("note: there is no schedule to draw", file=sys.stderr)
    statuses = {result.status for result in results}
    raise Exit(next((code for status, code in _EXIT_STATUS.items() if status in statuses), 0))


@contextmanager
def _interruptible() -> Iterator[None]:
    """Python hears Ctrl-C only between kernels, so let it end the process; what was printed stays."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _rows(result: "Result") -> list[tuple[str, object]]:
    from problems.units import human_count, human_seconds

    counts, status = result.counts, result.status
    if "failure" in result.options and status in ("probable", "approximate"):
        claim = f"within 1 + {result.options['epsilon']:g}" if "epsilon" in result.options else "optimal"
        status += f" ({claim}, but for a chance of at most {result.options['failure']:g})"
    elif result.message and status not in _EXIT_STATUS:
        status += f" ({result.message})"
    rows: list[tuple[str, object]] = [
        ("instance", f"{result.instance} ({result.problem}, n = {result.n})"),
        ("solver", result.solver),
        ("status", status),
    ]
    if result.sequence:
        rows += [("objective", result.objective), ("sequence", " ".join(result.sequence))]
    if result.bound is not None:
        rows.append(("lower bound", result.bound))
    if "queries" in counts:
        built = result.options["table"] == "built"
        table = (
            f"built in {human_seconds(counts['table_seconds'])}" if built else "by formula, read on demand"
        )
        return [
            *rows,
            ("queries", f"{human_count(counts['queries'])} simulated, on {result.options['levels']} levels"),
            ("table", f"{human_count(counts['table_operations'])} operations, {table}"),
            ("simulator", f"{human_seconds(counts['simulation_seconds'])} (not the algorithm's time)"),
        ]
    if "operations" in counts:
        rows.append(("operations", human_count(counts["operations"])))
    return [*rows, ("time", human_seconds(result.seconds or 0))]
