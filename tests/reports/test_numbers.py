"""Which runs make up the sweep over the size of the numbers."""

import pytest

from reports.sections.problem.numbers import numbers_sweep
from tests.reports.support import record, studied


@pytest.mark.parametrize(
    ("problem", "times"),
    [("wt", [30, 100, 300]), ("flowshop", [10, 30, 100, 300]), ("tsp", [10, 30, 100, 300])],
)
def test_weights_set_runs_apart_only_where_the_problem_has_them(problem, times):
    records = [
        record(problem=problem, instance=str(p), source={"family": "random", "p_max": p, "w_max": w})
        for p, w in ((10, 3), (30, 10), (100, 10), (300, 10))
    ]
    study, _ = studied(records, problem)
    assert sorted(numbers_sweep(study)["p_max"]) == times
