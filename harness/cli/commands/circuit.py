"""`qddpas circuit`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from harness.cli import options as flag
from harness.cli.terminal import print_json, print_table
from problems.display.blocks import spaced_ids
from problems.support.errors import counted, listed
from problems.support.version import installed_version


def command(
    file: Annotated[Path, Argument(help="An instance file.")],
    out: Annotated[Path, Option("-o", "--out", metavar="FILE", help=".qasm, .qpy, or .png for a drawing.")],
    *,
    part: Annotated[
        str,
        Option(
            metavar="inner|nested|index",
            help="The innermost search, the top one, or the first on its index alone.",
        ),
    ] = "inner",
    iterations: Annotated[int, Option(metavar="J", help="Iterations of the Grover run, from 0.")] = 1,
    schedule: Annotated[
        str, Option(metavar="short|full", help="Inner searches: one round, or the plan's.")
    ] = "short",
    memory: Annotated[str, Option(metavar="qrom|qroam", help="How the table is read.")] = "qrom",
    seed: flag.Seed = 0,
    searches: flag.Searches,
    json: flag.Json = False,
    reading: flag.Reading,
) -> None:
    """Write one Grover run as a circuit."""
    chosen = flag.only_instance(flag.read_file(file, reading), "a circuit")
    from solvers.circuits.export import write_circuit

    options: dict[str, Any] = {"iterations": iterations, "schedule": schedule, "memory": memory, **searches}
    summary = write_circuit(chosen, out, part, seed, **options)
    if json:
        print_json({**summary, "version": installed_version()})
    else:
        print_table(_rows(summary))


def _rows(summary: dict[str, Any]) -> list[tuple[str, str]]:
    inner = (
        f"{sum(search['rounds'])} on {counted(search['size'], 'job')} at level {search['level']}"
        for search in summary["inner_iterations"]
    )
    shown = {**summary, "jobs": spaced_ids(summary["jobs"]), "inner_iterations": "; ".join(inner)}
    if "marked" in summary:
        shown |= {"chance": f"{summary['chance']:.6f}", "marked": listed(summary["marked"], 8) or "none"}
    return [
        (key.replace("_", " "), f"{value:,}" if isinstance(value, int) else value)
        for key, value in shown.items()
        if value not in (None, "")
    ]
