"""One level of the search: its superposition, its oracle and its reflection."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from problems.recurrences import Subproblem
from solvers.circuits.blocks.block import CircuitBuilder, Composite, Register, bits_for, cut, packed
from solvers.circuits.blocks.logic import AnyInGroups, Copy, CopyIf, PhaseFlip, Reflect
from solvers.circuits.blocks.operations import any_set, copy_of, is_less, negate
from solvers.circuits.blocks.placing import Deposit
from solvers.circuits.blocks.superposition import Dicke, Uniform
from solvers.circuits.rules.base import Known, Quantities, Rule, SplitRegisters
from solvers.circuits.rules.layouts import SubproblemRegisters
from solvers.circuits.side_tables import SideTables


class PartSolver(Protocol):
    """What gives the value of one part of a split."""

    @property
    def draws(self) -> int:
        """Its qubits in superposition, which are not quite zero again after an inner search that can err."""

    @property
    def quantities(self) -> Quantities:
        """What it must be told of its set."""

    @property
    def needs_start(self) -> bool: ...

    def answer(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, known: Known, draws: Register, part: str
    ) -> Register: ...


@dataclass(frozen=True, eq=False)
class SearchLevel:
    """The splits of a set of `size` jobs that put `first` of them first.

    An index picks the first part, and then holds the boundary state. Among all the jobs it picks by a mask,
    since a side table for those would have 2ⁿ words. Within a smaller set it picks by the rank of a pattern.
    """

    rule: Rule
    size: int
    first: int
    parts: tuple[PartSolver, PartSolver]
    sides: SideTables
    # An existence search asks only whether a split has a schedule, so its values are that one qubit.
    only_fits: bool = False

    @property
    def is_whole(self) -> bool:
        """Whether the set is all of the circuit's jobs, and so needs no register."""
        return self.size == self.rule.dimensions.movable

    @property
    def value_bits(self) -> int:
        return 1 if self.only_fits else self.rule.value_bits + 1

    @property
    def boundary_shape(self) -> tuple[int, ...]:
        return self.rule.dimensions.boundary_shape_in(self.size, self.first)

    @cached_property
    def index_bits(self) -> tuple[int, ...]:
        choice = self.size if self.is_whole else bits_for(math.comb(self.size, self.first))
        return (choice, *map(bits_for, self.boundary_shape))

    @cached_property
    def deposit(self) -> Deposit:
        return Deposit(self.rule.dimensions.movable, self.size)

    @cached_property
    def subproblem_bits(self) -> tuple[int, ...]:
        """The set, its start, its goal, and the switches that place a pattern within the set."""
        jobs, switches = (0, 0) if self.is_whole else (self.deposit.n, self.deposit.switches)
        return (jobs, *self.rule.start_bits, *self.rule.goal_bits, switches)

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
        """A subproblem as its register holds it, before the switches are set."""
        jobs = 0 if self.is_whole else subproblem.jobs
        # What a start holds beyond its registers is built into the tables.
        start = subproblem.start[: len(self.rule.start_bits)]
        return packed((jobs, *start, *subproblem.goal, 0), self.subproblem_bits)

    def encoded(self, threshold: int) -> int:
        """A threshold as its register holds it."""
        return min(int(threshold), 1 << self.value_bits - 1)

    def value(
        self, builder: CircuitBuilder, subproblem: Register, index: Register, draws: Register
    ) -> tuple[Register, int]:
        """Compute the split's number, and whether it has no schedule. The caller undoes the calls."""
        jobs, *coordinates, switches = cut(subproblem, self.subproblem_bits)
        starts = len(self.rule.start_bits)
        asked = SubproblemRegisters(jobs, tuple(coordinates[:starts]), tuple(coordinates[starts:]))
        choice, *boundary = cut(index, self.index_bits)
        first, second = self._sets(builder, choice, jobs, switches)
        decoded_boundary = self.rule.decoded_boundary(
            builder, self.sides, second, self.size - self.first, tuple(boundary)
        )
        wanted = zip(
            (first, second), self.rule.quantities(self.parts[1].needs_start), self.parts, strict=True
        )
        known = [self.sides.look_up(builder, own, ruled + part.quantities) for own, ruled, part in wanted]
        own_draws = cut(draws, [part.draws for part in self.parts])

        def answer(part: int, about: SubproblemRegisters) -> Register:
            name = ("first", "second")[part]
            return self.parts[part].answer(builder, about, known[part], own_draws[part], name)

        split = SplitRegisters(first, second, decoded_boundary, known[0] | known[1])
        number, failures = self.rule.combine(builder, asked, split, answer)
        return number[: self.value_bits - 1], any_set(builder, failures)

    def _sets(
        self, builder: CircuitBuilder, choice: Register, jobs: Register, switches: Register
    ) -> tuple[Register, Register]:
        if self.is_whole:
            second = copy_of(builder, choice, "second set")
            negate(builder, second)
            return choice, second
        pattern = self.sides.pattern(builder, choice, self.size, self.first)
        line = (*pattern, *builder.new(self.deposit.ports[1] - self.size, "first set"))
        builder.apply(self.deposit, switches, line, builder.new(len(switches), "ANDs"))
        first, second = line[: len(jobs)], copy_of(builder, jobs, "second set")
        builder.apply(Copy(len(jobs)), first, second)
        return first, second


@dataclass(frozen=True, eq=False)
class Prepare(Composite):
    """Every index, uniformly."""

    level: SearchLevel

    @property
    def ports(self) -> tuple[int, ...]:
        return self.level.index_bits

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        choice, *boundary = registers
        size, first = self.level.size, self.level.first
        builder.apply(Dicke(size, first) if self.level.is_whole else Uniform(math.comb(size, first)), choice)
        for values, register in zip(self.level.boundary_shape, boundary, strict=True):
            if register:
                builder.apply(Uniform(values), register)


@dataclass(frozen=True, eq=False)
class _OnValue(Composite):
    """Computes a split's value, uses it and undoes it. Ports: subproblem, index, inner draws, a value."""

    level: SearchLevel

    @property
    def ports(self) -> tuple[int, ...]:
        level = self.level
        return (sum(level.subproblem_bits), sum(level.index_bits), level.draws, level.value_bits)


class Evaluate(_OnValue):
    """The last port ^= the split's value. With no schedule its number is zero, so all such values tie."""

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        number, failed = self.level.value(builder, *registers[:3])
        value = builder.new(len(number), "value")
        if number:
            negate(builder, [failed])
            builder.apply(CopyIf(len(number)), [failed], number, value)
            negate(builder, [failed])
        computed = list(builder.calls)
        builder.apply(Copy(len(value) + 1), value, [failed], registers[3])
        builder.undo(computed)


class Mark(_OnValue):
    """The oracle: flips the sign of each split whose value is below the last port's."""

    port_names = ("subproblem", "index", "inner draws", "threshold")

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        number, failed = self.level.value(builder, *registers[:3])
        below = is_less(builder, (*number, failed), registers[3], "compare")
        computed = list(builder.calls)
        builder.apply(PhaseFlip(), [below])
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
            builder.apply(AnyInGroups(len(draws), len(flags)), draws, flags)
        computed = list(builder.calls)
        builder.apply(Reflect(len(index) + len(flags)), index, flags)
        builder.undo(computed)
