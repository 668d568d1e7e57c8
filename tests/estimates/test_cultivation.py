"""The two newer presets: against Gidney's estimate for RSA-2048, and against qdk's models of its parts."""

import math
from dataclasses import replace

import pytest

from estimates.estimate import estimate
from estimates.inputs.hardware import PRESETS, hardware_from
from estimates.inputs.workload import Typical
from estimates.quantum.architectures.cultivation import Cultivation, stored_qubits
from estimates.quantum.logical import LogicalCounts
from estimates.quantum.physical import physical_counts
from problems.support.errors import InputError
from solvers.circuits.costing import plan_cost
from solvers.circuits.simulation.qdk_loader import load_qdk
from solvers.hybrid.plan import make_plan

CULTIVATION = PRESETS["cultivation"]
RSA = LogicalCounts(1280 + 131, round(6.5e9 / 9.2), idle_qubits=1280)


def test_with_gidneys_counts_and_risk_it_gives_his_machine():
    """He lets the patches spoil 6.7% of the shots, and they get a third of our budget."""
    built = physical_counts(RSA, replace(CULTIVATION, error_budget=0.2))
    assert (built.code_distance, built.factories, built.distillation_levels) == (25, 6, 1)
    assert (built.qubits, 10**built.log10_seconds) == pytest.approx((897_864, 12.07 * 3600), rel=0.05)


@pytest.fixture(scope="module")
def qdk():
    """Its models, its names of instructions, and its surface code at our preset's figures."""
    models = load_qdk("qdk.qre.models")

    def code(distance):
        context = models.GateBased(error_rate=1e-3, gate_time=250, measurement_time=250).context()
        patches = models.SurfaceCode(distance=distance, crossing_prefactor=0.01, code_cycle_override=1000)
        return next(patches.provided_isa(context.isa, context)), context

    return models, load_qdk("qdk.qre.instruction_ids"), code


@pytest.mark.parametrize("digits", [10, 12, 14, 16])
def test_a_factory_is_somewhat_dearer_than_qdks_fastest_for_the_same_error(digits, qdk):
    """qdk charges a patch its error once a cycle, and we once a round, so our distance is larger."""
    (models, names, code), ours, theirs = qdk, Cultivation().factory(CULTIVATION, -digits), []
    for distance in range(15, 41, 2):
        patches, context = code(distance)
        for states in models.GSJ24Factory(distance=(5, 15)).provided_isa(context.isa, context):
            ccz = next(models.GSJ24CCXFactory().provided_isa(patches + states, context))[names.CCX]
            if ccz.expect_error_rate() <= 10**-digits:
                theirs.append((ccz.expect_time() / 1000, ccz.expect_space()))
    rounds, qubits = min(theirs)
    assert 1 <= ours.rounds / rounds <= 1.25 and 1 <= ours.qubits / qubits <= 1.6


@pytest.mark.parametrize("distance", [25, 29, 41, 61])
def test_storage_takes_no_fewer_qubits_than_qdks_and_at_most_half_more(distance, qdk):
    """qdk gives an error for one use of the whole store, which is here charged to every round."""
    models, names, code = qdk
    stores = (
        next(models.TwoDimensionalYokedSurfaceCode().provided_isa(*code(inner)))[names.MEMORY]
        for inner in range(3, distance, 2)
    )
    allowed = 1280 * 0.01 * 0.1 ** ((distance + 1) // 2)
    theirs = next(store for store in stores if store.expect_error_rate(1280) <= allowed)
    assert 1 <= 1280 * stored_qubits(CULTIVATION, distance) / theirs.expect_space(1280) <= 1.5


def test_distillation_is_added_where_one_stage_stops():
    """28·(1e-9)² is about 3e-17, and 15-to-1 beneath it gives 28·(35·(1e-9)³)², about 3e-50."""
    assert [Cultivation().factory(CULTIVATION, -digits).levels for digits in (16, 17, 48, 50)] == [1, 2, 2, 3]


def test_the_idle_qubits_are_the_indices_of_all_but_two_draws_of_each_inner_search():
    sizes = Typical.checked("wt").sizes(40)
    plan = make_plan(sizes.dimensions, variant="tuned", middle=5)
    cost = plan_cost(plan, sizes, "ideal")
    waiting = [(half.rounds.count - 1) * math.ceil(math.log2(half.domain)) for half in plan.top.inner]
    assert 0 < cost.idle_qubits == sum(waiting) < cost.qubits
    counts = LogicalCounts.of(cost)
    stored, plain = (physical_counts(one, CULTIVATION) for one in (counts, replace(counts, idle_qubits=0)))
    assert stored.qubits < plain.qubits


def test_a_file_may_choose_cultivation_and_its_keys_still_count(tmp_path):
    def built(text):
        (tmp_path / "mine.toml").write_text(f'base = "superconducting-ccz"\nfactory = "cultivation"\n{text}')
        return physical_counts(RSA, hardware_from(tmp_path / "mine.toml"))

    starved = built("factories = 1")
    assert starved.factories == 1 and starved.log10_seconds > built("").log10_seconds + 0.2
    assert 10 ** built("reaction_seconds = 1e-3").log10_seconds == pytest.approx(2.5e-3 * RSA.toffolis)
    with pytest.raises(InputError, match=r"modelled up to an error_rate of 0\.001"):
        built("error_rate = 2e-3")


def test_fast_memory_takes_a_microsecond_for_each_read_and_each_gate():
    found = estimate("wt", 40, hardware="fast-memory", variant="tuned")
    steps = found.qram_reads + found.toffoli + found.qdk["measurementCount"]
    assert 10**found.log10_qram_read_seconds == pytest.approx(1e-6)
    assert (
        steps
        <= 10**found.log10_quantum_seconds / 1e-6
        <= steps + found.t_count - 4 * found.toffoli + found.rotations
    )
