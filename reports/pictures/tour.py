"""A round trip, drawn."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from problems.evaluator import evaluate, positions_of
from problems.instance import Instance
from problems.support.units import with_unit
from reports.drawing.plotting import Drawing, colour_of, house_style, shortened
from reports.pictures import PICTURES

_MOST_LABELS = 120


def _laid_out(distances: Sequence[Sequence[Any]]) -> Any:
    """Points in the plane whose distances are near the given ones, by Torgerson's classical scaling."""
    given = np.array(distances, dtype=float)
    given = np.where(np.isnan(given), given.T, given)
    squares = np.nan_to_num((given + given.T) / 2, nan=np.nanmax(given)) ** 2
    centred = squares - squares.mean(0) - squares.mean(1)[:, None] + squares.mean()
    weights, axes = np.linalg.eigh(-centred / 2)
    points = (axes * np.sqrt(weights.clip(0)))[:, ::-1][:, :2]
    return np.pad(points, ((0, 0), (0, 2 - points.shape[1])))


@PICTURES.add
def drawn(instance: Instance, sequence: Sequence[str]) -> Figure:
    known = instance.extras.get("coordinates")
    points = np.array(known, dtype=float) if known else _laid_out(instance.extras["distances"])
    order = positions_of(instance, sequence)
    stops = points[[*order, order[0]]]
    with house_style():
        figure = Drawing(figsize=(7, 7), layout="constrained")
        axes = figure.subplots()
        axes.plot(*stops.T, "o-", color=colour_of("dpas"), markersize=4)
        axes.plot(*stops[0], "*", color=colour_of("hybrid"), markersize=14, label="the first city")
        for leaving, reaching in pairwise(stops) if len(order) <= _MOST_LABELS else ():
            arrow = {"arrowstyle": "-|>", "color": colour_of("dpas"), "linewidth": 0, "shrinkB": 0}
            axes.annotate("", 0.45 * leaving + 0.55 * reaching, leaving, arrowprops=arrow)
        for city in order if len(order) <= _MOST_LABELS else ():
            name = shortened(instance.ids[city], 24)
            axes.annotate(name, points[city], (4, 4), textcoords="offset points", fontsize=8)
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.08)
        if not known:
            axes.set(
                xticks=[], yticks=[], xlabel="The cities are placed from their distances, so this is no map."
            )
        figure.legend(loc="outside lower center")
        length = shortened(with_unit(evaluate(instance, sequence), instance.objective_unit), 50)
        name = f"{shortened(instance.name, 60)}: " * bool(instance.name)
        axes.set_title(f"{name}a tour of length {length}")
    return figure
