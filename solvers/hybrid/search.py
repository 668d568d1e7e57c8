"""Minimum finding and existence search, the same for every backend. They never see how many are marked."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from problems.models import INFINITE
from problems.recurrences import Subproblem
from solvers.hybrid.rounds.base import SearchRounds


class Solution(NamedTuple):
    """A value, and the table entries whose schedules, one after another, achieve it."""

    value: int
    pieces: tuple[Subproblem, ...] = ()


NOTHING = Solution(INFINITE)

# A round takes a threshold and the iterations. It makes one Grover run, and evaluates the item measured.
Round = Callable[[int, int], Solution]
NothingMarked = Callable[[int], bool]


def cannot_tell(threshold: int) -> bool:
    return False


def find(
    rounds: SearchRounds, run_round: Round, rng: Random, nothing_marked: NothingMarked = cannot_tell
) -> Solution:
    if rounds.domain == 1:
        return run_round(INFINITE, 0)
    if not rounds.first_draws:
        return _find_any(rounds, run_round, rng)
    if rounds.restarts:
        return _durr_hoyer(rounds, run_round, rng, nothing_marked)
    return _find_minimum(rounds, run_round, rng, nothing_marked)


def _find_any(rounds: SearchRounds, run_round: Round, rng: Random) -> Solution:
    """Boyer et al. (the paper's Definition 5.6): the first item found that has a schedule."""
    for done in range(rounds.count):
        found = run_round(INFINITE, rounds.iterations(done, rng))
        if found.value < INFINITE:
            return found
    return NOTHING


def _find_minimum(
    rounds: SearchRounds, run_round: Round, rng: Random, nothing_marked: NothingMarked
) -> Solution:
    """Hold a uniform item, and keep each improvement. The rounds grow and never start again."""
    held = run_round(INFINITE, 0)
    for done in range(rounds.count):
        if nothing_marked(held.value):
            break
        found = run_round(held.value, rounds.iterations(done, rng))
        if found.value < held.value:
            held = found
    return held


def _durr_hoyer(
    rounds: SearchRounds, run_round: Round, rng: Random, nothing_marked: NothingMarked
) -> Solution:
    """Dürr and Høyer (the paper's Definition 2.6), repeated: the rounds start again at each improvement."""
    best = NOTHING
    for _ in range(rounds.repeats):
        held = run_round(INFINITE, 0)
        left, misses = rounds.iterations_per_repeat, 0
        while left and not nothing_marked(held.value):
            iterations = min(left, rng.randrange(rounds.span(misses)))
            found = run_round(held.value, iterations)
            left -= iterations
            held, misses = (found, 0) if found.value < held.value else (held, misses + 1)
        if held.value < best.value:
            best = held
        if nothing_marked(best.value):
            break
    return best
