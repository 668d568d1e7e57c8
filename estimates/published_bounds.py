"""The bounds that the paper claims, and those of its classical baselines."""

import math
from dataclasses import dataclass

# These are only drawn as lines in plots. No count is derived from them.
REFERENCE_BASES = {"DPAS": 2.0, "table": 1.755, "three levels": 1.728, "queries": 1.682}


@dataclass(frozen=True)
class Bound:
    """O*((Σw)^a · (Σp)^b · base^n)."""

    source: str
    base: float
    weight_degree: int = 0
    time_degree: int = 0

    def log10(self, n: int, total_weight: int, total_time: int) -> float:
        numbers = max(1, total_weight) ** self.weight_degree * max(1, total_time) ** self.time_degree
        return math.log10(numbers) + n * math.log10(self.base)

    def __str__(self) -> str:
        powers = {1: "", 2: "²", 3: "³", 4: "⁴"}
        degrees = (("Σw", self.weight_degree), ("Σp", self.time_degree))
        factors = [f"({name}){powers[degree]}" if degree > 1 else name for name, degree in degrees if degree]
        return "·".join([*factors, f"{self.base:g}ⁿ"])


def _claim(weight_degree: int, time_degree: int) -> Bound:
    return Bound("paper's claim", REFERENCE_BASES["three levels"], weight_degree, time_degree)


# The paper's Table 1 gives its claim, then the best classical bound. Flow shops have three machines there.
TABLE_1 = {
    "wc-deadline": (_claim(0, 1), Bound("T'kindt et al.", 2)),
    "wt": (_claim(0, 1), Bound("T'kindt et al.", 2)),
    "wc-prec": (_claim(0, 0), Bound("Cygan et al. (base just under 2; unweighted)", 2)),
    "wu-release": (_claim(3, 1), Bound("Ploton and T'kindt", 2, 1, 1)),
    "wc-release": (_claim(3, 4), Bound("Ploton and T'kindt", 2, 1, 2)),
    "flowshop": (_claim(0, 4), Bound("Shang et al.", 3)),
}
# Our lean recurrences improve on these classical bounds. As there, the latest release date counts as Σp.
LEAN_BOUNDS = {
    "wu-release": Bound("lean DPAS", 2),
    "wc-release": Bound("lean DPAS", 2, 0, 1),
    "flowshop": Bound("lean DPAS", 2),
}


def table_1_curves(problem: str, n: int, total_weight: int, total_time: int) -> dict[str, float]:
    return {
        f"Table 1: {bound.source}": bound.log10(n, total_weight, total_time)
        for bound in TABLE_1.get(problem, ())
    }
