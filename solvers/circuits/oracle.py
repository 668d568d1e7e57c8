"""One level of the search: its superposition, its oracle and its reflection."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Protocol

from problems.recurrences import Subproblem
from solvers.circuits.arithmetic import Less
from solvers.circuits.block import Composite, Register, Sheet, bits_for
from solvers.circuits.logic import AnyOf, Copy, CopyUnless, Load, PhaseFlip, Reflect
from solvers.circuits.rules import Halves, Question, Rule, cut
from solvers.circuits.sets import Place
from solvers.circuits.superposition import Dicke, Uniform


class Part(Protocol):
    """What gives the value of one part of a split."""

    @property
    def draws(self) -> int:
        """Its qubits in superposition, which are not quite zero again after an inner search that can err."""

    def answer(self, sheet: Sheet, asked: Question, draws: Register, part: str) -> Register: ...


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
class Level:
    """The splits of a set of `size` jobs that put `first` of them first.

    An index is a pattern that picks among the set's members, followed by the guess.
    """

    rule: Rule
    size: int
    first: int
    parts: tuple[Part, Part]

    @property
    def is_whole(self) -> bool:
        """Whether the set is all of the circuit's jobs, and so needs no register."""
        return self.size == self.rule.dimensions.n

    @cached_property
    def index_bits(self) -> tuple[int, ...]:
        return (self.size, *map(bits_for, self.rule.dimensions.guess_shape))

    @cached_property
    def question_bits(self) -> tuple[int, ...]:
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

    def question(self, subproblem: Subproblem) -> int:
        """A subproblem as its register holds it."""
        jobs = 0 if self.is_whole else subproblem.jobs
        return packed((jobs, *subproblem.start, *subproblem.bound), self.question_bits)

    def value(self, sheet: Sheet, question: Register, index: Register, draws: Register) -> Register:
        """Compute the value of the split at the index. The caller undoes the calls."""
        rule, n = self.rule, self.rule.dimensions.n
        jobs, *coordinates = cut(question, self.question_bits)
        starts = len(rule.start_bits)
        asked = Question(jobs, tuple(coordinates[:starts]), tuple(coordinates[starts:]))
        pattern, *guess = cut(index, self.index_bits)
        second = sheet.new(n, "second set")
        if self.is_whole:
            first = pattern
            sheet.apply(Load(n, (1 << n) - 1), second)
        else:
            first = sheet.new(n, "first set")
            sheet.apply(Place(n, self.size), pattern, jobs, first)
            sheet.apply(Copy(n), jobs, second)
        sheet.apply(Copy(n), first, second)
        own_draws = draws[: self.parts[0].draws], draws[self.parts[0].draws :]

        def answer(part: int, about: Question) -> Register:
            return self.parts[part].answer(sheet, about, own_draws[part], ("first", "second")[part])

        number, failures = rule.combine(sheet, asked, Halves(first, second, tuple(guess)), answer)
        value = sheet.new(rule.value_bits + 1, "value")
        sheet.apply(AnyOf(len(failures)), failures, value[-1:])
        if number:
            sheet.apply(CopyUnless(len(number)), value[-1:], number, value[:-1])
        return value


@dataclass(frozen=True, eq=False)
class Prepare(Composite):
    """Every index, uniformly."""

    level: Level

    @property
    def ports(self) -> tuple[int, ...]:
        return self.level.index_bits

    def describe(self, sheet: Sheet, *registers: Register) -> None:
        pattern, *guess = registers
        sheet.apply(Dicke(self.level.size, self.level.first), pattern)
        for values, register in zip(self.level.rule.dimensions.guess_shape, guess, strict=True):
            if register:
                sheet.apply(Uniform(values), register)


@dataclass(frozen=True, eq=False)
class _OnValue(Composite):
    """Computes a split's value, uses it and undoes it. Ports: question, index, the parts' draws, a value."""

    level: Level

    @property
    def ports(self) -> tuple[int, ...]:
        level = self.level
        return (sum(level.question_bits), sum(level.index_bits), level.draws, level.rule.value_bits + 1)


class Evaluate(_OnValue):
    """The last port ^= the split's value."""

    def describe(self, sheet: Sheet, *registers: Register) -> None:
        value = self.level.value(sheet, *registers[:3])
        computed = list(sheet.calls)
        sheet.apply(Copy(len(value)), value, registers[3])
        sheet.undo(computed)


class Mark(_OnValue):
    """The oracle: flips the sign of each split whose value is below the last port's."""

    port_names = ("question", "index", "inner draws", "threshold")

    def describe(self, sheet: Sheet, *registers: Register) -> None:
        value = self.level.value(sheet, *registers[:3])
        below = sheet.new(1, "below")
        sheet.apply(Less(len(value)), value, registers[3], below)
        computed = list(sheet.calls)
        sheet.apply(PhaseFlip(), below)
        sheet.undo(computed)


@dataclass(frozen=True, eq=False)
class Diffuse(Composite):
    """The reflection about the state that a run begins in: every index, and the parts' draws at zero."""

    level: Level

    @property
    def ports(self) -> tuple[int, ...]:
        return (sum(self.level.index_bits), self.level.draws)

    def describe(self, sheet: Sheet, *registers: Register) -> None:
        index, draws = registers
        sheet.apply(self.level.prepare, index, inverse=True)
        # One ladder over all the draws would double the circuit's width, so they are tested in groups.
        flags = sheet.new(math.isqrt(len(draws)), "groups")
        if flags:
            sheet.apply(AnyOf(len(draws), len(flags)), draws, flags, step="reflection")
        computed = list(sheet.calls)
        sheet.apply(Reflect(len(index) + len(flags)), index, flags)
        sheet.undo(computed)
