"""Tables with a column for each variant, for the commands that model them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from harness.commands.terminal import print_table, printable


def variants_shown(options: Mapping[str, Any], is_for_people: bool) -> Sequence[str]:
    """The one that is asked for, or else all that the options allow. Programs get the paper's."""
    from estimates.planning import MODELLED_VARIANTS

    if "variant" in options:
        return [options["variant"]]
    only_paper = options.get("levels") == "3" or str(options.get("budget")).lower() == "proven"
    return MODELLED_VARIANTS if is_for_people and not only_paper else MODELLED_VARIANTS[:1]


def print_columns(columns: Sequence[Mapping[str, str]]) -> None:
    """Each column maps the rows' names to its cells. A row with none is left out."""
    rows = [(name, *(column[name] for column in columns)) for name in columns[0]]
    print_table((name, *(cell or "-" for cell in cells)) for name, *cells in rows if any(cells))


def print_remarks(remarks: Iterable[str]) -> None:
    print("", *map(printable, dict.fromkeys(remarks)), sep="\n")
