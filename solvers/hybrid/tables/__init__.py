"""The classical part of the hybrid, with one file a recurrence."""

from problems.recurrences import Recurrence
from solvers.hybrid.plan import Plan
from solvers.hybrid.tables.base import SubsetTable
from solvers.run import Run

__all__ = ["SubsetTable", "table_for"]


def table_for(recurrence: Recurrence, plan: Plan, run: Run) -> SubsetTable:
    return run.load(__name__, *recurrence.dimensions.files).TABLE(recurrence, plan, run)
