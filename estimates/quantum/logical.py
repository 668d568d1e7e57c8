"""Logical counts of a whole run, from the circuit blocks' own formulas."""

import math
from dataclasses import dataclass
from functools import lru_cache

from solvers.circuits.blocks.cost import summed
from solvers.circuits.costing import GateCounts, NestedCost, Sizes, plan_cost
from solvers.hybrid.plan import Plan

T_PER_TOFFOLI = 4


def reading(cost: NestedCost) -> GateCounts:
    """The reads of the table and of the side tables."""
    return summed([GateCounts(), *(counts for counts in cost.steps.values() if counts.reads)])


@dataclass(frozen=True)
class LogicalCounts:
    qubits: int
    toffolis: int
    rotations: int = 0
    rotation_depth: int = 0
    # Each AND that is uncomputed takes one measurement.
    measurements: int = 0
    # The circuit waits this many logical cycles for an ideal QRAM, whose reads have depth and no gates.
    waiting_cycles: int = 0
    qram_reads: int = 0
    # These are the rotations by π/4.
    t_gates: int = 0
    # So many of the qubits only wait at any one time, and could lie in denser storage.
    idle_qubits: int = 0

    @classmethod
    def of(cls, cost: NestedCost) -> "LogicalCounts":
        total, waited_for = cost.total, reading(cost) if cost.qram_bits else GateCounts()
        return cls(
            cost.qubits,
            total.toffolis,
            total.rotations,
            total.rotation_depth,
            total.uncomputed_ands,
            waited_for.depth,
            waited_for.reads,
            total.t_gates,
            cost.idle_qubits,
        )

    def t_per_rotation(self, error_budget: float) -> int:
        """A third of the error budget goes to synthesis, shared among all rotations."""
        if not self.rotations:
            return 0
        return math.ceil(0.53 * (math.log2(3 * self.rotations) - math.log2(error_budget)) + 5.3)

    def other_t_gates(self, error_budget: float) -> int:
        """Those that are no part of a Toffoli."""
        return self.t_gates + self.t_per_rotation(error_budget) * self.rotations

    def other_steps(self, error_budget: float) -> int:
        """Of T gates and rotations, one after another. The rotations of a layer share their synthesis."""
        return self.rotations + self.t_gates + self.t_per_rotation(error_budget) * self.rotation_depth

    def t_count(self, error_budget: float) -> int:
        return T_PER_TOFFOLI * self.toffolis + self.other_t_gates(error_budget)

    def to_qdk(self) -> dict[str, int]:
        """The argument of qdk's `LogicalCounts`."""
        return {
            "numQubits": self.qubits,
            "cczCount": self.toffolis,
            "tCount": self.t_gates,
            "rotationCount": self.rotations,
            "rotationDepth": self.rotation_depth,
            "measurementCount": self.measurements,
        }


@lru_cache(maxsize=8192)
def logical_cost(plan: Plan, sizes: Sizes, memory: str) -> NestedCost:
    """Cached, since the counts are the same on every hardware."""
    return plan_cost(plan, sizes, memory)
