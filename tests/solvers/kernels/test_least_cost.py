"""The branch and bound for a second half's least cost, against the recurrence in plain Python."""

import itertools

import numpy as np
import pytest

from generators.registry import generate
from problems.models import INFINITE
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.least_cost import in_smith_order, least_cost
from solvers.run import Run
from tests.solvers.classical.mixed_models import mixed_model
from tests.support import COMPOSED, rough_instance

MODELS = [
    rough_instance(problem, 1 + seed % 8, seed, top=1 + seed % 7).model
    for problem in COMPOSED
    for seed in range(150)
]
MODELS += [
    generate(problem, 9, family, 1).model for problem in COMPOSED for family in ("hard", "needle", "wide")
]


def plainly(model, start):
    """Each set keeps the least cost for each of its ends."""
    jobs, labels = model.filled, {(0, start): 0}
    for _ in range(model.n):
        later = {}
        for ((done, time), cost), job in itertools.product(labels.items(), range(model.n)):
            if not (done >> job & 1 or jobs.predecessors[job] & ~done):
                key = done | 1 << job, max(time, jobs.release[job]) + jobs.p[job]
                later[key] = min(later.get(key, INFINITE), cost + model.job_cost(job, key[1]))
        labels = later
    return min(labels.values(), default=INFINITE)


@pytest.mark.slow
@pytest.mark.parametrize(
    "models", [MODELS, [mixed_model(seed) for seed in range(300)]], ids=["problems", "any mix of fields"]
)
def test_it_equals_the_plain_recurrence_from_any_start(models):
    stop = Run().stop
    for model in models:
        jobs, seen = job_matrix(model), np.zeros((1 << model.n, 3), dtype=np.int64)
        may_wait = not (model.deadline or model.predecessors)
        for stamp, start in enumerate((0, min(1, model.horizon), model.horizon // 5, model.horizon // 2), 1):
            found = least_cost(in_smith_order(jobs), start, may_wait, seen, stamp, stop)
            assert found == plainly(model, start), (model, start)
