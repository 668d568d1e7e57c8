"""Searches as circuits: a whole inner search without a measurement, and one Grover run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from solvers.circuits.blocks.arithmetic import Less
from solvers.circuits.blocks.block import Block, CircuitBuilder, Composite, Register
from solvers.circuits.blocks.cost import Steps, merged
from solvers.circuits.blocks.logic import ControlledSwap, Load
from solvers.circuits.oracle import SearchLevel
from solvers.circuits.rules.base import SubproblemRegisters, cut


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
        (step, gate_counts.times(count))
        for block, count in uses
        if count
        for step, gate_counts in block.steps.items()
    )


def _grover(builder: CircuitBuilder, level: SearchLevel, iterations: int, *registers: Register) -> None:
    _, index, draws, _ = registers
    builder.apply(level.prepare, index)
    for _ in range(iterations):
        builder.apply(level.mark, *registers)
        builder.apply(level.diffuse, index, draws)


@dataclass(frozen=True, eq=False)
class InnerSearch(Composite):
    """Minimum finding that keeps every round's index, value and comparison until it is undone.

    Ports: the subproblem, the draws, and a record that begins with the best value found. An existence search
    is the same, but begins from "no schedule" in place of a first draw.
    """

    level: SearchLevel
    rounds: Rounds
    first_draw: bool
    port_names = ("subproblem", "draws", "record")

    @property
    def _value_bits(self) -> int:
        return self.level.rule.value_bits + 1

    @cached_property
    def draws(self) -> int:
        return self.level.draws + (self.rounds.count + self.first_draw) * sum(self.level.index_bits)

    @property
    def ports(self) -> tuple[int, ...]:
        record = self._value_bits + self.rounds.count * (self._value_bits + 1)
        return (sum(self.level.subproblem_bits), self.draws, record)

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

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        assert len(self.rounds.each) == self.rounds.count, "a circuit needs each round's iterations"
        level, bits, count = self.level, self._value_bits, self.rounds.count
        subproblem, draws, record = registers
        inner_draws, *indices = cut(
            draws, [level.draws] + [sum(level.index_bits)] * (count + self.first_draw)
        )
        best, *kept = cut(record, [bits] + [bits + 1] * count)
        if self.first_draw:
            builder.apply(level.prepare, indices[0])
            builder.apply(level.evaluate, subproblem, indices.pop(0), inner_draws, best)
        else:
            builder.apply(Load(bits, 1 << bits - 1), best)
        for iterations, index, outcome in zip(self.rounds.each, indices, kept, strict=True):
            value, better = cut(outcome, (bits, 1))
            _grover(builder, level, iterations, subproblem, index, inner_draws, best)
            builder.apply(level.evaluate, subproblem, index, inner_draws, value)
            builder.apply(Less(bits), value, best, better)
            builder.apply(ControlledSwap(bits), better, value, best)

    def answer(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, draws: Register, part: str
    ) -> Register:
        record = builder.new(self.ports[2], f"{part} record")
        builder.apply(self, asked.jobs, *asked.start, *asked.bound, draws, record)
        return record[: self._value_bits]


@dataclass(frozen=True, eq=False)
class GroverRun(Composite):
    """One run from the zero state, on a known subproblem and threshold. Ports: the index, and the draws."""

    level: SearchLevel
    iterations: int
    subproblem: int = 0
    threshold: int = 0
    port_names = ("index", "inner draws")

    @property
    def ports(self) -> tuple[int, ...]:
        return self.level.diffuse.ports

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        subproblem = builder.new(sum(self.level.subproblem_bits), "subproblem")
        threshold = builder.new(self.level.rule.value_bits + 1, "threshold")
        builder.apply(Load(len(subproblem), self.subproblem), subproblem)
        builder.apply(Load(len(threshold), self.level.rule.encoded(self.threshold)), threshold)
        loading = list(builder.calls)
        _grover(builder, self.level, self.iterations, subproblem, *registers, threshold)
        builder.undo(loading)
