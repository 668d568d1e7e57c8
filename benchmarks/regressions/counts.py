"""Figures that do not depend on the machine: any change comes from the code."""

import math
import statistics
from collections.abc import Callable
from typing import Any

from qddpas import estimate, generate, solve


def in_unit(unit: str) -> Callable[[Any], Any]:
    def label(benchmark: Any) -> Any:
        benchmark.unit = unit
        return benchmark

    return label


class Counts:
    params = ("wc-deadline", "wt", "wc-prec", "wu-release", "wc-release", "flowshop")
    param_names = ("problem",)
    timeout = 300

    @in_unit("simulated queries at n = 12")
    def track_queries(self, problem: str) -> int:
        return solve(generate(problem, 12, seed=1), seed=1).counts["queries"]

    @in_unit("base fitted to simulated runs, n = 8 to 16")
    def track_fitted_base(self, problem: str) -> float:
        sizes = (8, 12, 16)
        counts = (solve(generate(problem, n, seed=1), seed=1).counts for n in sizes)
        costs = [math.log(count["queries"] + count["table_operations"]) for count in counts]
        return math.exp(statistics.linear_regression(sizes, costs).slope)

    @in_unit("modelled T gates at n = 64")
    def track_t_count(self, problem: str) -> float:
        return float(estimate(problem, 64).t_count)

    @in_unit("modelled logical qubits at n = 64")
    def track_logical_qubits(self, problem: str) -> int:
        return estimate(problem, 64).logical_qubits


class TunedCounts:
    params = ("wt", "wc-release", "flowshop")
    param_names = ("problem",)
    timeout = 300

    @in_unit("simulated queries at n = 12")
    def track_queries(self, problem: str) -> int:
        return solve(generate(problem, 12, seed=1), seed=1, variant="tuned").counts["queries"]

    @in_unit("modelled T gates at n = 64, middle 13")
    def track_t_count(self, problem: str) -> float:
        return float(estimate(problem, 64, variant="tuned", middle=13).t_count)


class LeanCounts:
    params = ("wt", "wu-release", "wc-release", "flowshop")
    param_names = ("problem",)
    timeout = 300

    @in_unit("simulated queries at n = 12")
    def track_queries(self, problem: str) -> int:
        return solve(generate(problem, 12, seed=1), seed=1, variant="lean").counts["queries"]

    @in_unit("modelled T gates at n = 64, middle 13")
    def track_t_count(self, problem: str) -> float:
        return float(estimate(problem, 64, variant="lean", middle=13).t_count)

    @in_unit("modelled logical qubits at n = 64, middle 13")
    def track_logical_qubits(self, problem: str) -> int:
        return estimate(problem, 64, variant="lean", middle=13).logical_qubits

    @in_unit("modelled physical qubits at n = 64, middle 13")
    def track_physical_qubits(self, problem: str) -> int:
        return estimate(problem, 64, variant="lean", middle=13).physical_qubits
