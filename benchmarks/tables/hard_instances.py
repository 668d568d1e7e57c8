"""What `pruned` can lose to the solvers that do not prune, on the family that is made to defeat it."""

import math

from benchmarks.audit import TIME_LIMIT, Audit, print_table
from generators.registry import generate
from harness.solve.result import Result
from harness.solving import solve
from problems.instance import Instance

_LARGE = {"p_max": 10**5, "w_max": 10**5}
# The problem, the sizes at which `pruned` first passes a second, the seeds at each, and the numbers.
_CASES: tuple[tuple[str, tuple[int, ...], int, dict[str, int]], ...] = (
    ("wt", (24, 28, 30), 30, {}),
    ("wt", (24, 26), 10, _LARGE),
    ("wc-deadline", (24, 28), 10, _LARGE),
    ("wc-prec", (26, 28, 30), 10, {}),
    ("wu-release", (22, 24), 10, _LARGE),
    ("wc-release", (22, 24), 10, _LARGE),
    ("flowshop", (14, 20, 22, 24), 50, {}),
    ("flowshop", (14, 16, 18), 30, {"machines": 5}),
    ("flowshop", (14, 16), 30, {"machines": 10}),
)
_SLOW_SECONDS = 1


def _loss(instance: Instance, own: Result, audit: Audit) -> float:
    """Its time over the quicker baseline's. That gets only as long as it took itself, so 0 means no loss."""
    seconds = own.seconds or 0
    baselines = [solve(instance, solver, time_limit=seconds) for solver in ("dpas", "pareto")]
    finished = [baseline for baseline in baselines if baseline.status == "optimal"]
    for baseline in finished:
        audit.check(own, baseline.objective)
    if own.status != "optimal":
        return math.inf
    return max((seconds / (baseline.seconds or math.inf) for baseline in finished), default=0)


def loss_table(audit: Audit) -> None:
    rows = []
    for problem, sizes, seeds, numbers in _CASES:
        instances = [generate(problem, n, "hard", seed, **numbers) for n in sizes for seed in range(seeds)]
        results = [solve(instance, "pruned", time_limit=TIME_LIMIT) for instance in instances]
        pairs = zip(instances, results, strict=True)
        losses = [
            _loss(instance, own, audit) for instance, own in pairs if (own.seconds or 0) > _SLOW_SECONDS
        ]
        worst = max(losses, default=0)
        rows.append(
            (
                problem,
                " ".join(f"`--{key.replace('_', '-')} {value}`" for key, value in numbers.items())
                or "default",
                ", ".join(map(str, sizes)),
                len(instances),
                f"{max(result.seconds or 0 for result in results):.2f}",
                len(losses),
                f"{worst:.1f}" if worst > 1 else "never slower" if losses else "",
            )
        )
    print_table(
        "`pruned` on `hard`, with seeds from 0. Where it takes over a second, `dpas` and `pareto` run too.",
        (
            "problem",
            "numbers",
            "n",
            "instances",
            "slowest, seconds",
            "over a second",
            "most times slower than either",
        ),
        rows,
    )
