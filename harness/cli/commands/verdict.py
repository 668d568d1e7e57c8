"""`qddpas verdict`."""

from typing import Annotated, Any

from typer import Option

from harness.cli import options as flag
from harness.cli.terminal import print_json, show


def command(
    problem: flag.Problem,
    *,
    ram: Annotated[str | None, Option(metavar="SIZE", help="The memory of each side. [default: 1PB]")] = None,
    within: Annotated[
        str | None,
        Option(metavar="TIME", help="The time of each side, such as 12h, 30d or 100y. [default: 1y]"),
    ] = None,
    lead: Annotated[float, Option(metavar="F", help="Ahead means F times as fast.")] = 10,
    machine: flag.Machine,
    plan: flag.AnyPlan,
    numbers: flag.Numbers,
    json: flag.Json = False,
) -> None:
    """Is the speed-up real for my problem? Model both sides at equal budgets."""
    from estimates.verdict import verdict

    options: dict[str, Any] = {**machine, **plan, **numbers}
    found = verdict(problem, ram, within, lead=lead, **options)
    if json:
        print_json(found.to_dict())
    else:
        show(found)
