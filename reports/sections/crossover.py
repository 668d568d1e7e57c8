"""The crossover with unlimited memory and time, as a range over hardware, cores and problems."""

import math
from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np

from estimates.estimate import Estimate
from estimates.inputs.computers import DEFAULT_CORES
from estimates.inputs.hardware import DEFAULT_HARDWARE
from estimates.verdict import HARDWARE_RANGE
from problems.support.units import human_count, human_share
from reports.data.models import HEADLINE_LEAD, ProblemModel
from reports.drawing import cells
from reports.drawing.plotting import DASHES, Chart, Plot, colour_of
from reports.drawing.table_formats import Table
from reports.sections import Section, Study
from reports.sections.problem.crossover_map import map_chart
from reports.sections.problem.overview import overview_chart
from solvers.circuits.costing import MEMORIES
from solvers.hybrid.options import VARIANTS

_MACHINES = (DEFAULT_HARDWARE, *HARDWARE_RANGE)
_CORES = (DEFAULT_CORES, 1000, 10**6)
_ABOUT = (
    f"The crossover is the number of jobs from which the hybrid stays {HEADLINE_LEAD} times ahead of DPAS, "
    "when both have all the memory and time that they want. A slower quantum computer or a larger classical "
    "one moves it up. The maps give the quantum computer's speed as the time of one error-corrected Toffoli "
    "gate, the step that its arithmetic is made of. Each problem's section has a map of its own."
)


def across_machines(model: ProblemModel) -> dict[tuple[str, int], Estimate | None]:
    """The lean hybrid's run at its crossover, by hardware and cores."""
    lean = model.variants["lean"]
    return {
        (one.name, cores): lean.time_crossover(hardware=one, cores=cores)
        for one in model.compared(_MACHINES)
        for cores in _CORES
    }


def span_of(sizes: Sequence[int | None]) -> str:
    found = sorted(n for n in sizes if n)
    if not found:
        return "at no n"
    span = f"from n = {found[0]}" + (f"–{found[-1]}" if found[-1] > found[0] else "")
    return span + (" or never" if len(found) < len(sizes) else "")


def range_chart(study: Study) -> Chart:
    plot = Plot(study.title("the crossover, by hardware and cores"), "classical cores", "ahead from n", "x")
    found, powers = across_machines(study.model), [math.log10(cores) for cores in _CORES]
    lines = {
        name: [one.n if (one := found[name, cores]) else math.nan for cores in _CORES] for name, _ in found
    }
    fastest, slowest = (extreme(list(lines.values()), axis=0) for extreme in (np.min, np.max))
    plot.axes.fill_between(powers, fastest, slowest, color=colour_of("lean"), alpha=0.08, linewidth=0)
    for (name, sizes), dashes in zip(lines.items(), cycle(DASHES)):
        plot.line(powers, sizes, name, color=colour_of("lean"), linestyle=dashes)
    caption = (
        f"Modelled: the n from which the lean hybrid stays {HEADLINE_LEAD} times ahead of lean DPAS, with a "
        "quantum memory that is free to read. The band runs from the fastest hardware to the slowest."
    )
    return Chart(f"{study.problem}-crossover-range", caption, plot)


def _over_problems(studies: Sequence[Study]) -> str:
    def in_time(variant: str, memory: str = "ideal", lead: float = HEADLINE_LEAD) -> list[int | None]:
        found = (study.model.variants[variant].time_crossover(memory, lead=lead) for study in studies)
        return [there.n if there else None for there in found]

    in_operations = [study.model.variants["lean"].operations_crossover() for study in studies]
    priced = [memory for memory in MEMORIES if memory != "ideal"]
    # "Never wins" must hold for any lead at all.
    winners = [memory for memory in priced if any(any(in_time(variant, memory, 1)) for variant in VARIANTS)]
    otherwise = (
        f"It also wins with {', '.join(winners)}"
        if winners
        else f"Where reads cost gates ({', '.join(priced)}) it never wins"
    )
    return (
        f"Modelled on {studies[0].model.hardware.name} against {DEFAULT_CORES} cores"
        f"{', and taken over all the problems' * (len(studies) > 1)}, the lean hybrid is ahead in time "
        f"{span_of(in_time('lean'))}, and in operations {span_of(in_operations)}. The paper's variant is "
        f"ahead in time {span_of(in_time('paper'))}, and the floor of all tuning "
        f"{span_of(in_time('floor'))}. That takes a quantum memory (QRAM) that is free to read. {otherwise}, "
        "up to n = 1,000."
    )


def _run_there(study: Study) -> Iterator[str]:
    if there := study.model.variants["lean"].time_crossover():
        yield (
            f"For {study.problem} at n = {there.n}, that run has {human_count(there.t_count)} T gates and a "
            f"QRAM of {human_count(there.qram_bits)} bits, which is "
            f"{human_share(there.qram_bits, there.dpas_peak_bits)} DPAS's two widest layers."
        )
        if there.rival:
            yield there.rival["remark"].replace("`", "")


def _range_table(study: Study) -> Table:
    rows = [
        {
            "hardware": name,
            "cores": cores,
            "ahead in time": cells.from_n(one.n if one else None),
            "running time": one and cells.duration(one.log10_runtime_seconds),
            "physical qubits": one and cells.count(one.physical_qubits),
        }
        for (name, cores), one in across_machines(study.model).items()
    ]
    title, caption = study.title("the crossover, by hardware and cores"), "Modelled, for the lean hybrid."
    return Table("crossover-range", title, caption, rows, folded=True)


def crossover(lead: Study, studies: Sequence[Study]) -> Section:
    paragraphs = [_ABOUT, " ".join([_over_problems(studies), *_run_there(lead)])]
    charts = [overview_chart(lead), map_chart(lead, "lean")]
    return Section("crossover", "The crossover", paragraphs, charts, [_range_table(lead)])
