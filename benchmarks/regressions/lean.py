"""The lean recurrences, and DPAS in little memory."""

from qddpas import generate

from .solving import solved


class Lean:
    params = (
        "dpas flowshop 21",
        "dpas wu-release 24",
        "dpas wc-release 15",
        "hybrid flowshop 18",
        "hybrid wu-release 18",
        "hybrid wc-release 14",
    )
    param_names = ("solver, problem, n",)
    number, repeat, warmup_time, timeout = 1, 5, 0, 300

    def setup(self, case: str) -> None:
        self.solver, problem, n = case.split()
        self.instance = generate(problem, int(n), seed=1)
        self.time_solve(case)

    def time_solve(self, case: str) -> None:
        solved(self.instance, self.solver, variant="lean")


class Buckets:
    params = (0, 3)
    param_names = ("pinned",)
    number, repeat, warmup_time, timeout = 1, 5, 0, 300

    def setup_cache(self) -> bool:
        """Compile in another process, so that no peak holds the compiler's memory."""
        for pinned in self.params:
            self.setup(False, pinned)
        return True

    def setup(self, compiled: bool, pinned: int) -> None:
        self.instance = generate("wt", 25, seed=1)
        solved(generate("wt", 16, seed=1), "buckets", pinned=pinned)

    def time_solve(self, compiled: bool, pinned: int) -> None:
        solved(self.instance, "buckets", pinned=pinned)

    def peakmem_solve(self, compiled: bool, pinned: int) -> None:
        solved(self.instance, "buckets", pinned=pinned)
