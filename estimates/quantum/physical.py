"""From logical counts to a surface-code machine. Logarithms are to base 10."""

import math
from dataclasses import dataclass

from estimates.inputs.hardware import Hardware
from estimates.quantum.architectures import architecture_of
from estimates.quantum.architectures.base import code_distance
from estimates.quantum.logical import LogicalCounts


@dataclass(frozen=True)
class PhysicalCounts:
    """Qubits and factories are those of all the machines together."""

    code_distance: int
    distillation_levels: int
    factories: int
    factory_qubits: int
    qubits: int
    # This is None where there is no quantum part.
    log10_seconds: float | None
    # This much of that time is spent waiting for a QRAM.
    waiting_share: float = 0.0


def log10_read_error(hardware: Hardware, reads: int, has_qram: bool) -> float | None:
    """The most that one read may fail. Reads that are made of gates lie within the tiles' third."""
    if not reads:
        return None
    return math.log10(hardware.error_budget) - math.log10((6 if has_qram else 3) * reads)


def _waiting_rounds(counts: LogicalCounts, hardware: Hardware, distance: int) -> int:
    if hardware.qram_read_seconds is None:
        return counts.waiting_cycles * distance
    return math.ceil(counts.qram_reads * hardware.rounds_in(hardware.qram_read_seconds))


def physical_counts(counts: LogicalCounts, hardware: Hardware, qpus: int = 1) -> PhysicalCounts:
    """The fastest machines that share these counts evenly.

    The error budget goes in thirds to synthesis, to the factories' states and to the tiles. A QRAM takes half
    of the last. Unless the hardware limits them, there are enough factories that no gate waits for one.
    """
    architecture, third = architecture_of(hardware), math.log10(hardware.error_budget) - math.log10(3)
    if not architecture.gate_rounds(counts, hardware, 1):
        return PhysicalCounts(0, 0, 0, 0, 0, None)
    states = architecture.states(counts.toffolis, counts.other_t_gates(hardware.error_budget))
    factory = architecture.factory(hardware, third - math.log10(max(1, states)))
    tiles, tiles_budget = architecture.tiles(counts), third - math.log10(2 if counts.qram_reads else 1)
    fed_in = -(-states * factory.rounds // hardware.factories) if hardware.factories else 0

    def rounds_at(distance: int) -> int:
        gates = architecture.gate_rounds(counts, hardware, distance)
        return max(fed_in, gates + _waiting_rounds(counts, hardware, distance))

    def needed_at(distance: int) -> int:
        chances = tiles * architecture.chances_to_fail(rounds_at(distance), distance)
        return code_distance(hardware, tiles_budget - math.log10(chances))

    # The running time and the distance depend on each other, but the distance only through a logarithm.
    distance = needed_at(needed_at(3))
    while (needed := needed_at(distance)) > distance:
        distance = needed
    rounds = rounds_at(distance)
    wanted = architecture.factories(factory, states, rounds, distance)
    factories = qpus * min(wanted, hardware.factories or wanted)
    return PhysicalCounts(
        distance,
        factory.levels,
        factories,
        factories * factory.qubits,
        qpus * architecture.qubits(counts, hardware, distance) + factories * factory.qubits,
        math.log10(rounds) + math.log10(hardware.round_seconds) - math.log10(qpus),
        _waiting_rounds(counts, hardware, distance) / rounds,
    )
