"""The answers that open the page, computed from the runs and the model."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from estimates.inputs.computers import DEFAULT_CORES
from problems.support.errors import counted
from problems.support.units import human_count, human_factor, human_log_seconds
from reports.data.fits import GROWTH_STEP, growth_per_job
from reports.data.late_growth import LateGrowth, worst_family
from reports.data.models import HEADLINE_LEAD
from reports.data.runs import usual_hybrid
from reports.drawing.plotting import Chart
from reports.sections import Study
from reports.sections.bases import CLAIM, pruning_chart, side_of_claim
from reports.sections.crossover import across_machines, range_chart, span_of
from reports.sections.problem.growth import exponent_chart
from reports.sections.verdict import reach_chart

_CLOSE = 0.02
# These families are not made to be hard for pruning.
_GENTLE = {"random", "needle"}


class Finding(NamedTuple):
    """The answer and the detail are one sentence each."""

    question: str
    answer: str
    detail: str
    chart: Chart


def leading_study(studies: Sequence[Study]) -> Study:
    """The problem whose hybrid runs reach furthest; among equals, the one with the most runs."""
    return max(studies, key=lambda study: (max(usual_hybrid(study.counted)["n"], default=0), len(study.runs)))


def findings(studies: Sequence[Study]) -> list[Finding]:
    if not studies:
        return []
    lead = leading_study(studies)
    return [on_verdict(lead), on_crossover(lead), on_exponent(lead), *on_pruning(studies)]


def on_verdict(study: Study) -> Finding:
    verdict = study.model.verdict
    needed = verdict.log10_speedup_needed
    if needed is None:
        margin = "no speed of its quantum part would let it"
    elif needed > 0:
        margin = f"its quantum part would have to be {human_factor(needed)} times faster to"
    else:
        margin = f"its quantum part could be {human_factor(-needed)} times slower and still"
    detail = (
        f"That is modelled for our lean hybrid, with a quantum memory that is free to read; {margin} lead "
        f"by {HEADLINE_LEAD}."
    )
    question = "Does the hybrid win with the same memory and time?"
    return Finding(question, verdict.answer, detail, reach_chart(study))


def on_crossover(study: Study) -> Finding:
    found = across_machines(study.model)
    name = study.model.hardware.name
    there = found[name, DEFAULT_CORES]
    span = span_of([one.n if one else None for one in found.values()])
    answer = f"On {study.problem} it is {HEADLINE_LEAD} times ahead {span}, depending on hardware and cores."
    outcome = (
        f"it is n = {there.n}, a run of {human_log_seconds(there.log10_runtime_seconds)} on "
        f"{human_count(there.physical_qubits)} physical qubits"
        if there
        else "it is not ahead by n = 1,000"
    )
    detail = (
        f"That is modelled with a quantum memory that is free to read; for {name} against "
        f"{DEFAULT_CORES} cores {outcome}."
    )
    return Finding(
        "When does it beat DPAS, with unlimited memory and time?", answer, detail, range_chart(study)
    )


def on_exponent(study: Study) -> Finding:
    hybrid = usual_hybrid(study.counted)
    growth = growth_per_job(hybrid, "log_cost")
    if growth.empty:
        answer = "These runs cannot tell."
        runs = f"That takes runs of the paper's variant at two sizes {GROWTH_STEP} apart"
    else:
        n, rate = growth.index[-1], growth.iloc[-1]
        # The total alone can pass through the claimed base by chance; the claim is that both parts have it.
        parts = (growth_per_job(hybrid, part).get(n, 0) for part in ("log_queries", "log_table"))
        shows = all(abs(part - CLAIM) <= _CLOSE for part in parts)
        answer = f"{'Yes,' if shows else 'Not'} by n = {n + GROWTH_STEP}."
        dpas = growth_per_job(study.dpas_among(study.counted), "log_cost")
        baseline = f", and DPAS's by {dpas[n]:.2f}" if n in dpas else ""
        runs = (
            f"On {study.problem}, the hybrid's simulated cost grows by {rate:.2f} a job from n = {n} to "
            f"{n + GROWTH_STEP}{baseline}"
        )
    limit = study.model.growth[3]["log_cost"].iloc[-1]
    detail = f"{runs}; three levels are modelled to grow by {limit:.3f} near n = 1,000."
    return Finding(f"Does the exponent {CLAIM} show?", answer, detail, exponent_chart(study, 2))


def on_pruning(studies: Sequence[Study]) -> list[Finding]:
    """No finding without a fit of pruning's time."""
    growths = [growth for study in studies for growth in study.pruning.values()]
    if not growths:
        return []
    sides: dict[str, set[str]] = defaultdict(set)
    for growth in growths:
        sides[side_of_claim(growth)].add(growth.family)
    if sides["above"]:
        on_random = "random" in sides["below"] - sides["above"] - sides["unclear"]
        answer = (
            "On random instances, but not on our worst families." if on_random else "Not on every family."
        )
    elif sides["unclear"]:
        answer = "These runs cannot tell."
    else:
        answer = f"Yes, on what was run: {', '.join(sorted(sides['below']))}."
    usual = [one for one in growths if one.family == "random"]
    worst = [
        one for study in studies if study.pruning.keys() - _GENTLE and (one := worst_family(study.pruning))
    ]
    spans = [f"{_rates(usual)} on random instances"] if usual else []
    if worst:
        spans.append(f"{_rates(worst)} on {'each' if len(worst) > 1 else 'the'} problem's worst family")
    else:
        spans = [*(spans or [_rates(growths)]), "no family that aims at pruning was run"]
    stopped = sum(one.at_limit for one in growths)
    limits = f"; {counted(stopped, 'run')} hit a limit" * (stopped > 0)
    detail = f"Measured at the largest sizes run, our solver's time grows {', and '.join(spans)}{limits}."
    return [Finding(f"Is classical pruning already below {CLAIM}?", answer, detail, pruning_chart(studies))]


def _rates(growths: Sequence[LateGrowth]) -> str:
    """The range of the polynomials, and that of the bases."""
    fits = [one.time for one in growths if one.time]
    degrees = sorted(fit.better.degree or 0 for fit in fits if fit.better)
    bases = sorted(fit.base or 0 for fit in fits if not fit.better)
    return " or ".join(
        words.format(" to ".join(dict.fromkeys(map(form.format, (values[0], values[-1])))))
        for words, form, values in (("as {}", "n^{:.1f}", degrees), ("by {} a job", "{:.2f}", bases))
        if values
    )
