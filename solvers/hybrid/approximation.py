"""The paper's Algorithm 6, for any number of machines: solve exactly on times rounded up."""

import math
from fractions import Fraction

from problems.errors import InputError
from problems.models import FlowShop
from problems.recurrences import Decision, Recurrence


def rounding_unit(longest: int, n: int, machines: int, epsilon: float) -> Fraction:
    """K = εP/(n+m−1): a critical path has n+m−1 operations, and each grows by less than K."""
    return Fraction(repr(epsilon)) * longest / (n + machines - 1)


def require_flow_shop(is_flow_shop: bool) -> None:
    if not is_flow_shop:
        raise InputError("--epsilon is for flow shops: the paper gives no scheme for the other problems")


def rounded_recurrence(recurrence: Recurrence, epsilon: float) -> Recurrence:
    """The recurrence on rounded times; the same one where K ≤ 1, since rounding would only add work."""
    model = recurrence.model
    require_flow_shop(isinstance(model, FlowShop))
    assert isinstance(model, FlowShop)
    unit = rounding_unit(max(map(max, model.p)), model.n, model.machines, epsilon)
    if unit <= 1:
        return recurrence
    return Decision(FlowShop(tuple(tuple(math.ceil(time / unit) for time in job) for job in model.p)))
