"""Each modelled count and memory, held to a real run at a small n, on every recurrence."""

import math
import tracemalloc

import pytest

import qddpas
from estimates.baselines import brute_force, counting, fastest_within_ram
from estimates.footprint import word_bits
from estimates.inputs.computers import Computers
from estimates.inputs.workload import workload_of
from problems.recurrences import recurrence_of
from problems.registry import PROBLEMS
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import cheapest_plan
from solvers.hybrid.tables import table_for
from solvers.run import Run

# A recurrence, with a problem and a variant that run it.
CASES = {
    "additive": ("wt", "lean"),
    "composed": ("wu-release", "paper"),
    "decision": ("flowshop", "paper"),
    "tour": ("tsp", "lean"),
    "shop_clock": ("flowshop", "lean"),
    "late_clock": ("wu-release", "lean"),
    "deadline_clock": ("lmax-release", "lean"),
    "idle": ("et", "lean"),
}
each_recurrence = pytest.mark.parametrize(("problem", "variant"), CASES.values(), ids=CASES)


def small(problem, n, **numbers):
    return qddpas.generate(problem, n, seed=1, p_max=6, w_max=3, **numbers)


def lean_workload(instance):
    return workload_of(instance, PlanOptions.checked(variant="lean"))


def run_of(instance, solver, **options):
    result = qddpas.solve(instance, solver, threads=1, **options)
    assert result.status == "optimal"
    return result.counts


def peak_bytes(work):
    """Of Python's and numpy's own allocations, once everything is compiled."""
    work()
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_every_recurrence_has_a_case():
    named = {name for one in PROBLEMS.values() for name in (one.recurrence, one.lean_recurrence) if name}
    used = [recurrence_of(small(problem, 4), variant == "lean") for problem, variant in CASES.values()]
    assert [one.dimensions.recurrence for one in used] == list(CASES)
    assert set(CASES) == named


@each_recurrence
def test_dpas(problem, variant):
    instance = small(problem, 12)
    found, run = qddpas.estimate(instance, variant=variant), run_of(instance, "dpas", variant=variant)
    assert found.classical_operations == pytest.approx(run["operations"], rel=1e-9)
    bits, rest = divmod(found.classical_bits, run["states"])
    assert (rest, 2 <= bits <= 32) == (0, True)
    n = instance.n - (problem == "tsp")
    widest = sum(sorted(math.comb(n, size) for size in range(n + 1))[-2:])
    assert (
        found.dpas_peak_bits
        == found.classical["peak_bits"]
        == math.ceil(run["states"] * widest / 2**n) * bits
    )


@each_recurrence
def test_dpas_really_holds_as_many_words_as_are_modelled(problem, variant):
    row = run_of(small(problem, 8), "dpas", variant=variant)["states"] / 2**8
    instance = small(problem, 14 if row > 8 else 19 - 2 * (problem == "tsp"))
    sizes = workload_of(instance, PlanOptions.checked(variant=variant)).sizes
    words = qddpas.estimate(instance, variant=variant).classical_bits / word_bits(sizes)
    # The tuned kernel of tours fills a part of each block again, and does not keep it.
    least = 0.5 if problem == "tsp" else 1
    workspace = 2**20
    peak = peak_bytes(lambda: run_of(instance, "dpas", variant=variant))
    assert least * 4 * words <= peak < 1.1 * 4 * words + workspace


@pytest.mark.parametrize("problem", ["wt", "wc-prec", "wc-deadline"])
def test_a_word_holds_the_worst_cost_and_one_bit_more(problem):
    instance = small(problem, 12)
    worst = sum(job["w"] for job in instance.jobs) * sum(job["p"] for job in instance.jobs)
    least = qddpas.solve(instance, "dpas").objective
    assert least.bit_length() < word_bits(lean_workload(instance).lean) <= worst.bit_length() + 1


def buckets_with_two_pinned(instance):
    """The verdict's baseline in just too little memory for fewer pinned."""
    workload, ram, found = lean_workload(instance), None, None
    for _ in range(3):
        found = fastest_within_ram(workload, Computers.checked(ram=ram, operation_seconds=1e-9))
        if found.pinned == 2:
            break
        ram = (found.peak_bits - 1) // 8
    assert found.name == "buckets with 2 pinned"
    return found, word_bits(workload.lean)


@pytest.mark.parametrize("problem", ["wt", "flowshop", "wu-release", "lmax-release"])
def test_buckets(problem):
    instance = small(problem, 14)
    (found, bits), run = buckets_with_two_pinned(instance), run_of(instance, "buckets", pinned=2)
    assert (found.is_built, found.operations, found.peak_bits) == (
        True,
        run["operations"],
        run["states"] * bits,
    )


@pytest.mark.parametrize(
    ("problem", "numbers"), [("et", {}), ("wc-release", {}), ("tsp", {}), ("flowshop", {"machines": 4})]
)
def test_buckets_that_is_only_modelled_has_the_rows_of_a_run_of_dpas(problem, numbers):
    n = 13
    instance = small(problem, n + (problem == "tsp"), **numbers)
    found, bits = buckets_with_two_pinned(instance)
    rows, words = run_of(instance, "dpas", variant="lean"), run_of(small("wt", n), "dpas")
    one_word = run_of(small("wt", n), "buckets", pinned=2)
    assert not found.is_built
    for count, modelled in (("operations", found.operations), ("states", found.peak_bits / bits)):
        assert modelled == pytest.approx(one_word[count] * rows[count] / words[count], abs=1)


@pytest.mark.parametrize("problem", ["et", "tsp"])
def test_buckets_that_is_only_modelled_runs_at_the_rate_of_its_own_dpas(problem):
    dpas = qddpas.estimate(problem, 30, variant="lean").classical
    found = qddpas.estimate(problem, 30, variant="lean", ram=dpas["peak_bits"] // 9).classical
    assert (found["solver"], found["is_built"]) == ("buckets", False)
    assert 10 ** (found["log10_seconds"] - dpas["log10_seconds"]) == pytest.approx(
        found["operations"] / dpas["operations"]
    )


@pytest.mark.parametrize("problem", ["wu-release", "wc-release", "flowshop"])
def test_inclusion_exclusion_has_a_row_of_dpas_for_each_time_and_a_run_needs_no_more(problem):
    instance, n = small(problem, 7), 7
    (found,) = counting(lean_workload(instance), Computers.checked())
    times = instance.model.horizon + 1
    counters = times * run_of(instance, "dpas")["states"] // 2**n
    assert found.peak_bits == 2 * counters * math.factorial(n).bit_length()
    assert found.operations == counters * n * run_of(small("wt", n), "dpas")["operations"]
    run = run_of(instance, "inclusion-exclusion")
    assert run["operations"] < found.operations and run["states"] < n * counters


@pytest.mark.parametrize("problem", ["wt", "wu-release", "flowshop", "lmax-release", "et", "tsp"])
def test_brute_force(problem):
    instance = small(problem, 7)
    found = brute_force(lean_workload(instance), Computers.checked())
    assert found.operations == run_of(instance, "brute-force")["operations"]


@pytest.mark.slow
@each_recurrence
def test_the_hybrids_tables(problem, variant):
    instance = small(problem, 12)
    found = qddpas.estimate(instance, variant=variant, levels=2)
    options = PlanOptions.checked(variant=variant, levels=2, middle=found.plan.get("middle"))
    recurrence = recurrence_of(instance, variant == "lean")
    plan = cheapest_plan(recurrence.dimensions, options)
    with Run(threads=1) as run:
        table = table_for(recurrence, plan, run)
        table.prepare("built")
        for _ in range(plan.steps):
            table.aim(recurrence.dimensions.costs - 1)
    assert table.operations == found.table_operations
    # A run may keep the small layers too, and the model keeps only those that searches read.
    words = found.table_peak_bits / word_bits(workload_of(instance, options).sizes)
    assert 0.4 < words / found.table_entries <= 2


@pytest.mark.parametrize("problem", ["wt", "wu-release", "wc-release", "flowshop"])
def test_typical_numbers_give_the_work_of_random_instances(problem):
    drawn = [qddpas.generate(problem, 60, seed=seed) for seed in range(12)]
    logs = [math.log(lean_workload(one).lean.dimensions.dpas_operations) for one in drawn]
    typical = qddpas.estimate(problem, 60, variant="lean", middle=5).classical_operations
    assert typical / math.exp(sum(logs) / len(logs)) == pytest.approx(1, abs=0.25)
