"""Growth rates from runs: per job, as a fitted base, and as a degree. Costs are base-10 logarithms."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

GROWTH_STEP = 4
_RESAMPLES = 400
_Z = 1.96


@dataclass(frozen=True)
class Slope:
    """A least-squares slope with its 95% interval, which is None if no point has a second run."""

    value: float
    interval: tuple[float, float] | None

    def as_base(self) -> "Slope":
        return Slope(10**self.value, self.interval and (10 ** self.interval[0], 10 ** self.interval[1]))

    def __str__(self) -> str:
        return f"{self.value:z.3f}" + (
            f" [{self.interval[0]:z.3f}, {self.interval[1]:z.3f}]" if self.interval else ""
        )


def _resampled_means(values: Any, rng: np.random.Generator) -> Any:
    batch = max(1, 2_000_000 // len(values))
    counts = [min(batch, _RESAMPLES - done) for done in range(0, _RESAMPLES, batch)]
    return np.concatenate([rng.choice(values, (count, len(values))).mean(axis=1) for count in counts])


def fit_slope(x: Any, y: Any, seed: int) -> Slope | None:
    """Through the mean of y at each x; None for fewer than three. The bootstrap resamples within each x."""
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    points = np.unique(x)
    if len(points) < 3:
        return None
    groups = [y[x == point] for point in points]
    weights = (points - points.mean()) / ((points - points.mean()) ** 2).sum()
    value = float(weights @ [group.mean() for group in groups])
    if len(x) == len(points):
        return Slope(value, None)
    rng = np.random.default_rng(seed)
    low, high = np.percentile(weights @ [_resampled_means(group, rng) for group in groups], [2.5, 97.5])
    return Slope(value, (float(low), float(high)))


def fit_base(n: Any, log_cost: Any, seed: int) -> Slope | None:
    slope = fit_slope(n, log_cost, seed)
    return slope and slope.as_base()


def growth_per_job(runs: pd.DataFrame, column: str) -> pd.Series:
    """From each n to n + 4: splits are uneven unless 4 divides n, so growth saws between neighbours."""
    means = runs.groupby("n")[column].mean().dropna()
    later = means.reindex(means.index + GROWTH_STEP).set_axis(means.index)
    return (10 ** ((later - means) / GROWTH_STEP)).dropna()


def rate_interval(hits: int, trials: int) -> tuple[float, float]:
    """Wilson's 95% interval."""
    centre = (hits + _Z**2 / 2) / (trials + _Z**2)
    half = _Z * math.sqrt(hits * (trials - hits) / trials + _Z**2 / 4) / (trials + _Z**2)
    return (max(0.0, centre - half) if hits else 0.0), min(1.0, centre + half)
