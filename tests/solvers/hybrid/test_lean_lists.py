"""The lean top search's lists, against an exact chain that is written apart from their calibration."""

import math
from random import Random

import numpy as np
import pytest

from solvers.hybrid.rounds.lean import FixedAmplification

# An independent model's calls over √N′ at N′ = 10⁸, for a minimum and for existence.
CALLS = {0.1: (2.8, 1.4), 0.01: (4.6, 1.8), 0.001: (6.1, 3.2), 1e-6: (12.2, 7.4)}


def top_search(domain, kind, failure):
    return FixedAmplification(domain, kind, "fixed list", math.log(failure))


def exact_failure(below, iterations):
    """`below` holds the mass beneath each value but the least, in rising order."""
    mass, angles = np.diff(below, append=1.0), np.arcsin(np.sqrt(below))
    held = mass.copy()
    for count in iterations:
        hits = held * np.sin((2 * count + 1) * angles) ** 2
        from_above = np.append(np.cumsum((hits / below)[:0:-1])[::-1], 0)
        held += mass * from_above - hits
    return held.sum()


@pytest.mark.parametrize("failure", CALLS)
def test_the_lists_make_no_more_calls_than_the_independent_models(failure):
    for kind, calls in zip(("minimum", "existence"), CALLS[failure], strict=True):
        assert top_search(64 * 10**6, kind, failure).mean_calls / 10**4 <= 1.05 * calls


@pytest.mark.parametrize("failure", [0.5, 0.1, 0.01, 1e-6])
@pytest.mark.parametrize("domain", [6, 10, 20, 70, 640, 924, 184_756, 705_432, 10**9, 10**30])
def test_a_minimum_keeps_its_promise_on_ties_and_near_misses(domain, failure):
    rng, least, each = Random(domain), 0.64 / domain, top_search(domain, "minimum", failure).each
    reach = -math.log(least)
    patterns = [np.linspace(0, reach, 3000, endpoint=False)]
    for _ in range(25):
        start, top = rng.choice((0, 0, rng.uniform(0, min(3.4, reach)))), rng.choice((reach, min(reach, 5)))
        patterns.append(
            [start, *sorted(rng.uniform(start, top) for _ in range(rng.choice((0, 1, 2, 5, 40))))]
        )
        patterns.append(np.arange(start, reach, rng.uniform(0.05, 1.5)))
    failures = [exact_failure(least * np.exp(pattern), each) for pattern in patterns]
    assert max(failures) <= failure
    assert max(failures) > failure / 20


@pytest.mark.parametrize("failure", [0.3, 0.01, 1e-3, 1e-7, 1e-14])
@pytest.mark.parametrize("domain", [6, 20, 70, 640, 924, 48_620, 705_432, 2_704_156, 10**9, 10**11])
def test_existence_keeps_its_promise_at_every_marked_mass(domain, failure):
    each, least = top_search(domain, "existence", failure).each, math.asin(math.sqrt(0.64 / domain))
    rng = np.random.default_rng(domain)
    angles = np.concatenate([rng.uniform(least, top, 20_000) for top in (math.pi / 2, min(1.5, 50 * least))])
    misses = np.prod(np.cos(np.outer(np.append(angles, least), 2 * np.array(each) + 1)) ** 2, axis=1)
    assert each[0] == 0
    assert failure / 20 < misses.max() <= failure


def test_a_list_is_whole_numbers_at_any_size_and_any_failure():
    assert top_search(64 * 10**398, "minimum", 0.01).most_calls / 10**200 == pytest.approx(4.0, abs=0.2)
    each = top_search(20, "minimum", 1e-250).each
    assert 0 < exact_failure(np.geomspace(0.032, 1, 300, endpoint=False), each) <= 1e-250
