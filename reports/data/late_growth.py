"""How each solver's cost grows at the largest sizes that it finished, family by family."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from reports.data.fits import Fit, fit_logs
from reports.data.runs import uncensored
from reports.drawing.cells import Cell
from reports.drawing.plotting import log_of, series_of

# Small runs are mostly start-up, which does not grow, so a fit over all sizes would flatter every solver.
FITTED_SIZES = 4


def late(runs: pd.DataFrame) -> pd.DataFrame:
    """One solver's runs at the largest sizes where all finished. A report fits every base to these."""
    finished = uncensored(runs)
    # Up to n = 4 a run has two levels, whatever was asked; that step is no part of the growth.
    finished = finished[finished["n"] > 4] if (finished["levels"] == 3).any() else finished
    return finished[finished["n"].isin(np.unique(finished["n"])[-FITTED_SIZES:])]


def late_fit(runs: pd.DataFrame, column: str) -> Fit | None:
    runs = late(runs)
    return fit_logs(runs["n"], log_of(runs[column]) if column == "seconds" else runs[column])


def at_limit(runs: pd.DataFrame) -> int:
    return int((~runs["complete"]).sum())


def fit_cell(fit: Fit | None) -> Cell | None:
    """The base, or in its place the polynomial that fits better."""
    if not fit:
        return None
    other = fit.better
    degrees = (other.degree, other.low, other.high) if other else (None,) * 3
    numbers = dict(zip(("degree", "degree_low", "degree_high"), degrees, strict=True))
    text = f"polynomial, n^{other}" if other else str(fit)
    return Cell(text, base=fit.base, low=fit.low, high=fit.high, **numbers)


class LateGrowth(NamedTuple):
    """One solver on one setting and machine."""

    solver: str
    label: str
    family: str
    setting: str
    # These are the runs at every size where all finished.
    runs: pd.DataFrame
    fitted_from: int
    # This is the first size at which a run hit a limit, and the next is how many did in all.
    stopped_at: int | None
    at_limit: int
    time: Fit | None
    operations: Fit | None

    @property
    def tagged_family(self) -> str:
        """Families may have run on different machines."""
        return f"{self.family} {self.runs['machine_tag'].iloc[0]}".strip()

    @property
    def largest_n(self) -> int:
        return int(self.runs["n"].max())

    @property
    def slowest_at_largest(self) -> float:
        return float(self.runs.loc[self.runs["n"] == self.largest_n, "seconds"].max())


def late_growths(runs: pd.DataFrame) -> list[LateGrowth]:
    """`runs` are one problem's. Those with fewer than three finished sizes have no fit, and are left out."""
    found = []
    for setting, of_setting in runs[runs["epsilon"].isna()].groupby("setting"):
        for label, own, _ in series_of(of_setting, ("label", "machine_tag")):
            sizes, first, stopped = late(own)["n"], own.iloc[0], own.loc[~own["complete"], "n"]
            if sizes.nunique() >= 3:
                names = first["solver"], label, first["family"], setting
                limits = int(stopped.min()) if len(stopped) else None, len(stopped)
                time = None if first["solver"] == "hybrid" else late_fit(own, "seconds")
                fits = time, late_fit(own, "log_cost")
                found.append(LateGrowth(*names, uncensored(own), int(sizes.min()), *limits, *fits))
    return found


def pruning_by_family(growths: list[LateGrowth]) -> dict[str, LateGrowth]:
    """For each family, the setting in which `pruned` finished the most sizes."""
    timed = (one for one in growths if one.solver == "pruned" and one.time)
    return {one.family: one for one in sorted(timed, key=lambda one: one.runs["n"].nunique())}


def worst_family(by_family: dict[str, LateGrowth]) -> LateGrowth | None:
    """The slowest at the largest n that all reached."""
    shared_n = min((one.largest_n for one in by_family.values()), default=0)

    def log_seconds(one: LateGrowth) -> float:
        means = log_of(one.runs["seconds"]).groupby(one.runs["n"]).mean().dropna()
        return float(np.interp(shared_n, means.index, means, left=-np.inf))

    return max(by_family.values(), key=log_seconds, default=None)
