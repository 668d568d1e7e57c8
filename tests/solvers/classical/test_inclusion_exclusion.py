import math

import numpy as np
import pytest

from generators.registry import generate
from harness.solving import solve
from solvers.classical.inclusion_exclusion import FORMS, _count_permutations
from solvers.classical.inclusion_exclusion.graph import build_graph
from solvers.run import Run
from tests.solvers.classical.mixed_models import assert_solves, mixed_model
from tests.support import all_costs, rough_instance


@pytest.mark.slow
def test_any_mix_of_fields_but_precedence_is_solved():
    for seed in range(200):
        assert_solves("inclusion-exclusion", mixed_model(seed, without=("predecessors",)))


@pytest.mark.parametrize("problem", ["wt", "wc-deadline", "wu-release", "wc-release", "flowshop"])
def test_the_signed_sum_counts_the_permutations_of_each_cost(problem):
    instance = generate(problem, 6, seed=3, p_max=6, w_max=3)
    model, costs = instance.model, [cost / instance.cost_unit for cost in all_costs(instance)]
    with Run(threads=2) as run:
        graph = build_graph(
            FORMS.find(model.form).transitions(model, model.cost_bound),
            model.n,
            run,
        )
        tally = _count_permutations(graph, list(range(6)), graph.final, model.cost_bound, run)[0].sum(axis=0)
    counted = {model.cost_bound - int(slack): tally[slack] for slack in np.flatnonzero(tally)}
    assert counted == {cost: costs.count(cost) for cost in set(costs)}


def test_the_counters_do_not_grow_with_the_subsets():
    instance = rough_instance("wu-release", 14, 0, top=2)
    result = solve(instance, "inclusion-exclusion")
    assert result.objective == solve(instance, "dpas").objective
    assert result.counts["states"] < math.comb(14, 7)


def test_precedence_is_refused_with_the_reason():
    result = solve(generate("wc-prec", 5), "inclusion-exclusion")
    assert result.status == "unsupported"
    assert "cannot check precedence" in result.message


def test_more_jobs_than_the_sums_hold_are_refused():
    result = solve(generate("wt", 21, p_max=2), "inclusion-exclusion")
    assert result.status == "too-large"
    assert "n = 20" in result.message
