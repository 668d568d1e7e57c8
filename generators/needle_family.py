"""The `needle` family, worst for quantum search: exactly one sequence is optimal."""

from collections import Counter
from fractions import Fraction
from itertools import accumulate, combinations, pairwise
from typing import Any, NamedTuple

from generators.draws import Content, Draws
from problems.support.errors import InputError


class _Slot(NamedTuple):
    job: dict[str, Any]
    start: int
    end: int
    # If another job has the same p/w, a constraint must fix their order.
    tied: bool


def _ratio(job: dict[str, Any]) -> Fraction:
    return Fraction(job["p"], job["w"])


def _slots(jobs: list[dict[str, Any]]) -> list[_Slot]:
    ratios = Counter(map(_ratio, jobs))
    spans = pairwise(accumulate((job["p"] for job in jobs), initial=0))
    return [_Slot(job, *span, ratios[_ratio(job)] > 1) for job, span in zip(jobs, spans, strict=True)]


def _smith_slots(draws: Draws) -> list[_Slot]:
    """Without constraints, the orders by rising p/w are the only optimal ones for ΣwC."""
    return _slots(sorted(draws.weighted_jobs(), key=_ratio))


def wt(draws: Draws) -> Content:
    """Each job is due when it ends in one order, and any other order makes a job late."""
    return draws.relabelled([{**slot.job, "d": slot.end} for slot in _slots(draws.weighted_jobs())])


def wu_release(draws: Draws) -> Content:
    slots = _slots(draws.weighted_jobs())
    return draws.relabelled(
        [{**slot.job, "r": draws.integer(0, slot.start), "d": slot.end} for slot in slots]
    )


def lmax_release(draws: Draws) -> Content:
    return {"jobs": [{field: job[field] for field in "prd"} for job in wu_release(draws)["jobs"]]}


def et(draws: Draws) -> Content:
    """One schedule ends each job on its due date, and it has to wait before some of them."""
    jobs, end = draws.weighted_jobs(), 0
    for job in jobs:
        end += draws.integer(0, draws.p_max / 4) + job["p"]
        job |= {"d": end, "e": draws.integer(1, draws.w_max)}
    return draws.relabelled(jobs)


def wc_deadline(draws: Draws) -> Content:
    slots = _smith_slots(draws)
    deadlines = [slot.end if slot.tied else draws.integer(slot.end, slots[-1].end) for slot in slots]
    return draws.relabelled(
        [{**slot.job, "deadline": date} for slot, date in zip(slots, deadlines, strict=True)]
    )


def wc_release(draws: Draws) -> Content:
    slots = _smith_slots(draws)
    return draws.relabelled(
        [{**slot.job, "r": slot.start if slot.tied else draws.integer(0, slot.start)} for slot in slots]
    )


def wc_prec(draws: Draws) -> Content:
    jobs = [slot.job for slot in _smith_slots(draws)]
    arcs = [
        (before, after)
        for before, after in combinations(range(draws.n), 2)
        if draws.chance(1 / draws.n) or (after == before + 1 and _ratio(jobs[before]) == _ratio(jobs[after]))
    ]
    return draws.relabelled(jobs, arcs)


def flowshop(draws: Draws) -> Content:
    """Job j takes the j-th window of a rising list.

    Only that order starts the last machine first and never idles it.
    """
    if draws.machines == 1 < draws.n:
        raise InputError("on one machine every order is optimal; a needle takes --machines 2 or more")
    times = draws.rising(draws.n + draws.machines - 1, draws.p_max)
    return draws.relabelled([{"p": times[job : job + draws.machines]} for job in range(draws.n)])
