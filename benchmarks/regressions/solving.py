"""Time and memory of each solver."""

from typing import Any

from qddpas import generate, solve

# Each case is long enough to time, and short enough for CI.
_CASES = (
    "dpas wt 25",
    "dpas wc-prec 25",
    "dpas wu-release 16",
    "dpas flowshop 13",
    "hybrid wt 20",
    "hybrid wc-release 14",
    "hybrid flowshop 14",
    "dichotomic wt 14",
    "pareto flowshop 18",
    "ideals wc-prec 28",
    "inclusion-exclusion wu-release 10",
    "pruned wt 50",
    "pruned wt 150",
    "pruned et 50",
    "pruned wc-deadline 50",
    "pruned flowshop 50",
    "brute-force wt 10",
)


def solved(instance: Any, solver: str, **options: Any) -> Any:
    """A quick refusal must not pass for a fast solve."""
    result = solve(instance, solver, seed=1, **options)
    if result.sequence is None:
        raise RuntimeError(f"{result.status}: {result.message}")
    return result


class Solve:
    params = _CASES
    param_names = ("solver, problem, n",)
    number, repeat, rounds, warmup_time, timeout = 1, 5, 2, 0, 300

    def setup_cache(self) -> bool:
        """Compile in another process, so that no peak holds the compiler's memory."""
        for case in _CASES:
            self.setup(False, case)
        return True

    def setup(self, compiled: bool, case: str) -> None:
        self.solver, problem, n = case.split()
        self.instance = generate(problem, int(n), seed=1)
        solved(self.instance, self.solver)

    def time_solve(self, compiled: bool, case: str) -> None:
        solved(self.instance, self.solver)

    def peakmem_solve(self, compiled: bool, case: str) -> None:
        solved(self.instance, self.solver)


class Circuits:
    params = ("compiled", "gates")
    param_names = ("oracle",)
    number, repeat, warmup_time, timeout = 1, 3, 0, 300

    def setup(self, oracle: str) -> None:
        solved(generate("wt", 2), "hybrid", backend="qiskit", oracle=oracle)

    def time_solve(self, oracle: str) -> None:
        instance = generate("wt", 6 if oracle == "compiled" else 4, seed=1, p_max=3, w_max=2)
        solved(instance, "hybrid", backend="qiskit", oracle=oracle)


class Tuned:
    params = ("wt 24", "wc-prec 24", "wc-release 16", "flowshop 16")
    param_names = ("problem, n",)
    number, repeat, warmup_time, timeout = 1, 5, 0, 300

    def setup(self, case: str) -> None:
        problem, n = case.split()
        self.instance = generate(problem, int(n), seed=1)
        solved(self.instance, "hybrid", variant="tuned")

    def time_solve(self, case: str) -> None:
        solved(self.instance, "hybrid", variant="tuned")
