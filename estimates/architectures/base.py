"""What an architecture decides. A tile holds one logical qubit, and a cycle is d rounds at distance d."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

from estimates.hardware import Hardware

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
    cycles_per_toffoli: int

    @abstractmethod
    def tiles(self, qubits: int) -> int:
        """The logical qubits with their routing space."""

    @abstractmethod
    def chances_to_fail(self, rounds: int, distance: int) -> int:
        """How often a tile meets its logical error rate in this many rounds."""

    @abstractmethod
    def states(self, toffolis: int, other_t_gates: int) -> int:
        """What the factories must make."""

    @abstractmethod
    def factory(self, hardware: Hardware, log10_error: float) -> Factory:
        """The factory whose states each fail at most this often."""
