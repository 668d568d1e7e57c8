"""The travelling salesman's solvers and counts."""

from qddpas import estimate, generate

from .solving import solved


class Tours:
    params = ("dpas 23", "hybrid 20", "dichotomic 16")
    param_names = ("solver, n",)
    number, repeat, warmup_time, timeout = 1, 5, 0, 300

    def setup(self, case: str) -> None:
        self.solver, n = case.split()
        self.instance = generate("tsp", int(n), seed=1)
        solved(self.instance, self.solver)

    def time_solve(self, case: str) -> None:
        solved(self.instance, self.solver)


class TourCounts:
    params = ("paper", "tuned")
    param_names = ("variant",)
    timeout = 300

    def track_queries(self, variant: str) -> int:
        return solved(generate("tsp", 12, seed=1), "hybrid", variant=variant).counts["queries"]

    def track_t_count(self, variant: str) -> float:
        return float(estimate("tsp", 64, variant=variant).t_count)
