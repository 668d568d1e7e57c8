"""Searches as circuits: a whole inner search without a measurement, and one Grover run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from solvers.circuits.arithmetic import Less
from solvers.circuits.block import Block, Composite, Register, Sheet
from solvers.circuits.cost import Steps, merged
from solvers.circuits.logic import ControlledSwap, Load
from solvers.circuits.oracle import Level
from solvers.circuits.rules import Question, cut


@dataclass(frozen=True)
class Rounds:
    """A search's length. Only one made by `of`, with each round's iterations, can be built."""

    count: int
    iterations: int
    each: tuple[int, ...] = ()

    @classmethod
    def of(cls, each: Sequence[int]) -> "Rounds":
        return cls(len(each), sum(each), tuple(each))


def repeated(uses: Iterable[tuple[Block, int]]) -> Steps:
    """The steps of blocks that each run a number of times."""
    return merged(
        (step, tally.times(count)) for block, count in uses if count for step, tally in block.steps.items()
    )


def _grover(sheet: Sheet, level: Level, iterations: int, *registers: Register) -> None:
    _, index, draws, _ = registers
    sheet.apply(level.prepare, index)
    for _ in range(iterations):
        sheet.apply(level.mark, *registers)
        sheet.apply(level.diffuse, index, draws)


@dataclass(frozen=True, eq=False)
class InnerSearch(Composite):
    """Minimum finding that keeps every round's index, value and comparison until it is undone.

    Ports: the question, the draws, and a record that begins with the best value found. An existence search
    is the same, but begins from "no schedule" in place of a first draw.
    """

    level: Level
    rounds: Rounds
    first_draw: bool
    port_names = ("question", "draws", "record")

    @property
    def _value_bits(self) -> int:
        return self.level.rule.value_bits + 1

    @cached_property
    def draws(self) -> int:
        return self.level.draws + (self.rounds.count + self.first_draw) * sum(self.level.index_bits)

    @property
    def ports(self) -> tuple[int, ...]:
        record = self._value_bits + self.rounds.count * (self._value_bits + 1)
        return (sum(self.level.question_bits), self.draws, record)

    @cached_property
    def _uses(self) -> list[tuple[Block, int]]:
        level, rounds = self.level, self.rounds
        return [
            *((block, rounds.count + self.first_draw) for block in (level.prepare, level.evaluate)),
            *((block, rounds.iterations) for block in (level.mark, level.diffuse)),
            *((block, rounds.count) for block in (Less(self._value_bits), ControlledSwap(self._value_bits))),
        ]

    @cached_property
    def scratch(self) -> int:
        return max((block.scratch for block, count in self._uses if count), default=0)

    @cached_property
    def steps(self) -> Steps:
        return repeated(self._uses)

    def describe(self, sheet: Sheet, *registers: Register) -> None:
        assert len(self.rounds.each) == self.rounds.count, "a circuit needs each round's iterations"
        level, bits, count = self.level, self._value_bits, self.rounds.count
        question, draws, record = registers
        inner_draws, *indices = cut(
            draws, [level.draws] + [sum(level.index_bits)] * (count + self.first_draw)
        )
        best, *kept = cut(record, [bits] + [bits + 1] * count)
        if self.first_draw:
            sheet.apply(level.prepare, indices[0])
            sheet.apply(level.evaluate, question, indices.pop(0), inner_draws, best)
        else:
            sheet.apply(Load(bits, 1 << bits - 1), best)
        for iterations, index, outcome in zip(self.rounds.each, indices, kept, strict=True):
            value, better = cut(outcome, (bits, 1))
            _grover(sheet, level, iterations, question, index, inner_draws, best)
            sheet.apply(level.evaluate, question, index, inner_draws, value)
            sheet.apply(Less(bits), value, best, better)
            sheet.apply(ControlledSwap(bits), better, value, best)

    def answer(self, sheet: Sheet, asked: Question, draws: Register, part: str) -> Register:
        record = sheet.new(self.ports[2], f"{part} record")
        sheet.apply(self, asked.jobs, *asked.start, *asked.bound, draws, record)
        return record[: self._value_bits]


@dataclass(frozen=True, eq=False)
class GroverRun(Composite):
    """One run from the zero state, on a known question and threshold. Ports: the index, and the draws."""

    level: Level
    iterations: int
    question: int = 0
    threshold: int = 0
    port_names = ("index", "inner draws")

    @property
    def ports(self) -> tuple[int, ...]:
        return self.level.diffuse.ports

    def describe(self, sheet: Sheet, *registers: Register) -> None:
        question = sheet.new(sum(self.level.question_bits), "question")
        threshold = sheet.new(self.level.rule.value_bits + 1, "threshold")
        sheet.apply(Load(len(question), self.question), question)
        sheet.apply(Load(len(threshold), self.level.rule.encoded(self.threshold)), threshold)
        loading = list(sheet.calls)
        _grover(sheet, self.level, self.iterations, question, *registers, threshold)
        sheet.undo(loading)
