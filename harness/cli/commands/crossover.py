"""`qddpas crossover`."""

from typing import Annotated, Any

from typer import Option

from harness.cli import options as flag
from harness.cli.terminal import print_json, show
from harness.cli.variants_shown import Details, variants_shown


def command(
    problem: flag.Problem,
    machine: flag.Machine,
    plan: flag.ModelledPlan,
    numbers: flag.Numbers,
    lead: Annotated[
        float | None,
        Option(metavar="F", help="Ahead means F times as fast as DPAS. [default: 10, but 1 with --json]"),
    ] = None,
    ram: flag.Ram = None,
    details: Details = False,
    json: flag.Json = False,
) -> None:
    """Model the n from which the hybrid stays ahead of DPAS."""
    from estimates.crossover import crossover
    from estimates.text.crossover_text import crossovers_page
    from estimates.verdict import DEFAULT_LEAD

    if lead is None:
        lead = 1 if json else DEFAULT_LEAD
    options: dict[str, Any] = {**machine, **plan, **numbers}
    found = [
        crossover(problem, lead=lead, ram=ram, **{**options, "variant": name})
        for name in variants_shown(options, not json, details)
    ]
    if json:
        print_json(found[0].to_dict())
    else:
        show(crossovers_page(found, details))
