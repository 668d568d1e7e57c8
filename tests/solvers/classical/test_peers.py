import pytest

from generators.registry import generate
from harness.solving import solve
from solvers.classical.incumbent import Incumbent
from solvers.registry import SOLVERS
from tests.solvers.classical.mixed_models import assert_solves, mixed_model
from tests.support import enumerated_optimum, rough_instance


def predecessors(peer):
    return pytest.mark.skipif(not SOLVERS[peer].installed, reason=f"the {peer} extra is not installed")


PEERS = [pytest.param(peer, marks=predecessors(peer)) for peer in ("cp-sat", "didp")]


def start_from_file_order(monkeypatch, peer):
    """With the usual first schedule, a model that lost the optimum would mostly go unnoticed."""

    def first_schedule(model, run):
        best = Incumbent(model)
        best.offer(range(model.n))
        return best

    callers = {"cp-sat": ("cp_sat.single_machine", "cp_sat.flow_shop"), "didp": ("didp.single_machine",)}
    for caller in callers[peer]:
        monkeypatch.setattr(f"solvers.classical.{caller}.first_schedule", first_schedule)


@pytest.mark.slow
@pytest.mark.parametrize("peer", PEERS)
def test_any_mix_of_fields_is_solved_from_a_poor_start(peer, monkeypatch):
    start_from_file_order(monkeypatch, peer)
    for seed in range(150):
        assert_solves(peer, mixed_model(seed, tops=(1, 2, 4, 9, 10**5), most_jobs=6))


@predecessors("cp-sat")
def test_flow_shops_with_zero_times_keep_one_order(monkeypatch):
    start_from_file_order(monkeypatch, "cp-sat")
    for seed in range(30):
        instance = rough_instance("flowshop", 5, seed, top=1 + seed % 3, machines=4)
        assert solve(instance, "cp-sat").objective == enumerated_optimum(instance)


@pytest.mark.parametrize("peer", PEERS)
def test_costs_beyond_doubles_are_refused_with_the_limit(peer):
    result = solve(generate("wt", 5, p_max=10**9, w_max=10**7), peer)
    assert result.status == "too-large"
    assert "2^53" in result.message
