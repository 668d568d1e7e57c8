"""The parts of the report, which build charts and tables from the runs and know nothing of HTML."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from problems.problem import Problem
from reports.data.late_growth import LateGrowth, late_growths, pruning_by_family
from reports.data.models import ProblemModel, RunResources
from reports.data.stored_problems import with_ranges
from reports.drawing.plotting import Chart, Plot
from reports.drawing.table_formats import Table
from solvers.hybrid.options import VARIANTS


@dataclass(frozen=True)
class Section:
    """Charts with nothing plotted, and tables with no rows, are left out of the page."""

    anchor: str
    title: str
    paragraphs: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    # A folded section shows only its title and this, until it is opened.
    folded_as: str = ""


@dataclass(frozen=True)
class Study:
    """One problem's runs. Counts take each run once; times keep every folder's."""

    problem: str
    runs: pd.DataFrame
    # These hold the main setting, at the sizes where every run of a solver finished.
    setting: str
    counted: pd.DataFrame
    timed: pd.DataFrame
    model: ProblemModel

    @property
    def definition(self) -> Problem:
        return self.model.typical.definition

    @property
    def is_modelled(self) -> bool:
        """A user's own cost is known only from its runs. Without any, `model` must give no figure."""
        main = self.runs[self.runs["setting"] == self.setting]
        return not self.definition.plugin or not with_ranges(main).empty

    @property
    def size_label(self) -> str:
        return f"{self.definition.items}, n"

    def dpas_among(self, runs: pd.DataFrame, variant: str = "paper") -> pd.DataFrame:
        """The runs of DPAS on the recurrence that this variant of the hybrid has."""
        dpas = runs[runs["solver"] == "dpas"]
        is_printed = dpas["recurrence"].isin(("", self.definition.recurrence))
        return dpas[~is_printed if variant == "lean" and self.model.has_lean_recurrence else is_printed]

    @cached_property
    def growths(self) -> list[LateGrowth]:
        return late_growths(self.runs)

    @property
    def pruning(self) -> dict[str, LateGrowth]:
        return pruning_by_family(self.growths)

    @cached_property
    def _models(self) -> dict[str, ProblemModel]:
        settings = self.runs[self.runs["solver"] == "hybrid"].groupby("setting")
        return {
            name: ProblemModel.beside(self.definition, runs, self.model.chosen) for name, runs in settings
        }

    def resources_of(self, runs: pd.DataFrame) -> RunResources | None:
        """For finished runs with one setting, label and size. Only the hybrid's have any."""
        first = runs.iloc[0]
        is_known = first["variant"] in VARIANTS and (not self.definition.plugin or len(with_ranges(runs)))
        return self._models.get(first["setting"], self.model).resources_of(runs) if is_known else None

    def resources_by_size(self, runs: pd.DataFrame) -> dict[Any, RunResources]:
        """The same at each n that has any."""
        return {n: one for n, group in runs.groupby("n") if (one := self.resources_of(group))}

    def plot(self, subject: str, y_label: str, powers: str = "y") -> Plot:
        """An empty one, against n."""
        return Plot(self.title(subject), self.size_label, y_label, powers)

    def title(self, subject: str) -> str:
        return f"{self.problem}: {subject}"
