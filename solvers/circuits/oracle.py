"""One level of the search: its superposition, its oracle and its reflection."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Protocol

from problems.recurrences import Subproblem
from solvers.circuits.blocks.arithmetic import Less
from solvers.circuits.blocks.block import CircuitBuilder, Composite, Register, bits_for
from solvers.circuits.blocks.logic import AnyOf, Copy, CopyUnless, Load, PhaseFlip, Reflect
from solvers.circuits.blocks.sets import Place
from solvers.circuits.blocks.superposition import Dicke, Uniform
from solvers.circuits.rules.base import Rule, SplitRegisters, SubproblemRegisters, cut


class PartSolver(Protocol):
    """What gives the value of one part of a split."""

    @property
    def draws(self) -> int:
        """Its qubits in superposition, which are not quite zero again after an inner search that can err."""

    def answer(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, draws: Register, part: str
    ) -> Register: ...


def packed(values: tuple[int, ...], widths: tuple[int, ...]) -> int:
    """Numbers side by side, the first lowest."""
    result = 0
    for value, bits in zip(reversed(values), reversed(widths), strict=True):
        result = result << bits | value
    return result


def unpacked(value: int, widths: tuple[int, ...]) -> tuple[int, ...]:
    places = accumulate(widths, initial=0)
    return tuple(value >> place & (1 << bits) - 1 for bits, place in zip(widths, places, strict=False))


@dataclass(frozen=True, eq=False)
class SearchLevel:
    """The splits of a set of `size` jobs that put `first` of them first.

    An index is a pattern that picks among the set's members, followed by the guess.
    """

    rule: Rule
    size: int
    first: int
    parts: tuple[PartSolver, PartSolver]

    @property
    def is_whole(self) -> bool:
        """Whether the set is all of the circuit's jobs, and so needs no register."""
        return self.size == self.rule.dimensions.n

    @cached_property
    def index_bits(self) -> tuple[int, ...]:
        return (self.size, *map(bits_for, self.rule.dimensions.guess_shape))

    @cached_property
    def subproblem_bits(self) -> tuple[int, ...]:
        return (0 if self.is_whole else self.rule.dimensions.n, *self.rule.start_bits, *self.rule.bound_bits)

    @cached_property
    def draws(self) -> int:
        return sum(part.draws for part in self.parts)

    @cached_property
    def prepare(self) -> "Prepare":
        return Prepare(self)

    @cached_property
    def evaluate(self) -> "Evaluate":
        return Evaluate(self)

    @cached_property
    def mark(self) -> "Mark":
        return Mark(self)

    @cached_property
    def diffuse(self) -> "Diffuse":
        return Diffuse(self)

    def encoded_subproblem(self, subproblem: Subproblem) -> int:
        """A subproblem as its register holds it."""
        jobs = 0 if self.is_whole else subproblem.jobs
        return packed((jobs, *subproblem.start, *subproblem.bound), self.subproblem_bits)

    def value(
        self, builder: CircuitBuilder, subproblem: Register, index: Register, draws: Register
    ) -> Register:
        """Compute the value of the split at the index. The caller undoes the calls."""
        rule, n = self.rule, self.rule.dimensions.n
        jobs, *coordinates = cut(subproblem, self.subproblem_bits)
        starts = len(rule.start_bits)
        asked = SubproblemRegisters(jobs, tuple(coordinates[:starts]), tuple(coordinates[starts:]))
        pattern, *guess = cut(index, self.index_bits)
        second = builder.new(n, "second set")
        if self.is_whole:
            first = pattern
            builder.apply(Load(n, (1 << n) - 1), second)
        else:
            first = builder.new(n, "first set")
            builder.apply(Place(n, self.size), pattern, jobs, first)
            builder.apply(Copy(n), jobs, second)
        builder.apply(Copy(n), first, second)
        own_draws = draws[: self.parts[0].draws], draws[self.parts[0].draws :]

        def answer(part: int, about: SubproblemRegisters) -> Register:
            return self.parts[part].answer(builder, about, own_draws[part], ("first", "second")[part])

        number, failures = rule.combine(builder, asked, SplitRegisters(first, second, tuple(guess)), answer)
        value = builder.new(rule.value_bits + 1, "value")
        builder.apply(AnyOf(len(failures)), failures, value[-1:])
        if number:
            builder.apply(CopyUnless(len(number)), value[-1:], number, value[:-1])
        return value


@dataclass(frozen=True, eq=False)
class Prepare(Composite):
    """Every index, uniformly."""

    level: SearchLevel

    @property
    def ports(self) -> tuple[int, ...]:
        return self.level.index_bits

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        pattern, *guess = registers
        builder.apply(Dicke(self.level.size, self.level.first), pattern)
        for values, register in zip(self.level.rule.dimensions.guess_shape, guess, strict=True):
            if register:
                builder.apply(Uniform(values), register)


@dataclass(frozen=True, eq=False)
class _OnValue(Composite):
    """Computes a split's value, uses it and undoes it. Ports: subproblem, index, inner draws, a value."""

    level: SearchLevel

    @property
    def ports(self) -> tuple[int, ...]:
        level = self.level
        return (sum(level.subproblem_bits), sum(level.index_bits), level.draws, level.rule.value_bits + 1)


class Evaluate(_OnValue):
    """The last port ^= the split's value."""

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        value = self.level.value(builder, *registers[:3])
        computed = list(builder.calls)
        builder.apply(Copy(len(value)), value, registers[3])
        builder.undo(computed)


class Mark(_OnValue):
    """The oracle: flips the sign of each split whose value is below the last port's."""

    port_names = ("subproblem", "index", "inner draws", "threshold")

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        value = self.level.value(builder, *registers[:3])
        below = builder.new(1, "below")
        builder.apply(Less(len(value)), value, registers[3], below)
        computed = list(builder.calls)
        builder.apply(PhaseFlip(), below)
        builder.undo(computed)


@dataclass(frozen=True, eq=False)
class Diffuse(Composite):
    """The reflection about the state that a run begins in: every index, and the parts' draws at zero."""

    level: SearchLevel

    @property
    def ports(self) -> tuple[int, ...]:
        return (sum(self.level.index_bits), self.level.draws)

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        index, draws = registers
        builder.apply(self.level.prepare, index, inverse=True)
        # One ladder over all the draws would double the circuit's width, so they are tested in groups.
        flags = builder.new(math.isqrt(len(draws)), "groups")
        if flags:
            builder.apply(AnyOf(len(draws), len(flags)), draws, flags, step="reflection")
        computed = list(builder.calls)
        builder.apply(Reflect(len(index) + len(flags)), index, flags)
        builder.undo(computed)
