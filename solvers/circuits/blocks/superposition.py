"""Exactly uniform superpositions, made from the zero state."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from solvers.circuits.blocks.block import (
    BARRIER,
    CircuitBuilder,
    Composite,
    Gate,
    OnWords,
    Primitive,
    Register,
    bits_for,
    inverted,
)
from solvers.circuits.blocks.cost import GateCounts, serial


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
        layers = 2 * sum(stages[:3])
        # The middle move of a stage turns by π/4. The first three such moves may have layers to themselves.
        by_t_gates = min(self.k, self.n // 2)
        alone = min(by_t_gates, 3 if self.k < 6 else 2)
        return GateCounts(
            plain_toffolis=2 * (moves - stages[0]),
            rotations=2 * (moves - by_t_gates),
            depth=layers + 2 * sum(stages[1:]),
            rotation_depth=layers - 2 * alone,
            t_gates=2 * by_t_gates,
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


class Hadamards(OnWords):
    step = "superposition"
    gate_counts = GateCounts()

    def write(self, *registers: Register) -> Iterator[Gate]:
        return (("h", qubit) for qubit in registers[0])


@dataclass(frozen=True)
class PhaseBelow(OnWords):
    """Turns the phase of every number below a bound, which is not 0 and fits the register."""

    bound: int
    angle: float
    step = "superposition"

    @property
    def scratch(self) -> int:
        return self.bits - (self.bound & -self.bound).bit_length()

    @property
    def gate_counts(self) -> GateCounts:
        comparing = serial(self.scratch, self.scratch)
        return comparing._replace(rotations=1, depth=comparing.depth + 1, rotation_depth=1)

    def write(self, *registers: Register) -> list[Gate]:
        # From the bound's lowest 1 upward, `below` says whether the number's bits so far are below its bits.
        number, ladder = registers
        lowest = self.bits - len(ladder) - 1
        below = number[lowest]
        gates: list[Gate] = [("x", below)]
        for place, rung in enumerate(ladder, lowest + 1):
            if self.bound >> place & 1:
                gates += [("x", below), ("and", below, number[place], rung), ("x", rung)]
            else:
                gates += [("x", number[place]), ("and", below, number[place], rung)]
            below = rung
        return [*gates, ("p", below, self.angle), *inverted(gates)]


@dataclass(frozen=True)
class Uniform(Composite):
    """Every number below `values`, up to a global phase.

    Hadamards give over half of the weight to those numbers. One round of amplitude amplification, with both
    reflections cut short to the same angle, gives them all of it.
    """

    values: int

    @property
    def ports(self) -> tuple[int, ...]:
        return (bits_for(self.values),)

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        (number,), (bits,) = registers, self.ports
        builder.apply(Hadamards(bits), number)
        if self.values < 1 << bits:
            angle = math.acos(1 - (1 << bits) / (2 * self.values))
            for bound in (self.values, 1):
                builder.apply(PhaseBelow(bits, bound, angle), number)
                builder.apply(Hadamards(bits), number)
