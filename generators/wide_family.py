"""The `wide` family, worst for tables and registers: all subset sums differ. It ignores `p_max`."""

from typing import Any

from generators.draws import Content, Draws
from generators.random_family import add_due_dates, add_feasible_deadlines, forward_arcs


def _doubling_jobs(draws: Draws) -> list[dict[str, Any]]:
    """Each job is longer than all the shorter ones together."""
    jobs, total = [], 0
    for _ in range(draws.n):
        jobs.append({"p": total + draws.integer(51, 100), "w": draws.integer(1, draws.w_max)})
        total += jobs[-1]["p"]
    return draws.shuffled(jobs)


def wt(draws: Draws) -> Content:
    jobs = _doubling_jobs(draws)
    add_due_dates(draws, jobs, "d", 0.4, 0.8)
    return {"jobs": jobs}


def wc_deadline(draws: Draws) -> Content:
    jobs = _doubling_jobs(draws)
    add_feasible_deadlines(draws, jobs, 0.8, 0.8)
    return {"jobs": jobs}


def wc_prec(draws: Draws) -> Content:
    return draws.relabelled(_doubling_jobs(draws), forward_arcs(draws, 0.1))


def _around_a_wall(draws: Draws) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """Jobs of nearly equal length, half of which fit before a long, heavy job is released.

    The longer ones are the lighter ones, so each choice of that half trades idle time against cost.
    """
    n, base = draws.n, 2**draws.n + draws.integer(100, 200)
    jobs = [{"p": base + 2**job, "w": 2 ** (n - 1) - 2**job, "r": 0} for job in range(n - 1)]
    wall = {"p": n * base + 2 ** (n - 1), "w": 4 * n * 2**n, "r": (n - 1) // 2 * base + 2 ** (n - 1)}
    return jobs, wall


def wc_release(draws: Draws) -> Content:
    jobs, wall = _around_a_wall(draws)
    return draws.relabelled([*jobs, wall])


def wu_release(draws: Draws) -> Content:
    jobs, wall = _around_a_wall(draws)
    return draws.relabelled(
        [*({**job, "d": wall["r"]} for job in jobs), {**wall, "d": wall["r"] + wall["p"]}]
    )


def flowshop(draws: Draws) -> Content:
    """A job placed after the one long job delays the second machine by as much as it spares the third."""
    base = draws.integer(50, 100)
    factors = [base, base + 1, *[base - 1] * draws.machines][: draws.machines]
    jobs = [{"p": [factor * 2**job for factor in factors]} for job in range(draws.n - 1)]
    return draws.relabelled([*jobs, {"p": [base * 2**draws.n + 1] * draws.machines}])
