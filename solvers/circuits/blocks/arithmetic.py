"""Arithmetic on unsigned numbers, from ripple carries of ANDs (Gidney 2018)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from solvers.circuits.blocks.block import BARRIER, Gate, Primitive, Register, inverted, ones
from solvers.circuits.blocks.cost import GateCounts, serial


def _carries(left: Register, right: Register, carries: Register) -> Iterator[Gate]:
    """carries[i] becomes the carry out of place i; both inputs are left XORed with the carry into it."""
    for place, carry in enumerate(carries):
        if place:
            yield from (("cx", carries[place - 1], left[place]), ("cx", carries[place - 1], right[place]))
        yield "and", left[place], right[place], carry
        if place:
            yield "cx", carries[place - 1], carry


def addition(addend: Register, total: Register, scratch: Register) -> Iterator[Gate]:
    """total += addend, wrapping round, with one AND for each place but the last."""
    if not total:
        return
    carries = scratch[: len(total) - 1]
    yield from _carries(addend, total, carries)
    if carries:
        yield "cx", carries[-1], total[-1]
    yield "cx", addend[-1], total[-1]
    for place in reversed(range(len(carries))):
        if place:
            yield "cx", carries[place - 1], carries[place]
        yield "unand", addend[place], total[place], carries[place]
        if place:
            yield "cx", carries[place - 1], addend[place]
        yield "cx", addend[place], total[place]


def carry_bits(bits: int) -> int:
    return max(0, bits - 1)


@dataclass(frozen=True)
class Add(Primitive):
    """second += first, modulo 2^bits. Its inverse subtracts."""

    bits: int
    step = "combine"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.bits, self.bits)

    @property
    def scratch(self) -> int:
        return carry_bits(self.bits)

    @property
    def gate_counts(self) -> GateCounts:
        return serial(self.scratch, self.scratch)

    def write(self, *registers: Register) -> Iterator[Gate]:
        return addition(*registers)


@dataclass(frozen=True)
class Less(Primitive):
    """flag ^= first < second, which is the carry out of NOT first + second."""

    bits: int
    step = "compare"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.bits, self.bits, 1)

    @property
    def scratch(self) -> int:
        return self.bits

    @property
    def gate_counts(self) -> GateCounts:
        return serial(self.bits, self.bits)

    def write(self, *registers: Register) -> list[Gate]:
        left, right, (flag,), carries = registers
        forward = [*(("x", qubit) for qubit in left), *_carries(left, right, carries)]
        return [*forward, ("cx", carries[-1], flag), *inverted(forward)]


@dataclass(frozen=True)
class Multiply(Primitive):
    """Ports: two factors, and a zero register for their product. One row for each bit of the shorter."""

    left_bits: int
    right_bits: int
    step = "join term"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.left_bits, self.right_bits, self.left_bits + self.right_bits)

    @property
    def scratch(self) -> int:
        short, long = sorted(self.ports[:2])
        return 2 * long + 1 if short > 1 else 0

    @property
    def gate_counts(self) -> GateCounts:
        short, long = sorted(self.ports[:2])
        return serial(2 * short * long - long, 2 * (short - 1) * long)

    def write(self, *registers: Register) -> Iterator[Gate]:
        short, long = sorted(registers[:2], key=len)
        product, scratch = registers[2:]
        row, carries = scratch[: len(long) + 1], scratch[len(long) + 1 :]
        yield from (("and", short[0], *pair) for pair in zip(long, product, strict=False))
        for place in range(1, len(short)):
            masking = [("and", short[place], *pair) for pair in zip(long, row, strict=False)]
            yield from (BARRIER, *masking, BARRIER)
            yield from addition(row, product[place : place + len(row)], carries)
            yield from (BARRIER, *inverted(masking))


@dataclass(frozen=True)
class SubsetSum(Primitive):
    """Ports: a bit for each item, and a total that gains the weights of the items set, modulo 2^bits."""

    items: int
    bits: int
    # It is called only when the gates are written, so that sizes alone give the cost.
    weight: Callable[[int], int]
    step = "subset sum"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.items, self.bits)

    @property
    def scratch(self) -> int:
        return self.bits + carry_bits(self.bits)

    @property
    def gate_counts(self) -> GateCounts:
        return serial(self.items * carry_bits(self.bits), self.items * carry_bits(self.bits))

    def write(self, *registers: Register) -> Iterator[Gate]:
        items, total, scratch = registers
        addend = scratch[: self.bits]
        adding = list(addition(addend, total, scratch[self.bits :]))
        for item, chosen in enumerate(items):
            loading = [("cx", chosen, qubit) for qubit in ones(addend, self.weight(item))]
            yield from (*loading, *adding, *loading)
