"""Exactly uniform superpositions, made from the zero state without scratch qubits."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from solvers.circuits.blocks.block import BARRIER, Gate, Primitive, Register, bits_for
from solvers.circuits.blocks.cost import GateCounts


def _controlled_rotation(angle: float, *qubits: int) -> list[Gate]:
    """RY on the last qubit, under one or two controls."""
    flip = ("cx" if len(qubits) == 2 else "ccx", *qubits)
    return [("ry", qubits[-1], angle / 2), flip, ("ry", qubits[-1], -angle / 2), flip]


def _angle_keeping(share: float) -> float:
    """The RY angle that leaves this much probability on zero."""
    return 2 * math.acos(math.sqrt(share))


@dataclass(frozen=True)
class Dicke(Primitive):
    """Every set of k among n qubits, for 0 < k < n (Bärtschi and Eidenbenz 2019).

    Their split-and-shift stages overlap: each starts three moves after the one before.
    """

    n: int
    k: int
    step = "superposition"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.n,)

    @property
    def gate_counts(self) -> GateCounts:
        moves = self.n * self.k - self.k * (self.k + 1) // 2
        # These count the stages that have a first move, a second, a third and a fourth.
        stages = [self.n - move if move <= self.k else 0 for move in (1, 2, 3, 4)]
        rotation_depth = 2 * sum(stages[:3])
        return GateCounts(
            plain_toffolis=2 * (moves - stages[0]),
            rotations=2 * moves,
            depth=rotation_depth + 2 * sum(stages[1:]),
            rotation_depth=rotation_depth,
        )

    def write(self, *registers: Register) -> Iterator[Gate]:
        qubits = registers[0]
        yield from (("x", qubit) for qubit in qubits[self.n - self.k :])
        slots: dict[int, list[Gate]] = defaultdict(list)
        for length in range(self.n, 1, -1):
            last = qubits[length - 1]
            for move in range(1, min(self.k, length - 1) + 1):
                target = qubits[length - 1 - move]
                controls = (last,) if move == 1 else (last, qubits[length - move])
                rotation = _controlled_rotation(_angle_keeping(move / length), *controls, target)
                slots[3 * (self.n - length) + move] += [("cx", target, last), *rotation, ("cx", target, last)]
        for slot in sorted(slots):
            yield from (*slots[slot], BARRIER)


@dataclass(frozen=True)
class Uniform(Primitive):
    """Every number below `values`, taken as one aligned run of numbers for each 1 in its binary form."""

    values: int
    step = "superposition"

    @property
    def ports(self) -> tuple[int, ...]:
        return (bits_for(self.values),)

    @property
    def gate_counts(self) -> GateCounts:
        runs = self.values.bit_count()
        span = self.values.bit_length() - (self.values & -self.values).bit_length()
        rotations = 2 * (runs + span) - 3 if runs > 1 else 0
        return GateCounts(rotations=rotations, depth=rotations, rotation_depth=rotations)

    def write(self, *registers: Register) -> Iterator[Gate]:
        qubits = registers[0]
        places = [place for place in range(self.values.bit_length()) if self.values >> place & 1]
        yield from (("h", qubit) for qubit in qubits[: places[0]])
        # Begin in the shortest run, which is the highest; each rotation passes the rest on to longer runs.
        # Until the end, the qubits of the higher places hold their complements.
        left = self.values
        for run, (low, high) in enumerate(pairwise(places)):
            angle = _angle_keeping(2**low / left)
            left -= 2**low
            if run:
                yield from (*_controlled_rotation(angle, qubits[low], qubits[high]), ("x", qubits[low]))
            else:
                yield "ry", qubits[high], angle
            for qubit in qubits[low:high]:
                # Where the control is set this qubit is zero, so the rotation acts as a Hadamard.
                yield from (BARRIER, *_controlled_rotation(math.pi / 2, qubits[high], qubit))
            yield BARRIER
        if len(places) > 1:
            yield "x", qubits[places[-1]]
