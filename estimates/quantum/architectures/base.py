"""What an architecture decides. A tile holds one logical qubit, and a cycle is d rounds at distance d."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction

from estimates.inputs.hardware import Hardware
from estimates.quantum.logical import LogicalCounts

# A 15-to-1 unit's output error is 35 times the cube of its inputs'. One unit in sixteen is a spare for those
# that reject their inputs.
UNITS_FEEDING_ONE, DISTILLATION_FACTOR = 16, 35


@dataclass(frozen=True)
class Factory:
    """Makes one state in `rounds` rounds of syndrome measurement."""

    levels: int
    qubits: int
    rounds: int


def code_distance(hardware: Hardware, log10_error: float) -> int:
    """The least odd d, from 3, with prefactor·(p/threshold)^((d+1)/2) within the error."""
    gain = math.log10(hardware.error_rate) - math.log10(hardware.threshold)
    return max(3, 2 * math.ceil((log10_error - math.log10(hardware.prefactor)) / gain - 1e-9) - 1)


class Architecture(ABC):
    cycles_per_toffoli: int | Fraction

    @abstractmethod
    def tiles(self, counts: LogicalCounts) -> int:
        """The logical qubits with their routing space."""

    def qubits(self, counts: LogicalCounts, hardware: Hardware, distance: int) -> int:
        """The physical qubits of one machine's tiles."""
        return self.tiles(counts) * 2 * distance**2

    def gate_rounds(self, counts: LogicalCounts, hardware: Hardware, distance: int) -> int:
        """Toffolis run one after another."""
        others = counts.measurements + counts.other_steps(hardware.error_budget)
        if hardware.reaction_seconds is None:
            return math.ceil((self.cycles_per_toffoli * counts.toffolis + others) * distance)
        # Gates overlap, and each waits only until the last one's measurement is decoded.
        return math.ceil(
            (counts.toffolis + others) * max(Fraction(1), hardware.rounds_in(hardware.reaction_seconds))
        )

    def factories(self, factory: Factory, states: int, rounds: int, distance: int) -> int:
        """As many as keep one machine fed through a run of this many rounds."""
        return -(-states * factory.rounds // rounds)

    @abstractmethod
    def chances_to_fail(self, rounds: int, distance: int) -> int:
        """How often a tile meets its logical error rate in this many rounds."""

    @abstractmethod
    def states(self, toffolis: int, other_t_gates: int) -> int:
        """What the factories must make."""

    @abstractmethod
    def factory(self, hardware: Hardware, log10_error: float) -> Factory:
        """The factory whose states each fail at most this often."""
