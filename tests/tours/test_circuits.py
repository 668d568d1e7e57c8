"""The travelling salesman's oracle and nested circuit."""

import random

import pytest

import qddpas
from problems.models import INFINITE
from problems.recurrences import Split, Subproblem, recurrence_of
from solvers.circuits.blocks.block import unpacked
from solvers.circuits.costing import Sizes, run_cost
from solvers.circuits.export import write_circuit
from solvers.circuits.grover.nesting import NestedCircuit
from solvers.circuits.grover.searches import GroverRun, Rounds
from solvers.circuits.grover.sliced import SlicedSearch, flipped_by_oracle
from solvers.circuits.rules import rule_for
from solvers.circuits.simulation.simulators import amplitudes
from solvers.circuits.sizes import JobConstants
from solvers.hybrid.plan import make_plan
from solvers.hybrid.simulator.counted import CountedBackend
from solvers.hybrid.tables import table_for
from solvers.run import Run
from tests.solvers.circuits.support import built_counts, stated_counts
from tests.tours.support import path_solver, rough_tour, shortest


def nested(instance, plan, rounds, memory="qrom"):
    recurrence = recurrence_of(instance)
    rule = rule_for(Sizes.of(recurrence), JobConstants.of(recurrence.model))
    return NestedCircuit(rule, memory, lambda search: Rounds.of(rounds(search)), path_solver(instance)).level(
        plan.top
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_oracle_marks_just_the_splits_below_the_threshold(seed):
    instance = rough_tour(7, seed)
    recurrence, solve = recurrence_of(instance), path_solver(instance)
    for part in (recurrence.whole(), Subproblem(0b101100, (1,), (6,)), Subproblem(0b010010, (5,), (0,))):
        search = SlicedSearch(recurrence, part, part.jobs.bit_count() // 2, (solve, solve))
        values = [
            recurrence.combine(part, search.split_at(index), solve) for index in search.indices.tolist()
        ]
        for threshold in {INFINITE, *values}:
            assert flipped_by_oracle(search.level, part, threshold).tolist() == [
                value < threshold for value in values
            ]


@pytest.mark.slow
@pytest.mark.parametrize(("n", "seed", "oracle"), [(6, 0, "compiled"), (6, 1, "compiled"), (4, 2, "gates")])
def test_the_qiskit_backend_solves_it(n, seed, oracle):
    instance = rough_tour(n, seed, top=9)
    result = qddpas.solve(instance, backend="qiskit", oracle=oracle, failure=1e-3)
    assert (result.objective, result.counts["circuits"] > 0) == (shortest(instance), True)


@pytest.mark.parametrize(
    ("n", "options", "memory"),
    [
        (3, {}, "qrom"),
        (6, {}, "qrom"),
        (7, {}, "qroam"),
        (9, {"levels": 3}, "qroam"),
        (6, {"variant": "tuned"}, "qrom"),
        (8, {"variant": "tuned"}, "qroam"),
    ],
)
def test_the_estimates_count_equals_the_built_nested_circuits(n, options, memory):
    instance, rng = rough_tour(n, 2, top=2), random.Random(n)
    recurrence = recurrence_of(instance)
    plan = make_plan(recurrence.dimensions, **options)
    assert max(search.level for search in plan.top.walk()) == options.get("levels", min(2, n - 2))
    inner = {search: rng.choice([[1]] if n == 9 else [[0, 2], [1], [1, 0]]) for search in plan.top.walk()}
    run = GroverRun(nested(instance, plan, inner.get, memory), 1, evaluates="variant" in options)
    stated = stated_counts(run_cost(plan, Sizes.of(recurrence), memory, 1, inner), depths=n == 3)
    assert stated == built_counts(run, depths=n == 3)


def test_the_tuned_nested_circuit_hits_as_often_as_the_counted_backend(set_inner_list):
    set_inner_list((1,))
    instance = rough_tour(6, 2, top=3)
    recurrence, threshold = recurrence_of(instance), shortest(instance) + 1
    plan, whole = (
        make_plan(recurrence.dimensions, variant="tuned", middle=1),
        recurrence.whole(),
    )
    level = nested(instance, plan, lambda search: (1,))
    run, hits = GroverRun(level, 1, level.encoded_subproblem(whole), threshold, evaluates=True), 0
    for key, amplitude in amplitudes(run).items():
        assert key < 2 ** sum(run.ports), "scratch qubits are left dirty"
        index, _, value = unpacked(key, run.ports)
        if value < threshold and abs(amplitude) > 1e-9:
            first, boundary = unpacked(index, level.index_bits)
            assert recurrence.combine(whole, Split(first, (boundary,)), path_solver(instance)) == value
            hits += abs(amplitude) ** 2
    counted = CountedBackend(recurrence, plan, table_for(recurrence, plan, Run()), Run()).oracle(
        plan.top, whole
    )
    assert 0.05 < hits == pytest.approx(counted.hit_chance(threshold, 1), abs=1e-9)


@pytest.mark.parametrize("part", ["inner", "nested"])
def test_it_is_exported(part, tmp_path):
    summary = write_circuit(rough_tour(6, 0), tmp_path / "tour.qasm", part)
    assert (tmp_path / "tour.qasm").read_text().startswith("OPENQASM 3")
    assert summary["domain"] == {"inner": 2, "nested": 30}[part]
