"""A user's own problem as its records describe it, so that a report runs no plug-in and needs none."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimates.inputs.workload import Typical
from problems.defining import custom_problem
from problems.plugins.functions import NAME, UserFunction
from problems.problem import Columns, Problem, Waiting
from problems.registry import BUILT_IN
from reports.data.fits import fit_logs
from reports.data.runs import Record, plugin_of

# Where the runs have one size only, costs are taken to grow as weighted tardiness does.
_USUAL_DEGREE = 2


def problems_in(records: Iterable[Record]) -> dict[str, Problem]:
    """The built-in problems, and then the users' own among the records."""
    found = dict(BUILT_IN)
    for record in records:
        name, about = record["problem"], plugin_of(record, "problem")
        if not about or not NAME.fullmatch(name) or (name in BUILT_IN and not BUILT_IN[name].yields_name):
            continue
        fields = tuple(map(str, about["fields"])) if isinstance(about.get("fields"), list) else ("p",)
        # It has no source, so its cost can never be called.
        plugin = UserFunction(
            f"problem {name}", str(about.get("function")), str(about.get("file")), ("", 0), None
        )
        found[name] = custom_problem(
            plugin,
            str(about.get("title")),
            fields,
            has_precedence=bool(about.get("precedence")),
            waiting=Waiting() if about.get("waits") else None,
            total=max if about.get("total") == "max" else sum,
        )
    return found


def with_ranges(runs: pd.DataFrame) -> pd.DataFrame:
    """The runs that tabulated the cost, and found no fault in it."""
    return runs[(runs["costs"] >= 1) & (runs["times"] >= 1) & (runs["status"] != "error")]


@dataclass(frozen=True)
class Extrapolated(Typical):
    """Typical instances whose range of costs is `scale`·n^`degree`."""

    scale: float = 1.0
    degree: int = _USUAL_DEGREE

    @classmethod
    def beside(cls, problem: Problem, runs: pd.DataFrame) -> "Extrapolated":
        """The degree is fitted to the runs and rounded. The largest runs set the scale, and the times."""
        known = with_ranges(runs)
        if known.empty:
            return cls(problem)
        logs = np.log10(known["costs"]).groupby(known["n"]).mean()
        fit = fit_logs(logs.index, logs, "polynomial", sizes=2)
        degree, n = min(6, max(0, round(fit.degree or 0))) if fit else _USUAL_DEGREE, int(logs.index[-1])
        one_a_job = cls(problem, p_max=1).sizes(n).dimensions.times
        p_max = max(1, round(2 * known.loc[known["n"] == n, "times"].mean() / one_a_job - 1))
        return cls(problem, p_max, scale=10 ** float(logs.iloc[-1]) / n**degree, degree=degree)

    def _cost_bound(self, columns: Columns, horizon: int) -> int:
        return round(self.scale * len(columns["p"]) ** self.degree)
