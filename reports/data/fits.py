"""Growth rates from runs: as a fitted base or degree, and per job. Costs are base-10 logarithms."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from problems.support.errors import InputError, counted, listed, quoted, require_between, require_choice
from reports.data.frame import is_complete

GROWTH_STEP = 4
# Over a few sizes, a polynomial of high degree can pass for any exponential.
_HIGHEST_DEGREE = 6
# Where n does not even double, noise alone often favours one, so it must lower Akaike's criterion by this.
_EVIDENCE = 2
_KEPT_APART = ("problem", "solver", "variant", "family", "source_family")
_Z = 1.96


@dataclass(frozen=True)
class Fit:
    """A cost that grows as c·baseⁿ or as c·n^degree, as `fit` finds it.

    Attributes:
        model: "exponential" or "polynomial".
        base: The factor by which one more job multiplies the cost. A polynomial has None.
        degree: The power of n. An exponential has None.
        low: The lower end of the interval of the base or of the degree.
        high: Its upper end.
        level: How often such an interval covers the true value.
        sizes: The least and the greatest n that were fitted.
        runs: How many runs were fitted.
        at_limit: How many runs hit a limit. Their sizes were left out.
        better: The polynomial fit, where that describes these runs better than this exponential one.
        line: In logarithms, the runs' centre, the height and slope there, and the margins of those two.
    """

    model: str
    base: float | None
    degree: float | None
    low: float
    high: float
    level: float
    sizes: tuple[float, float]
    runs: int
    at_limit: int = 0
    better: "Fit | None" = None
    line: tuple[float, ...] = field(default=(), repr=False)

    def predict(self, n: Any) -> Any:
        """The fitted cost at one n, or at each of many. It is a geometric mean."""
        return 10 ** self.log10_band(n)[1]

    def log10_band(self, n: Any) -> tuple[Any, Any, Any]:
        """The base-10 logarithm of the fitted cost, between those of its interval's ends."""
        centre, height, slope, height_margin, slope_margin = self.line
        x = _abscissa(n, self.model) - centre
        middle, margin = height + slope * x, np.hypot(height_margin, slope_margin * x)
        return middle - margin, middle, middle + margin

    def __str__(self) -> str:
        value, low, high = (f"{one:z.3f}" for one in (self.base or self.degree or 0, self.low, self.high))
        return value + f" [{low}, {high}]" * (low != high)


def _abscissa(n: Any, model: str) -> Any:
    return np.asarray(n, dtype=float) if model == "exponential" else np.log10(np.asarray(n, dtype=float))


def fit_logs(
    n: Any, logs: Any, model: str = "exponential", level: float = 0.95, sizes: int = 3
) -> Fit | None:
    """Least squares, with Student's interval. It takes so many different n, and else gives None."""
    n, y = np.asarray(n, dtype=float), np.asarray(logs, dtype=float)
    n, y = n[np.isfinite(y)], y[np.isfinite(y)]
    if len(np.unique(n)) < sizes:
        return None
    x = _abscissa(n, model)
    spread, free = ((x - x.mean()) ** 2).sum(), len(y) - 2
    slope = (x - x.mean()) @ y / spread
    squares = ((y - y.mean() - slope * (x - x.mean())) ** 2).sum()
    margin = stdtrit(free, (1 + level) / 2) * math.sqrt(squares / free) if free else math.nan
    line = (x.mean(), y.mean(), slope, margin / math.sqrt(len(y)), margin / math.sqrt(spread))
    slopes, extent = slope + np.array([0, -1, 1]) * line[4], (float(n.min()), float(n.max()))
    if model == "polynomial":
        degree, low, high = slopes.tolist()
        return Fit(model, None, degree, low, high, level, extent, len(y), line=line)
    base, low, high = (10 ** slopes.clip(max=300)).tolist()
    other = fit_logs(n, y, "polynomial", level, sizes)
    assert other and other.degree is not None
    other_squares = ((y - other.log10_band(n)[1]) ** 2).sum()
    evidence = _EVIDENCE * (n.max() < 2 * n.min())
    is_better = (
        other.degree <= _HIGHEST_DEGREE and squares > other_squares * math.exp(evidence / len(y)) + 1e-18
    )
    return Fit(model, base, None, low, high, level, extent, len(y), 0, other if is_better else None, line)


def fit(frame: pd.DataFrame, y: str, *, model: str = "exponential", level: float = 0.95) -> Fit:
    """Fit the growth of one column against n, for one method on one family of instances.

    It fits a straight line to the logarithms, with Student's interval for its slope. The interval covers the
    scatter of the runs, and not a change of growth beyond their sizes. If the frame has a column "status",
    every size at which a run hit a limit is left out, since the runs that finish there are the quick ones.

    Args:
        frame: One row for each run, with a column "n", as `load_results` gives it.
        y: The column to fit, such as "seconds" or "queries". Empty cells are passed over.
        model: "exponential" for c·baseⁿ, or "polynomial" for c·n^degree.
        level: How often the interval should cover the true value.

    Raises:
        InputError: The frame mixes methods or families, holds a value that is not above 0, or is too small.
    """
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"fit takes a DataFrame, such as one from load_results, not {quoted(frame)}")
    model = require_choice("model", model, ("exponential", "polynomial"))
    level = require_between("level", level, 0, 1)
    for column in ("n", y):
        if column not in frame:
            raise InputError(f"the frame has no column {quoted(column)}; it has {listed(frame.columns, 12)}")
    for column in filter(frame.__contains__, _KEPT_APART):
        if len(kinds := frame[column].dropna().unique()) > 1:
            raise InputError(f"the frame has more than one {column} ({listed(kinds, 4)}); fit each by itself")
    stopped = frame[:0]
    if "status" in frame:
        is_own = frame["plugins_solver"].notna() if "plugins_solver" in frame else False
        stopped = frame[~is_complete(frame["status"], is_own)]
    kept = frame[~frame["n"].isin(stopped["n"]) & frame[y].notna()]
    _, logs = _logarithms(kept, "n"), _logarithms(kept, y)
    if len(kept) < 3 or not (found := fit_logs(kept["n"], logs, model, level, sizes=2)):
        have = f"{counted(len(kept), 'run')} at {counted(kept['n'].nunique(), 'size')}"
        have += " where none hit a limit" * (len(stopped) > 0)
        raise InputError(f"a fit takes three runs at two sizes or more, and {quoted(y)} has {have}")
    return replace(found, at_limit=len(stopped))


def _logarithms(frame: pd.DataFrame, column: str) -> list[float]:
    """One by one, since counts may be too large for a float."""
    for row, value in frame[column].items():
        if isinstance(value, str) or not pd.api.types.is_number(value) or not 0 < value < math.inf:
            raise InputError(f"row {row}: {column} is {quoted(value)}, and a fit takes numbers above 0")
    return list(map(math.log10, frame[column]))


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
