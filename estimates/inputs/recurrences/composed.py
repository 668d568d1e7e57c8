"""The composed recurrence in the estimates."""

import math

from estimates.inputs.recurrences import FIGURES, Figures
from estimates.published_bounds import table_1_curves
from solvers.circuits.costing import Sizes
from solvers.hybrid.options import PlanOptions


def curves(problem: str, sizes: Sizes, options: PlanOptions) -> dict[str, float]:
    n = sizes.dimensions.n
    costs, times = math.log10(sizes.dimensions.costs), math.log10(sizes.dimensions.times)
    values = table_1_curves(problem, n, sizes.total_weight, sizes.total_time)
    return values | {"Lemma 3.2: DPAS as the paper charges it": 3 * costs + times + n * math.log10(2)}


FIGURES.add(Figures(2.86e-9, (2.41e-9, 2.41e-9, 1.87e-9), curves), __name__)
