"""Logical and physical estimates, and hardware files."""

import itertools
import json
import math

import pytest

from estimates.estimate import estimate
from estimates.inputs.computers import Computers
from estimates.inputs.hardware import PRESETS, Hardware, hardware_from
from estimates.inputs.workload import Typical
from estimates.quantum.architectures.base import code_distance
from estimates.quantum.logical import LogicalCounts
from estimates.quantum.physical import physical_counts
from estimates.search.planning import Pricing, checked_pricing
from problems.support.errors import InputError
from solvers.circuits.costing import MEMORIES
from solvers.circuits.simulation.qdk_loader import load_qdk
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import variant_of
from solvers.hybrid.variants.paper import plan_with_table, table_sizes
from tests.support import ALL_PROBLEMS


@pytest.fixture(scope="module")
def qdk_fastest(tmp_path_factory):
    qre, models = load_qdk("qdk.qre"), load_qdk("qdk.qre.models")
    cache = tmp_path_factory.mktemp("qdk")

    def fastest(counts, hardware):
        # Past these, qdk's running time wraps in silence, or it hangs.
        assert counts["cczCount"] < 1e11
        assert counts["numQubits"] < 1e5
        application = load_qdk("qdk.qre.application").QSharpApplication(
            load_qdk("qdk.estimator").LogicalCounts(counts)
        )
        times = {
            "gate_time": round(hardware.gate_seconds * 1e9),
            "measurement_time": round(hardware.measurement_seconds * 1e9),
        }
        built = models.GateBased(error_rate=hardware.error_rate, **times)
        query = models.SurfaceCode.q() * models.RoundBasedFactory.q(cache_dir=cache)
        return min(
            qre.estimate(application, built, query, max_error=hardware.error_budget),
            key=lambda entry: entry.runtime,
        )

    return fastest


@pytest.mark.parametrize("hardware", [name for name, one in PRESETS.items() if one.factory == "t"])
def test_physical_estimates_are_within_a_factor_of_two_of_qdks(hardware, qdk_fastest):
    for problem, n, memory in (
        ("wc-prec", 4, "qrom"),
        ("wt", 4, "ideal"),
        ("wt", 4, "qroam"),
        ("wc-prec", 6, "ideal"),
    ):
        ours = estimate(problem, n, memory, hardware, levels=2)
        theirs = qdk_fastest(ours.qdk, PRESETS[hardware])
        assert 0.5 <= ours.physical_qubits / theirs.qubits <= 2
        assert 0.5 <= 10**ours.log10_quantum_seconds / (theirs.runtime * 1e-9) <= 2


def test_the_code_distance_is_the_least_that_is_enough():
    hardware = PRESETS["superconducting-1e-3"]
    assert [code_distance(hardware, math.log10(error)) for error in (0.5, 3e-10, 2.9e-10, 1e-100)] == [
        3,
        15,
        17,
        197,
    ]


def test_a_googol_of_toffolis_gets_a_machine():
    built = physical_counts(LogicalCounts(qubits=50, toffolis=10**100), PRESETS["superconducting-1e-3"])
    assert built.qubits - built.factory_qubits == (2 * 50 + 20 + 1) * 2 * built.code_distance**2
    assert built.log10_seconds == pytest.approx(100 + math.log10(3 * built.code_distance * 400e-9))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("variant", "memory"),
    [*itertools.product(("paper", "tuned"), MEMORIES), ("lean", "ideal"), ("floor", "ideal")],
)
@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_counts_are_whole_finite_and_add_up(problem, variant, memory):
    for n, hardware in zip((*range(1, 14), 73, 333, 1000), itertools.cycle(PRESETS), strict=False):
        found = estimate(problem, n, memory, hardware, variant=variant, qpus=1 + n % 3)
        json.dumps(found.to_dict(), allow_nan=False)
        counts = [
            value
            for key, value in found.to_dict().items()
            if type(value) in (int, float) and "log10" not in key
        ]
        assert all(type(count) is int and count >= 0 for count in counts)
        assert sum(step["toffoli"] for step in found.breakdown.values()) == found.toffoli
        assert found.t_count >= 4 * found.toffoli
        assert (found.qram_bits > 0) == (memory == "ideal" and n > 1)
        assert found.log10_runtime_seconds >= found.log10_table_seconds


@pytest.mark.slow
@pytest.mark.parametrize("memory", MEMORIES)
@pytest.mark.parametrize("problem", ["wt", "wc-prec", "wc-release", "flowshop"])
def test_the_plan_search_finds_the_best_of_all_table_sizes(problem, memory):
    pricing = Pricing(PlanOptions(), Computers.checked(memory))
    for n in (9, 30, 75, 160):
        sizes = Typical.checked(problem).sizes(n)
        plans = [
            plan_with_table(sizes.dimensions, k, pricing.options)
            for k in table_sizes(sizes.dimensions, "auto")
        ]
        for price in (pricing.log10_seconds, pricing.log10_operations):
            assert price(pricing.best_plan(sizes, price), sizes) == min(price(plan, sizes) for plan in plans)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("variant", "memory"), [*(("tuned", memory) for memory in MEMORIES), ("floor", "ideal")]
)
@pytest.mark.parametrize("problem", ["wt", "wc-prec", "wc-release", "flowshop"])
def test_the_plan_search_finds_the_best_of_all_middles(problem, variant, memory):
    pricing = checked_pricing(Computers.checked(memory), variant=variant)
    for n in (9, 30, 75, 160):
        sizes = Typical.checked(problem).workload(n, pricing.options).sizes
        plans = list(variant_of(pricing.options).plans(sizes.dimensions, pricing.options))
        for price in (pricing.log10_seconds, pricing.log10_operations):
            assert price(pricing.best_plan(sizes, price), sizes) == min(price(plan, sizes) for plan in plans)


def test_a_hardware_file_may_start_from_a_preset(tmp_path):
    (tmp_path / "mine.toml").write_text('Base = "trapped-ion-1e-3"\ngate-seconds = 1e-6\n', encoding="utf-16")
    assert hardware_from(tmp_path / "mine.toml") == Hardware("mine", 1e-6, 100e-6, 1e-3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("error_rate = 0.02", "not below the threshold 0.01"),
        ("error_rate = 0.01", "not below the threshold"),
        ("eror_rate = 1e-4", "did you mean 'error_rate'"),
        ("error_rate = nan", "must be a number above 0"),
        ('error_rate = "low"', "must be a number"),
        ("", "'error_rate' is missing"),
        ('error_rate = 1e-3\nfactory = "cz"', "did you mean 'ccz'"),
        ("error_rate = 1e-3\nreaction_seconds = 0", "reaction_seconds must be a number above 0"),
        ("error_rate = 1e-3\nfactories = 2.5", "whole number"),
        ("error_rate = ", "not valid TOML.*line 3"),
    ],
)
def test_impossible_hardware_gets_a_clear_error(text, message, tmp_path):
    (tmp_path / "mine.toml").write_text(f"gate_seconds = 1e-6\nmeasurement_seconds = 1e-6\n{text}\n")
    with pytest.raises(InputError, match=rf"mine\.toml: .*{message}"):
        estimate("wt", 10, hardware=tmp_path / "mine.toml")
