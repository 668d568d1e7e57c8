"""The additive recurrence in the estimates, with the dead ends of the paper's Remarks 2.10 and 2.11."""

import math
from fractions import Fraction

from estimates.inputs.recurrences import FIGURES, Figures
from estimates.published_bounds import table_1_curves
from solvers.circuits.costing import Sizes
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.rounds.base import SearchRounds


def curves(problem: str, sizes: Sizes, options: PlanOptions) -> dict[str, float]:
    n = sizes.dimensions.n
    return table_1_curves(problem, n, sizes.total_weight, sizes.total_time) | _dead_ends(n, options)


def _halvings(n: int) -> list[int]:
    """The domains of the dichotomic recurrence, all the way down."""
    domains = []
    while n > 1:
        domains.append(math.comb(n, n // 2))
        n -= n // 2
    return domains


def _all_quantum_queries(n: int, options: PlanOptions) -> int:
    """Remark 2.11 with the searches' own constants, and failure shared as in the solver's plan."""
    domains = _halvings(n)
    log_share = log_failure = math.log(options.failure) - math.log(max(1, len(domains)))
    queries, runs = Fraction(1, 4), 1
    for domain in domains:
        rounds = SearchRounds(domain, "minimum", options.budget, log_failure)
        queries, runs = 4 * queries * rounds.mean_calls, 4 * runs * rounds.most_calls
        log_failure = 2 * (log_share - math.log(4 * runs))
    return math.ceil(queries)


def _dead_ends(n: int, options: PlanOptions) -> dict[str, float]:
    # This sums √k·C(n, k), with 32 bits after the point.
    minimum_in_each_state = sum(math.isqrt(size << 64) * math.comb(n, size) for size in range(1, n + 1))
    return {
        "Remark 2.10: a search in each DPAS state": math.log10(minimum_in_each_state) - 32 * math.log10(2),
        "Remark 2.11: searches all the way down": math.log10(math.prod(_halvings(n))) / 2,
        "Remark 2.11, with nested constants": math.log10(_all_quantum_queries(n, options)),
        "Remark 2.11: one job a level": math.log10(math.factorial(n)) / 2,
    }


FIGURES.add(Figures(0.56e-9, (0.47e-9, 1.38e-9, 0.53e-9), curves), __name__)
