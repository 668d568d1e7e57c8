"""Blocks that move and test bits."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from solvers.circuits.blocks.block import BARRIER, Gate, OnWords, Primitive, Register, inverted, ones
from solvers.circuits.blocks.cost import GateCounts, serial


def controlled_swaps(control: int, left: Iterable[int], right: Iterable[int]) -> Iterator[Gate]:
    for one, other in zip(left, right, strict=True):
        yield from (("cx", other, one), ("ccx", control, one, other), ("cx", other, one))


def all_zero(bits: Register, scratch: Register) -> tuple[list[Gate], int]:
    """A ladder of len(bits) − 1 ANDs, and the qubit on which it leaves "every bit is zero"."""
    gates: list[Gate] = [("x", bit) for bit in bits]
    result = bits[0]
    for bit, rung in zip(bits[1:], scratch, strict=False):
        gates.append(("and", result, bit, rung))
        result = rung
    return gates, result


@dataclass(frozen=True)
class Load(OnWords):
    """register ^= a constant."""

    value: int
    step = "copy"
    gate_counts = GateCounts()

    def write(self, *registers: Register) -> Iterator[Gate]:
        return (("x", qubit) for qubit in ones(registers[0], self.value))


class Copy(OnWords):
    """second ^= first."""

    step = "copy"
    gate_counts = GateCounts()
    words = 2

    def write(self, *registers: Register) -> Iterator[Gate]:
        return (("cx", *pair) for pair in zip(registers[0], registers[1], strict=True))


@dataclass(frozen=True)
class PhaseFlip(Primitive):
    step = "phase"
    gate_counts = GateCounts()
    ports = (1,)

    def write(self, *registers: Register) -> Iterator[Gate]:
        yield "z", registers[0][0]


@dataclass(frozen=True)
class AnyInGroups(Primitive):
    """flags[i] ^= whether any bit is set among bits[i], bits[i + flags], bits[i + 2·flags] and so on."""

    bits: int
    flags: int
    step = "reflection"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.bits, self.flags)

    @property
    def scratch(self) -> int:
        return (self.bits - 1) // self.flags

    @property
    def gate_counts(self) -> GateCounts:
        return serial(self.bits - self.flags, self.bits - self.flags)

    def write(self, *registers: Register) -> Iterator[Gate]:
        bits, flags, scratch = registers
        for group, flag in enumerate(flags):
            ladder, none_set = all_zero(bits[group :: self.flags], scratch)
            yield from (*ladder, ("cx", none_set, flag), ("x", flag), *inverted(ladder), BARRIER)


@dataclass(frozen=True)
class AnySet(Primitive):
    """Ports: two bits or more, and zeros for a ladder of ANDs, whose last says whether any bit is set."""

    bits: int
    step = "combine"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.bits, self.bits - 1)

    @property
    def gate_counts(self) -> GateCounts:
        return serial(self.bits - 1)

    def write(self, *registers: Register) -> list[Gate]:
        ladder, none_set = all_zero(registers[0], registers[1])
        return [*ladder, *(("x", qubit) for qubit in (*registers[0], none_set))]


class And(OnWords):
    """Ports: two registers, and zeros that take their AND, bit by bit."""

    step = "combine"
    words = 3

    @property
    def gate_counts(self) -> GateCounts:
        return GateCounts(ands=self.bits, depth=1)

    def write(self, *registers: Register) -> Iterator[Gate]:
        return (("and", *qubits) for qubits in zip(*registers[:3], strict=True))


class CopyIf(OnWords):
    """Ports: flag, number, and zeros that take the number if the flag is set."""

    step = "combine"
    controls, words = 1, 2

    @property
    def gate_counts(self) -> GateCounts:
        return serial(self.bits)

    def write(self, *registers: Register) -> Iterator[Gate]:
        (flag,), number, copy, _ = registers
        return (("and", flag, *pair) for pair in zip(number, copy, strict=True))


class ControlledSwap(OnWords):
    """Ports: control, and the two registers that it exchanges."""

    step = "keep best"
    controls, words = 1, 2

    @property
    def gate_counts(self) -> GateCounts:
        return serial(plain_toffolis=self.bits)

    def write(self, *registers: Register) -> Iterator[Gate]:
        (control,), left, right, _ = registers
        return controlled_swaps(control, left, right)


class Reflect(OnWords):
    """Flips the sign of the all-zero state."""

    step = "reflection"

    @property
    def scratch(self) -> int:
        return max(0, self.bits - 2)

    @property
    def gate_counts(self) -> GateCounts:
        return serial(self.scratch, self.scratch)

    def write(self, *registers: Register) -> list[Gate]:
        (*others, last), scratch = registers
        if not others:
            return [("x", last), ("z", last), ("x", last)]
        ladder, none_set = all_zero(others, scratch)
        return [*ladder, ("x", last), ("cz", none_set, last), ("x", last), *inverted(ladder)]
