"""How many rounds a calibrated search needs. Failure probabilities are natural logarithms throughout."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np

from solvers.host.compiled import Array, kernel

GROWTH = 1.2
# A round's growth makes up for a domain this much larger, in logarithms.
_LOG_DOMAIN_PER_ROUND = 2 * math.log(GROWTH)
_EXACT_RANKS = 256
_BIN_WIDTH = 0.04
# A continuum has finer bins, as long as there are few enough of them.
_FINE_BIN_WIDTH, _FINE_LOG_DOMAIN = 0.005, 16.0
# Beyond e^64 items, rounds are interpolated between domains whose logarithms differ by this ratio.
_DIRECT_LOG_DOMAIN = 64.0
_GRID_RATIO = 1.2
_GRID_BIN_WIDTH = 0.2
# The grid ends at e^986, within floating point; beyond it the last chord goes on, and overestimates.
_LAST_GRID_STEP = 14
# The chain's mass is kept near e^690, which leaves 600 decades beneath it.
_LOG_SCALE = 690.0


@kernel
def _mean_hit_chance(span: float, angle: float) -> float:
    """sin²((2j+1)θ), averaged over j from 0 to span − 1 (Boyer et al., Lemma 2)."""
    turn = span * angle
    if turn < 1e-3:
        return (4 * turn * turn - angle * angle) / 3
    return 0.5 - math.sin(4 * turn) / (4 * span * math.sin(2 * angle))


@kernel
def _span(rounds_done: int, cap: float) -> float:
    return min(cap, np.ceil(GROWTH ** float(rounds_done)))


@kernel
def _rank_chain(log_edges: Array, log_domain: float, cap: float, log_target: float, spacing: int) -> Array:
    """The failure after 0, 1, 2, ... rounds, until it reaches the target.

    The state is the rank held, which is the number marked; a hit moves it uniformly below itself.
    Bin b holds the ranks that round into [e^log_edges[b], e^log_edges[b+1]); rank 0 has left the chain.
    `spacing` is 1 for whole ranks, and 0 for a continuum. A fine bin of that stands for its lower edge.
    """
    bins = len(log_edges) - 1
    mass, angle, kept, chance = np.empty(bins), np.empty(bins), np.empty(bins), np.zeros(bins)
    shrink, passed = np.empty(bins), np.empty(bins)
    for b in range(bins):
        # A rank r stands for [r, r+1), so a bin of ranks from `low` up to `high` has mean (low+high−1)/2.
        low_to_high = math.exp(log_edges[b] - log_edges[b + 1])
        one_to_high = spacing * math.exp(-log_edges[b + 1])
        is_fine = not spacing and log_edges[b + 1] - log_edges[b] <= _FINE_BIN_WIDTH
        mean_to_high = low_to_high if is_fine else (low_to_high + 1 - one_to_high) / 2
        mass[b] = math.exp(log_edges[b + 1] - log_domain + _LOG_SCALE) * (1 - low_to_high)
        angle[b] = math.asin(math.exp((log_edges[b + 1] - log_domain) / 2) * math.sqrt(mean_to_high))
        passed[b] = min(1.0, low_to_high / mean_to_high)
        kept[b], shrink[b] = 1 - passed[b], low_to_high
    failures = [math.log(mass.sum()) - _LOG_SCALE]
    offset, span = -_LOG_SCALE, 0.0
    while failures[-1] > log_target:
        if span < cap:
            span = _span(len(failures) - 1, cap)
            for b in range(bins):
                turn = span * angle[b]
                # A wide bin averages the oscillation away.
                averaged = turn > 50 and b >= _EXACT_RANKS
                chance[b] = 0.5 if averaged else _mean_hit_chance(span, angle[b])
        falling = total = 0.0
        for b in range(bins - 1, -1, -1):
            hits = mass[b] * chance[b]
            left = mass[b] - hits + hits * kept[b] + falling * (1 - shrink[b])
            mass[b] = left if left > 1e-290 else 0.0
            falling = falling * shrink[b] + hits * passed[b]
            falling = falling if falling > 1e-290 else 0.0
            total += left
        failures.append(math.log(total) + offset)
        if total < 1e290:
            mass *= 1e8
            offset -= math.log(1e8)
    return np.array(failures)


@lru_cache(maxsize=4096)
def _failure_curve(domain: int | Fraction, log_target: float, bin_width: float, is_continuum: bool) -> Array:
    log_domain = math.log(domain)
    exact = 1 if is_continuum else min(domain, _EXACT_RANKS + 1 if domain > 4 * _EXACT_RANKS else domain)
    log_edges = np.log(np.arange(1, int(exact) + 1))
    if exact < domain:
        bins = math.ceil((log_domain - log_edges[-1]) / bin_width)
        log_edges = np.append(log_edges, np.linspace(log_edges[-1], log_domain, bins + 1)[1:])
    return _rank_chain(log_edges, log_domain, float(ceil_root(domain)), log_target, int(not is_continuum))


def ceil_root(number: int | Fraction) -> int:
    return math.isqrt(math.ceil(number) - 1) + 1


def _fractional_rounds(
    domain: int | Fraction, log_failure: float, bin_width: float, is_continuum: bool
) -> float:
    # One curve serves every failure of the same order.
    log_target = -40.0 * 2 ** math.ceil(math.log2(max(1, -log_failure / 40)))
    curve = _failure_curve(domain, log_target, bin_width, is_continuum)
    after = int(np.argmax(curve <= log_failure))
    return 0.0 if after == 0 else after - (log_failure - curve[after]) / (curve[after - 1] - curve[after])


def minimum_rounds(domain: int | Fraction, log_failure: float, is_continuum: bool = False) -> int:
    """The fewest rounds of minimum finding that fail at most so often, on distinct values.

    On a continuum, the minimum has a mass of 1/domain, and the values above it may have any mass at all.
    """
    if domain == 1:
        return 0
    log_domain = math.log(math.ceil(domain))
    if log_domain <= _DIRECT_LOG_DOMAIN:
        bin_width = _FINE_BIN_WIDTH if is_continuum and log_domain < _FINE_LOG_DOMAIN else _BIN_WIDTH
        return math.ceil(_fractional_rounds(domain, log_failure, bin_width, is_continuum) - 1e-9)
    step = min(_LAST_GRID_STEP, math.floor(math.log(log_domain / _DIRECT_LOG_DOMAIN, _GRID_RATIO)))
    bits = [round(_DIRECT_LOG_DOMAIN * _GRID_RATIO**index / math.log(2)) for index in (step, step + 1)]
    below, above = (
        _fractional_rounds(1 << size, log_failure, _GRID_BIN_WIDTH, is_continuum) for size in bits
    )
    share = (log_domain / math.log(2) - bits[0]) / (bits[1] - bits[0])
    # The curve is slightly concave between grid points; one more round covers that.
    return math.ceil(below + share * (above - below)) + 1


@kernel
def _worst_existence_rounds(log_domain: float, cap: float, counts: Array, log_failure: float) -> int:
    worst = 0
    for marked in counts:
        angle = math.asin(math.exp((math.log(marked) - log_domain) / 2))
        # Earlier rounds hit too rarely to count.
        rounds = max(0, int(math.log(1e-4 / angle) / math.log(GROWTH)))
        log_miss = 0.0
        while log_miss > log_failure + 1e-12:
            span = _span(rounds, cap)
            log_round = math.log1p(-_mean_hit_chance(span, angle))
            repeats = math.ceil((log_failure - log_miss) / log_round - 1e-9) if span == cap else 1
            log_miss += log_round * max(1, repeats)
            rounds += max(1, repeats)
        worst = max(worst, rounds)
    return worst


def existence_rounds(domain: int | Fraction, log_failure: float, is_continuum: bool = False) -> int:
    """The fewest rounds that miss at most so often, for the worst number marked from 1 up.

    With more than 64 marked, a search starts to hit so many rounds earlier that it is never the worst. On a
    continuum the number need not be whole, and in a small domain the worst may lie near the whole of it.
    """
    if domain == 1:
        return 0
    # Past 2^200, a domain 1.44 times as large only adds one round at the start.
    log_domain = math.log(domain if domain < 2**200 else math.ceil(domain))
    extra = max(0, math.ceil((log_domain - 200 * math.log(2)) / _LOG_DOMAIN_PER_ROUND))
    log_domain -= extra * _LOG_DOMAIN_PER_ROUND
    cap = math.exp(log_domain / 2) if extra else float(ceil_root(domain))
    counts = _real_counts(log_domain, cap) if is_continuum else np.arange(1.0, min(int(domain), 65))
    return extra + _worst_existence_rounds(log_domain, cap, counts, log_failure)


def _real_counts(log_domain: float, cap: float) -> Array:
    """Numbers marked that lie close enough together to find the worst.

    The chance of a hit swings with θ·cap.
    """
    domain = math.exp(log_domain)
    counts = np.exp(np.arange(0, min(math.log(64), log_domain), _FINE_BIN_WIDTH))
    if cap > 64:
        return counts
    angles = np.linspace(math.asin(domain**-0.5), math.pi / 2, 100 * int(cap), endpoint=False)
    return np.append(counts, domain * np.sin(angles) ** 2)
