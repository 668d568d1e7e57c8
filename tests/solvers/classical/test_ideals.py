from dataclasses import replace

from generators.registry import generate
from harness.solving import solve
from problems.instance import Instance
from problems.models import members
from tests.solvers.classical.mixed_models import assert_solves, mixed_model


def test_any_mix_of_fields_but_release_dates_is_solved():
    for seed in range(200):
        model = mixed_model(seed, without=("release",))
        assert_solves("ideals", replace(model, predecessors=model.filled.predecessors))


def test_the_states_are_exactly_the_ideals():
    instance = generate("wc-prec", 10, seed=2, density=0.2)
    before = instance.model.predecessors
    ideals = sum(all(before[job] & ~jobs == 0 for job in members(jobs)) for jobs in range(2**10))
    assert solve(instance, "ideals").counts["states"] == ideals < 2**9


def test_two_long_chains_need_few_states():
    arcs = [(job, job + 2) for job in range(1, 61)]
    instance = Instance("wc-prec", [{"p": 1 + job % 7, "w": 1 + job % 5} for job in range(62)], arcs)
    result = solve(instance, "ideals")
    assert (result.objective, result.counts["states"]) == (solve(instance, "pruned").objective, 32 * 32)
