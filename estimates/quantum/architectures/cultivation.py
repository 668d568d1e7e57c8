"""Gidney 2025: idle qubits in yoked storage, and CCZ states made from cultivated T states.

docs/hardware.md says where each constant is from, and which were fitted to his estimate for RSA-2048.
"""

import math
from fractions import Fraction

from estimates.inputs.hardware import Hardware
from estimates.quantum.architectures import ARCHITECTURES
from estimates.quantum.architectures.base import (
    DISTILLATION_FACTOR,
    UNITS_FEEDING_ONE,
    Factory,
    code_distance,
)
from estimates.quantum.architectures.ccz import CCZ_FACTOR, CczStates
from estimates.quantum.architectures.t import LOGICAL_FACTOR, UNIT_CYCLES, UNIT_TILES
from estimates.quantum.logical import LogicalCounts
from problems.support.errors import InputError

# His 131 working qubits have 54 patches of workspace: the 126 of his compute region, less six factories.
_WORKSPACE = Fraction(54, 131)
_FACTORY_TILES, _FACTORY_CYCLES, _T_STATES_A_CCZ, _T_STATES_A_UNIT = 12, 6, 8, 15
# A cultivated state has the first error within a factory's own cycles. The second takes more qubit-rounds.
_USUAL_ERROR, _LEAST_ERROR, _VOLUME_FOR_LEAST = 1e-7, 1e-9, 100_000
_HIGHEST_ERROR_RATE = 1e-3
# Storage takes this many qubits at distance 13, where it is as safe as a working patch of distance 25.
_STORED_QUBITS, _STORED_STEPS, _WORKING_STEPS = 430, 7, 13
# Each step of 2 in the distance gains this much more under a two-dimensional yoke than without one.
_YOKE_GAIN = 250


def patch_qubits(distance: int) -> int:
    return 2 * (distance + 1) ** 2


def stored_qubits(hardware: Hardware, distance: int) -> int:
    """For each idle qubit, if it is to fail no more often than a working patch of this distance."""
    plain, yoked = math.log10(hardware.threshold) - math.log10(hardware.error_rate), math.log10(_YOKE_GAIN)
    # Both figures for the steps hold at a tenth of the threshold, where a plain step gains one digit.
    overhead = _STORED_STEPS * (1 + yoked) - _WORKING_STEPS
    steps = math.ceil((plain * (distance + 1) / 2 + overhead) / (plain + yoked) - 1e-9)
    return min(patch_qubits(distance), -(-_STORED_QUBITS * steps**2 // _STORED_STEPS**2))


class Cultivation(CczStates):
    # This is fitted to his time for a shot, so it holds routing, and the undoing of ANDs.
    cycles_per_toffoli = Fraction(5, 2)

    def tiles(self, counts: LogicalCounts) -> int:
        return counts.qubits + math.ceil(_WORKSPACE * (counts.qubits - counts.idle_qubits))

    def qubits(self, counts: LogicalCounts, hardware: Hardware, distance: int) -> int:
        idle = counts.idle_qubits
        return (self.tiles(counts) - idle) * patch_qubits(distance) + idle * stored_qubits(hardware, distance)

    def gate_rounds(self, counts: LogicalCounts, hardware: Hardware, distance: int) -> int:
        """Gates do not overlap in so little workspace, so a reaction counts only if it outlasts a cycle."""
        cycles = self.cycles_per_toffoli * counts.toffolis + counts.other_steps(hardware.error_budget)
        return math.ceil(cycles * max(Fraction(distance), hardware.rounds_in(hardware.reaction_seconds or 0)))

    def factories(self, factory: Factory, states: int, rounds: int, distance: int) -> int:
        """Within an addition a state is taken in every cycle, which is more often than on average."""
        return -(-factory.rounds // distance) if states else 0

    def factory(self, hardware: Hardware, log10_error: float) -> Factory:
        """Each level gives half its error to its inputs. The levels work side by side, as a pipeline."""
        if hardware.error_rate > _HIGHEST_ERROR_RATE:
            raise InputError(
                f"cultivation is modelled up to an error_rate of {_HIGHEST_ERROR_RATE:g}, not "
                f'{hardware.error_rate:g}; use factory = "ccz"'
            )
        distance = _distance_for(hardware, log10_error, _FACTORY_TILES * _FACTORY_CYCLES)
        qubits, rounds = [_FACTORY_TILES * patch_qubits(distance)], [_FACTORY_CYCLES * distance]
        log10_error, units = (log10_error - math.log10(2 * CCZ_FACTOR)) / 2, _T_STATES_A_CCZ
        cultivated = _T_STATES_A_CCZ
        while log10_error < math.log10(_LEAST_ERROR):
            distance = _distance_for(hardware, log10_error, LOGICAL_FACTOR)
            qubits.append(units * UNIT_TILES * patch_qubits(distance))
            rounds.append(UNIT_CYCLES * distance)
            log10_error = (log10_error - math.log10(2 * DISTILLATION_FACTOR)) / 3
            cultivated, units = units * _T_STATES_A_UNIT, units * UNITS_FEEDING_ONE
        if log10_error < math.log10(_USUAL_ERROR):
            rounds[-1] += -(-cultivated * _VOLUME_FOR_LEAST // qubits[-1])
        return Factory(len(qubits), sum(qubits), max(rounds))


def _distance_for(hardware: Hardware, log10_error: float, tile_cycles: float) -> int:
    """The least distance at which so many cycles of a tile take at most half of this error."""
    distance = 3
    while (
        needed := code_distance(hardware, log10_error - math.log10(2 * tile_cycles * distance))
    ) > distance:
        distance = needed
    return distance


ARCHITECTURES.add(Cultivation())
