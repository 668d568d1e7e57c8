"""What the tables of baselines share: the check of every answer, and their printed form."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from harness.solve.result import Result

TIME_LIMIT = 120


@dataclass
class Audit:
    """Collects wrong answers."""

    faults: list[str] = field(default_factory=list)

    def check(self, result: Result, optimum: float | None) -> None:
        """A proof must give the optimum, and an unproved schedule and its bound must enclose it."""
        lowest = result.objective if result.status == "optimal" else result.bound or 0
        is_wrong = result.status in ("error", "infeasible")
        if result.objective is not None and optimum is not None:
            is_wrong = not (lowest or 0) <= optimum <= result.objective
        if is_wrong:
            self.faults.append(
                f"{result.solver} on {result.instance}: {result.status}, objective {result.objective}, "
                f"bound {result.bound}, but the optimum is {optimum}"
            )


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    if rows:
        lines = ("| " + " | ".join(map(str, row)) + " |" for row in (header, ["---"] * len(header), *rows))
        print(title, "", *lines, "", sep="\n", flush=True)
