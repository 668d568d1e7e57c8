"""The machines of a comparison: the quantum computer, its memory, and the classical computer."""

import math
import os
from dataclasses import dataclass
from typing import Any, get_args

from estimates.hardware import DEFAULT_HARDWARE, Hardware, hardware_from
from estimates.recurrences import figures_for
from problems.errors import require_between, require_choice, require_integer
from problems.problem import Problem
from problems.recurrences import Place
from problems.registry import problem_named
from solvers.circuits.costing import MEMORIES
from solvers.hybrid.plan import Plan

DEFAULT_CORES = 8


def log10_sum(*terms: float) -> float:
    return max(terms) + math.log10(sum(10 ** (term - max(terms)) for term in terms))


@dataclass(frozen=True)
class MachineOptions:
    """The classical computer runs DPAS and builds the tables, with perfect use of its cores."""

    memory: str
    hardware: Hardware
    cores: int
    operation_seconds: float
    # One operation takes this long in the tables of first, middle and last blocks.
    table_operation_seconds: tuple[float, float, float]
    qpus: int = 1

    @classmethod
    def checked(
        cls,
        problem: str | Problem,
        memory: str = "ideal",
        hardware: Hardware | str | os.PathLike[str] | None = None,
        cores: Any = None,
        operation_seconds: Any = None,
        qpus: Any = None,
    ) -> "MachineOptions":
        figures = figures_for(problem_named(problem).recurrence)
        dpas, tables = figures.OPERATION_SECONDS, figures.TABLE_OPERATION_SECONDS
        if operation_seconds is not None:
            dpas = require_between("operation-seconds", operation_seconds, 0)
            tables = (dpas,) * len(tables)
        return cls(
            require_choice("memory", memory, MEMORIES),
            hardware_from(DEFAULT_HARDWARE if hardware is None else hardware),
            require_integer("cores", DEFAULT_CORES if cores is None else cores, 1, 10**18),
            dpas,
            tables,
            require_integer("qpus", 1 if qpus is None else qpus, 1, 10**18),
        )

    def log10_classical_seconds(self, operations: int) -> float:
        return math.log10(operations) + math.log10(self.operation_seconds) - math.log10(self.cores)

    @property
    def seconds_by_place(self) -> dict[Place, float]:
        return dict(zip(get_args(Place), self.table_operation_seconds, strict=True))

    def log10_table_seconds(self, plan: Plan) -> float:
        """With only one start, every table is built as a first one is."""
        rates, one_start = self.seconds_by_place, plan.dimensions.starts == 1
        each = (
            math.log10(plan.operations_of(table)) + math.log10(rates["first" if one_start else table.place])
            for table in plan.tables
        )
        return log10_sum(*each) - math.log10(self.cores)
