"""Checks on the runs themselves: disagreements, the hybrid's failures, and runs that did not finish."""

import math
from dataclasses import dataclass

import pandas as pd

from problems.support.errors import counted
from reports.data.contradictions import Contradiction, contradictions, warn_of
from reports.data.fits import rate_interval
from reports.drawing import cells
from reports.drawing.table_formats import Table
from reports.sections import Section


@dataclass(frozen=True)
class Checks:
    section: Section
    # Alarms stand at the top of the page.
    alarms: list[str]


def _values(runs: pd.DataFrame) -> pd.Series:
    """Objectives, with infinity for "infeasible"."""
    return runs["objective"].where(runs["status"] != "infeasible", math.inf)


def with_optima(runs: pd.DataFrame) -> pd.DataFrame:
    """Adds `optimum`: what a classical run proved of the same instance, or None.

    A built-in solver's proof comes before the claim of a user's own.
    """
    # The hybrid's "infeasible" is only probable.
    is_proof = runs["status"].isin(("optimal", "infeasible")) & (runs["solver"] != "hybrid")
    proofs = runs[is_proof & _values(runs).notna()].sort_values("own_solver", ascending=False, kind="stable")
    optima = dict(zip(proofs["digest"], _values(proofs), strict=True))
    return runs.assign(optimum=pd.Series(list(map(optima.get, runs["digest"])), runs.index, object))


def disagreements(runs: pd.DataFrame) -> Table:
    """Instances on which some schedule beats what another run proved, as an optimum or as a bound."""
    columns = ["digest", "problem", "instance", "solver", "label", "status", "objective", "bound"]
    rows = contradictions(runs[columns].to_dict("records"), "label")
    caption = "A schedule beats what another run proved. One of them is wrong."
    return Table("disagreements", "Solvers that disagree", caption, [row._asdict() for row in rows])


def failure_rates(runs: pd.DataFrame) -> pd.DataFrame:
    """For each variant, backend and promise: hybrid runs with a known optimum, and those that missed it."""
    known = with_optima(runs).dropna(subset=["optimum", "failure"])
    known = known[(known["solver"] == "hybrid") & known["complete"]]
    slack = (1 + known["epsilon"]).astype(object).where(known["epsilon"].notna(), 1)
    missed = (_values(known) > known["optimum"] * slack).astype(bool)
    return missed.groupby([known["variant"], known["backend"], known["failure"]]).agg(["size", "sum"])


def checks(all_runs: pd.DataFrame, runs: pd.DataFrame) -> Checks:
    """`runs` holds each run once; `all_runs` holds every folder's."""
    conflicts, rates, alarms = disagreements(all_runs), failure_rates(runs), []
    if conflicts.rows:
        warn_of([Contradiction._make(row) for row in conflicts.rows])
        alarms.append(
            f"SOLVERS DISAGREE: {len(conflicts.rows)} proved results are contradicted by another run. Do "
            "not cite this report; see the checks."
        )
    rate_rows = []
    for (variant, backend, promise), trials, misses in rates.itertuples():
        low, high = rate_interval(misses, trials)
        names = {"variant": variant, "backend": backend, "promised at most": promise}
        counts = {"runs": trials, "failures": misses, "rate": misses / trials}
        rate_rows.append(names | counts | {"95% interval": cells.span(low, high, ".3f")})
        if low > promise:
            alarms.append(
                f"The hybrid failed in {misses} of {counted(trials, 'run')}, more than its promise of "
                f"{promise:g} allows."
            )
    if errors := int((all_runs["status"] == "error").sum()):
        alarms.append(f"{counted(errors, 'run')} ended in an error; see the checks.")
    columns = ["problem", "instance", "n", "label", "seed", "status", "message"]
    unfinished = all_runs.loc[~all_runs["complete"], columns]
    seeds = unfinished["seed"].map("{:.0f}".format)
    tables = [
        conflicts,
        Table(
            "failure-rate",
            "The hybrid's failures beside its promise",
            "Simulated runs on instances whose optimum a classical run proved. A failure is a worse "
            "schedule, or none.",
            rate_rows,
        ),
        Table(
            "unfinished",
            f"Runs that hit a limit or were skipped ({len(unfinished):,})",
            "Feasible means a schedule without a proof, at the limit. None of these enters a mean or a fit.",
            unfinished.assign(seed=seeds).rename(columns={"label": "solver"}).to_dict("records"),
            folded=True,
        ),
    ]
    compared = int((all_runs[all_runs["complete"]].groupby("digest")["solver"].nunique() > 1).sum())
    verdict = "some disagree" if conflicts.rows else "no schedule contradicts a proof"
    summary = (
        f"More than one solver answered {counted(compared, 'instance')}; {verdict}. {len(unfinished):,} of "
        f"{counted(len(all_runs), 'run')} did not finish."
    )
    by_promise = rates.groupby(level="failure").sum().itertuples()
    if usual := max(by_promise, key=lambda row: row[1], default=None):
        summary += " Promising at most {0:g}, the hybrid failed in {2:,} of {1:,} runs.".format(*usual)
    return Checks(Section("checks", "Checks", [summary], tables=tables), alarms)
