import numpy as np

from generators.registry import generate
from problems.models import SingleMachine, members
from solvers.classical.precedence_rules import derive_rules, pair_costs
from tests.solvers.classical.mixed_models import mixed_model, plain_optimum

GO_ON = np.zeros(1, np.uint8)


def test_one_optimal_schedule_keeps_every_arc_despite_ties_and_zeros():
    derived = 0
    for seed in range(1500):
        model = mixed_model(seed, tops=(1, 2, 4, 30), without=("release", "penalty"))
        rules = derive_rules(model, GO_ON)
        assert plain_optimum(model, rules.predecessors) == plain_optimum(model), model
        derived += sum(mask.bit_count() for mask in rules.predecessors)
    assert derived > 5000


def test_like_jobs_form_one_chain():
    rules = derive_rules(SingleMachine((3,) * 4, weight=(2,) * 4, due=(5,) * 4), GO_ON)
    assert rules.covering_arcs() == [(0, 1), (1, 2), (2, 3)]
    assert (rules.first_start, rules.last_end) == ([0, 3, 6, 9], [3, 6, 9, 12])


def test_emmons_first_rule_is_covered():
    model = generate("wt", 40, seed=1).model
    rules = derive_rules(model, GO_ON)
    dominated = [
        (early, late)
        for early in range(40)
        for late in range(40)
        if model.p[early] < model.p[late]
        and model.weight[early] >= model.weight[late]
        and model.due[early] <= model.due[late]
    ]
    assert len(dominated) > 100
    assert all(late in members(rules.successors[early]) for early, late in dominated)


def test_the_pairs_sum_to_the_cost_of_smiths_order():
    model = SingleMachine((4, 1, 7, 3, 0), weight=(2, 5, 9, 0, 1))
    pairs = pair_costs(model, derive_rules(model, GO_ON), np.array(model.weight))
    assert np.tril(pairs).sum() == plain_optimum(model)
