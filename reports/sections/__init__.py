"""The parts of the report. Each builds charts and tables from the runs, and knows nothing of HTML."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from problems.problem import Problem
from reports.data.late_growth import LateGrowth, late_growths, pruning_by_family
from reports.data.models import ProblemModel
from reports.data.stored_problems import with_ranges
from reports.drawing.plotting import Chart
from reports.drawing.table_formats import Table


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
    seed: int

    @property
    def definition(self) -> Problem:
        return self.model.typical.definition

    @property
    def is_modelled(self) -> bool:
        """A user's own cost is known only from its runs. Without any, `model` must give no figure."""
        return (
            not self.definition.plugin
            or not with_ranges(self.runs[self.runs["setting"] == self.setting]).empty
        )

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
        return late_growths(self.runs, self.seed)

    @property
    def pruning(self) -> dict[str, LateGrowth]:
        return pruning_by_family(self.growths)

    def title(self, subject: str) -> str:
        return f"{self.problem}: {subject}"
