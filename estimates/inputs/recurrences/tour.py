"""Ambainis et al.'s recurrence in the estimates."""

import math

from estimates.inputs.recurrences import FIGURES, Figures
from estimates.published_bounds import REFERENCE_BASES
from solvers.circuits.costing import Sizes
from solvers.hybrid.options import PlanOptions


def curves(problem: str, sizes: Sizes, options: PlanOptions) -> dict[str, float]:
    n = sizes.dimensions.n
    return {
        "Ambainis et al.: two levels": n * math.log10(REFERENCE_BASES["table"]),
        "Ambainis et al.: three levels": n * math.log10(REFERENCE_BASES["three levels"]),
        "a search over all tours": math.log10(math.factorial(n - 1)) / 2,
    }


FIGURES.add(Figures(0.29e-9, (1.10e-9, 3.32e-9, 2.07e-9), curves), __name__)
