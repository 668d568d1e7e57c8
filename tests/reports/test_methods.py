"""The four figures side by side, against real runs and against `estimate`."""

import csv
import json
import math

import pandas as pd
import pytest

import qddpas
from estimates.inputs.hardware import PRESETS
from reports.contents import Contents
from reports.drawing import cells
from reports.drawing.table_formats import Table
from reports.sections.methods import methods
from tests.reports.support import studied

INSTANCE = qddpas.generate("wt", 10, seed=1)


def solved(solver, **options):
    return qddpas.solve(INSTANCE, solver, seed=1, **options).to_dict()


def test_each_figure_is_that_of_the_run_or_of_its_estimate():
    dpas, hybrid = solved("dpas"), solved("hybrid", variant="lean", middle=2)
    study = studied([dpas, {**hybrid, "seconds": 1e6}])[0]
    section = methods(study, [study])
    classical, quantum = section.tables[0].records
    assert (classical["seconds"], classical["operations"]) == (pytest.approx(dpas["seconds"]), 10 * 2**9)
    assert [classical[key] for key in ("queries", "logical_qubits", "t_count", "quantum_seconds")] == [
        None
    ] * 4
    modelled = qddpas.estimate(INSTANCE, variant="lean", middle=2)
    assert (quantum["variant"], quantum["queries"]) == ("lean", hybrid["counts"]["queries"])
    assert quantum["seconds"] == pytest.approx(hybrid["counts"]["table_seconds"])
    expected = modelled.logical_qubits, modelled.t_count, 10**modelled.log10_quantum_seconds
    assert (quantum["logical_qubits"], quantum["t_count"], quantum["quantum_seconds"]) == pytest.approx(
        expected, rel=0.05
    )
    work, qubits, gates, time = (
        axes.lines[-1].get_ydata()[0] for axes in section.charts[0].plot.finished().axes
    )
    assert (10**work, qubits, 10**gates) == pytest.approx(
        [quantum[key] for key in ("queries", "logical_qubits", "t_count")], rel=1e-6
    )
    # At this size the table is a tiny share of the time.
    assert 10**time - quantum["quantum_seconds"] == pytest.approx(quantum["modelled_table_seconds"], rel=0.01)


def test_a_size_with_a_run_at_a_limit_has_no_figures():
    study = studied([solved("dpas"), {**solved("dpas"), "id": "x", "seed": 2, "status": "timeout"}])[0]
    (row,) = methods(study, [study]).tables[0].records
    assert (row["runs"], row["runs_at_a_limit"], row["seconds"], row["operations"]) == (2, 1, None, None)


def test_a_comparison_shows_more_queries_as_more_t_gates_on_as_many_qubits():
    old = solved("hybrid")
    new = {**old, "counts": {**old["counts"], "queries": 2 * old["counts"]["queries"]}}
    (row,) = next(Contents({"old": [old], "new": [new]}, 0).sections()).tables[0].records
    assert [row[f"{name} ratio"] for name in ("queries", "logical qubits", "T-count")] == pytest.approx(
        [2, 1, 2]
    )
    assert row["queries there"] == pytest.approx(new["counts"]["queries"])


def test_a_csv_has_plain_numbers_after_the_columns_of_the_page(tmp_path):
    rows = [
        {"time": cells.duration(30), "n": cells.from_n(None), "qubits": cells.count(12345678)},
        {"time": cells.duration(400), "n": cells.from_n(7), "qubits": None},
    ]
    Table("t", "", "", rows).write(tmp_path)
    assert list(csv.reader((tmp_path / "t.csv").read_text().splitlines())) == [
        ["time", "n", "qubits", "time, seconds", "time, log10 seconds", "n, n", "qubits, number"],
        ["3.2e22 years", "never", "1.2e7", "1e+30", "30", "", "12345678"],
        ["3.2e392 years", "7", "", "", "400", "7", ""],
    ]


@pytest.mark.slow
def test_the_chosen_hardware_has_every_modelled_figure(run, tmp_path):
    (tmp_path / "runs.jsonl").write_text(json.dumps(solved("hybrid", variant="lean", middle=2)) + "\n")
    (tmp_path / "<mine>.toml").write_text('base = "trapped-ion-1e-3"')
    assert run("report runs.jsonl --hardware <mine>.toml --hardware fast-memory").status == 0
    page = (tmp_path / "report" / "index.html").read_text()
    assert "<mine>" not in page and "&lt;mine&gt;" in page and "superconducting-1e-3" not in page
    (row,) = pd.read_csv("report/tables/methods.csv").to_dict("records")
    crossovers = pd.read_csv("report/tables/crossover-range.csv").query("cores == 8")["ahead in time, n"]
    columns = {"trapped-ion-1e-3": "quantum_seconds", "fast-memory": "quantum_seconds on fast-memory"}
    for (name, column), n in zip(columns.items(), crossovers, strict=True):
        modelled = qddpas.estimate(INSTANCE, variant="lean", middle=2, hardware=name).log10_quantum_seconds
        assert math.log10(row[column]) == pytest.approx(modelled, abs=0.03)
        assert n == qddpas.crossover("wt", variant="lean", lead=10, hardware=PRESETS[name]).time_n
