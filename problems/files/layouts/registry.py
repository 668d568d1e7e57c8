"""The layouts, in the order in which they are asked."""

from typing import Any

from problems.files.layouts.jobs import in_text as jobs_in_text
from problems.files.layouts.jobs import in_workbook as jobs_in_workbook
from problems.files.layouts.json import instances
from problems.files.layouts.layout import Layout
from problems.files.layouts.numbers import bare_numbers
from problems.files.layouts.numbers.published import orlib_flowshop, orlib_sch, rpq, taillard, witi
from problems.files.layouts.tours import in_text, in_workbook, tsplib

# The last one for each container takes whatever the others leave.
LAYOUTS: list[Layout[Any]] = [
    *(instances.LAYOUT, tsplib.LAYOUT),
    *(orlib_sch.LAYOUT, rpq.LAYOUT, witi.LAYOUT, taillard.LAYOUT, orlib_flowshop.LAYOUT),
    *(in_text.LAYOUT, bare_numbers.LAYOUT, jobs_in_text.LAYOUT),
    *(in_workbook.LAYOUT, jobs_in_workbook.LAYOUT),
]
FORMATS = tuple(name for layout in LAYOUTS for name in layout.formats)
