"""Every permutation, depth first, so that a prefix is scored once."""

from collections.abc import Callable
from typing import Any

from problems.instance import Instance
from problems.models import INFINITE
from problems.support.finder import Finder
from solvers.contract import Outcome, TooLarge, proved
from solvers.host.compiled import Array
from solvers.run import Run

# 14! permutations take the better part of an hour.
LARGEST_N = 13


# A branch gives its least cost, the order behind that, and the prefixes and orders that it saw.
Branch = tuple[int, Array, int, int]
FORMS: Finder[Callable[[Any, Run], list[Branch]]] = Finder(__name__)


def solve(instance: Instance, run: Run) -> Outcome:
    model = instance.model
    if instance.n > LARGEST_N:
        raise TooLarge(f"n = {instance.n} has too many permutations; n = {LARGEST_N} would fit")
    found = run.load(FORMS, "labels" if model.label_width else model.form)(model, run)
    cost, order, *_ = min(found, key=lambda branch: branch[0])
    prefixes, orders = sum(branch[2] for branch in found), sum(branch[3] for branch in found)
    return proved(order.tolist() if cost < INFINITE else None, cost, prefixes, orders)
