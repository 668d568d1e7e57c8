"""From logical counts to a surface-code machine, after Beverland et al. 2022. Logarithms are to base 10."""

import math
from dataclasses import dataclass

from estimates.hardware import Hardware
from estimates.logical import LogicalCounts

# These describe a space-efficient 15-to-1 distillation unit, whose output error is 35·in³ + 7.1·(logical
# error).
_UNIT_INPUTS, _UNIT_TILES, _UNIT_CYCLES = 15, 20, 13
_INPUT_FACTOR, _LOGICAL_FACTOR = 35, 7.1
_CYCLES_PER_TOFFOLI = 3


@dataclass(frozen=True)
class Factory:
    """Makes one T state in `rounds` rounds of syndrome measurement."""

    levels: int
    qubits: int
    rounds: int


@dataclass(frozen=True)
class PhysicalCounts:
    code_distance: int
    distillation_levels: int
    factories: int
    factory_qubits: int
    qubits: int
    # This is None where there is no quantum part.
    log10_seconds: float | None


def code_distance(hardware: Hardware, log10_error: float) -> int:
    """The least odd d, from 3, with prefactor·(p/threshold)^((d+1)/2) within the error."""
    gain = math.log10(hardware.error_rate) - math.log10(hardware.threshold)
    return max(3, 2 * math.ceil((log10_error - math.log10(hardware.prefactor)) / gain - 1e-9) - 1)


def design_factory(hardware: Hardware, log10_error: float) -> Factory:
    """From the last level back to the physical states. Each gives half its error to its inputs."""
    levels, units, qubits, rounds = 0, 1, 0, 0
    physical = math.log10(hardware.error_rate)
    while log10_error < physical:
        distance = code_distance(hardware, log10_error - math.log10(2 * _LOGICAL_FACTOR))
        levels, qubits, rounds = (
            levels + 1,
            qubits + units * _UNIT_TILES * 2 * distance**2,
            rounds + _UNIT_CYCLES * distance,
        )
        log10_error = (log10_error - math.log10(2 * _INPUT_FACTOR)) / 3
        # One unit in sixteen is a spare for those that reject their inputs.
        units *= _UNIT_INPUTS + 1
    return Factory(levels, qubits, rounds)


def logical_cycles(counts: LogicalCounts, hardware: Hardware) -> int:
    """Toffolis run one after another; only the rotations of a layer share their synthesis."""
    synthesis = counts.t_per_rotation(hardware.error_budget) * counts.rotation_depth
    gates = _CYCLES_PER_TOFFOLI * counts.toffolis + counts.rotations + counts.measurements
    return gates + synthesis + counts.waiting_cycles


def physical_counts(counts: LogicalCounts, hardware: Hardware) -> PhysicalCounts:
    """The fastest machine for these counts: enough factories that the circuit never waits for one."""
    cycles, states = logical_cycles(counts, hardware), counts.t_count(hardware.error_budget)
    if not cycles:
        return PhysicalCounts(0, 0, 0, 0, 0, None)
    third = math.log10(hardware.error_budget) - math.log10(3)
    tiles = 2 * counts.qubits + math.isqrt(8 * counts.qubits - 1) + 2
    distance = code_distance(hardware, third - math.log10(tiles * cycles))
    factory = design_factory(hardware, third - math.log10(max(1, states)))
    factories = -(-states * factory.rounds // (cycles * distance))
    return PhysicalCounts(
        distance,
        factory.levels,
        factories,
        factories * factory.qubits,
        tiles * 2 * distance**2 + factories * factory.qubits,
        math.log10(cycles * distance) + math.log10(hardware.round_seconds),
    )
