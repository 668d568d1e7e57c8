"""A schedule, drawn."""

from collections.abc import Iterator, Sequence

from matplotlib.figure import Figure

from problems.evaluator import evaluate, positions_of
from problems.instance import Instance
from problems.support.numbers import Number
from problems.support.units import with_unit
from problems.timetable import Operation
from reports.drawing.plotting import Drawing, house_style, shortened
from reports.pictures import PICTURES

_FILLS = ("#56B4E9", "#E69F00", "#009E73", "#F0E442", "#CC79A7", "#BBBBBB", "#D55E00")
_DATES = {"r": ("release", ">"), "d": ("due date", "D"), "deadline": ("deadline", "X")}


def _waits(instance: Instance, operations: Sequence[Operation]) -> Iterator[tuple[float, float]]:
    """From when each job could have started, to when it does."""
    free: Number = 0
    for job, _, start, end in operations if instance.definition.waiting else ():
        if start > (ready := max(free, instance.jobs[job].get("r", 0))):
            yield float(ready), float(start)
        free = end


@PICTURES.add
def drawn(instance: Instance, sequence: Sequence[str]) -> Figure:
    """One row a machine in a flow shop; otherwise one row a job, with its dates. Late jobs are hatched.

    Where the machine waits by choice, that time is shaded.
    """
    order = positions_of(instance, sequence)
    operations = instance.definition.timetable(instance.jobs, order)
    places = {job: place for place, job in enumerate(order)}
    by_machine = instance.definition.has_machines
    machines = [f"M{machine + 1}" for machine in range(operations[-1].machine + 1)]
    rows = machines if by_machine else list(sequence)
    end = float(operations[-1].end) or 1.0
    with house_style():
        height = min(40, 1.6 + (0.45 if by_machine else 0.24) * len(rows))
        figure = Drawing(figsize=(9, height), layout="constrained")
        axes = figure.subplots()
        for job, machine, start, finish in operations:
            row, length = machine if by_machine else places[job], float(finish - start)
            fill = _FILLS[places[job] % len(_FILLS) if by_machine else 0]
            hatch = "///" if finish > instance.jobs[job].get("d", finish) else None
            axes.barh(
                row, length, left=float(start), color=fill, edgecolor="black", linewidth=0.5, hatch=hatch
            )
            name = shortened(instance.ids[job], 10)
            if by_machine and length > 0.0085 * end * len(name):
                axes.text(float(start) + length / 2, row, name, ha="center", va="center", fontsize=7)
        for number, (since, until) in enumerate(_waits(instance, operations)):
            axes.axvspan(since, until, color="#DDDDDD", zorder=0, label=None if number else "waiting")
        for field, (label, marker) in _DATES.items():
            if field in instance.definition.fields:
                dates = [float(instance.jobs[job][field]) for job in order]
                axes.plot(dates, range(len(order)), marker, color="black", markersize=4, label=label)
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower center", ncols=4)
        every = -(-len(rows) // 160)
        axes.set_yticks(range(0, len(rows), every), [shortened(name, 24) for name in rows[::every]])
        axes.invert_yaxis()
        time = f"time in {shortened(instance.unit, 30)}" if instance.unit else "time"
        axes.set_xlabel(time + " (late jobs are hatched)" * ("d" in instance.definition.fields))
        objective = with_unit(evaluate(instance, sequence), instance.objective_unit)
        about = shortened(f"{instance.problem}, objective {objective}", 80)
        axes.set_title(f"{shortened(instance.name, 60)}: " * bool(instance.name) + about)
    return figure
