"""Every public call sees a user's cost as it is now."""

import copy
import pickle
import shutil
from pathlib import Path

import pytest

import qddpas
from harness import bench
from harness.sweep.worker import run_task
from solvers.circuits.export import write_circuit
from tests.harness.support import stored

JOBS = [{"p": 5, "w": 1, "d": 5}, {"p": 1, "w": 9, "d": 6}, {"p": 2, "w": 3, "d": 8}]
# With no slack only 1, 2, 3 is allowed, at 5 + 54 + 24. With plenty, Smith's order 2, 3, 1 costs 9 + 9 + 8.
TIGHT, LOOSE = 83, 26
CELL = """
import qddpas

@qddpas.define_problem("slack", fields={fields})
def cost(job, end):
    return job["w"] * end ** {power} if end - job["d"] <= {slack} else None
"""


def run_cell(scope, slack="SLACK", power=1, fields='("p", "w", "d")'):
    scope["__name__"], scope["cells"] = "__main__", scope.get("cells", 0) + 1
    exec(
        compile(CELL.format(slack=slack, power=power, fields=fields), f"<cell {scope['cells']}>", "exec"),
        scope,
    )


CHANGES = pytest.mark.parametrize("by_cell", [False, True], ids=["a global", "the cell"])


@CHANGES
def test_an_old_instance_is_solved_and_evaluated_with_the_new_cost(by_cell):
    def seen():
        objectives = [qddpas.solve(instance, solver).objective for solver in ("dpas", "hybrid")]
        return [*objectives, qddpas.evaluate(instance, [2, 3, 1])]

    run_cell(scope := {"SLACK": 0})
    instance = qddpas.Instance("slack", JOBS)
    assert seen() == [TIGHT, TIGHT, None]
    run_cell(scope, slack=100) if by_cell else scope.update(SLACK=100)
    assert seen() == [LOOSE] * 3


@CHANGES
def test_estimates_and_circuits_see_the_new_cost(by_cell, tmp_path):
    def seen(instance):
        widths = [qddpas.estimate(*subject).logical_qubits for subject in ([instance], ["slack", 6])]
        return [*widths, write_circuit(instance, tmp_path / "circuit.qasm")["width"]]

    run_cell(scope := {"SLACK": 100, "POWER": 1}, power="POWER")
    instance = qddpas.Instance("slack", JOBS)
    before = seen(instance)
    run_cell(scope, power=3) if by_cell else scope.update(POWER=3)
    after = seen(instance)
    assert all(then < now for then, now in zip(before, after, strict=True))
    run_cell(scope, power=3)
    assert after == seen(qddpas.Instance("slack", JOBS))


def test_a_crossover_sees_a_changed_closure():
    power = 0
    qddpas.define_problem("steep", like="wt")(lambda job, end: end**power)
    flat = qddpas.crossover("steep", variant="floor")
    power = 4
    assert qddpas.crossover("steep", variant="floor").physical_qubits > flat.physical_qubits


def test_one_solve_asks_for_each_cost_once_and_then_scores_its_answer():
    calls = []
    qddpas.define_problem("counted", "p")(lambda job, end: calls.append((job["id"], end)) or end)
    qddpas.solve(qddpas.Instance("counted", [{"p": 2}, {"p": 3}, {"p": 4}]), "hybrid")
    assert len(calls) == len(set(calls)) + 3


def test_an_old_instance_and_its_copies_equal_a_new_one_and_stay_in_their_set():
    run_cell(scope := {}, slack=0)
    old = qddpas.Instance("slack", JOBS)
    held, twin, first = {old}, copy.deepcopy(old), qddpas.solve(old, "dpas").id
    run_cell(scope, slack=100)
    new = qddpas.Instance("slack", JOBS)
    assert old == twin == new == pickle.loads(pickle.dumps(old)) and new in held
    assert qddpas.solve(old, "dpas").id == qddpas.solve(new, "dpas").id != first


def test_an_instance_that_does_not_fit_the_new_definition_is_refused():
    run_cell(scope := {"SLACK": 0})
    instance = qddpas.Instance("slack", JOBS)
    run_cell(scope, fields='("p", "w", "d", "r")')
    with pytest.raises(qddpas.InputError, match=r"now takes d, p, r, w, .* read or make it again"):
        qddpas.solve(instance, "dpas")


def test_instances_of_a_factorys_earlier_cost_are_warned_of(caplog):
    instances = []
    for rate in (1, 2):
        qddpas.define_problem("rated", "p")(lambda job, end, rate=rate: rate * end)
        instances.append(qddpas.Instance("rated", [{"p": 3}]))
    assert [qddpas.evaluate(one, [1]) for one in instances] == [6, 6]
    assert caplog.text.count("give each a name of its own") == 1


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A plug-in that reads slack.txt, and the store that 0.2.0 wrote with a slack of 0. Runs stay here."""
    monkeypatch.setattr(bench, "run_locally", lambda tasks, workers: (run_task(task) for task in tasks))
    return shutil.copytree(Path(__file__).parents[1] / "released" / "store-0.2", tmp_path / "store")


def swept(folder, slack, out="."):
    """The objectives that count, by solver."""
    (folder / "slack.txt").write_text(str(slack))
    runs = qddpas.load_results(qddpas.bench(folder / "suite.toml", folder / out))
    current = runs[~runs["superseded"]] if "superseded" in runs else runs
    return sorted(current.query("instance == 'three'")[["solver", "objective"]].itertuples(False, None))


@pytest.mark.slow
@pytest.mark.parametrize("out", [".", "new"], ids=["written by 0.2.0", "written now"])
def test_a_sweep_finds_a_changed_data_file_though_the_old_schedules_cost_the_same(folder, out, caplog):
    if out == "new":
        swept(folder, 0, out)
    first = stored(folder / out)
    assert swept(folder, 100, out) == [("best-of-all", LOOSE), ("dpas", LOOSE)]
    assert "the cost of 'slack' has other values" in caplog.text
    second = stored(folder / out)
    assert second[: len(first)] == first
    caplog.clear()
    assert swept(folder, 0, out) == [("best-of-all", TIGHT), ("dpas", TIGHT)]
    assert swept(folder, 100, out) == [("best-of-all", LOOSE), ("dpas", LOOSE)]
    assert stored(folder / out) == second and "the cost of" not in caplog.text


@pytest.mark.slow
def test_a_store_of_0_2_0_is_held_to_the_values_that_it_first_fitted(folder):
    """Without a run of dpas, no record shows the change: the old schedule costs what it did."""
    lines = (folder / "runs.jsonl").read_text().splitlines(keepends=True)
    (folder / "runs.jsonl").write_text("".join(line for line in lines if '"solver":"dpas"' not in line))
    (folder / "suite.toml").write_text(
        'plugins = "mine.py"\nsolvers = "best-of-all"\nfiles = { path = "three.csv", problem = "slack" }'
    )
    assert swept(folder, 0) == [("best-of-all", TIGHT)]
    assert swept(folder, 100) == [("best-of-all", LOOSE)]


@pytest.mark.slow
def test_runs_whose_worker_saw_another_cost_are_left_out(folder, monkeypatch, caplog):
    def elsewhere(tasks, workers):
        (folder / "slack.txt").write_text("0")
        yield from [run_task(task) for task in tasks]
        (folder / "slack.txt").write_text("100")

    monkeypatch.setattr(bench, "run_locally", elsewhere)
    assert swept(folder, 100, "new") == []
    assert "a worker saw other values of the cost of 'slack'" in caplog.text


@pytest.mark.slow
def test_a_cost_that_cannot_be_checked_is_named_and_nothing_is_repeated(folder, caplog):
    before = stored(folder)
    swept(folder, "no number")
    assert "stored runs of slack may be out of date" in caplog.text and stored(folder) == before
