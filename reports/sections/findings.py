"""The answers that open the page, computed from the runs and the model."""

from collections.abc import Sequence
from typing import NamedTuple

from estimates.claims import REFERENCE_BASES
from estimates.hardware import DEFAULT_HARDWARE
from estimates.machine import DEFAULT_CORES
from problems.units import human_count, human_log_seconds, human_seconds, human_share
from reports.fits import GROWTH_STEP, growth_per_job
from reports.models import HEADLINE_LEAD
from reports.runs import usual_hybrid
from reports.sections import Study
from reports.sections.checks import Checks
from solvers.circuits.costing import MEMORIES
from solvers.hybrid.options import VARIANTS

_CLAIM = REFERENCE_BASES["three levels"]
_CLOSE = 0.02


class Finding(NamedTuple):
    question: str
    answer: str
    detail: str


def leading_study(studies: Sequence[Study]) -> Study:
    """The problem whose hybrid runs reach furthest; among equals, the one with the most runs."""
    return max(studies, key=lambda study: (max(usual_hybrid(study.counted)["n"], default=0), len(study.runs)))


def findings(studies: Sequence[Study], checks: Checks) -> list[Finding]:
    if not studies:
        return []
    lead = leading_study(studies)
    return [_exponent(lead, checks), _crossover(studies), _machine(lead)]


def _exponent(study: Study, checks: Checks) -> Finding:
    model = study.model.growth[3]["log_cost"]
    detail = (
        f"Modelled, the best three-level plan grows by {model.iloc[-1]:.3f} a job between n = 900 and 1,000."
    )
    growth = growth_per_job(usual_hybrid(study.counted), "log_cost")
    answer = "These runs cannot tell."
    if growth.empty:
        detail = f"That takes finished hybrid runs at two sizes {GROWTH_STEP} apart. {detail}"
    else:
        n, rate = growth.index[-1], growth.iloc[-1]
        # The total alone can pass through the claimed base by chance; the claim is that both parts have it.
        parts = (
            growth_per_job(usual_hybrid(study.counted), part).get(n, 0)
            for part in ("log_queries", "log_table")
        )
        shows = all(abs(part - _CLAIM) <= _CLOSE for part in parts)
        answer = f"{'Yes,' if shows else 'Not'} by n = {n + GROWTH_STEP}."
        dpas = growth_per_job(study.counted[study.counted["solver"] == "dpas"], "log_cost")
        rival = f", and DPAS's by {dpas[n]:.2f}" if n in dpas else ""
        detail = (
            f"On {study.problem}, the hybrid's simulated cost grows by {rate:.2f} a job from n = {n} to "
            f"{n + GROWTH_STEP}{rival}. {detail}"
        )
    if checks.usual_failures:
        promise, runs, failures = checks.usual_failures
        detail += f" Promising at most {promise:g}, the hybrid failed in {failures:,} of {runs:,} runs."
    return Finding(f"Does the exponent {_CLAIM} show?", answer, detail)


def _span(sizes: Sequence[int | None]) -> str:
    found = sorted(n for n in sizes if n)
    if not found:
        return "never"
    span = f"from n = {found[0]}" + (f"–{found[-1]}" if found[-1] > found[0] else "")
    return span + (" or never" if len(found) < len(sizes) else "")


def _crossover(studies: Sequence[Study]) -> Finding:
    def in_time(variant: str, memory: str = "ideal", lead: float = HEADLINE_LEAD) -> list[int | None]:
        found = (study.model.variants[variant].time_crossover(memory, lead=lead) for study in studies)
        return [there.n if there else None for there in found]

    in_operations = [study.model.variants["tuned"].operations_crossover() for study in studies]
    priced = [memory for memory in MEMORIES if memory != "ideal"]
    # "Never wins" must hold for any lead at all.
    winners = [memory for memory in priced if any(any(in_time(variant, memory, 1)) for variant in VARIANTS)]
    otherwise = (
        f"It also wins with {', '.join(winners)}"
        if winners
        else f"Where reads cost gates ({', '.join(priced)}) it never wins"
    )
    detail = (
        f"Modelled for our tuned hybrid, {HEADLINE_LEAD} times ahead, on {DEFAULT_HARDWARE} against "
        f"{DEFAULT_CORES} cores{'; the range is over problems' if len(studies) > 1 else ''}. As the paper "
        f"prints it, that is {_span(in_time('paper'))}, and at the floor of all tuning "
        f"{_span(in_time('floor'))}. In operations the tuned one is that far ahead {_span(in_operations)}. "
        f"{otherwise}, up to n = 1,000."
    )
    return Finding("When does it beat DPAS?", f"In time, {_span(in_time('tuned'))}, with free QRAM.", detail)


def _machine(study: Study) -> Finding:
    there, question = study.model.variants["tuned"].time_crossover(), "What would that take?"
    if there is None:
        return Finding(question, "No modelled machine wins.", f"Not on {study.problem}, up to n = 1,000.")
    detail = (
        f"Modelled for {study.problem} at n = {there.n}: {human_count(there.physical_qubits)} physical "
        f"qubits, {human_count(there.t_count)} T gates and a QRAM of {human_count(there.qram_bits)} bits, "
        f"which is {human_share(there.qram_bits, there.classical_bits)} DPAS's memory."
    )
    if there.rival:
        detail += " " + there.rival["remark"].replace("`", "")
    pruned = study.timed[study.timed["solver"] == "pruned"]
    if len(pruned):
        largest = pruned[pruned["n"] == pruned["n"].max()]
        detail += (
            f" Measured: pruning proved every instance run at n = {largest['n'].iloc[0]} within "
            f"{human_seconds(largest['seconds'].max())}."
        )
    return Finding(question, f"A run of {human_log_seconds(there.log10_runtime_seconds)}.", detail)
