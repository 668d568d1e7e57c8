"""The layouts, in the order in which they are asked. Each line names a file that gives a `LAYOUT`."""

from importlib import import_module
from typing import Any

from problems.files.layouts.layout import Layout

# The last one for each container takes whatever the others leave.
_FILES = (
    "json.instances",
    "tours.tsplib",
    "numbers.published.orlib_sch",
    "numbers.published.rpq",
    "numbers.published.witi",
    "numbers.published.taillard",
    "numbers.published.orlib_flowshop",
    "tours.in_text",
    "numbers.bare_numbers",
    "jobs.in_text",
    "tours.in_workbook",
    "jobs.in_workbook",
)
LAYOUTS: list[Layout[Any]] = [import_module(f"{__package__}.{file}").LAYOUT for file in _FILES]
FORMATS = tuple(name for layout in LAYOUTS for name in layout.formats)
