"""Minimum finding and existence search, the same for every backend. They never see how many are marked."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from problems.models import INFINITE
from problems.recurrences import Subproblem
from solvers.hybrid.schedule import Schedule


class Solution(NamedTuple):
    """A value, and the table entries whose schedules, one after another, achieve it."""

    value: int
    pieces: tuple[Subproblem, ...] = ()


NOTHING = Solution(INFINITE)

# (threshold, iterations): one Grover run, and the evaluation of the item measured.
Round = Callable[[int, int], Solution]
Settled = Callable[[int], bool]


def never(threshold: int) -> bool:
    return False


def find(schedule: Schedule, play: Round, rng: Random, settled: Settled = never) -> Solution:
    if schedule.domain == 1:
        return play(INFINITE, 0)
    if schedule.kind == "existence":
        return _find_any(schedule, play, rng)
    if schedule.restarts:
        return _durr_hoyer(schedule, play, rng, settled)
    return _find_minimum(schedule, play, rng, settled)


def _find_any(schedule: Schedule, play: Round, rng: Random) -> Solution:
    """Boyer et al. (the paper's Definition 5.6): the first item found that has a schedule."""
    for span in schedule.spans:
        found = play(INFINITE, rng.randrange(span))
        if found.value < INFINITE:
            return found
    return NOTHING


def _find_minimum(schedule: Schedule, play: Round, rng: Random, settled: Settled) -> Solution:
    """Hold a uniform item, and keep each improvement. The rounds grow and never start again."""
    held = play(INFINITE, 0)
    for span in schedule.spans:
        if settled(held.value):
            break
        found = play(held.value, rng.randrange(span))
        if found.value < held.value:
            held = found
    return held


def _durr_hoyer(schedule: Schedule, play: Round, rng: Random, settled: Settled) -> Solution:
    """Dürr and Høyer (the paper's Definition 2.6), repeated: the rounds start again at each improvement."""
    best = NOTHING
    for _ in range(schedule.repeats):
        held = play(INFINITE, 0)
        left, misses = schedule.iterations_per_repeat, 0
        while left and not settled(held.value):
            iterations = min(left, rng.randrange(schedule.span(misses)))
            found = play(held.value, iterations)
            left -= iterations
            held, misses = (found, 0) if found.value < held.value else (held, misses + 1)
        if held.value < best.value:
            best = held
        if settled(best.value):
            break
    return best
