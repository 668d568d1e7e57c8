"""Beverland et al. 2022: a fast layout, fed with T states by levels of 15-to-1 distillation."""

import math

from estimates.inputs.hardware import Hardware
from estimates.quantum.architectures import ARCHITECTURES
from estimates.quantum.architectures.base import (
    DISTILLATION_FACTOR,
    UNITS_FEEDING_ONE,
    Architecture,
    Factory,
    code_distance,
)
from estimates.quantum.logical import T_PER_TOFFOLI, LogicalCounts

# These describe a space-efficient unit, which adds 7.1 times the logical error to its output.
UNIT_TILES, UNIT_CYCLES, LOGICAL_FACTOR = 20, 13, 7.1


class TStates(Architecture):
    cycles_per_toffoli = 3

    def tiles(self, counts: LogicalCounts) -> int:
        return 2 * counts.qubits + math.isqrt(8 * counts.qubits - 1) + 2

    def chances_to_fail(self, rounds: int, distance: int) -> int:
        return -(-rounds // distance)

    def states(self, toffolis: int, other_t_gates: int) -> int:
        return T_PER_TOFFOLI * toffolis + other_t_gates

    def factory(self, hardware: Hardware, log10_error: float) -> Factory:
        """From the last level back to the physical states. Each gives half its error to its inputs."""
        levels, qubits, rounds = 0, 0, 0
        while log10_error < math.log10(hardware.error_rate):
            distance = code_distance(hardware, log10_error - math.log10(2 * LOGICAL_FACTOR))
            qubits += UNITS_FEEDING_ONE**levels * UNIT_TILES * 2 * distance**2
            levels, rounds = levels + 1, rounds + UNIT_CYCLES * distance
            log10_error = (log10_error - math.log10(2 * DISTILLATION_FACTOR)) / 3
        return Factory(levels, qubits, rounds)


ARCHITECTURES.add(TStates())
