"""`qddpas report`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from harness.cli.terminal import progress_bar
from problems.display.blocks import printable


def command(
    folders: Annotated[
        list[Path], Argument(metavar="DIR...", help="Result folders; two or more are compared.")
    ],
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="Where to write it. [default: the first folder's report/ or comparison/]"),
    ] = None,
    hardware: Annotated[
        list[str] | None,
        Option(metavar="NAME|FILE", help="The modelled quantum computer. Repeat it to compare several."),
    ] = None,
) -> None:
    """Write the HTML report, with its figures and tables."""
    from harness.reporting import report

    with progress_bar("report"):
        page = report(*folders, out=out, hardware=hardware)
    print(printable(str(page)))
