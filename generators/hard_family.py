"""The `hard` family, worst for pruning: no job dominates another."""

from typing import Any

from generators.draws import Content, Draws
from generators.random_family import add_due_dates, add_feasible_deadlines


def _incomparable_jobs(draws: Draws) -> list[dict[str, Any]]:
    """A longer job is always heavier, and by nearly the same ratio, so that Smith's rule says little."""
    times, weights = draws.rising(draws.n, draws.p_max), draws.rising(draws.n, draws.w_max)
    return draws.shuffled([{"p": p, "w": w} for p, w in zip(times, weights, strict=True)])


def wt(draws: Draws) -> Content:
    jobs = _incomparable_jobs(draws)
    add_due_dates(draws, jobs, "d", 0.4, 0.2)
    return {"jobs": jobs}


def wc_deadline(draws: Draws) -> Content:
    jobs = _incomparable_jobs(draws)
    add_feasible_deadlines(draws, jobs, 0.8, 0.8)
    return {"jobs": jobs}


def wc_prec(draws: Draws) -> Content:
    """One arc a job or fewer, each from a job that Smith's rule would put late to one it would put early."""
    jobs = sorted(_incomparable_jobs(draws), key=lambda job: -job["p"] / job["w"])
    half = draws.n // 2
    arcs = {(draws.integer(0, half - 1), draws.integer(half, draws.n - 1)) for _ in range(2 * half)}
    return draws.relabelled(jobs, sorted(arcs))


def wc_release(draws: Draws) -> Content:
    """Weights are nearly equal, and a shorter job is always released later, so waiting may always pay."""
    times = draws.rising(draws.n, draws.p_max)
    releases = draws.rising(draws.n, sum(times) * 9 // 10)[::-1]
    jobs = [
        {"p": p, "w": draws.integer(0.8 * draws.w_max, draws.w_max), "r": r}
        for p, r in zip(times, releases, strict=True)
    ]
    return draws.relabelled(jobs)


def wu_release(draws: Draws) -> Content:
    jobs = _incomparable_jobs(draws)
    total = sum(job["p"] for job in jobs)
    for job in jobs:
        job["r"] = draws.integer(0, 0.2 * total)
        job["d"] = job["r"] + job["p"] + draws.integer(0.2 * total, 0.4 * total)
    return {"jobs": jobs}


def flowshop(draws: Draws) -> Content:
    """Job-correlated: a job's times all lie near its own mean."""
    spread = max(1, draws.p_max // 20)
    means = [draws.integer(1, draws.p_max) for _ in range(draws.n)]
    ranges = [(max(1, mean - spread), min(draws.p_max, mean + spread)) for mean in means]
    return {"jobs": [{"p": [draws.integer(*bounds) for _ in range(draws.machines)]} for bounds in ranges]}
