"""How each solver's cost grows at the largest sizes that it finished, family by family."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from reports.data.fits import Slope, fit_base
from reports.data.runs import uncensored
from reports.drawing.plotting import log_of, series_of

# Small runs are mostly start-up, which does not grow, so a fit over all sizes would flatter every solver.
FITTED_SIZES = 4


class LateGrowth(NamedTuple):
    """One solver on one setting and machine."""

    solver: str
    label: str
    family: str
    setting: str
    # These are the runs at every size where all finished.
    runs: pd.DataFrame
    fitted_from: int
    # This is the first size at which a run hit a limit.
    stopped_at: int | None
    time: Slope | None
    operations: Slope | None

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


def late_growths(runs: pd.DataFrame, seed: int) -> list[LateGrowth]:
    """`runs` are one problem's. Those with fewer than three finished sizes have no fit, and are left out."""
    found = []
    for setting, of_setting in runs[runs["epsilon"].isna()].groupby("setting"):
        for label, own, _ in series_of(of_setting, ("label", "machine_tag")):
            finished, first = uncensored(own), own.iloc[0]
            # Up to n = 4 a run has two levels, whatever was asked; that step is no part of the growth.
            finished = finished[finished["n"] > 4] if (finished["levels"] == 3).any() else finished
            sizes = np.unique(finished["n"])[-FITTED_SIZES:]
            if len(sizes) < 3:
                continue
            late, stopped = finished[finished["n"] >= sizes[0]], own.loc[~own["complete"], "n"]
            time = None if first["solver"] == "hybrid" else fit_base(late["n"], log_of(late["seconds"]), seed)
            operations = fit_base(late["n"], late["log_cost"], seed)
            stopped_at = int(stopped.min()) if len(stopped) else None
            found.append(
                LateGrowth(
                    first["solver"],
                    label,
                    first["family"],
                    setting,
                    finished,
                    int(sizes[0]),
                    stopped_at,
                    time,
                    operations,
                )
            )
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
