"""Reference curves: the paper's claims and its rivals with every constant 1, as base-10 logarithms."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from estimates.estimate import checked_sizes
from estimates.workload import Strategy
from problems.instance import Instance
from problems.registry import problem_named
from solvers.circuits.costing import Sizes
from solvers.hybrid.schedule import Schedule

# Lines for plots. No count is derived from them.
REFERENCE_BASES = {"DPAS": 2.0, "table": 1.755, "three levels": 1.728, "queries": 1.682}


@dataclass(frozen=True)
class Bound:
    """O*((Σw)^a · (Σp)^b · base^n)."""

    source: str
    base: float
    weight_degree: int = 0
    time_degree: int = 0

    def log10(self, sizes: Sizes) -> float:
        dimensions = sizes.dimensions
        total_time = dimensions.times - 1 if dimensions.recurrence == "decision" else sizes.total_time
        numbers = max(1, sizes.total_weight) ** self.weight_degree * max(1, total_time) ** self.time_degree
        return math.log10(numbers) + dimensions.n * math.log10(self.base)

    def __str__(self) -> str:
        powers = {1: "", 2: "²", 3: "³", 4: "⁴"}
        degrees = (("Σw", self.weight_degree), ("Σp", self.time_degree))
        factors = [f"({name}){powers[degree]}" if degree > 1 else name for name, degree in degrees if degree]
        return "·".join([*factors, f"{self.base:g}ⁿ"])


def _claim(weight_degree: int, time_degree: int) -> Bound:
    return Bound("paper's claim", REFERENCE_BASES["three levels"], weight_degree, time_degree)


# The paper's Table 1: its claim, then the best classical bound. Flow shops have three machines there.
TABLE_1 = {
    "wc-deadline": (_claim(0, 1), Bound("T'kindt et al.", 2)),
    "wt": (_claim(0, 1), Bound("T'kindt et al.", 2)),
    "wc-prec": (_claim(0, 0), Bound("Cygan et al. (base just under 2; unweighted)", 2)),
    "wu-release": (_claim(3, 1), Bound("Ploton and T'kindt", 2, 1, 1)),
    "wc-release": (_claim(3, 4), Bound("Ploton and T'kindt", 2, 1, 2)),
    "flowshop": (_claim(0, 4), Bound("Shang et al.", 3)),
}


def _halvings(n: int) -> list[int]:
    """The domains of the dichotomic recurrence, all the way down."""
    domains = []
    while n > 1:
        domains.append(math.comb(n, n // 2))
        n -= n // 2
    return domains


def _all_quantum_queries(n: int, strategy: Strategy) -> int:
    """Remark 2.11 with the searches' own constants, and failure shared as in the solver's plan."""
    domains = _halvings(n)
    log_share = log_failure = math.log(strategy.failure) - math.log(max(1, len(domains)))
    queries, runs = Fraction(1, 4), 1
    for domain in domains:
        schedule = Schedule(domain, "minimum", strategy.budget, log_failure)
        queries, runs = 4 * queries * schedule.mean_calls, 4 * runs * schedule.most_calls
        log_failure = 2 * (log_share - math.log(4 * runs))
    return math.ceil(queries)


def _dead_ends(n: int, strategy: Strategy) -> dict[str, float]:
    # √k·C(n, k), with 32 bits after the point.
    minimum_in_each_state = sum(math.isqrt(size << 64) * math.comb(n, size) for size in range(1, n + 1))
    return {
        "Remark 2.10: a search in each DPAS state": math.log10(minimum_in_each_state) - 32 * math.log10(2),
        "Remark 2.11: searches all the way down": math.log10(math.prod(_halvings(n))) / 2,
        "Remark 2.11, with nested constants": math.log10(_all_quantum_queries(n, strategy)),
        "Remark 2.11: one job a level": math.log10(math.factorial(n)) / 2,
    }


def curves_for(problem: str, sizes: Sizes, strategy: Strategy) -> dict[str, float]:
    dimensions = sizes.dimensions
    n, machines, times = dimensions.n, dimensions.machines, math.log10(dimensions.times)
    values = {"dpas": math.log10(dimensions.dpas_operations)}
    if dimensions.recurrence != "decision" or machines == 3:
        values |= {f"Table 1: {bound.source}": bound.log10(sizes) for bound in TABLE_1.get(problem, ())}
    if dimensions.recurrence == "additive":
        return values | _dead_ends(n, strategy)
    if dimensions.recurrence == "composed":
        return values | {
            "Lemma 3.2: DPAS as the paper charges it": 3 * math.log10(dimensions.costs)
            + times
            + n * math.log10(2)
        }
    values["Lemma 5.3: DPAS as the paper charges it"] = 2 * (machines - 1) * times + n * math.log10(2)
    values["Ploton and T'kindt, m machines"] = machines * times + n * math.log10(2)
    if strategy.epsilon:
        # Any schedule is within a factor of m, and below 1e-100 the exponent would overflow.
        epsilon = min(machines, max(1e-100, strategy.epsilon))
        values["Hall's scheme"] = 3.5 * math.log10(n) + machines**4 / epsilon**2 * math.log10(
            machines / epsilon
        )
    return values


def curves(
    problem: Instance | str,
    n: int | None = None,
    *,
    p_max: int | None = None,
    w_max: int | None = None,
    machines: int | None = None,
    **options: Any,
) -> dict[str, float]:
    """The base-10 logarithm of each reference curve that applies; arguments are those of `estimate`."""
    strategy = Strategy.checked(**options)
    name = problem.problem if isinstance(problem, Instance) else problem_named(problem).name
    # Rivals work on the original times, so nothing is rounded.
    return curves_for(name, checked_sizes(problem, n, None, p_max, w_max, machines), strategy)
