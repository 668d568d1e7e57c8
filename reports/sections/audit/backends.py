"""The counted backend beside the circuits that vouch for it."""

from contextlib import suppress

import numpy as np
import pandas as pd

from generators.registry import generate
from problems.instance import Instance
from problems.registry import PROBLEMS
from problems.support.errors import InputError, counted
from reports.data.fits import rate_interval
from reports.drawing.cells import Cell
from reports.drawing.plotting import Chart, Plot, colour_of, marker_style
from reports.drawing.table_formats import Table
from reports.sections import Section
from reports.sections.audit.checks import with_optima
from solvers.contract import Refusal
from solvers.hybrid.simulator.counted_oracles import hit_probability

_BACKENDS = ("counted", "qiskit")
_ALIKE = ["digest", "failure", "budget", "scan", "levels"]
_COUNTS = {"outer_queries": "outer queries", "outer_queries_to_optimum": "outer queries to the optimum"}
# Larger oracles take the report too long to simulate again.
_LARGEST_REPLAYED = 8
_ABOUT = (
    "Both backends run the same searches. The counted one samples each Grover run from its formula, and "
    "the Qiskit one simulates its circuit. The circuits run level by level, with error-free values in "
    "place of the searches inside an oracle, so they exercise every circuit but are not the nested "
    "algorithm."
)


def backends(runs: pd.DataFrame, seed: int) -> list[Section]:
    """No section without runs on circuits."""
    runs = with_optima(runs)
    hybrid = runs[(runs["variant"] == "paper") & runs["complete"] & runs["epsilon"].isna()]
    on_circuits = hybrid[hybrid["backend"] == "qiskit"]
    if on_circuits.empty:
        return []
    groups = hybrid[hybrid["digest"].isin(on_circuits["digest"])].groupby(_ALIKE, sort=False)
    paired = [group for _, group in groups if set(group["backend"]) == set(_BACKENDS)]
    charts = _hit_rate_charts(on_circuits, seed)
    if paired:
        charts += [_distribution_chart(max(paired, key=len), column) for column in _COUNTS]
    rows = [
        _row(backend, own)
        for group in sorted(paired, key=lambda group: (group["problem"].iloc[0], group["n"].iloc[0]))
        for backend, own in group.groupby("backend")
    ]
    caption = "Simulated; mean ± standard error. "
    caption += "Qubits are those of the widest circuit, and gates the mean of a run."
    table = Table("backends", "Query counts on both backends", caption, rows)
    about = "Qiskit circuits beside the counted simulation"
    return [Section("backends", "The two backends", [_ABOUT], charts, [table], about)]


def _row(backend: str, runs: pd.DataFrame) -> dict[str, object]:
    found = int((runs["objective"] == runs["optimum"]).sum()) if runs["optimum"].notna().all() else None
    size = {"qubits": runs["width"].max(), "gates": runs["gates"].mean()}
    return {
        "instance": runs["instance"].iloc[0],
        "backend": backend,
        "runs": len(runs),
        **{name: _mean_and_error(runs[column]) for column, name in _COUNTS.items()},
        "found the optimum": found,
        **{name: None if pd.isna(count) else round(count) for name, count in size.items()},
    }


def _mean_and_error(values: pd.Series) -> Cell:
    mean, error = float(values.mean()), float(values.sem())
    return Cell(f"{mean:.1f}" + f" ± {error:.1f}" * (len(values) > 1), mean=mean, standard_error=error)


def _distribution_chart(runs: pd.DataFrame, column: str) -> Chart:
    name, instance = _COUNTS[column], runs["instance"].iloc[0]
    plot = Plot(f"Both backends: {name}", name, "share of runs with at most as many", powers="")
    for variant, backend in enumerate(_BACKENDS):
        values = np.sort(runs.loc[runs["backend"] == backend, column])
        shares = np.arange(1, len(values) + 1) / len(values)
        label = f"{backend}, {counted(len(values), 'run')}"
        plot.line(values, shares, label, **marker_style("hybrid", variant), markersize=4)
    caption = f"Simulated runs on {instance}, one marker a run."
    return Chart(f"backends-{column.replace('_', '-')}", caption, plot)


def _replayed_instance(on_circuits: pd.DataFrame) -> Instance | None:
    """The largest small instance of the runs that its generator's arguments give back."""
    small = on_circuits[on_circuits["n"].between(3, _LARGEST_REPLAYED) & on_circuits["p_max"].notna()]
    for run in small.sort_values("n", ascending=False, kind="stable").drop_duplicates("digest").itertuples():
        numbers = {"p_max": int(run.p_max), "w_max": int(run.w_max), "machines": int(run.machines)}
        with suppress(InputError):
            instance = generate(run.problem, run.n, run.family, int(run.instance_seed), **numbers)
            if instance.digest == run.digest:
                return instance
    return None


def _hit_rate_charts(on_circuits: pd.DataFrame, seed: int) -> list[Chart]:
    from solvers.circuits.hit_rates import hit_rates

    built_in = [name for name, problem in PROBLEMS.items() if not problem.plugin]
    instance = _replayed_instance(on_circuits[on_circuits["problem"].isin(built_in)])
    try:
        found = hit_rates(instance, seed) if instance else None
    except Refusal:
        found = None
    if found is None:
        return []
    rows, shots = pd.DataFrame(found["rows"]), found["shots"]
    title = "Both backends: hit rate against iterations"
    plot = Plot(title, "Grover iterations, j", "share of shots that hit", powers="")
    smooth = np.linspace(0, rows["iterations"].max(), 300)
    theory = [hit_probability(found["marked"], found["domain"], j) for j in smooth]
    plot.line(smooth, theory, "sin²((2j+1)θ)", color="#555555", linewidth=0.9)
    for variant, backend in enumerate(_BACKENDS):
        hits, x = rows[f"{backend}_hits"], rows["iterations"] + (variant - 0.5) * 0.16
        low, high = zip(*(rate_interval(count, shots) for count in hits), strict=True)
        plot.axes.vlines(x, low, high, colour_of("hybrid"), linewidth=0.8)
        plot.line(x, hits / shots, backend, **marker_style("hybrid", variant))
    caption = (
        f"Simulated for this report on the top oracle of {found['instance']}, with {found['marked']} of "
        f"{found['domain']} splits marked: {shots} shots a point, with 95% intervals, set slightly apart. "
        "Aer's exact probabilities differ from the formula by at most "
        f"{(rows['exact'] - rows['theory']).abs().max():.0e}."
    )
    return [Chart("backends-hit-rate", caption, plot)]
