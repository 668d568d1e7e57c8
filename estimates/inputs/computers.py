"""The machines of a comparison: the quantum computer, its memory, and the classical computer."""

import math
import os
from dataclasses import dataclass
from typing import Any, get_args

from estimates.inputs.hardware import DEFAULT_HARDWARE, Hardware, hardware_from
from estimates.inputs.recurrences import figures_for
from problems.recurrences import Dimensions, Place
from problems.support.errors import require_between, require_choice, require_integer
from solvers.circuits.costing import MEMORIES
from solvers.host.memory import parse_bytes
from solvers.hybrid.plan import Plan

DEFAULT_CORES = 8


def log10_sum(*terms: float) -> float:
    return max(terms) + math.log10(sum(10 ** (term - max(terms)) for term in terms))


@dataclass(frozen=True)
class Computers:
    """The classical computer runs DPAS and builds the tables, with perfect use of its cores."""

    memory: str
    hardware: Hardware
    cores: int
    # None stands for the measured times, which differ by recurrence and by table.
    operation_seconds: float | None = None
    qpus: int = 1
    # Each side has this many bytes. None is no limit.
    ram: int | None = None

    @classmethod
    def checked(
        cls,
        memory: str = "ideal",
        hardware: Hardware | str | os.PathLike[str] | None = None,
        cores: Any = None,
        operation_seconds: Any = None,
        qpus: Any = None,
        ram: Any = None,
    ) -> "Computers":
        return cls(
            require_choice("memory", memory, MEMORIES),
            hardware_from(DEFAULT_HARDWARE if hardware is None else hardware),
            require_integer("cores", DEFAULT_CORES if cores is None else cores, 1, 10**18),
            None if operation_seconds is None else require_between("operation-seconds", operation_seconds, 0),
            require_integer("qpus", 1 if qpus is None else qpus, 1, 10**18),
            None if ram is None else parse_bytes(ram, "ram"),
        )

    def holds(self, bits: int) -> bool:
        return self.ram is None or bits <= 8 * self.ram

    def dpas_seconds(self, sizes: Dimensions) -> float:
        """One operation, on one core."""
        return self.operation_seconds or figures_for(sizes).operation_seconds

    def seconds_by_place(self, sizes: Dimensions) -> dict[Place, float]:
        """The same for the tables of first, middle and last blocks."""
        measured = zip(get_args(Place), figures_for(sizes).table_operation_seconds, strict=True)
        return {place: self.operation_seconds or seconds for place, seconds in measured}

    def log10_seconds_for(self, operations: int, seconds: float) -> float:
        """On all cores. A time that the user has set for an operation overrules `seconds`."""
        return math.log10(operations) + math.log10(self.operation_seconds or seconds) - math.log10(self.cores)

    def log10_table_seconds(self, plan: Plan) -> float:
        """With only one start, every table is built as a first one is."""
        rates, one_start = self.seconds_by_place(plan.dimensions), plan.dimensions.starts == 1
        each = (
            math.log10(plan.operations_of(table)) + math.log10(rates["first" if one_start else table.place])
            for table in plan.tables
        )
        return log10_sum(*each) - math.log10(self.cores)
