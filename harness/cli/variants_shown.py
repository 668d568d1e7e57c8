"""Which variants get a column, in the commands that model them."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from typer import Option

Details = Annotated[
    bool, Option("--details", help="Show every figure and note, and the floor that no circuit reaches.")
]


def variants_shown(options: Mapping[str, Any], is_for_people: bool, details: bool) -> Sequence[str]:
    """The one that is asked for, or else all that the options allow. Programs get the paper's."""
    from estimates.search.planning import MODELLED_VARIANTS
    from solvers.hybrid.options import VARIANTS

    if "variant" in options:
        return [options["variant"]]
    if not is_for_people or options.get("levels") == "3" or str(options.get("budget")).lower() == "proven":
        return VARIANTS[:1]
    return MODELLED_VARIANTS if details else VARIANTS
