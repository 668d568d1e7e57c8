"""Blocks on sets of jobs, held as one qubit a job."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from solvers.circuits.blocks.arithmetic import addition, carry_bits
from solvers.circuits.blocks.block import BARRIER, Gate, Primitive, Register, inverted, ones
from solvers.circuits.blocks.cost import GateCounts, serial
from solvers.circuits.blocks.logic import all_zero, controlled_swaps


@dataclass(frozen=True)
class Place(Primitive):
    """Ports: a pattern, a parent set with as many members as it has bits, and subset ^= the members picked.

    The pattern turns by one place at each member, so after the last it is back where it began.
    """

    n: int
    size: int
    step = "place subset"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.size, self.n, self.n)

    @property
    def gate_counts(self) -> GateCounts:
        return serial(plain_toffolis=self.n * self.size)

    def write(self, *registers: Register) -> Iterator[Gate]:
        pattern, parent, subset, _ = registers
        for member, picked in zip(parent, subset, strict=True):
            yield "ccx", member, pattern[0], picked
            yield from controlled_swaps(member, pattern[:-1], pattern[1:])
            yield BARRIER


@dataclass(frozen=True)
class Rank(Primitive):
    """Ports: a set of exactly `size` jobs, and an address that gains stride times the set's rank.

    The rank, Σ C(cth member, c), is its place among all sets of its size in the order of their masks.
    """

    n: int
    size: int
    bits: int
    stride: int = 1
    step = "address"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.n, self.bits)

    @property
    def scratch(self) -> int:
        return 2 * self.size + 1 + self.bits + carry_bits(self.bits)

    @property
    def gate_counts(self) -> GateCounts:
        ands = self.n * (self.size + carry_bits(self.bits))
        return serial(ands, ands)

    def write(self, *registers: Register) -> Iterator[Gate]:
        jobs, address, scratch = registers
        # seen[c] says that c members came before this job, and arrives[c] that this job is the next one too.
        seen, arrives = scratch[: self.size + 1], scratch[self.size + 1 : 2 * self.size + 1]
        addend = scratch[2 * self.size + 1 :][: self.bits]
        adding = list(addition(addend, address, scratch[2 * self.size + 1 + self.bits :]))
        yield "x", seen[0]
        for job, member in enumerate(jobs):
            yield from (("and", member, seen[count], flag) for count, flag in enumerate(arrives))
            loading = [
                ("cx", flag, qubit)
                for count, flag in enumerate(arrives)
                for qubit in ones(addend, self.stride * math.comb(job, count + 1))
            ]
            yield from (BARRIER, *loading, *adding, *loading, BARRIER)
            for count, flag in enumerate(arrives):
                yield from (("cx", flag, seen[count]), ("cx", flag, seen[count + 1]))
            yield from (("unand", member, seen[count + 1], flag) for count, flag in enumerate(arrives))
            yield BARRIER
        yield "x", seen[-1]


@dataclass(frozen=True)
class Precedence(Primitive):
    """Ports: the first set, the second, and flag ^= a job in the first must follow one in the second."""

    n: int
    arcs: int
    # This gives the (before, after) pairs, and is called only when the gates are written.
    listed: Callable[[], Sequence[tuple[int, int]]]
    step = "precedence"

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.n, self.n, 1)

    @property
    def scratch(self) -> int:
        return 2 * self.arcs - 1

    @property
    def gate_counts(self) -> GateCounts:
        return serial(self.scratch, self.scratch)

    def write(self, *registers: Register) -> list[Gate]:
        first, second, (flag,), scratch = registers
        broken = scratch[: self.arcs]
        forward: list[Gate] = []
        for (before, after), qubit in zip(self.listed(), broken, strict=True):
            forward += [("and", second[before], first[after], qubit), BARRIER]
        ladder, none_broken = all_zero(broken, scratch[self.arcs :])
        forward += ladder
        return [*forward, ("cx", none_broken, flag), ("x", flag), *inverted(forward)]
