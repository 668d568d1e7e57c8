"""The physical model against published estimates, and each key of a hardware file."""

import math
from dataclasses import replace

import pytest

from estimates.estimate import estimate
from estimates.inputs.hardware import PRESETS
from estimates.quantum.architectures.ccz import CczStates
from estimates.quantum.logical import LogicalCounts
from estimates.quantum.physical import physical_counts

HOUR, DAY = 3600, 86_400
DEFAULT, CCZ = PRESETS["superconducting-1e-3"], PRESETS["superconducting-ccz"]
DYNAMICS = LogicalCounts(100, 0, 30_100, 501, 140_000)


def beverland(counts, budget):
    return physical_counts(counts, replace(PRESETS["superconducting-1e-4"], error_budget=budget))


@pytest.mark.parametrize(
    ("counts", "budget", "distance", "qubits", "seconds"),
    [
        (LogicalCounts(12_581, 3_730_000_000, 12, 12, 1_080_000_000), 1 / 3, 13, 8.72e6, 17.7 * HOUR),
        (
            LogicalCounts(1_318, 135 * 10**9, 206 * 10**6, 205 * 10**6, 137 * 10**7),
            0.01,
            17,
            1.86e6,
            32.4 * DAY,
        ),
    ],
    ids=["factoring", "chemistry"],
)
def test_it_reproduces_beverland_et_al(counts, budget, distance, qubits, seconds):
    built = beverland(counts, budget)
    assert built.code_distance == distance
    assert (built.qubits, 10**built.log10_seconds) == pytest.approx((qubits, seconds), rel=0.1)


def test_it_reproduces_their_dynamics_whose_t_gates_are_all_rotations():
    built = beverland(DYNAMICS, 0.001)
    assert (DYNAMICS.t_count(0.001), built.code_distance) == (602_000, 9)
    assert 10**built.log10_seconds == pytest.approx(0.65, rel=0.1)


def test_it_reproduces_femoco_on_four_ccz_factories():
    built = physical_counts(LogicalCounts(696, 6_665_400_000), replace(CCZ, factories=4))
    assert (built.factories, built.distillation_levels) == (4, 2)
    assert (built.qubits, 10**built.log10_seconds) == pytest.approx((2_933_032, 89.1 * HOUR), rel=0.25)


def test_an_estimates_t_count_holds_its_rotations_and_prices_quarter_turns_as_one():
    found = estimate("wt", 40, variant="tuned")
    each = math.ceil(0.53 * math.log2(3 * found.rotations / 0.01) + 5.3)
    assert found.t_count == 4 * found.toffoli + each * found.rotations + found.qdk["tCount"]
    assert 0 < found.qdk["tCount"] < found.rotations < each * found.rotations > found.t_count / 10


def test_ccz_factories_gain_levels_as_the_error_falls():
    factories = [CczStates().factory(CCZ, -digits) for digits in (12, 20, 60, 300)]
    assert [factory.levels for factory in factories] == [2, 3, 4, 5]
    # Gidney and Fowler's formulas, at distances 19 and 29.
    assert (factories[0].qubits, factories[0].rounds) == (64 * (6 * 19**2 + 29**2), math.ceil(5.5 * 39))


def test_a_reaction_limited_machine_takes_one_reaction_a_toffoli():
    built = physical_counts(LogicalCounts(1_399, 707_000_000), PRESETS["reaction-limited"])
    assert 10**built.log10_seconds == pytest.approx(707e6 * 10e-6)
    assert built.factories > physical_counts(LogicalCounts(1_399, 707_000_000), CCZ).factories


def test_a_stated_cycle_replaces_the_one_from_gates():
    usual, slow = (
        estimate("wt", 30, hardware=one, levels=2) for one in (DEFAULT, replace(DEFAULT, cycle_seconds=4e-6))
    )
    assert slow.log10_quantum_seconds - usual.log10_quantum_seconds == pytest.approx(1)


def test_slow_reads_set_the_time_and_raise_the_distance():
    usual, slow = (
        estimate("wt", 30, hardware=one, levels=2)
        for one in (DEFAULT, replace(DEFAULT, qram_read_seconds=100.0))
    )
    assert 10**slow.log10_qram_read_seconds == pytest.approx(100)
    assert 10**slow.log10_quantum_seconds == pytest.approx(100 * slow.qram_reads, rel=1e-3)
    assert slow.code_distance > usual.code_distance


@pytest.mark.parametrize("factory", ["t", "ccz"])
@pytest.mark.parametrize("seconds", [1e-250, 1e250])
def test_no_hardware_overflows(factory, seconds):
    times = {"cycle_seconds": 1 / seconds, "reaction_seconds": seconds, "qram_read_seconds": seconds}
    for error_rate in (1e-250, 0.00999):
        found = estimate(
            "wc-prec", 1000, hardware=replace(DEFAULT, factory=factory, error_rate=error_rate, **times)
        )
        assert math.isfinite(found.log10_runtime_seconds) and found.physical_qubits > found.logical_qubits
