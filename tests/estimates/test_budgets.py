"""Both sides within the same memory and time."""

import itertools
import json
import math

import pytest

import qddpas
from estimates.baselines import counting
from estimates.inputs.computers import Computers
from estimates.inputs.hardware import PRESETS
from estimates.inputs.workload import Typical, workload_of
from estimates.search.planning import checked_pricing
from estimates.verdict import HARDWARE_RANGE
from problems.support.units import SECONDS_A_YEAR
from solvers.host.memory import parse_bytes
from solvers.host.seconds import parse_seconds
from solvers.hybrid.plan import variant_of

# An independent model's largest n in a year and in a century, classical first, and the century's speed-up.
EXPECTED = {"1TB": (47, 40, 50, 42, 1e5), "1PB": (51, 46, 55, 50, 6e3), "1EB": (53, 46, 59, 58, 6e2)}


@pytest.mark.slow
@pytest.mark.parametrize("ram", EXPECTED)
def test_the_verdict_agrees_with_an_independent_model(ram):
    year, century = (qddpas.verdict("wt", ram, time) for time in ("1y", "100y"))
    *sizes, speedup = EXPECTED[ram]
    assert [year.classical_n, year.hybrid_n, century.classical_n, century.hybrid_n] == pytest.approx(
        sizes, abs=2
    )
    assert century.log10_speedup_needed == pytest.approx(math.log10(speedup), abs=math.log10(5))
    assert century.crossover_n == qddpas.crossover("wt", variant="lean", lead=10).time_n


@pytest.mark.slow
@pytest.mark.parametrize("problem", ["wt", "wu-release", "wc-release", "tsp"])
def test_each_largest_n_just_fits_by_the_estimates(problem):
    found, deadline = qddpas.verdict(problem, "1TB", "10y"), math.log10(10 * SECONDS_A_YEAR)

    def hybrid_fits(n):
        try:
            return qddpas.estimate(problem, n, variant="lean", ram="1TB").log10_runtime_seconds <= deadline
        except qddpas.InputError:
            return False

    pricing, typical = (
        checked_pricing(Computers.checked(ram="1TB"), variant="lean"),
        Typical.checked(problem),
    )
    baselines = [
        pricing.baseline(typical.workload(found.classical_n + more, pricing.options)) for more in range(5)
    ]
    assert [hybrid_fits(found.hybrid_n + more) for more in range(5)] == [True] + [False] * 4
    assert [one.log10_seconds <= deadline for one in baselines] == [True] + [False] * 4
    assert found.classical["peak_bits"] <= 8 * 10**12 >= found.hybrid["qram_bits"]
    assert ("modelled by its formula" in " ".join(found.text.split())) == (problem in ("wc-release", "tsp"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "memory", "within"), [("wt", "ideal", "100y"), ("wc-prec", "qrom", "1y")]
)
def test_the_speed_up_needed_just_gives_the_lead(problem, memory, within):
    """On memory made of gates, the plan with the fewest queries need not be the fastest."""
    found = qddpas.verdict(problem, "1PB", within, memory=memory)
    pricing, typical = (
        checked_pricing(Computers.checked(memory, ram="1PB"), variant="lean"),
        Typical.checked(problem),
    )

    def leads(n, log10_factor):
        workload = typical.workload(n, pricing.options)
        allowed = min(10 ** pricing.baseline(workload).log10_seconds / 10, found.seconds)
        return any(
            10 ** pricing.computers.log10_table_seconds(plan)
            + 10 ** (pricing.physical(plan, workload.sizes).log10_seconds - log10_factor)
            <= allowed
            for plan in variant_of(pricing.options).plans(workload.sizes.dimensions, pricing.options)
            if pricing.fits(plan, workload.sizes)
        )

    assert leads(found.speedup_n, found.log10_speedup_needed + 1e-6)
    assert not any(leads(n, found.log10_speedup_needed - 1e-6) for n in range(8, 66))


def test_the_toffoli_needed_is_for_a_run_that_fits_the_memory():
    found = qddpas.crossover("wt", variant="lean", lead=10, ram="1GB")
    assert all(needed["n"] <= found.largest_fitting_n for needed in found.toffoli_needed.values())


@pytest.mark.slow
@pytest.mark.parametrize("problem", ["wt", "flowshop"])
def test_more_memory_or_time_never_lowers_either_side(problem):
    rams, times = ("1KB", "10MB", "30GB", "1TB", "2TB", "1EB"), (1e-3, "1h", "30d", "1y", "1e6y")
    found = {budget: qddpas.verdict(problem, *budget) for budget in itertools.product(rams, times)}
    for side in ("classical_n", "hybrid_n"):
        grid = [[getattr(found[ram, time], side) or 0 for time in times] for ram in rams]
        assert all(list(line) == sorted(line) for line in (*grid, *zip(*grid, strict=True)))
        assert grid[0][0] < grid[-1][-1]


@pytest.mark.slow
def test_budgets_in_which_nothing_fits_and_in_which_the_hybrid_wins_get_plain_answers():
    nothing = qddpas.verdict("wt", 1, "1y")
    assert (nothing.classical_n, nothing.hybrid_n, nothing.log10_speedup_needed) == (None, None, None)
    assert nothing.text.startswith("Nothing fits: with 1 B and a year")
    vast = qddpas.verdict("wt", "1e15EB", "1e15y")
    assert vast.answer.startswith("Yes") and vast.log10_speedup_needed < 0 < vast.hybrid_n - vast.classical_n
    assert not vast.hybrid["is_classical_in_disguise"]


@pytest.mark.slow
def test_the_command_fits_one_screen_and_serves_a_users_own_problem(run, tmp_path):
    (tmp_path / "mine.py").write_text(
        'import qddpas\nqddpas.define_problem("squared", like="wt")'
        '(lambda job, end: max(0, end - job["d"]) ** 2)'
    )
    done = run("verdict --problem squared --plugin mine.py")
    lines = done.out.splitlines()
    assert (done.status, len(lines) <= 25, max(map(len, lines)) <= 100) == (0, True, True)
    assert lines[0].startswith("No: with 1 PB and a year, a classical computer solves squared for")
    assert [line.split()[1:3] for line in lines if line.startswith("with ")] == [
        ["1", "TB"],
        ["1", "PB"],
        ["1", "EB"],
    ]
    assert "classical method in disguise" in " ".join(done.out.split())
    given = json.loads(run("verdict --problem wt --ram 2TB --within 30d --json").out)
    assert [(one["ram"], one["seconds"]) for one in given["budgets"]] == [(2 * 10**12, 30 * 86_400)]
    assert "within must be a time" in run("verdict --problem wt --within soon").err
    assert "ram must be a size" in run("verdict --problem wt --ram lots").err


def test_the_range_over_hardware_holds_every_preset():
    times = {
        name: qddpas.estimate("wt", 100, variant="lean", hardware=name, middle=5).log10_quantum_seconds
        for name in PRESETS
    }
    assert (min(times, key=times.get), max(times, key=times.get)) == HARDWARE_RANGE


def test_sizes_reach_exabytes_and_times_reach_years():
    assert [parse_bytes(size) for size in ("1PB", "2EB", "1EiB")] == [10**15, 2 * 10**18, 2**60]
    assert [parse_seconds(time) for time in ("2d", "1y", "0.5 years")] == [172_800, 31_557_600, 15_778_800]


def test_memory_is_the_peak_of_live_layers_on_both_sides():
    found = qddpas.estimate("wt", 40, variant="lean", middle=3)
    word, times = found.classical_bits // 2**40, found.assumptions["dimensions"]["times"]
    assert found.dpas_peak_bits == word * (math.comb(40, 20) + math.comb(40, 21))
    # The middle table is built last, since it is the smallest.
    ends = 2 * math.comb(40, 17) + math.comb(40, 16)
    assert found.table_peak_bits == word * ends > word * times * (math.comb(40, 3) + math.comb(40, 2))
    there = qddpas.estimate("wt", 102, variant="tuned")
    assert there.qram_bits / there.dpas_peak_bits == pytest.approx(0.21, abs=0.01)


def test_the_baselines_counts_are_those_of_a_real_run():
    instance = qddpas.generate("flowshop", 16, seed=1)
    pricing = checked_pricing(Computers.checked(ram=30_000), variant="lean")
    baseline = pricing.baseline(workload_of(instance, pricing.options))
    run = qddpas.solve(instance, "buckets", pinned=baseline.pinned)
    assert (baseline.solver, baseline.operations) == ("buckets", run.counts["operations"])
    assert (
        baseline.peak_bits
        == run.counts["states"] * qddpas.estimate(instance, variant="lean").classical_bits // 2**16
    )


def test_inclusion_exclusion_is_the_baseline_where_nothing_else_fits_and_its_formula_bounds_a_run():
    pricing = checked_pricing(Computers.checked(ram="1GB"), variant="lean")
    assert (
        pricing.baseline(Typical.checked("wu-release").workload(90, pricing.options)).solver
        == "inclusion-exclusion"
    )
    assert pricing.baseline(Typical.checked("wc-prec").workload(90, pricing.options)).solver == "brute-force"
    for problem in ("wu-release", "flowshop"):
        instance = qddpas.generate(problem, 9, seed=1, p_max=5)
        (modelled,) = counting(workload_of(instance, pricing.options), pricing.computers)
        assert 0 < qddpas.solve(instance, "inclusion-exclusion").counts["operations"] < modelled.operations


@pytest.mark.parametrize("variant", ["paper", "tuned", "lean"])
def test_an_estimate_takes_the_fastest_plan_that_fits_or_says_that_none_does(variant):
    sizes = Typical.checked("wt").sizes(60)
    free = checked_pricing(Computers.checked(), variant=variant)
    plans = [
        (free.peak_bits(plan, sizes), free.log10_seconds(plan, sizes))
        for plan in variant_of(free.options).plans(sizes.dimensions, free.options)
    ]
    for ram in (-(-bits // 8) for bits, _ in plans):
        found = qddpas.estimate("wt", 60, variant=variant, ram=ram)
        assert max(found.qram_bits, found.table_peak_bits, found.classical["peak_bits"]) <= 8 * ram
        assert found.log10_runtime_seconds == min(seconds for bits, seconds in plans if bits <= 8 * ram)
    with pytest.raises(
        qddpas.InputError, match=f"no {variant} plan fits in .* at n = 60; the smallest needs"
    ):
        qddpas.estimate("wt", 60, variant=variant, ram=min(plans)[0] // 8 - 1)


@pytest.mark.slow
def test_the_commands_take_ram(run):
    assert run("estimate --problem wt -n 60 --ram 1MB").status == 3
    assert "than buckets with" in run("estimate --problem wt -n 50 --ram 500TB --variant lean").out
    bounded = json.loads(run("crossover --problem wt --variant lean --lead 10 --ram 1PB --json").out)
    year = qddpas.verdict("wt", "1PB", "1y")
    assert (bounded["time_n"], bounded["largest_n"]["year"]) == (
        None,
        {"hybrid": year.hybrid_n, "dpas": year.classical_n},
    )
    vast = qddpas.crossover("wt", variant="lean", lead=10, ram=1e36)
    assert vast.time_n == year.crossover_n < vast.largest_fitting_n < 1000


@pytest.mark.slow
@pytest.mark.parametrize(("memory", "largest"), [("qrom", 27), ("bucket-brigade", 24)])
def test_a_smaller_table_can_reach_further_on_memory_made_of_gates(memory, largest):
    assert qddpas.verdict("wc-prec", "1PB", "100y", memory=memory).hybrid_n == largest
    fitting, beyond = (
        qddpas.estimate("wc-prec", n, variant="lean", ram="1PB", memory=memory).log10_runtime_seconds
        for n in (largest, largest + 1)
    )
    assert fitting <= math.log10(100 * SECONDS_A_YEAR) < beyond
