"""The cheapest fixed list of rounds that fails no more often than allowed. None of this is a proof.

A list has ⌊x⌋ iterations for each x = a·√N·ρʳ that is at least ½, shortest first, and follows one uniform
draw. The wanted outcomes have a mass of at least 1/N. Failures are natural logarithms throughout.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from solvers.host.compiled import Array, kernel
from solvers.hybrid.rounds.base import TIE_MARGIN, Kind

# Each size below the first is calibrated by itself. The others share the choice for the second, and up to
# the third they check it, since whole numbers of iterations can still resonate by chance.
_OWN_BELOW, _SHARED_AT, _CHECKED_TO = 10**6, 10**8, 10**9
# The worst marked mass may lie between those that are tried, and another size rounds its list differently.
_GRID_MARGIN = 1.04
_ANGLES_A_SWING, _NEAR, _CLOSER, _BIN_WIDTH = 24, 1e-3, 24, 0.03
# The chain's mass is kept near e^600, so that the smallest failures stay within floating point.
_LOG_SCALE, _EMPTY = 600.0, 1e-90
# a and ρ are counted in these parts.
_ONE = 10**6
_SLOWER, _SCREENED = 1.02, 64


class Shape(NamedTuple):
    longest: int
    ratio: int

    def iterations(self, items: Fraction) -> tuple[int, ...]:
        # x keeps 64 bits after the point.
        x, iterations = math.isqrt(math.floor(items * 2**128)) * self.longest // _ONE, []
        while x >> 63:
            iterations.append(x >> 64)
            x = x * self.ratio // _ONE
        return tuple(reversed(iterations))


class _Grid(NamedTuple):
    """The shapes to try. Those that cost less than `bargain` times a first good one are not tried."""

    longest: range
    least_ratio: float
    bargain: float
    # With a tiny failure the lists are long and slow to try, so only this a is. It costs up to a tenth more.
    longest_if_tiny: int

    def shape(self, longest: int, step: int) -> Shape:
        """Each step makes the list a little longer."""
        return Shape(longest, round(_ONE * (1 - (1 - self.least_ratio) / _SLOWER**step)))


# With ρ below 0.8, a minimum's rounds would grow faster than its hits can follow, the more so the larger N.
_GRIDS = {
    "minimum": _Grid(range(200_000, 900_000, 50_000), 0.8, 0.85, 650_000),
    "existence": _Grid(range(300_000, 900_000, 20_000), 0.25, 0.6, 840_000),
}
_STEPS, _LOG_TINY = 450, math.log(1e-100)


@kernel
def _scaled_miss(iterations: Array, angle: float, floor: float) -> float:
    """The chance that the draw and all rounds miss. It is exact only above the floor."""
    miss, rounds = math.exp(_LOG_SCALE) * math.cos(angle) ** 2, len(iterations)
    while rounds and miss > floor:
        rounds -= 1
        miss *= math.cos((2 * iterations[rounds] + 1) * angle) ** 2
    return miss


@partial(kernel, fastmath=True)
def _may_miss(iterations: Array, angle: float, floor: float) -> bool:
    """A quick screen, since cos(πu) ≤ 1 − 4u² near 0, and that takes vector instructions."""
    miss, turn = math.exp(_LOG_SCALE), angle / math.pi
    for end in range(len(iterations), 0, -_SCREENED):
        product, some = 1.0, iterations[max(0, end - _SCREENED) : end]
        for at in range(len(some)):
            turns = (2 * some[at] + 1) * turn
            product *= 1 - 4 * (turns - np.rint(turns)) ** 2
        miss = miss * product * product
        if miss < floor / 2:
            return False
    return True


@kernel
def _misses_within(iterations: Array, items: float, log_failure: float) -> bool:
    """Whether they miss that seldom at every marked mass from 1/N to 1.

    A long list's peaks are narrow, so any angle
    that comes near the limit has its surroundings searched closely.
    """
    least, allowed = math.asin(items**-0.5), math.exp(log_failure + _LOG_SCALE)
    angles = _ANGLES_A_SWING * (int(iterations[-1]) + 2 if len(iterations) else 2)
    step = (math.pi / 2 - least) / angles
    for index in range(angles):
        angle, near = least + step * index, allowed * _NEAR
        if _may_miss(iterations, angle, near) and _scaled_miss(iterations, angle, near) > near:
            for part in range(-_CLOSER if index else 0, _CLOSER):
                if _scaled_miss(iterations, least + step * (index + part / _CLOSER), allowed) > allowed:
                    return False
    return True


@kernel
def _log_continuum_failure(iterations: Array, items: float) -> float:
    """Above an optimum of mass 1/N lies a continuum of values. A heavier optimum only fails less.

    The state is the mass below the value held, in bins that stand for their middles. A hit moves it uniformly
    below itself.
    """
    bins = math.ceil(math.log(items) / _BIN_WIDTH)
    edges = np.exp(np.linspace(-math.log(items), 0, bins + 1))
    widths, middles = edges[1:] - edges[:-1], (edges[1:] + edges[:-1]) / 2
    held, angles = widths * math.exp(_LOG_SCALE), np.arcsin(np.sqrt(middles))
    chances, last_count = np.empty(bins), -1.0
    for count in iterations:
        # Mass only falls, so a bin that is empty stays so.
        while bins > 1 and held[bins - 1] < _EMPTY:
            bins -= 1
        for b in range(bins if count != last_count else 0):
            chances[b] = math.sin((2 * count + 1) * angles[b]) ** 2
        falling, last_count = 0.0, count
        for b in range(bins - 1, -1, -1):
            hits = held[b] * chances[b]
            held[b] += (falling + hits / middles[b] / 2) * widths[b] - hits
            falling += hits / middles[b]
    return math.log(held.sum() + 1e-300) - _LOG_SCALE


def _meets(shape: Shape, items: Fraction, kind: Kind, log_failure: float) -> bool:
    """A list can resonate with one marked mass, so a minimum must also meet the test of existence."""
    iterations, size = np.array(shape.iterations(items), dtype=np.float64), float(items)
    if kind == "minimum" and _log_continuum_failure(iterations, size) > log_failure - math.log(TIE_MARGIN):
        return False
    return _misses_within(iterations, size, log_failure - math.log(_GRID_MARGIN))


def _first_step(holds: Callable[[int], bool]) -> int:
    """A step at which `holds` turns true. It climbs from below, since long lists are slow to try."""
    top = 16
    while top < _STEPS and not holds(top):
        top = min(_STEPS, top + 32)
    return bisect_left(range(top), True, key=holds)


@lru_cache(maxsize=1024)
def _cheapest_shape(items: Fraction, kind: Kind, log_failure: float) -> Shape:
    grid = _GRIDS[kind]

    def calls(shape: Shape) -> int:
        return sum(iterations := shape.iterations(items)) + len(iterations)

    def meets(shape: Shape) -> bool:
        return _meets(shape, items, kind, log_failure)

    is_tiny = log_failure < _LOG_TINY
    usual = grid.longest_if_tiny if is_tiny else grid.longest[len(grid.longest) * 2 // 3]
    good_step = _first_step(lambda step: meets(grid.shape(usual, step)))
    good = grid.shape(usual, good_step)
    if is_tiny:
        return good
    # A list's cost goes as a/(1 − ρ), so each a has its own steps of about the same cost.
    shapes = [
        grid.shape(longest, step)
        for longest in grid.longest
        for level in [good_step + round(math.log(usual / longest, _SLOWER))]
        for step in range(max(0, level + round(math.log(grid.bargain, _SLOWER))), level + 1)
    ]
    return next(filter(meets, sorted([good, *shapes], key=calls)))


def cheapest_list(items: Fraction, kind: Kind, log_failure: float) -> tuple[int, ...]:
    if items >= _OWN_BELOW:
        shared = _cheapest_shape(Fraction(_SHARED_AT), kind, log_failure)
        if items > _CHECKED_TO or _meets(shared, items, kind, log_failure + math.log(_GRID_MARGIN) / 2):
            return shared.iterations(items)
    return _cheapest_shape(items, kind, log_failure).iterations(items)
