"""The branch and bound for a second half's least cost, against the plain recurrence."""

import numpy as np
import pytest

from generators.registry import generate
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.least_cost import _by_subsets, in_smith_order, least_cost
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
            assert found == _by_subsets(jobs, start, stop), (model, start)
