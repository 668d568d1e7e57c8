"""Gidney and Fowler 2019: a compact layout, fed with CCZ states.

Their factory turns the T states of six 15-to-1 units into one CCZ state. Our runs need far fewer errors than
that gives, so we put more levels of 15-to-1 beneath it. The levels work side by side, as a pipeline.
"""

import math
from fractions import Fraction

from estimates.inputs.hardware import Hardware
from estimates.quantum.architectures import ARCHITECTURES
from estimates.quantum.architectures.base import (
    DISTILLATION_FACTOR,
    UNITS_FEEDING_ONE,
    Architecture,
    Factory,
    code_distance,
)
from estimates.quantum.logical import LogicalCounts

_FIRST_UNITS, _UNIT_QUBITS_PER_SQUARE, _CYCLES = 6, 64, 5.5
# A stage meets its logical error rate this many times: to make a CCZ state, to distil, and to inject.
_CCZ_CHANCES, _UNIT_CHANCES, _INJECTION_CHANCES = 1000, 1200, 100
# A CCZ state's error is this times the square of its T states'.
CCZ_FACTOR = 28
# The lowest level is one that perfect tiles would bring this far within its error.
_HEADROOM = 1.5


class CczStates(Architecture):
    cycles_per_toffoli: int | Fraction = 1

    def tiles(self, counts: LogicalCounts) -> int:
        return -(-3 * counts.qubits // 2)

    def chances_to_fail(self, rounds: int, distance: int) -> int:
        return rounds

    def states(self, toffolis: int, other_t_gates: int) -> int:
        """A catalyst turns one CCZ state into two T states."""
        return toffolis - (-other_t_gates // 2)

    def factory(self, hardware: Hardware, log10_error: float) -> Factory:
        """Each level gives half its error to its inputs."""
        last = code_distance(hardware, log10_error - math.log10(2 * _CCZ_CHANCES))
        log10_error, distances = (log10_error - math.log10(2 * CCZ_FACTOR)) / 2, []
        perfect = math.log10(DISTILLATION_FACTOR) + 3 * math.log10(hardware.error_rate)
        while log10_error < perfect + math.log10(_HEADROOM):
            distances.append(code_distance(hardware, log10_error - math.log10(2 * _UNIT_CHANCES)))
            log10_error = (log10_error - math.log10(2 * DISTILLATION_FACTOR)) / 3
        distances.append(_lowest_distance(hardware, log10_error, 10 ** (perfect - log10_error)))
        squares = sum(UNITS_FEEDING_ONE**depth * distance**2 for depth, distance in enumerate(distances))
        return Factory(
            len(distances) + 1,
            _UNIT_QUBITS_PER_SQUARE * (_FIRST_UNITS * squares + last**2),
            math.ceil(_CYCLES * max(2 * max(distances) + 1, last)),
        )


def _lowest_distance(hardware: Hardware, log10_error: float, taken: float) -> int:
    """The physical states take this share of the error.

    The unit and injection, at half its distance, halve the rest.
    """
    own = code_distance(hardware, log10_error + math.log10((1 - taken) / (2 * _UNIT_CHANCES)))
    log10_input = (log10_error + math.log10((1 + taken) / (2 * DISTILLATION_FACTOR))) / 3
    spare = 1 - 10 ** (math.log10(hardware.error_rate) - log10_input)
    return max(own, 2 * code_distance(hardware, log10_input + math.log10(spare / _INJECTION_CHANCES)) + 1)


ARCHITECTURES.add(CczStates())
