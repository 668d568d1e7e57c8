"""The figures behind the README's findings. Less is better, except in those named `largest_n`."""

from problems.recurrences import Dimensions
from qddpas import crossover, estimate, generate, verdict
from solvers.hybrid.plan import make_plan

from .counts import in_unit
from .solving import solved


class Verdict:
    params = ("wt", "wc-release", "flowshop")
    param_names = ("problem",)
    timeout = 300

    def setup(self, problem: str) -> None:
        self.found = verdict(problem, "1PB", "1y")

    @in_unit("modelled jobs, with 1 PB and a year")
    def track_largest_n_classical(self, problem: str) -> int | None:
        return self.found.classical_n

    @in_unit("modelled jobs, with 1 PB and a year")
    def track_largest_n_hybrid(self, problem: str) -> int | None:
        return self.found.hybrid_n

    @in_unit("log10 of the modelled speed-up that is lacking")
    def track_speedup_needed(self, problem: str) -> float | None:
        return self.found.log10_speedup_needed


class Crossover:
    params = ("paper", "lean")
    param_names = ("variant",)
    timeout = 300

    def setup(self, variant: str) -> None:
        self.found = crossover("wt", variant=variant, lead=10)

    @in_unit("modelled jobs from which it leads by ten")
    def track_n(self, variant: str) -> int | None:
        return self.found.time_n

    @in_unit("log10 of the modelled seconds there")
    def track_seconds(self, variant: str) -> float | None:
        return self.found.log10_seconds

    @in_unit("modelled physical qubits there")
    def track_physical_qubits(self, variant: str) -> int | None:
        return self.found.physical_qubits


class Exponent:
    params = ("24 to 28", "900 to 1000")
    param_names = ("n",)
    timeout = 300

    @in_unit("modelled growth of the paper's operations on wt, per job")
    def track_growth(self, span: str) -> float:
        low, high = map(int, span.split(" to "))
        typical = (Dimensions(**estimate("wt", n).assumptions["dimensions"]) for n in (low, high))
        small, large = (make_plan(sizes, 2 if low < 100 else 3).operations for sizes in typical)
        return (large / small) ** (1 / (high - low))


class Pruning:
    params = ("random 200", "partition 20")
    param_names = ("family, n",)
    timeout = 300

    @in_unit("measured operations on wt")
    def track_operations(self, case: str) -> int:
        family, n = case.split()
        return solved(generate("wt", int(n), family, seed=1), "pruned", threads=1).counts["operations"]
