"""The modelled crossover, against the time of a Toffoli gate and the classical computer's cores."""

import math
from itertools import cycle
from typing import Any

import matplotlib as mpl
import numpy as np

from estimates.inputs.computers import DEFAULT_CORES
from estimates.inputs.hardware import DEFAULT_HARDWARE
from estimates.search.reach import actual_toffoli, winning_toffoli
from problems.support.units import SECONDS_A_YEAR
from reports.data.models import HEADLINE_LEAD, ProblemModel
from reports.drawing.plotting import Chart, Plot
from reports.sections import Study

# These are powers of ten.
_TOFFOLI_SPAN, _CORES_SPAN, _CLEARANCE = (-12, 0), (0, 6), 0.6
_MACHINES = (DEFAULT_HARDWARE, "neutral-atom-1e-3", "trapped-ion-1e-3")
_STEP, _LARGEST = 20, 400


def lines_of_equal_crossover(model: ProblemModel) -> dict[int, float]:
    """For each n, log10 of the Toffoli time × cores at which the hybrid leads there.

    Cores speed up DPAS and the hybrid's table alike, so only that product matters.
    """
    lines: dict[int, float] = {}
    for n in range(_STEP, _LARGEST + 1, _STEP):
        toffoli = winning_toffoli(model.typical, model.pricing(), n, HEADLINE_LEAD)
        if toffoli is None:
            continue
        product = toffoli + math.log10(DEFAULT_CORES)
        # A lead must last, so a smaller n that allows a slower gate than this one does not count.
        lines = {smaller: one for smaller, one in lines.items() if one < product} | {n: product}
        if product > _TOFFOLI_SPAN[1] + _CORES_SPAN[1]:
            break
    return lines


def _year_line(model: ProblemModel, lines: dict[int, float], cores: Any) -> Any:
    """At the crossover the hybrid takes a fixed share of DPAS's time, so a year and the cores fix n."""
    on_one_core = [
        model.pricing().log10_baseline_seconds(model.workload(n)) + math.log10(DEFAULT_CORES / HEADLINE_LEAD)
        for n in lines
    ]
    year = math.log10(SECONDS_A_YEAR) + cores
    return np.interp(year, on_one_core, list(lines.values()), np.nan, np.nan) - cores


def _add_label(plot: Plot, n: int, product: float, cores: Any, year: Any) -> None:
    """At the middle of the line's visible part, or as near to that as keeps clear of the year's line."""
    low, high = max(cores[0], product - _TOFFOLI_SPAN[1]), min(cores[-1], product - _TOFFOLI_SPAN[0])
    if high - low <= 1:
        return
    heights = low + (high - low) * np.array([0.5, 0.7, 0.3, 0.9, 0.1])
    gaps = np.nan_to_num(abs(product - heights - np.interp(heights, cores, year)), nan=_CLEARANCE)
    height = heights[np.minimum(gaps, _CLEARANCE).argmax()]
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    plot.axes.text(product - height, height, str(n), ha="center", va="center", fontsize=8, bbox=backing)


def map_chart(study: Study, variant: str) -> Chart:
    whose = "as printed" if variant == "paper" else variant
    plot = Plot(
        study.title(f"crossover n, hybrid {whose}"), "seconds for a Toffoli gate", "classical cores", "xy"
    )
    model, name = study.model.variants[variant], f"{study.problem}-crossover-map-{variant}"
    lines = lines_of_equal_crossover(model)
    if len(lines) < 2:
        return Chart(name, "", plot)
    toffoli, cores = np.linspace(*_TOFFOLI_SPAN, 2), np.linspace(*_CORES_SPAN, 13)
    shades, year = mpl.colormaps["Blues"], _year_line(model, lines, cores)
    for n, product in lines.items():
        shade = shades(min(0.62, n / 460))
        plot.axes.fill_betweenx(cores, product - cores, toffoli[1], color=shade, linewidth=0)
        plot.axes.plot(product - cores, cores, color="#333333", linewidth=0.6)
        _add_label(plot, n, product, cores, year)
    for hardware, marker in zip(model.compared(_MACHINES), cycle("os^Dv")):
        if there := model.time_crossover(hardware=hardware):
            x = actual_toffoli(model.typical, model.pricing(hardware=hardware), there.n)
            label = f"{hardware.name}: n = {there.n}"
            plot.markers([x], [math.log10(DEFAULT_CORES)], label, "black", marker, zorder=4)
    if (year > _TOFFOLI_SPAN[0]).any():
        style = {"color": "#D55E00", "linestyle": "--", "linewidth": 1.6, "zorder": 4}
        plot.line(year, cores, "to its left: within a year", **style)
    plot.axes.set(xlim=_TOFFOLI_SPAN, ylim=_CORES_SPAN)
    plot.axes.grid(False)
    caption = (
        "Modelled, with a quantum memory that is free to read. Along each line the hybrid is "
        f"{HEADLINE_LEAD} times as fast as DPAS, on the same recurrence, at the number of jobs shown. Both "
        "DPAS and the hybrid's table use all the cores. Rotations and the wait for the memory count as "
        "Toffoli gates."
    )
    return Chart(name, caption, plot)
