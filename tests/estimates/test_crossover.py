"""Crossovers, held to the estimates on either side of them."""

import math

import pytest

from estimates.crossover import crossover, lasting_lead
from estimates.estimate import estimate
from estimates.workload import Typical
from solvers.hybrid.plan import make_plan


@pytest.mark.parametrize("problem", ["wt", "wc-prec", "wu-release", "flowshop"])
def test_the_hybrid_is_behind_just_before_a_crossover_and_ahead_from_there_on(problem):
    def ahead_in_time(n):
        found = estimate(problem, n)
        return found.log10_runtime_seconds < found.log10_classical_seconds

    def ahead_in_operations(n):
        plan = make_plan(Typical(problem).sizes(n).dimensions)
        return plan.operations < plan.dimensions.dpas_operations

    found = crossover(problem)
    for n, ahead in ((found.time_n, ahead_in_time), (found.operations_n, ahead_in_operations)):
        assert not ahead(n - 1)
        assert all(map(ahead, [*range(n, n + 24), *range(n + 24, 1000, 199)]))
    assert found.log10_seconds == estimate(problem, found.time_n).log10_runtime_seconds


@pytest.mark.parametrize("memory", ["qrom", "qroam", "bucket-brigade"])
def test_it_never_wins_where_reads_cost_gates(memory):
    found = crossover("wc-prec", memory)
    assert (found.operations_n, found.time_n, found.log10_seconds) == (None, None, None)


def test_a_lead_that_is_lost_again_does_not_count():
    assert lasting_lead(lambda n: n >= 30 and n not in (33, 37)) == 38
    assert lasting_lead(lambda n: n < 500) is None


@pytest.mark.parametrize(("period", "seconds"), [("day", 86_400), ("year", 31_557_600)])
def test_the_toffoli_needed_just_wins_within_its_period(period, seconds):
    needed = crossover("wc-prec", levels=2).toffoli_needed[period]
    there = estimate("wc-prec", needed["n"], levels=2)
    total = 10**there.log10_table_seconds + there.t_count / 4 * 10 ** needed["log10_toffoli_seconds"]
    assert math.log10(total) == pytest.approx(min(there.log10_classical_seconds, math.log10(seconds)))
