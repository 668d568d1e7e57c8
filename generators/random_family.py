"""The `random` family: the literature's schemes. docs/instances.md names their sources."""

import itertools
import math
from typing import Any

from generators.draws import Content, Draws
from problems.support.errors import InputError

_REDRAWS = 1000
_TAILLARD_MODULUS = 2**31 - 1


def add_due_dates(draws: Draws, jobs: list[dict[str, Any]], field: str, centre: float, width: float) -> None:
    total = sum(job["p"] for job in jobs)
    for job in jobs:
        job[field] = max(0, draws.integer(total * (centre - width / 2), total * (centre + width / 2)))


def add_feasible_deadlines(draws: Draws, jobs: list[dict[str, Any]], centre: float, width: float) -> None:
    total = sum(job["p"] for job in jobs)
    for _ in range(_REDRAWS if total * (centre + width / 2) >= total else 0):
        add_due_dates(draws, jobs, "deadline", centre, width)
        by_deadline = sorted(jobs, key=lambda job: job["deadline"])
        ends = itertools.accumulate(job["p"] for job in by_deadline)
        if all(end <= job["deadline"] for end, job in zip(ends, by_deadline, strict=True)):
            return
    raise InputError(
        f"no feasible deadlines within {_REDRAWS} draws at location {centre:g} and spread {width:g}; "
        "raise the location, so that location + spread/2 is well above 1"
    )


def forward_arcs(draws: Draws, density: float) -> list[tuple[int, int]]:
    return [arc for arc in itertools.combinations(range(draws.n), 2) if draws.chance(density)]


def wt(draws: Draws) -> Content:
    jobs = draws.weighted_jobs()
    add_due_dates(draws, jobs, "d", 1 - draws.parameters["tf"], draws.parameters["rdd"])
    return {"jobs": jobs}


def wc_deadline(draws: Draws) -> Content:
    jobs = draws.weighted_jobs()
    add_feasible_deadlines(draws, jobs, draws.parameters["location"], draws.parameters["spread"])
    return {"jobs": jobs}


def wc_prec(draws: Draws) -> Content:
    return draws.relabelled(draws.weighted_jobs(), forward_arcs(draws, draws.parameters["density"]))


def wc_release(draws: Draws) -> Content:
    latest = draws.n * draws.parameters["spread"] * (draws.p_max + 1) / 2
    return {"jobs": [{**job, "r": draws.integer(0, latest)} for job in draws.weighted_jobs()]}


def wu_release(draws: Draws) -> Content:
    scale = draws.n * draws.p_max / 100
    jobs = draws.weighted_jobs()
    for job in jobs:
        job["r"] = draws.integer(0, draws.parameters["k1"] * scale)
        job["d"] = job["r"] + job["p"] + draws.integer(0, draws.parameters["k2"] * scale)
    return {"jobs": jobs}


def et(draws: Draws) -> Content:
    return {"jobs": [{**job, "e": draws.integer(1, draws.w_max)} for job in wt(draws)["jobs"]]}


def wt_release(draws: Draws) -> Content:
    jobs = draws.weighted_jobs()
    total = sum(job["p"] for job in jobs)
    for job in jobs:
        job["r"] = draws.integer(0, draws.parameters["spread"] * total)
        job["d"] = job["r"] + job["p"] + draws.integer(0, draws.parameters["slack"] * total)
    return {"jobs": jobs}


def lmax_release(draws: Draws) -> Content:
    """Release dates and delivery times have one range. The due dates count back from its top."""
    top = math.floor(draws.n * draws.parameters["spread"] * (draws.p_max + 1) / 2)
    ranges = {"p": (1, draws.p_max), "r": (0, top), "d": (0, top)}
    return {"jobs": [{field: draws.integer(*ends) for field, ends in ranges.items()} for _ in range(draws.n)]}


def flowshop(draws: Draws) -> Content:
    """Taillard's generator, so that his seeds give his instances."""
    # A multiple of the modulus would stay 0 for ever.
    state = draws.seed % _TAILLARD_MODULUS or draws.integer(1, _TAILLARD_MODULUS - 1)
    longest = math.ceil(99 * draws.p_max / 100)
    times: list[list[int]] = [[] for _ in range(draws.n)]
    for _machine, job in itertools.product(range(draws.machines), range(draws.n)):
        state = 16807 * state % _TAILLARD_MODULUS
        times[job].append(1 + longest * state // _TAILLARD_MODULUS)
    return {"jobs": [{"p": row} for row in times]}
