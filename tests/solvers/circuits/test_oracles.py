"""The three recurrences' oracles on every index, against `Recurrence.combine` over enumerated values."""

import itertools

import pytest

from problems.instance import Instance
from problems.models import INFINITE, members
from problems.recurrences import Subproblem, recurrence_of
from solvers.circuits.blocks.block import packed
from solvers.circuits.blocks.memory import Qroam, Qrom
from solvers.circuits.blocks.placing import SetSwitches
from solvers.circuits.grover.lookup import Lookup
from solvers.circuits.grover.nesting import NestedCircuit
from solvers.circuits.grover.oracle import SearchLevel
from solvers.circuits.grover.sliced import SlicedSearch, flipped_by_oracle
from solvers.circuits.rules import rule_for
from solvers.circuits.side_tables import SideTables
from solvers.circuits.simulation.building import flat_circuit
from solvers.circuits.sizes import JobConstants, Sizes
from solvers.hybrid.plan import make_plan
from tests.solvers.circuits.support import (
    built_counts,
    enumerating_solver,
    every_split,
    outcomes,
    sets_of,
    stated_counts,
)
from tests.support import ADDITIVE, ALL_PROBLEMS, COMPOSED, optimum_in_units, rough_instance

# Problem, jobs, machines, and the size of the sets that are split.
CASES = [
    *((problem, 5, 1, size) for problem in ADDITIVE for size in (2, 3, 4)),
    *((problem, 3, 1, 2) for problem in COMPOSED),
    ("wu-release", 4, 1, 3),
    *(("flowshop", 3, machines, 2) for machines in (1, 2, 3)),
    ("flowshop", 4, 2, 3),
]

# Fronts of three machines have many values, so these times are as short as they can be.
THREE_MACHINES = Instance("flowshop", [{"p": [1, 1, 0]}, {"p": [0, 0, 1]}, {"p": [0, 1, 0]}])


def reachable(recurrence, jobs):
    """Every subproblem on these jobs from which no schedule passes the horizon."""
    sizes, model = recurrence.dimensions, recurrence.model
    starts = itertools.product(*map(range, sizes.start_shape))
    if sizes.recurrence != "decision":
        latest = model.horizon - sum(model.p[job] for job in members(jobs))
        starts = (start for start in starts if start[0] <= latest)
    bounds = list(itertools.product(*map(range, sizes.boundary_shape)))
    return [Subproblem(jobs, start, goal) for start in starts for goal in bounds]


@pytest.mark.slow
@pytest.mark.parametrize("memory", [Qrom, Qroam])
@pytest.mark.parametrize(("problem", "n", "machines", "size"), CASES)
def test_an_inner_oracle_on_every_subproblem_and_index(problem, n, machines, size, memory):
    """The oracle of the nested circuit: the set is in a register, and the whole table is addressed."""
    top = 3 if problem in ADDITIVE else 1 if problem == "flowshop" else 2
    instance = THREE_MACHINES if machines == 3 else rough_instance(problem, n, 1, top, machines)
    recurrence = recurrence_of(instance)
    solve, first = enumerating_solver(recurrence), size // 2
    rule = rule_for(Sizes.of(recurrence), JobConstants.of(recurrence.model))
    parts = [Lookup(rule.table("middle"), range(n), part, memory, solve) for part in (first, size - first)]
    level = SearchLevel(rule, size, first, tuple(parts), SideTables(n, memory))
    subproblems = [each for jobs in sets_of(size, 2**n - 1) for each in reachable(recurrence, jobs)]
    values = assert_right_on_every_index(level, recurrence, subproblems, solve)
    assert len(values) > 1 or (problem, machines) == ("flowshop", 1)


def assert_right_on_every_index(level, recurrence, subproblems, solve):
    """Returns the values that occur."""
    n, inputs, values = recurrence.dimensions.n, [], []
    sets = [(jobs, 0) for jobs in sets_of(level.size, 2**n - 1)]
    switches = dict(outcomes(SetSwitches(n, level.size), sets)[0])
    for subproblem in subproblems:
        encoded = level.encoded_subproblem(subproblem) | switches[subproblem.jobs] << sum(
            level.subproblem_bits[:-1]
        )
        ranked = sorted(sets_of(level.first, subproblem.jobs))
        for split in every_split(recurrence, subproblem.jobs, level.first):
            inputs.append(
                (encoded, packed((ranked.index(split.first), *split.boundary), level.index_bits), 0)
            )
            value = recurrence.combine(subproblem, split, solve)
            values.append(0 if level.only_fits and value < INFINITE else value)
    evaluated, flipped = outcomes(level.evaluate, [(*given, 0) for given in inputs])
    assert evaluated == [(*given, level.encoded(value)) for given, value in zip(inputs, values, strict=True)]
    assert not any(flipped)
    middle = sorted(set(values))[len(set(values)) // 2]
    for threshold in {0, middle, min(INFINITE, middle + 1), INFINITE}:
        asked = [(*given, level.encoded(threshold)) for given in inputs]
        assert outcomes(level.mark, asked) == (asked, [value < threshold for value in values])
    return set(values)


@pytest.mark.slow
@pytest.mark.parametrize("memory", ["qrom", "qroam"])
@pytest.mark.parametrize(
    "instance",
    [
        *(rough_instance(problem, 7, 1, 3) for problem in ADDITIVE),
        *(rough_instance(problem, 5, 1, 1) for problem in COMPOSED),
        *(rough_instance("flowshop", 5, 1, 1, machines) for machines in (1, 2)),
        Instance("flowshop", [{"p": p} for p in ([1, 1, 0], [0, 0, 1], [0, 1, 0], [1, 0, 1])]),
    ],
    ids=lambda instance: instance.problem,
)
def test_the_tuned_halves_read_their_end_tables_rightly(instance, memory):
    """Each half is tried on every subproblem that a split with a schedule so far can put to it."""
    recurrence = recurrence_of(instance)
    solve, sizes = enumerating_solver(recurrence), recurrence.dimensions
    top, asked = make_plan(sizes, variant="tuned", middle=1).top, (set(), set())
    for objective in range(sizes.costs if sizes.scans_objective else 1):
        whole = recurrence.whole(objective)
        for split in every_split(recurrence, whole.jobs, top.first):
            halves = iter(asked)
            recurrence.combine(
                whole, split, lambda half, halves=halves: next(halves).add(half) or solve(half)
            )
    rule = rule_for(Sizes.of(recurrence), JobConstants.of(recurrence.model))
    nest = NestedCircuit(rule, memory, None, solve)
    for half, subproblems in zip(top.parts, asked, strict=True):
        values = assert_right_on_every_index(nest.level(half), recurrence, sorted(subproblems), solve)
        assert len(values) > 1 or (instance.problem, sizes.machines) == ("flowshop", 1)


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
@pytest.mark.parametrize("seed", range(4))
def test_a_sliced_oracle_on_every_index_and_threshold(problem, seed):
    n = 6 if problem in ADDITIVE else 4
    recurrence = recurrence_of(rough_instance(problem, n, seed, top=2, machines=1 + seed % 3))
    solve, sizes = enumerating_solver(recurrence), recurrence.dimensions
    whole = recurrence.whole(sizes.costs * 2 // 3)
    later = reachable(recurrence, 2**n - 3)
    for subproblem in (whole, later[len(later) // 3]):
        first = subproblem.jobs.bit_count() // 2
        search = SlicedSearch(recurrence, subproblem, first, (solve, solve))
        splits = [search.split_at(index) for index in search.indices.tolist()]
        assert sorted(splits) == sorted(every_split(recurrence, subproblem.jobs, first))
        values = [recurrence.combine(subproblem, split, solve) for split in splits]
        for threshold in {0, INFINITE, *values}:
            flipped = flipped_by_oracle(search.level, subproblem, threshold)
            assert flipped.tolist() == [value < threshold for value in values]


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_a_grover_run_costs_what_it_states(problem):
    recurrence = recurrence_of(rough_instance(problem, 3, 0, top=2, machines=2))
    solve = enumerating_solver(recurrence)
    run = SlicedSearch(recurrence, recurrence.whole(1), 1, (solve, solve)).run(1, 2)
    assert built_counts(run) == stated_counts(run.cost)
    assert run.gate_count == flat_circuit(run).size()


LEAN = [
    *(rough_instance("wu-release", 5, seed, 2) for seed in range(2)),
    *(rough_instance("flowshop", 5, 1, 2, machines) for machines in (1, 2, 3)),
    rough_instance("wc-release", 5, 1, 1),
    rough_instance("lmax-release", 5, 1, 2),
]


@pytest.mark.parametrize("variant", ["lean", "paper"])
@pytest.mark.parametrize("instance", LEAN, ids=lambda instance: instance.problem)
def test_the_halves_of_a_lean_recurrence_on_every_index(instance, variant):
    """The paper's plan serves too few jobs for four blocks. Tables are made afresh for each objective."""
    recurrence = recurrence_of(instance, is_lean=True)
    solve, sizes, values = enumerating_solver(recurrence), recurrence.dimensions, set()
    top, optimum = (
        make_plan(sizes, 2, variant=variant).top,
        optimum_in_units(instance),
    )
    for objective in (optimum, min(optimum + 2, sizes.costs - 1)) if sizes.scans_objective else (0,):
        whole, asked = recurrence.whole(objective), (set(), set())
        for split in every_split(recurrence, whole.jobs, top.first):
            halves = iter(asked)
            recurrence.combine(
                whole, split, lambda half, halves=halves: next(halves).add(half) or solve(half)
            )
        rule = rule_for(Sizes.of(recurrence), JobConstants.of(recurrence.model).aimed_at(whole))
        nest = NestedCircuit(rule, "qrom", None, solve)
        for half, subproblems in zip(top.parts, asked, strict=True):
            if half:
                values |= assert_right_on_every_index(
                    nest.level(half), recurrence, sorted(subproblems), solve
                )
        for subproblem in (whole, max(asked[1])):
            search = SlicedSearch(recurrence, subproblem, 1, (solve, solve))
            each = [
                recurrence.combine(subproblem, search.split_at(index), solve)
                for index in search.indices.tolist()
            ]
            for threshold in {INFINITE, *each}:
                flipped = flipped_by_oracle(search.level, subproblem, threshold)
                assert flipped.tolist() == [value < threshold for value in each]
    assert len(values) > 1 or sizes.span == 1
