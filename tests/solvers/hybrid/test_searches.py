"""The searches against exact probabilities."""

import math
import statistics
from random import Random

import numpy as np
import pytest

from problems.models import INFINITE
from solvers.hybrid.rounds import calibration
from solvers.hybrid.rounds.base import TIE_MARGIN, SearchRounds
from solvers.hybrid.rounds.calibration import existence_rounds, minimum_rounds
from solvers.hybrid.search import Solution, find
from solvers.hybrid.simulator.counted_oracles import hit_probability

FAILURES = (0.25, 1e-2, 1e-6, 1e-12)
# From an independent computation of the chain: rounds and mean iterations at each of FAILURES.
MINIMUM = {
    6: [(4, 1.5), (11, 8.5), (29, 26.5), (56, 53.5)],
    70: [(11, 13.5), (20, 49), (43, 141), (71, 253)],
    924: [(18, 59.5), (29, 222.5), (55, 612.5), (87, 1092.5)],
    184756: [(33, 1014.5), (46, 3793.5), (77, 10443), (114, 18379.5)],
}
EXISTENCE = {6: [3, 7, 25, 52], 70: [9, 13, 26, 50], 924: [17, 21, 33, 56], 184756: [32, 36, 48, 72]}


def rounds_for(domain, failure, kind="minimum", budget="calibrated"):
    return SearchRounds(domain, kind, budget, math.log(failure))


def mean_hit(marked, domain, span):
    angle = math.asin(math.sqrt(marked / domain))
    return np.mean(np.sin((2 * np.arange(span) + 1) * angle) ** 2)


def exact_failure(group_sizes, spans):
    """The chain on groups of equal values, best first, with no binning."""
    sizes = np.array(group_sizes)
    below, mass = np.cumsum(sizes) - sizes, sizes / sizes.sum()
    for span in spans:
        hits = mass * [mean_hit(marked, sizes.sum(), span) for marked in below]
        per_item = hits / np.maximum(below, 1)
        mass = mass - hits + sizes * (np.cumsum(per_item[::-1])[::-1] - per_item)
    return mass[1:].sum()


class Ranks:
    """Items whose values are their ranks; only those below `finite` have a schedule."""

    def __init__(self, domain, rng, finite=INFINITE):
        self.domain, self.rng, self.finite = domain, rng, finite
        self.iterations, self.to_minimum = 0, None

    def run_round(self, threshold, iterations):
        marked = min(threshold, self.domain, self.finite)
        hit = self.rng.random() < hit_probability(marked, self.domain, iterations)
        rank = self.rng.randrange(marked) if hit else self.rng.randrange(marked, self.domain)
        self.iterations += iterations
        if rank == 0 and self.to_minimum is None:
            self.to_minimum = self.iterations
        return Solution(rank if rank < self.finite else INFINITE)


def assert_mean(samples, expected):
    assert abs(statistics.fmean(samples) - expected) <= 4 * statistics.stdev(samples) / math.sqrt(
        len(samples)
    )


@pytest.mark.parametrize("domain", MINIMUM)
def test_rounds_and_iterations_are_the_exact_chains(domain):
    rounds_of = [rounds_for(domain, failure * TIE_MARGIN) for failure in FAILURES]
    assert [(one.count, one.mean_iterations) for one in rounds_of] == MINIMUM[domain]
    assert [existence_rounds(domain, math.log(failure)) for failure in FAILURES] == EXISTENCE[domain]


@pytest.mark.parametrize("domain", [6, 70, 924])
def test_sampled_minimum_finding_fails_and_costs_as_the_chain_says(domain):
    rng, rounds = Random(1), rounds_for(domain, 0.25 * TIE_MARGIN)
    searches = [Ranks(domain, rng) for _ in range(4000)]
    failed = [find(rounds, search.run_round, rng).value > 0 for search in searches]
    assert_mean(failed, exact_failure([1] * domain, rounds.spans))
    assert_mean([search.iterations for search in searches], MINIMUM[domain][0][1])


@pytest.mark.parametrize(("domain", "mean"), [(70, 7.357), (924, 48.785), (184756, 1063.27)])
def test_durr_and_hoyer_first_hold_the_minimum_when_theory_says(domain, mean):
    rng, rounds = Random(2), rounds_for(domain, 0.5, budget="proven")
    searches = [Ranks(domain, rng) for _ in range(4000)]
    for search in searches:
        find(rounds, search.run_round, rng, nothing_marked=lambda threshold: threshold == 0)
    assert_mean([search.to_minimum for search in searches], mean)


def test_the_proven_budgets_are_the_published_ones():
    search = Ranks(70, Random(0))
    find(rounds_for(70, 0.01, budget="proven"), search.run_round, search.rng)
    assert search.iterations == 7 * math.ceil(22.5 * math.sqrt(70) + 1.4 * math.log2(70) ** 2)
    assert rounds_for(70, 0.01, "existence", "proven").spans == (9,) * 17


@pytest.mark.parametrize("marked", [1, 4, 30])
def test_sampled_existence_search_misses_as_theory_says(marked):
    rng, rounds = Random(3), rounds_for(924, 0.25, "existence")
    missed = [find(rounds, Ranks(924, rng, marked).run_round, rng).value == INFINITE for _ in range(4000)]
    exact = math.prod(1 - mean_hit(marked, 924, span) for span in rounds.spans)
    assert exact <= 0.25
    assert statistics.fmean(missed) == pytest.approx(exact, abs=4 * math.sqrt(exact / 4000))


@pytest.mark.parametrize("domain", [2, 3, 6, 20, 70, 252])
@pytest.mark.parametrize("failure", FAILURES)
def test_ties_and_every_marked_count_stay_within_the_promise(domain, failure):
    rng, spans = Random(domain), rounds_for(domain, failure).spans
    cuts = [range(step, domain, step) for step in (1, 2, 3, 4, 5)] + [
        [best] for best in (1, 2, 3, 4, 5, domain - 1)
    ]
    cuts += [sorted(rng.sample(range(1, domain), rng.randrange(min(domain, 12)))) for _ in range(6)]
    for cut in cuts:
        assert exact_failure(np.diff([0, *(at for at in cut if at < domain), domain]), spans) <= failure
    spans = rounds_for(domain, failure, "existence").spans
    for marked in range(1, domain):
        assert math.prod(1 - mean_hit(marked, domain, span) for span in spans) <= failure * (1 + 1e-9)


@pytest.mark.slow
def test_binned_ranks_give_the_exact_chains_rounds():
    rounds = rounds_for(3000, 1e-3 * TIE_MARGIN)
    assert exact_failure([1] * 3000, rounds.spans) <= 1e-3 < exact_failure([1] * 3000, rounds.spans[:-1])


@pytest.mark.parametrize(("bits", "log_failure"), [(100, -5.0), (170, -150.0), (400, -600.0)])
def test_interpolated_rounds_are_never_fewer_than_the_chains(bits, log_failure, monkeypatch):
    interpolated = minimum_rounds(2**bits, log_failure)
    monkeypatch.setattr(calibration, "_DIRECT_LOG_DOMAIN", math.inf)
    direct = minimum_rounds(2**bits, log_failure)
    assert direct <= interpolated <= 1.02 * direct
