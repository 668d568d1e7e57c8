"""A search that is cut short still gives a schedule and a true bound."""

import json
import signal
import subprocess

import psutil
import pytest

import qddpas
from problems.evaluator import score
from solvers.classical.quick_bounds import quick_bound
from solvers.classical.untabulated import sorted_schedule
from tests.harness.support import COMMAND, wait_for
from tests.support import ADDITIVE, COMPOSED, enumerated_optimum, rough_instance


@pytest.mark.parametrize("problem", [*ADDITIVE, *COMPOSED, "wt-release"])
def test_the_quick_bound_never_passes_the_optimum(problem):
    shares = []
    for seed in range(30):
        instance = rough_instance(problem, 5, seed, top=(4, 40, 4000)[seed % 3])
        if optimum := enumerated_optimum(instance):
            restated = instance.restated()
            bound = quick_bound(restated.model, restated.model.cost_bound)
            shares.append(restated.objective(bound) / optimum)
    assert 0 < max(shares) <= 1


@pytest.mark.parametrize("seed", range(25))
def test_without_a_table_the_schedule_and_the_bound_enclose_the_optimum(seed):
    instance = rough_instance("et", 4, seed, top=(4, 12)[seed % 2])
    outcome = sorted_schedule(instance, "stopped")
    assert outcome.bound <= enumerated_optimum(instance) <= score(instance, outcome.order)


@pytest.mark.parametrize(
    ("problem", "share"),
    [("wt", 0.5), ("wc-deadline", 0.9), ("wt-release", 0.2), ("wu-release", 0.2), ("et", 0.01)],
)
def test_thousands_of_jobs_get_a_schedule_and_a_bound_at_once(problem, share):
    instance = qddpas.generate(problem, 2000, seed=1)
    result = qddpas.solve(instance, "pruned", time_limit=0.01)
    assert result.status == "feasible"
    assert share * result.objective < result.bound < result.objective


@pytest.mark.slow
def test_ctrl_c_prints_and_saves_the_best_schedule_so_far(tmp_path):
    instance = qddpas.generate("flowshop", 60, seed=2, machines=20)
    qddpas.solve(instance, "pruned", time_limit=0.5)  # The child must not be caught compiling.
    qddpas.write(instance, tmp_path / "shop.json")
    line = [*COMMAND, "solve", "shop.json", "--solver", "pruned", "--json", "-o", "best.csv"]
    with subprocess.Popen(line, cwd=tmp_path, stdout=subprocess.PIPE) as child:
        try:
            wait_for(lambda: psutil.Process(child.pid).cpu_times().user > 5)
            child.send_signal(signal.SIGINT)
            record = json.loads(child.communicate(timeout=60)[0])
        finally:
            child.kill()
    assert (child.returncode, record["status"]) == (130, "feasible")
    assert record["bound"] < record["objective"] == qddpas.evaluate(instance, record["sequence"])
    assert len((tmp_path / "best.csv").read_text().splitlines()) == 61
