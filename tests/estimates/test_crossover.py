"""Crossovers, held to the estimates on either side of them."""

import math
from dataclasses import replace

import pytest

from estimates.crossover import crossover, lasting_lead
from estimates.estimate import estimate
from estimates.inputs.hardware import DEFAULT_HARDWARE, PRESETS
from estimates.inputs.workload import Typical
from solvers.hybrid.plan import make_plan

PERIODS = [("day", 86_400), ("year", 31_557_600)]


@pytest.mark.slow
@pytest.mark.parametrize(("variant", "lead"), [("paper", 1), ("tuned", 10)])
@pytest.mark.parametrize("problem", ["wt", "wc-prec", "wu-release", "flowshop"])
def test_the_hybrid_is_behind_just_before_a_crossover_and_ahead_from_there_on(problem, variant, lead):
    def ahead_in_time(n):
        found = estimate(problem, n, variant=variant)
        return found.log10_runtime_seconds + math.log10(lead) < found.log10_classical_seconds

    def ahead_in_operations(n):
        plan = make_plan(Typical.checked(problem).sizes(n).dimensions, variant=variant)
        return lead * plan.operations < plan.dimensions.dpas_operations

    found = crossover(problem, variant=variant, lead=lead)
    for n, ahead in ((found.time_n, ahead_in_time), (found.operations_n, ahead_in_operations)):
        assert not ahead(n - 1)
        assert all(map(ahead, [*range(n, n + 16), *range(n + 16, 1000, 299)]))
    assert found.log10_seconds == estimate(problem, found.time_n, variant=variant).log10_runtime_seconds


@pytest.mark.slow
@pytest.mark.parametrize("memory", ["qrom", "qroam", "bucket-brigade"])
@pytest.mark.parametrize(("variant", "lead"), [("paper", 1), ("tuned", 2)])
def test_it_never_wins_where_reads_cost_gates(memory, variant, lead):
    found = crossover("wc-prec", memory, variant=variant, lead=lead)
    assert (found.operations_n, found.time_n, found.log10_seconds) == (None, None, None)


def test_a_lead_that_is_lost_again_does_not_count():
    assert lasting_lead(lambda n: n >= 30 and n not in (33, 37)) == 38
    assert lasting_lead(lambda n: n < 500) is None


@pytest.mark.parametrize("read_seconds", [None, 1e-10])
@pytest.mark.parametrize(("period", "seconds"), PERIODS)
def test_the_toffoli_needed_just_wins_within_its_period_with_the_reads_latency(period, seconds, read_seconds):
    options = {"levels": 2, "hardware": replace(PRESETS[DEFAULT_HARDWARE], qram_read_seconds=read_seconds)}
    needed = crossover("wc-prec", lead=2, **options).toffoli_needed[period]
    there, toffoli = estimate("wc-prec", needed["n"], **options), 10 ** needed["log10_toffoli_seconds"]
    cycles = there.breakdown["table read"]["depth"] + there.breakdown["side table read"]["depth"]
    reading = there.qram_reads * read_seconds if read_seconds else cycles * toffoli / 3
    total = 10**there.log10_table_seconds + there.t_count / 4 * toffoli + reading
    assert total == pytest.approx(min(10**there.log10_classical_seconds / 2, seconds))
    assert reading > total / 100


def test_no_toffoli_makes_up_for_slow_reads():
    slow = replace(PRESETS[DEFAULT_HARDWARE], qram_read_seconds=1.0)
    assert crossover("wc-prec", hardware=slow).toffoli_needed == {"day": None, "year": None}


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{}, {"variant": "tuned", "qpus": 10**6, "cores": 10**6}, {"variant": "floor", "middle": 9}]
)
def test_the_largest_n_just_fits_its_period(options):
    largest = crossover("wt", **options).largest_n
    for period, seconds in PERIODS:
        for side, field in (("hybrid", "log10_runtime_seconds"), ("dpas", "log10_classical_seconds")):
            n = largest[period][side]
            fits = [
                getattr(estimate("wt", n + more, **options), field) <= math.log10(seconds)
                for more in range(8)
            ]
            assert fits == [True] + [False] * 7
