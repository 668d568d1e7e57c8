"""The steps of a scan share one promise, in every variant."""

import math

import pytest

import qddpas
from problems.recurrences import recurrence_of
from solvers.hybrid.options import VARIANTS, PlanOptions
from solvers.hybrid.plan import variant_of

FAILURE = 0.03


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("scan", ["bisect", "linear"])
def test_the_failures_of_all_steps_sum_to_at_most_the_promise(variant, scan):
    options, most_steps = PlanOptions.checked(variant=variant, scan=scan, failure=FAILURE), 0
    for problem in ("wt", "wu-release", "wc-release", "flowshop", "tsp"):
        sizes = recurrence_of(qddpas.generate(problem, 12, p_max=9)).dimensions
        for plan in variant_of(options).plans(sizes, options):
            assert plan.steps * math.exp(plan.top.rounds.log_failure) <= FAILURE * (1 + 1e-9)
            most_steps = max(most_steps, plan.steps)
    assert most_steps > 1
