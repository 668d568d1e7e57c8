"""The decision recurrence in the estimates."""

import math

from estimates.inputs.recurrences import FIGURES, Figures
from estimates.published_bounds import table_1_curves
from solvers.circuits.costing import Sizes
from solvers.hybrid.options import PlanOptions


def curves(problem: str, sizes: Sizes, options: PlanOptions) -> dict[str, float]:
    dimensions = sizes.dimensions
    n, machines, times = dimensions.n, dimensions.machines, math.log10(dimensions.times)
    # Table 1 is for three machines, and its Σp runs over all of them.
    values = table_1_curves(problem, n, sizes.total_weight, dimensions.times - 1) if machines == 3 else {}
    values["Lemma 5.3: DPAS as the paper charges it"] = 2 * (machines - 1) * times + n * math.log10(2)
    values["Ploton and T'kindt, m machines"] = machines * times + n * math.log10(2)
    if options.epsilon:
        # Any schedule is within a factor of m, and below 1e-100 the exponent would overflow.
        epsilon = min(machines, max(1e-100, options.epsilon))
        values["Hall's scheme"] = 3.5 * math.log10(n) + machines**4 / epsilon**2 * math.log10(
            machines / epsilon
        )
    return values


FIGURES.add(Figures(1.22e-9, (0.44e-9, 0.44e-9, 0.50e-9), curves), __name__)
