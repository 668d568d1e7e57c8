"""Arithmetic on unsigned numbers, from ripple carries of ANDs (Gidney 2018).

The carries are ports. They stay until the block is undone, which then takes measurements alone.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from solvers.circuits.blocks.block import Gate, OnWords, Primitive, Register
from solvers.circuits.blocks.cost import GateCounts, serial


def _carries(left: Register, right: Register, carries: Register) -> Iterator[Gate]:
    """carries[i] becomes the carry out of place i of left + right."""
    if carries:
        yield "and", left[0], right[0], carries[0]
    for place in range(1, len(carries)):
        carried = [("cx", carries[place - 1], number[place]) for number in (left, right)]
        yield from (*carried, ("and", left[place], right[place], carries[place]), *carried)
        yield "cx", carries[place - 1], carries[place]


@dataclass(frozen=True)
class Add(Primitive):
    """second += first, modulo 2^bits. The third port is zeros for the carries."""

    bits: int
    step = "combine"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.bits, self.bits, self.bits - 1)

    @property
    def gate_counts(self) -> GateCounts:
        return serial(self.bits - 1)

    def write(self, *registers: Register) -> Iterator[Gate]:
        addend, total, carries, _ = registers
        yield from _carries(addend, total, carries)
        yield from (("cx", *pair) for pair in zip(addend, total, strict=True))
        yield from (("cx", *pair) for pair in zip(carries, total[1:], strict=True))


class Less(OnWords):
    """The third port is zeros for the carries of NOT first + second. The last says first < second."""

    step = "compare"
    words = 3

    @property
    def gate_counts(self) -> GateCounts:
        return serial(self.bits)

    def write(self, *registers: Register) -> list[Gate]:
        left, right, carries, _ = registers
        negating = [("x", qubit) for qubit in left]
        return [*negating, *_carries(left, right, carries), *negating]
