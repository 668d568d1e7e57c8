"""The machines of a comparison: the quantum computer, its memory, and the classical computer."""

import math
import os
from dataclasses import dataclass
from typing import Any

from estimates.hardware import DEFAULT_HARDWARE, Hardware, hardware_from
from estimates.recurrences import figures_for
from problems.errors import require_between, require_choice, require_integer
from problems.registry import problem_named
from solvers.circuits.costing import MEMORIES

DEFAULT_CORES = 8


@dataclass(frozen=True)
class MachineOptions:
    """The classical computer runs DPAS and builds the table at one rate, with perfect use of its cores."""

    memory: str
    hardware: Hardware
    cores: int
    operation_seconds: float

    @classmethod
    def checked(
        cls,
        problem: str,
        memory: str = "ideal",
        hardware: Hardware | str | os.PathLike[str] | None = None,
        cores: Any = None,
        operation_seconds: Any = None,
    ) -> "MachineOptions":
        if operation_seconds is None:
            operation_seconds = figures_for(problem_named(problem).recurrence).OPERATION_SECONDS
        return cls(
            require_choice("memory", memory, MEMORIES),
            hardware_from(DEFAULT_HARDWARE if hardware is None else hardware),
            require_integer("cores", DEFAULT_CORES if cores is None else cores, 1, 10**18),
            require_between("operation-seconds", operation_seconds, 0),
        )

    def log10_classical_seconds(self, operations: int) -> float:
        return math.log10(operations) + math.log10(self.operation_seconds) - math.log10(self.cores)
