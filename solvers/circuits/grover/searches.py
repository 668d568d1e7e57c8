"""Searches as circuits: a whole inner search without a measurement, and one Grover run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from solvers.circuits.blocks.block import Block, CircuitBuilder, Composite, Register, cut
from solvers.circuits.blocks.cost import Steps, merged
from solvers.circuits.blocks.logic import ControlledSwap, Copy, Load
from solvers.circuits.blocks.operations import is_less
from solvers.circuits.blocks.placing import SetSwitches
from solvers.circuits.grover.oracle import SearchLevel
from solvers.circuits.rules.base import Known
from solvers.circuits.rules.layouts import SubproblemRegisters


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
    used = [(block, count) for block, count in uses if count]
    return merged((step, gates.times(count)) for block, count in used for step, gates in block.steps.items())


def _grover(builder: CircuitBuilder, level: SearchLevel, iterations: int, *registers: Register) -> None:
    _, index, draws, _ = registers
    builder.apply(level.prepare, index)
    for _ in range(iterations):
        builder.apply(level.mark, *registers)
        builder.apply(level.diffuse, index, draws)


@dataclass(frozen=True, eq=False)
class KeepBetter(Composite):
    """Ends a round. Ports: subproblem, index, inner draws, the best value, its index, and what is kept.

    The comparison is always kept. Where `erases` is set, the indices are swapped along with the values, so
    that one more evaluation erases the loser's value. Otherwise that value is kept too.
    """

    level: SearchLevel
    erases: bool

    @property
    def ports(self) -> tuple[int, ...]:
        *others, value = self.level.evaluate.ports
        return (*others, value, *((others[1], 1) if self.erases else (0, 1 + value)))

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        subproblem, index, draws, best, best_index, kept = registers
        value = builder.new(len(best), "value") if self.erases else kept[1:]
        builder.apply(self.level.evaluate, subproblem, index, draws, value)
        better = is_less(builder, value, best, "compare")
        comparing = builder.calls[-1:]
        builder.apply(Copy(1), [better], kept[:1])
        builder.undo(comparing)
        swap = ControlledSwap(len(best) + len(best_index))
        builder.apply(swap, kept[:1], value, index[: len(best_index)], best, best_index)
        if self.erases:
            builder.apply(self.level.evaluate, subproblem, index, draws, value)


@dataclass(frozen=True, eq=False)
class InnerSearch(Composite):
    """Minimum finding that keeps every round's index and comparison until it is undone.

    Ports: the subproblem, the draws, and a record that begins with the best value found. With no first draw
    it begins from "no schedule".
    """

    level: SearchLevel
    rounds: Rounds
    first_draw: bool
    port_names = ("subproblem", "draws", "record")
    quantities = ()
    needs_start = True

    @cached_property
    def _keep_better(self) -> KeepBetter:
        # A value that comes from a deeper search cannot be found again, and one qubit is not worth erasing.
        return KeepBetter(self.level, self.first_draw and not self.level.draws and self.level.value_bits > 1)

    @cached_property
    def _set_switches(self) -> SetSwitches:
        return SetSwitches(self.level.deposit.n, self.level.size)

    @cached_property
    def draws(self) -> int:
        return self.level.draws + (self.rounds.count + self.first_draw) * sum(self.level.index_bits)

    @property
    def ports(self) -> tuple[int, ...]:
        *subproblem, switches = self.level.subproblem_bits
        record = self.level.value_bits + switches + self.rounds.count * self._keep_better.ports[-1]
        return (sum(subproblem), self.draws, record)

    @cached_property
    def _uses(self) -> list[tuple[Block, int]]:
        level, rounds = self.level, self.rounds
        return [
            (self._set_switches, 1),
            (level.prepare, rounds.count + self.first_draw),
            (level.evaluate, self.first_draw),
            *((block, rounds.iterations) for block in (level.mark, level.diffuse)),
            (self._keep_better, rounds.count),
        ]

    @cached_property
    def scratch(self) -> int:
        return max(block.scratch for block, count in self._uses if count)

    @cached_property
    def steps(self) -> Steps:
        return repeated(self._uses)

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        assert len(self.rounds.each) == self.rounds.count, "a circuit needs each round's iterations"
        level, count = self.level, self.rounds.count
        *_, best_index_bits, kept_bits = self._keep_better.ports
        given, draws, record = registers
        inner_draws, *indices = cut(
            draws, [level.draws] + [sum(level.index_bits)] * (count + self.first_draw)
        )
        best, switches, *kept = cut(record, [level.value_bits, level.deposit.switches] + [kept_bits] * count)
        builder.apply(self._set_switches, given[: level.deposit.n], switches)
        subproblem, best_index = (*given, *switches), indices.pop(0) if self.first_draw else ()
        if self.first_draw:
            builder.apply(level.prepare, best_index)
            builder.apply(level.evaluate, subproblem, best_index, inner_draws, best)
        else:
            builder.apply(Load(len(best), 1 << len(best) - 1), best)
        for iterations, index, outcome in zip(self.rounds.each, indices, kept, strict=True):
            _grover(builder, level, iterations, subproblem, index, inner_draws, best)
            builder.apply(
                self._keep_better, subproblem, index, inner_draws, best, best_index[:best_index_bits], outcome
            )

    def answer(
        self, builder: CircuitBuilder, asked: SubproblemRegisters, known: Known, draws: Register, part: str
    ) -> Register:
        record = builder.new(self.ports[2], f"{part} record")
        builder.apply(self, asked.jobs, *asked.start, *asked.goal, draws, record)
        return record[: self.level.value_bits]


@dataclass(frozen=True, eq=False)
class GroverRun(Composite):
    """One run from the zero state, on a known subproblem and threshold. Ports: index, draws and value.

    A run that amplifies the inner searches' luck must take the value from those same draws, so it `evaluates`
    the split before anything is measured. Any other run has no value port.
    """

    level: SearchLevel
    iterations: int
    subproblem: int = 0
    threshold: int = 0
    evaluates: bool = False
    port_names = ("index", "inner draws", "value")

    @property
    def ports(self) -> tuple[int, ...]:
        return (*self.level.diffuse.ports, self.level.value_bits * self.evaluates)

    def describe(self, builder: CircuitBuilder, *registers: Register) -> None:
        index, draws, value = registers
        subproblem = builder.new(sum(self.level.subproblem_bits), "subproblem")
        threshold = builder.new(self.level.value_bits, "threshold")
        builder.apply(Load(len(subproblem), self.subproblem), subproblem)
        builder.apply(Load(len(threshold), self.level.encoded(self.threshold)), threshold)
        loading = list(builder.calls)
        _grover(builder, self.level, self.iterations, subproblem, index, draws, threshold)
        if self.evaluates:
            builder.apply(self.level.evaluate, subproblem, index, draws, value)
        builder.undo(loading)
