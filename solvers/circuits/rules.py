"""The three recurrences as circuits: `Recurrence.combine`, step for step, on registers.

A value is a number followed by one qubit for "no schedule". Where that qubit is set the number is zero,
so all such values tie, above every other.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from problems.models import INFINITE, members
from problems.recurrences import Solve, Subproblem
from solvers.circuits.arithmetic import Add, Less, Multiply, SubsetSum
from solvers.circuits.block import Register, Sheet, bits_for
from solvers.circuits.logic import Copy
from solvers.circuits.sets import Precedence
from solvers.circuits.sizes import Jobs, Sizes


class Question(NamedTuple):
    """A `Subproblem`, in registers."""

    jobs: Register
    start: tuple[Register, ...]
    bound: tuple[Register, ...] = ()


class Halves(NamedTuple):
    """A `Split`, in registers."""

    first: Register
    second: Register
    guess: tuple[Register, ...]


class Entries(NamedTuple):
    """Table entries for each set: how far each coordinate ranges, and the subproblem at given ones.

    A coordinate with one value is no part of the address.
    """

    shape: tuple[int, ...]
    subproblem: Callable[[int, tuple[int, ...]], Subproblem]


# Gives the value of part 0 or part 1, by a table read or an inner search.
Answer = Callable[[int, Question], Register]


def _width(values: int) -> int:
    return max(1, bits_for(values))


def cut(register: Register, widths: Sequence[int]) -> tuple[Register, ...]:
    return tuple(register[low:high] for low, high in pairwise(accumulate(widths, initial=0)))


def _difference(sheet: Sheet, left: Register, right: Register) -> Register:
    result = sheet.new(len(left), "differences")
    sheet.apply(Copy(len(left)), left, result)
    sheet.apply(Add(len(left)), right, result, inverse=True)
    return result


def _is_less(sheet: Sheet, left: Register, right: Register) -> int:
    flag = sheet.new(1, "failed")
    sheet.apply(Less(len(left)), left, right, flag, step="combine")
    return flag[0]


class Rule(ABC):
    start_bits: tuple[int, ...]
    bound_bits: tuple[int, ...]
    # The number in a value, and in a table's word; each has one more qubit for "no schedule".
    value_bits: int
    word_bits: int

    def __init__(self, sizes: Sizes, jobs: Jobs) -> None:
        self.sizes, self.dimensions, self.jobs = sizes, sizes.dimensions, jobs

    @abstractmethod
    def combine(
        self, sheet: Sheet, asked: Question, split: Halves, answer: Answer
    ) -> tuple[Register, Register]:
        """The split's number, and qubits of which any one means that it has no schedule."""

    @abstractmethod
    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[Entries, Entries]:
        """The entries that the splits of one known subproblem read, for the first part and the second."""

    @property
    def table(self) -> Entries:
        starts = len(self.start_bits)
        shape = self.dimensions.start_shape + self.dimensions.row_shape
        return Entries(shape, lambda jobs, at: Subproblem(jobs, at[:starts], at[starts:]))

    def word(self, read: Solve, entry: Subproblem) -> int:
        """What the table holds for an entry. No real schedule leads to a value that is too wide."""
        return min(read(entry), 1 << self.word_bits)

    def value_of_word(self, sheet: Sheet, word: Register, asked: Question) -> Register:
        return word

    def encoded(self, value: int) -> int:
        """A value or threshold as its register holds it."""
        return min(int(value), 1 << self.value_bits)

    def _total(self, sheet: Sheet, jobs: Register, bits: int, amounts: Sequence[int], name: str) -> Register:
        total = sheet.new(bits, name)
        sheet.apply(SubsetSum(len(jobs), bits, amounts.__getitem__), jobs, total)
        return total


class AdditiveRule(Rule):
    def __init__(self, sizes: Sizes, jobs: Jobs) -> None:
        super().__init__(sizes, jobs)
        self.start_bits, self.bound_bits = (bits_for(self.dimensions.times),), ()
        self.value_bits = self.word_bits = _width(self.dimensions.costs)

    def combine(
        self, sheet: Sheet, asked: Question, split: Halves, answer: Answer
    ) -> tuple[Register, Register]:
        bits, (start,) = self.value_bits, asked.start
        first = answer(0, Question(split.first, asked.start))
        if start:
            later = self._total(sheet, split.first, len(start), self.jobs.times, "t + p(first)")
            sheet.apply(Add(len(start)), start, later)
            second = answer(1, Question(split.second, (later,)))
        else:
            second = answer(1, Question(split.second, asked.start))
            join = sheet.fitted(self._join_term(sheet, split), bits)
            sheet.apply(Add(bits), join, second[:bits])
        sheet.apply(Add(bits), first[:bits], second[:bits])
        failures = [first[bits], second[bits]]
        if self.sizes.arcs:
            broken = sheet.new(1, "failed")
            check = Precedence(self.dimensions.n, self.sizes.arcs, lambda: self.jobs.arcs)
            sheet.apply(check, split.first, split.second, broken)
            failures += broken
        return second[:bits], failures

    def _join_term(self, sheet: Sheet, split: Halves) -> Register:
        """p(first) · w(second): what the second part pays for starting late."""
        delay = self._total(
            sheet, split.first, _width(self.sizes.total_time + 1), self.jobs.times, "p(first)"
        )
        weight = self._total(
            sheet, split.second, _width(self.sizes.total_weight + 1), self.jobs.weights, "w(second)"
        )
        product = sheet.new(len(delay) + len(weight), "join term")
        sheet.apply(Multiply(len(delay), len(weight)), delay, weight, product)
        return product

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[Entries, Entries]:
        def second(jobs: int, at: tuple[int, ...]) -> Subproblem:
            delay = sum(map(time_of, members(parent.jobs ^ jobs))) if self.dimensions.times > 1 else 0
            return Subproblem(jobs, (parent.start[0] + delay,))

        return Entries((1,), lambda jobs, at: Subproblem(jobs, parent.start)), Entries((1,), second)


class ComposedRule(Rule):
    def __init__(self, sizes: Sizes, jobs: Jobs) -> None:
        super().__init__(sizes, jobs)
        self.value_bits = self.word_bits = _width(self.dimensions.times)
        self.start_bits, self.bound_bits = (self.value_bits,), (_width(self.dimensions.costs),)

    def combine(
        self, sheet: Sheet, asked: Question, split: Halves, answer: Answer
    ) -> tuple[Register, Register]:
        bits, (allowed,) = self.value_bits, asked.bound
        share = sheet.fitted(split.guess[0], len(allowed))
        overspent = _is_less(sheet, allowed, share)
        rest = _difference(sheet, allowed, share)
        middle = answer(0, Question(split.first, asked.start, (share,)))
        end = answer(1, Question(split.second, (middle[:bits],), (rest,)))
        return end[:bits], [overspent, middle[bits], end[bits]]

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[Entries, Entries]:
        shares = min(parent.bound[0] + 1, self.dimensions.costs)
        first = Entries((1, shares), lambda jobs, at: Subproblem(jobs, parent.start, at[1:]))
        return first, self.table._replace(shape=(self.dimensions.times, shares))


class DecisionRule(Rule):
    """The table holds the least last coordinate of a front that fits, in place of a row of booleans."""

    def __init__(self, sizes: Sizes, jobs: Jobs) -> None:
        super().__init__(sizes, jobs)
        self.start_bits = self.bound_bits = (_width(self.dimensions.times),) * (self.dimensions.machines - 1)
        self.value_bits, self.word_bits = 0, sum(self.start_bits[:1])

    def combine(
        self, sheet: Sheet, asked: Question, split: Halves, answer: Answer
    ) -> tuple[Register, Register]:
        front = tuple(sheet.fitted(time, self.word_bits) for time in split.guess)
        too_late = [_is_less(sheet, end, middle) for end, middle in zip(asked.bound, front, strict=True)]
        first = answer(0, Question(split.first, asked.start, front))
        # A difference wraps round only where the split has failed already.
        shift = self._total(sheet, split.first, self.word_bits, self.jobs.times, "p(first)")
        start = tuple(_difference(sheet, time, shift) for time in front)
        bound = tuple(_difference(sheet, time, shift) for time in asked.bound)
        second = answer(1, Question(split.second, start, bound))
        return (), [*too_late, *first, *second]

    def word(self, read: Solve, entry: Subproblem) -> int:
        if not self.word_bits:
            return super().word(read, entry)

        def fits(last: int) -> bool:
            return read(entry._replace(bound=(*entry.bound, last))) < INFINITE

        times = self.dimensions.times
        if min(entry.bound, default=0) < 0 or not fits(times - 1):
            return 1 << self.word_bits
        return bisect_left(range(times - 1), True, key=fits)

    def value_of_word(self, sheet: Sheet, word: Register, asked: Question) -> Register:
        return [_is_less(sheet, sheet.fitted(asked.bound[-1], len(word)), word)] if asked.bound else word

    def slices(self, parent: Subproblem, time_of: Callable[[int], int]) -> tuple[Entries, Entries]:
        fronts = len(parent.start)
        reach = tuple(min(end + 1, self.dimensions.times) for end in parent.bound)

        def second(jobs: int, at: tuple[int, ...]) -> Subproblem:
            shift = sum(map(time_of, members(parent.jobs ^ jobs)))
            return Subproblem(jobs, at[:fronts], tuple(end - shift for end in parent.bound[:-1]))

        return (
            Entries((1,) * fronts + reach[:-1], lambda jobs, at: Subproblem(jobs, parent.start, at[fronts:])),
            Entries(reach + (1,) * (fronts - 1), second),
        )


_RULES: dict[str, Callable[[Sizes, Jobs], Rule]] = {
    "additive": AdditiveRule,
    "composed": ComposedRule,
    "decision": DecisionRule,
}


def rule_for(sizes: Sizes, jobs: Jobs | None = None) -> Rule:
    """Without the jobs, its circuits can be counted but not built."""
    return _RULES[sizes.dimensions.recurrence](sizes, jobs or Jobs())
