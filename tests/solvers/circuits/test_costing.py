"""The estimate's counts against the built nested circuit, and their growth."""

import math
import random
import subprocess
import sys

import pytest

from problems.recurrences import Dimensions, recurrence_of
from problems.support.errors import InputError
from solvers.circuits.costing import MEMORIES, Sizes, has_circuit, plan_cost, run_cost
from solvers.circuits.grover.nesting import NestedCircuit
from solvers.circuits.grover.searches import GroverRun, Rounds
from solvers.circuits.rules import rule_for
from solvers.circuits.sizes import JobConstants
from solvers.hybrid.plan import make_plan
from tests.solvers.circuits.support import built_counts, enumerating_solver, stated_counts
from tests.support import ADDITIVE, ALL_PROBLEMS, ROOT, rough_instance


def typical(recurrence, n, machines=3):
    times = 50 * n + 1
    costs = times if recurrence == "decision" else 5 * n * times
    return Sizes(Dimensions(recurrence, n, times, costs, machines if recurrence == "decision" else 1))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "n", "machines", "levels", "memory"),
    [
        *((problem, n, 2, 2, "qrom") for problem in ALL_PROBLEMS for n in (2, 3)),
        *((problem, 6, 1, 2, "qroam") for problem in ADDITIVE),
        ("wu-release", 4, 1, 2, "qroam"),
        ("flowshop", 4, 1, 2, "qrom"),
        ("flowshop", 3, 3, 2, "qroam"),
        ("flowshop", 2, 4, 2, "qroam"),
        *((problem, 5, 2, 3, "qroam") for problem in ("wc-prec", "wu-release", "flowshop")),
        *((problem, 6, 1, "tuned", "qrom") for problem in ADDITIVE),
        *((problem, 4, 2, "tuned", "qroam") for problem in ("wu-release", "wc-release", "flowshop")),
        *((problem, 4, 3, "lean", "qroam") for problem in ("wu-release", "wc-release", "flowshop")),
    ],
)
def test_the_cost_equals_the_count_of_the_built_nested_circuit(problem, n, machines, levels, memory):
    levels, variant = (2, levels) if levels in ("tuned", "lean") else (levels, "paper")
    recurrence = recurrence_of(rough_instance(problem, n, 2, top=1, machines=machines), variant == "lean")
    plan = make_plan(recurrence.dimensions, levels, variant=variant)
    sizes, rng = Sizes.of(recurrence), random.Random(n)
    assert max(search.level for search in plan.top.walk()) == (levels if n > 2 else 1)
    choices = [[1]] if levels == 3 else [[0, 2], [1], [0], [1, 0, 1]]
    inner = {search: rng.choice(choices) for search in plan.top.walk()}
    rule = rule_for(sizes, JobConstants.of(recurrence.model).aimed_at(recurrence.as_given()))
    nest = NestedCircuit(
        rule, memory, lambda search: Rounds.of(inner[search]), enumerating_solver(recurrence)
    )
    small = n <= 3
    iterations = 2 if small else 1
    built = built_counts(
        GroverRun(nest.level(plan.top), iterations, evaluates=variant != "paper"), depths=small
    )
    assert stated_counts(run_cost(plan, sizes, memory, iterations, inner), depths=small) == built


@pytest.mark.parametrize("recurrence", ["additive", "composed", "decision"])
@pytest.mark.parametrize(("levels", "budget"), [(2, "calibrated"), (3, "calibrated"), (2, "proven")])
def test_a_query_is_two_reads_each_done_and_undone(recurrence, levels, budget):
    sizes = typical(recurrence, 64)
    plan = make_plan(sizes.dimensions, levels, budget=budget)
    # Mean iterations are rounded up, and a round of minimum finding erases its loser by another query.
    reads = plan_cost(plan, sizes, "ideal").steps["table read"].reads
    assert 4 * (plan.queries - 1) <= reads < (4.01 if levels == 2 else 6) * plan.queries
    assert has_circuit(plan) == (budget == "calibrated" or recurrence == "decision")


@pytest.mark.parametrize(
    ("memory", "base"), [("ideal", 1.682), ("qroam", 2.228), ("qrom", 2.951), ("bucket-brigade", 2.951)]
)
def test_toffolis_grow_as_the_memory_decides(memory, base):
    def toffolis(n):
        sizes = typical("additive", n)
        return plan_cost(make_plan(sizes.dimensions, 2), sizes, memory).total.toffolis

    assert 2 ** ((math.log2(toffolis(1000)) - math.log2(toffolis(900))) / 100) == pytest.approx(
        base, abs=0.01
    )


def test_only_ideal_memory_assumes_a_qram_which_holds_the_gaps_and_the_side_tables():
    sizes = typical("composed", 16)
    plan, dimensions = make_plan(sizes.dimensions, 2), sizes.dimensions
    words = math.comb(16, 4) * dimensions.times * dimensions.costs
    # 1,820 sets take 11 bits of the address, and 64,080 bounds take 16.
    cells, ranks, patterns = 2**11 * 2**16 * dimensions.times, 2 * 2**8 * 11, math.comb(8, 4) * 8
    assumed = {memory: plan_cost(plan, sizes, memory).qram_bits for memory in MEMORIES}
    assert assumed == {**dict.fromkeys(MEMORIES, 0), "ideal": cells * (10 + 1) + ranks + patterns}
    reading = plan_cost(plan, sizes, "qrom").steps["table read"]
    assert reading.toffolis == reading.reads * (words - 2)


def test_no_step_is_free():
    sizes = Sizes(Dimensions("additive", 40, 1, 10**6), total_time=2000, total_weight=200, arcs=70)
    steps = plan_cost(make_plan(sizes.dimensions), sizes, "qroam").steps
    named = {
        "superposition",
        "place subset",
        "subset sum",
        "join term",
        "precedence",
        "address",
        "table read",
        "side table read",
    }
    assert set(steps) == named | {"combine", "compare", "keep best", "reflection"}
    assert all(gate_counts.toffolis > 0 for gate_counts in steps.values())


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 9, 1000])
def test_every_count_is_a_whole_number_at_every_size(n):
    for sizes in (
        typical("additive", n),
        typical("composed", n),
        *(typical("decision", n, m) for m in (1, 2, 5)),
    ):
        plan = make_plan(sizes.dimensions, 3)
        for memory in MEMORIES:
            cost = plan_cost(plan, sizes, memory)
            assert all(
                type(count) is int and count >= 0 for count in (cost.qubits, cost.qram_bits, *cost.total)
            )
            assert (cost.total.toffolis > 0) == (n > 1)


def test_an_unknown_memory_is_bad_input():
    sizes = typical("additive", 8)
    with pytest.raises(InputError, match="did you mean 'qroam'"):
        plan_cost(make_plan(sizes.dimensions), sizes, "qroamm")


@pytest.mark.slow
def test_counting_loads_no_qiskit_and_qdk_loads_with_telemetry_off():
    script = """
import os, sys
import solvers.circuits.costing
assert "qiskit" not in sys.modules and "qdk" not in sys.modules
os.environ.pop("QDK_PYTHON_TELEMETRY", None)
from solvers.circuits.simulation.qdk_loader import load_qdk
assert not load_qdk("qdk.telemetry").TELEMETRY_ENABLED
"""
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
