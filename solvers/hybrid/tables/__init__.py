"""The classical part of the hybrid, with one file a recurrence."""

from problems.recurrences import Recurrence
from problems.support.finder import Finder
from solvers.hybrid.plan import Plan
from solvers.hybrid.tables.base import SubsetTable
from solvers.run import Run

__all__ = ["TABLES", "SubsetTable", "table_for"]


TABLES: Finder[type[SubsetTable]] = Finder(__name__)


def table_for(recurrence: Recurrence, plan: Plan, run: Run) -> SubsetTable:
    return run.load(TABLES, *recurrence.dimensions.files)(recurrence, plan, run)
