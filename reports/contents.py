"""What a report holds, before any of it is written."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd
from matplotlib.figure import Figure

from estimates.inputs.hardware import Hardware
from problems.problem import Problem
from reports.data.mixing import current_records, keep_apart, named_apart
from reports.data.models import ProblemModel
from reports.data.runs import Record, distinct, main_setting, tidy, uncensored
from reports.data.stored_problems import problems_in
from reports.drawing.collecting import rare_collections
from reports.drawing.plotting import house_style
from reports.sections import Section, Study
from reports.sections.audit.backends import backends
from reports.sections.audit.checks import checks
from reports.sections.audit.comparison import comparison
from reports.sections.audit.inventory import inventory
from reports.sections.bases import fitted_bases, pruning_time_charts
from reports.sections.buckets import buckets
from reports.sections.crossover import crossover
from reports.sections.exponent import exponent
from reports.sections.findings import Finding, findings, leading_study
from reports.sections.low_memory import low_memory
from reports.sections.methods import methods, methods_chart
from reports.sections.paper_table import claims
from reports.sections.problem import growth, heuristics, numbers, resources, times
from reports.sections.problem.crossover_map import map_chart
from reports.sections.steps import steps
from reports.sections.verdict import verdict
from solvers.hybrid.options import VARIANTS


class Contents:
    """`folders` holds each folder's records by its name; `seed` drives the shots of its simulations."""

    def __init__(
        self, folders: Mapping[str, Sequence[Record]], seed: int, hardware: tuple[Hardware, ...] = ()
    ) -> None:
        folders, self.notes = current_records(folders)
        folders, renamings = named_apart(folders)
        self.names, self.all_runs, self._seed = list(folders), tidy(folders), seed
        self.notes += renamings + keep_apart(self.all_runs)
        self._runs = runs = distinct(self.all_runs)
        problems = problems_in(record for records in folders.values() for record in records)
        present = (one for name, one in problems.items() if (runs["problem"] == name).any())
        self._studies = [study_of(one, self.all_runs, runs, hardware) for one in present]
        self.checked = checks(self.all_runs, runs)
        self.notes += [] if len(runs) else ["There are no runs to report on yet."]
        self.modelled = [study for study in self._studies if study.is_modelled]
        self._lead = leading_study(self.modelled) if self.modelled else None

    def findings(self) -> list[Finding]:
        return findings(self.modelled)

    def sections(self) -> Iterator[Section]:
        """Each is worked out when it is asked for."""
        lead, studies, modelled = self._lead, self._studies, self.modelled
        if len(self.names) > 1:
            yield comparison(self.all_runs, self.names, studies)
        if lead:
            yield from (verdict(lead, modelled), crossover(lead, modelled))
            yield from (exponent(modelled), steps(modelled))
        if studies:
            yield methods(lead or studies[0], studies)
        yield from buckets(studies)
        if lead:
            yield from (*fitted_bases(lead, studies), claims(studies))
        for one in studies:
            yield _problem_section(one, studies, one is lead) if one.is_modelled else _unmodelled_section(one)
        yield from low_memory(self.modelled)
        if len(self._runs):
            yield from (*backends(self._runs, self._seed), self.checked.section, inventory(self.all_runs))

    def figures(self) -> dict[str, Figure]:
        """By the stems of their files, in the page's order."""
        with house_style(), rare_collections():
            charts = [finding.chart for finding in self.findings()]
            charts += [chart for section in self.sections() for chart in section.charts]
            plots = {chart.name: chart.plot for chart in charts if chart.plot}
            return {name: plot.finished() for name, plot in plots.items()}


def study_of(
    definition: Problem, all_runs: pd.DataFrame, runs: pd.DataFrame, hardware: tuple[Hardware, ...] = ()
) -> Study:
    problem = definition.name
    own = runs[runs["problem"] == problem]
    main = main_setting(own)
    setting = main["setting"].iloc[0]
    timed = all_runs[(all_runs["problem"] == problem) & (all_runs["setting"] == setting)]
    timed = uncensored(timed, ("label", "platform", "n"))
    model = ProblemModel.beside(definition, main, hardware)
    return Study(problem, own, setting, uncensored(main), timed, model)


def _unmodelled_section(study: Study) -> Section:
    definition = study.definition
    about = (
        f"{definition.graham}: {definition.title}. It is defined by {definition.plugin}. No run on these "
        f"instances ({study.setting}) gave the range of its cost, so nothing is modelled. Runs of dpas would."
    )
    charts = [times.time_chart(study), heuristics.gap_chart(study), times.memory_chart(study)]
    tables = [heuristics.gaps_table(study), growth.fits_table(study), numbers.families_table(study)]
    return Section(study.problem, study.problem, [about], charts, tables, definition.title)


def _problem_section(study: Study, studies: Sequence[Study], is_lead: bool) -> Section:
    definition, variants_run = study.definition, set(study.counted["variant"])
    charts = [
        *([] if is_lead else [methods_chart(study)]),
        growth.exponent_chart(study, 2),
        growth.exponent_chart(study, 3),
        *(growth.exponent_chart(study, 2, name) for name in VARIANTS[1:] if name in variants_run),
        *(map_chart(study, name) for name in (VARIANTS if is_lead else ("lean",))),
        growth.cost_chart(study),
        numbers.numbers_chart(study),
        *numbers.epsilon_charts(study),
        times.time_chart(study),
        *pruning_time_charts(study, studies),
        heuristics.gap_chart(study),
        *(times.hybrid_time_chart(study, name) for name in VARIANTS),
        times.memory_chart(study),
        *resources.resource_charts(study),
    ]
    tables = [
        heuristics.gaps_table(study),
        resources.crossover_table(study),
        growth.fits_table(study),
        numbers.families_table(study),
    ]
    about = (
        f"{definition.graham}: {definition.title}. Unless they name others, plots against n show these "
        f"instances: {study.setting}."
    )
    if definition.plugin:
        about += (
            f" It is defined by {definition.plugin}. Its modelled figures extrapolate the ranges of time and "
            "cost that its runs had, so they may differ a little from those of the estimate command."
        )
    return Section(study.problem, study.problem, [about], charts, tables, definition.title)
