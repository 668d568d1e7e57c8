import pytest

from solvers.hybrid.landscapes.held_values import list_of
from solvers.hybrid.tuned_schedules import FixedList
from solvers.hybrid.variants.tuned import plan_with_middle


@pytest.fixture
def set_inner_list(monkeypatch):
    """Gives every tuned inner search one list of iterations. No cached plan outlives the change."""

    def forget_plans():
        plan_with_middle.cache_clear()
        list_of.cache_clear()

    def set_list(iterations):
        forget_plans()
        monkeypatch.setattr(FixedList, "each", iterations)

    yield set_list
    forget_plans()
