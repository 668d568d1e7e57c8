import pytest

from solvers.classical.incumbent import Incumbent
from solvers.classical.pruned.flow_shop.iterated_greedy import IteratedGreedy
from solvers.classical.pruned.single_machine import full_table, rounds
from solvers.classical.pruned.single_machine.heuristics.local_search import LocalSearch
from solvers.classical.pruned.single_machine.relaxations import network
from solvers.classical.pruned.single_machine.relaxations.multipliers import Multipliers


@pytest.fixture
def weak_heuristics(monkeypatch):
    """Good heuristics would find most small optima by themselves, and so hide a rule that prunes too much."""

    def as_it_is(search, order, kicks=0):
        best = Incumbent(search._model)
        if jobs := list(order):
            best.offer(jobs)
        return best

    def first_only(search, turns):
        if search.best.operations == search.best.model.n:
            try_turns(search, turns)

    try_turns, tune = rounds.Search._try_turns, Multipliers.tune
    monkeypatch.setattr(LocalSearch, "improved", as_it_is)
    monkeypatch.setattr(rounds.Search, "_try_turns", first_only)
    monkeypatch.setattr(Multipliers, "tune", lambda *given: tune(*given[:4], 2, given[5]))
    monkeypatch.setattr(rounds, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(IteratedGreedy, "improve", lambda self, rounds: None)


@pytest.fixture
def no_fallback(monkeypatch):
    monkeypatch.setattr(full_table, "is_due", lambda *_: False)


@pytest.fixture(params=["slots", "network"])
def either_relaxation(request, monkeypatch):
    if request.param == "slots":
        monkeypatch.setattr(network, "MAX_JOBS", 0)
