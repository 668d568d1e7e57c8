"""The tuned variant's searches against exact probabilities, and against an independent model's values."""

import math
import statistics
from random import Random

import numpy as np
import pytest

from problems.models import INFINITE
from solvers.hybrid.marked_sets.held_values import held_chances
from solvers.hybrid.rounds import calibration
from solvers.hybrid.rounds.tuned import Amplification, FixedList
from solvers.hybrid.search import find
from tests.solvers.hybrid.test_searches import Ranks, exact_failure, mean_hit

LISTS = {
    3: ("0 0 0", 4, 0.8025),
    6: ("0 0 0 0 1", 7, 0.8944),
    70: ("0 0 0 1 1 1 2 2 3 4", 25, 0.9087),
    924: ("0 0 0 1 1 1 2 2 3 3 4 6 7 9 12 15", 83, 0.9021),
}
# Rounds and mean calls at a failure of 0.01, and of 1e-6.
TOP = {70: [(24, 101), (49, 251)], 924: [(32, 343), (60, 889)], 184756: [(49, 5274.5), (81, 13898.5)]}


def chances(counts, domain):
    return held_chances(
        np.array(counts, dtype=float), float(domain), np.array(FixedList(domain, "minimum").each, dtype=float)
    )


def top_search(domain, failure, kind="minimum"):
    return Amplification(domain, kind, "calibrated", math.log(failure))


@pytest.mark.parametrize("domain", LISTS)
def test_an_inner_list_its_calls_and_its_success(domain):
    rounds, (iterations, calls, success) = FixedList(domain, "minimum"), LISTS[domain]
    assert (rounds.draw_iterations(Random(0)), rounds.mean_calls) == (
        list(map(int, iterations.split())),
        calls,
    )
    assert chances([1] * domain, domain)[0] == pytest.approx(success, abs=5e-5)
    rng = Random(domain)
    found = [find(rounds, Ranks(domain, rng).run_round, rng).value == 0 for _ in range(4000)]
    assert statistics.fmean(found) == pytest.approx(success, abs=4 * math.sqrt(0.16 / 4000))


def test_a_list_is_exact_where_its_terms_are_whole_and_at_any_size():
    assert FixedList(625, "minimum").each[-3:] == (8, 10, 12)
    assert FixedList(10**300, "minimum").most_calls / 10**150 == pytest.approx(2.5)


def test_an_inner_search_succeeds_four_times_in_five_whatever_the_ties():
    rng = Random(1)
    for domain in [*range(2, 200), *rng.sample(range(200, 2500), 20)]:
        assert chances([1] * domain, domain)[0] >= 0.8
        assert (
            min(chances([marked], domain)[0] for marked in rng.sample(range(1, domain), min(domain - 1, 30)))
            >= 0.8
        )
        cuts = sorted(rng.sample(range(1, domain), rng.randrange(min(domain, 9))))
        assert chances(np.diff([0, *cuts, domain]), domain)[0] >= 0.8


def test_an_existence_search_makes_the_first_draw_too():
    search = Ranks(3, Random(0), finite=0)
    calls = []
    assert (
        find(
            FixedList(3, "existence"),
            lambda *round: calls.append(round) or search.run_round(*round),
            search.rng,
        ).value
        == INFINITE
    )
    assert len(calls) == 4


@pytest.mark.parametrize("domain", TOP)
def test_the_top_searchs_rounds_and_calls(domain):
    assert [
        (one.count, one.mean_calls) for one in (top_search(domain, 0.01), top_search(domain, 1e-6))
    ] == TOP[domain]


@pytest.mark.parametrize("domain", [6, 20, 70])
@pytest.mark.parametrize("failure", [0.3, 1e-2, 1e-6])
def test_near_misses_of_any_mass_stay_within_the_promise(domain, failure):
    """Masses are in hundredths of a split, of which the optimum has at least 64."""
    rng, spans, total = Random(domain), top_search(domain, failure).spans, 100 * domain
    for groups in (1, 2, 5, 30, 200):
        for reach in (200, total):
            cuts = sorted(rng.sample(range(65, reach), min(groups, reach - 65)))
            assert exact_failure(np.diff([0, 64, *cuts, total]), spans) <= failure


@pytest.mark.parametrize(("domain", "failure"), [(6, 1e-12), (6, 0.3), (70, 1e-6), (10**4, 1e-3)])
def test_the_top_existence_search_has_just_enough_rounds_for_the_worst_real_mass(domain, failure):
    spans = top_search(domain, failure, "existence").spans
    masses = np.append(np.geomspace(0.64 / domain, 0.5, 400), np.linspace(0.5, 0.999, 200))
    misses = np.cumprod([[1 - mean_hit(mass, 1, span) for span in spans] for mass in masses], axis=1)
    assert misses[:, -1].max() <= failure < misses[:, -2].max()


def test_interpolated_rounds_on_the_continuum_are_never_fewer_than_the_chains(monkeypatch):
    interpolated = top_search(2**150, 1e-4).count
    monkeypatch.setattr(calibration, "_DIRECT_LOG_DOMAIN", math.inf)
    direct = top_search(2**150, 1e-4).count
    assert direct <= interpolated <= 1.02 * direct
