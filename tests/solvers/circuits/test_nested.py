"""The nested circuit, simulated gate by gate and held against theory."""

import math
from collections import Counter

import pytest

from problems.instance import Instance
from problems.models import INFINITE
from problems.recurrences import recurrence_of
from solvers.circuits.blocks.block import packed, unpacked
from solvers.circuits.grover.nesting import NestedCircuit
from solvers.circuits.grover.searches import GroverRun, Rounds
from solvers.circuits.rules import rule_for
from solvers.circuits.simulation.simulators import amplitudes
from solvers.circuits.sizes import JobConstants, Sizes
from solvers.hybrid.plan import make_plan
from solvers.hybrid.simulator.counted import CountedBackend
from solvers.hybrid.tables import table_for
from solvers.run import Run
from tests.solvers.circuits.support import (
    every_split,
    grover_chance,
    index_chances,
    remove_calls,
)
from tests.solvers.circuits.theory import Theory
from tests.support import enumerated_optimum, optimum_in_units


def instance(problem, fields, rows, arcs=()):
    return Instance(problem, [dict(zip(fields, row, strict=True)) for row in rows], arcs)


TARDY = instance("wt", "pwd", [(1, 1, 0), (2, 3, 1), (1, 2, 2), (3, 1, 3), (2, 1, 1)])
ORDERED = instance("wc-prec", "pw", [(1, 1), (2, 3), (1, 2), (3, 1), (2, 1), (1, 3)], [(1, 2), (4, 5)])
RELEASED = instance("wu-release", "pwrd", [(1, 1, 0, 1), (2, 2, 1, 3), (1, 1, 1, 2)])
SHOP = instance("flowshop", "p", [([1, 0],), ([1, 1],), ([0, 1],)])


def simulated_and_predicted(instance, rounds, iterations, memory="qrom"):
    """The chance of each split, both ways, when only the optimal ones are sought; and those splits."""
    recurrence, optimum = recurrence_of(instance), enumerated_optimum(instance)
    theory, top = Theory(recurrence, lambda search: rounds), make_plan(recurrence.dimensions, 2).top
    assert max(part.domain for part in top.inner) >= 3
    whole, threshold = recurrence.whole(optimum), optimum + 1 if top.kind == "minimum" else INFINITE
    rule = rule_for(Sizes.of(recurrence), JobConstants.of(recurrence.model))
    level = NestedCircuit(rule, memory, lambda search: Rounds.of(rounds), theory.solve).level(top)
    run = GroverRun(level, iterations, level.encoded_subproblem(whole), threshold)
    state = amplitudes(run)
    assert max(state) < 2 ** sum(run.ports), "scratch qubits are left dirty"
    chances = index_chances(state, run.ports[0])
    predicted = theory.measured(top, whole, threshold, iterations)
    simulated = {
        split: chances[packed((split.first, *split.boundary), level.index_bits)] for split in predicted
    }
    optimal = [split for split in predicted if recurrence.combine(whole, split, theory.solve) < threshold]
    return simulated, predicted, optimal


@pytest.mark.slow
@pytest.mark.parametrize(
    ("instance", "rounds", "iterations", "memory"),
    [
        (TARDY, (1, 0), 1, "qrom"),
        (TARDY, (1,), 2, "qroam"),
        (ORDERED, (1,), 1, "qrom"),
        (RELEASED, (1,), 1, "qrom"),
        (SHOP, (1, 0), 1, "qrom"),
    ],
    ids=["one inner search", "two iterations", "two inner searches", "composed", "decision"],
)
def test_it_amplifies_the_optimal_splits_as_theory_says(instance, rounds, iterations, memory):
    simulated, predicted, optimal = simulated_and_predicted(instance, rounds, iterations, memory)
    assert simulated == pytest.approx(predicted, abs=1e-9)
    success = sum(simulated[split] for split in optimal)
    assert success > 1.5 * len(optimal) / len(simulated)
    # The inner searches' error is large enough here for the test to see it.
    assert not math.isclose(success, grover_chance(len(optimal), len(simulated), iterations), abs_tol=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("instance", [TARDY, RELEASED, SHOP], ids=["additive", "composed", "decision"])
def test_it_falls_short_of_theory_without_the_inner_phase_flip(instance, monkeypatch):
    remove_calls(monkeypatch, lambda level: not level.is_whole)
    simulated, predicted, optimal = simulated_and_predicted(instance, (1,), 1)
    assert sum(predicted[split] - simulated[split] for split in optimal) > 0.05


@pytest.mark.slow
@pytest.mark.parametrize(
    ("instance", "variant", "iterations"),
    [
        (TARDY, "tuned", 1),
        (instance("wc-prec", "pw", [(1, 1), (2, 3), (1, 2), (3, 1)], [(1, 2)]), "tuned", 2),
        (
            instance("wu-release", "pwrd", [(1, 1, 0, 1), (1, 1, 1, 2), (1, 0, 0, 3), (1, 0, 0, 4)]),
            "tuned",
            1,
        ),
        (instance("flowshop", "p", [([1, 0],), ([0, 1],), ([0, 0],), ([1, 0],)]), "tuned", 1),
        (instance("wu-release", "pwrd", [(1, 2, 0, 1), (1, 1, 1, 2), (2, 1, 0, 3), (1, 2, 2, 4)]), "lean", 1),
        (instance("flowshop", "p", [([1, 2, 0],), ([0, 1, 2],), ([2, 0, 1],), ([1, 1, 1],)]), "lean", 2),
        (instance("wc-release", "pwr", [(1, 1, 1), (1, 2, 1), (2, 1, 0), (1, 0, 1)]), "lean", 1),
        (instance("lmax-release", "prd", [(1, 0, 2), (1, 1, 3), (2, 0, 5), (1, 2, 4)]), "lean", 1),
    ],
    ids=[
        "additive",
        "two iterations",
        "composed",
        "decision",
        "late clock",
        "shop clock",
        "idle",
        "deadline clock",
    ],
)
def test_a_circuit_of_four_blocks_gives_the_counted_backends_law(
    instance, variant, iterations, set_inner_list
):
    """The chance of a hit, and of each split and value on a hit. Inner searches have one short round."""
    set_inner_list((1,))
    recurrence, optimum = recurrence_of(instance, variant == "lean"), optimum_in_units(instance)
    plan, theory = (
        make_plan(recurrence.dimensions, variant=variant, middle=1),
        Theory(recurrence, lambda search: (1,)),
    )
    top, whole = plan.top, recurrence.whole(optimum)
    threshold = optimum + 3 if top.kind == "minimum" else INFINITE
    rule = rule_for(Sizes.of(recurrence), JobConstants.of(recurrence.model).aimed_at(whole))
    level = NestedCircuit(rule, "qrom", lambda search: Rounds.of((1,)), theory.solve).level(top)
    run = GroverRun(level, iterations, level.encoded_subproblem(whole), threshold, evaluates=True)
    hits = Counter()
    for key, amplitude in amplitudes(run).items():
        assert key < 2 ** sum(run.ports), "scratch qubits are left dirty"
        index, _, value = unpacked(key, run.ports)
        if value < level.encoded(threshold) and abs(amplitude) > 1e-9:
            hits[index, value] += abs(amplitude) ** 2

    counted = CountedBackend(recurrence, plan, table_for(recurrence, plan, Run()), Run()).oracle(top, whole)
    chance = counted.hit_chance(threshold, iterations)
    assert sum(hits.values()) == pytest.approx(chance, abs=1e-9)
    error_free = grover_chance(counted.marked_set.marked(threshold), top.domain, iterations)
    assert not math.isclose(chance, error_free, abs_tol=1e-3)
    # On a hit, the backend draws marked splits and runs their inner searches until one comes in below.
    drawn = Counter()
    for split in every_split(recurrence, whole.jobs, top.first):
        for value, share in theory.outcomes(top, whole, split).items():
            if value < threshold and share > 1e-18:
                index = packed((split.first, *split.boundary), level.index_bits)
                drawn[index, 0 if level.only_fits else value] += share
    assert hits == pytest.approx(
        {key: chance * share / drawn.total() for key, share in drawn.items()}, abs=1e-9
    )
