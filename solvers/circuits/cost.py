"""What a circuit costs, in Python integers of any size."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class Tally(NamedTuple):
    """Gate counts. Clifford gates are left out: beside the others they cost little."""

    # Toffolis onto a qubit at zero; those that only return such a qubit to zero; all others.
    ands: int = 0
    uncomputed_ands: int = 0
    plain_toffolis: int = 0
    rotations: int = 0
    # Layers of Toffolis and rotations, and of rotations alone, with blocks run one after another.
    depth: int = 0
    rotation_depth: int = 0
    # Table reads, counting those that are undone again.
    reads: int = 0

    @property
    def toffolis(self) -> int:
        """What a fault-tolerant machine pays, since it uncomputes an AND by measurement."""
        return self.ands + self.plain_toffolis

    @property
    def unitary_toffolis(self) -> int:
        return self.toffolis + self.uncomputed_ands

    def inverse(self) -> "Tally":
        return Tally(self.uncomputed_ands, self.ands, *self[2:])

    def times(self, count: int) -> "Tally":
        return self if count == 1 else Tally(*(count * value for value in self))


def serial(ands: int = 0, uncomputed_ands: int = 0, plain_toffolis: int = 0) -> Tally:
    """Toffolis of which each waits for the one before."""
    return Tally(ands, uncomputed_ands, plain_toffolis, depth=ands + uncomputed_ands + plain_toffolis)


def summed(tallies: Iterable[Tally]) -> Tally:
    return Tally(*map(sum, zip(*tallies, strict=True)))


Steps = Mapping[str, Tally]


def merged(pieces: Iterable[tuple[str, Tally]]) -> Steps:
    by_step: dict[str, list[Tally]] = {}
    for step, tally in pieces:
        by_step.setdefault(step, []).append(tally)
    return {step: summed(tallies) for step, tallies in by_step.items()}


@dataclass(frozen=True)
class Cost:
    qubits: int
    steps: Steps

    @cached_property
    def total(self) -> Tally:
        return summed(self.steps.values())
