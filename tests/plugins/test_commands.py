"""Plug-in files on the command line, in sweeps and in reports."""

import csv
import json
import os
import shutil
import subprocess
import sys
from itertools import permutations
from pathlib import Path

import pytest

import qddpas
from problems.registry import PROBLEMS
from tests.harness.support import stored
from tests.support import ROOT

pytestmark = pytest.mark.slow

LATE_WORK = ROOT / "examples" / "late_work" / "late_work.py"
PLUGIN = """
import qddpas
from rates import RATE
print("loading")

@qddpas.define_problem("fined", like="wt")
def fined(job, end):
    return RATE * (end > job["d"]) // (job["p"] != 13)

@qddpas.define_solver("in-order")
def in_order(instance, seed):
    print("solving")
    return instance.ids[: None if seed else 1]
"""
SUITE = """
plugins = ["mine.py"]
solvers = ["dpas", "in-order"]
seeds = [0, 1]
files = [{ path = "good.csv", problem = "fined" }, { path = "bad.csv", problem = "fined" }]
"""


@pytest.fixture
def folder(tmp_path):
    files = {"mine.py": PLUGIN, "rates.py": "RATE = 5", "suite.toml": SUITE}
    files |= {"good.csv": "p,d\n3,9\n2,2\n", "bad.csv": "p,d\n13,1\n2,2\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_every_command_takes_a_plugin_and_forgets_it_afterwards(run):
    def done(command):
        status, out, err = run(command, "--plugin", LATE_WORK)
        assert status == 0, err
        return out

    done("generate --problem late-work -n 5 --family common-due-date -o late.json")
    assert json.loads(done("solve late.json --json"))["plugins"]["problem"]["function"] == "late_work"
    assert json.loads(done("estimate late.json --json"))["problem"] == "late-work"
    assert json.loads(done("crossover --problem late-work --variant tuned --json"))["time_n"] > 50
    assert json.loads(done("circuit late.json -o late.qasm --json"))["toffoli"] > 0
    assert "Total weighted late work" in done("list") and "common-due-date" in done("list")
    assert "late-work" not in PROBLEMS
    assert "needs --plugin FILE" in run("solve late.json").err


def test_a_heuristics_answer_is_a_success_and_its_prints_stay_out_of_the_json(run, folder):
    status, out, err = run(
        "solve good.csv --plugin mine.py --problem fined --solver in-order --seed 1 --json"
    )
    assert (status, json.loads(out)["objective"], "solving" in err) == (0, 5, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "plug-in broken.py"),
        ("def f(:", "broken.py cannot be loaded: SyntaxError"),
        ("\nimport no_such_thing", "ModuleNotFoundError on line 2"),
    ],
)
def test_a_file_that_cannot_be_loaded_is_bad_input(run, text, cause):
    if text:
        Path("broken.py").write_text(text)
    status, _, err = run("list --plugin broken.py")
    assert status == 2 and cause in err


def test_a_fault_costs_one_record_and_an_edit_is_never_resumed(folder):
    def swept():
        qddpas.bench(folder / "suite.toml", folder / "out")
        return stored(folder / "out")

    first = swept()
    assert [record["objective"] for record in first] == [0, 0, None, 5, None, None, None, None]
    assert [record["status"] for record in first].count("error") == 5
    assert all("() in mine.py: " in record["message"] for record in first if record["status"] == "error")
    assert str(folder) not in json.dumps(first)
    assert swept() == first
    (folder / "rates.py").write_text("RATE = 7")
    again = swept()
    assert (again[:8], len(again), again[11]["objective"]) == (first, 16, 7)
    assert qddpas.load_results(folder / "out")["superseded"].tolist() == [True] * 8 + [False] * 8


def test_a_worker_whose_solver_overran_is_replaced(tmp_path):
    plugin = "import os, time, qddpas\n@qddpas.define_solver('pid')\ndef pid(instance, seed):\n"
    (tmp_path / "pid.py").write_text(f"{plugin}    time.sleep(600 * (seed == 1))\n    return [os.getpid()]")
    suite = (
        'plugins = "pid.py"\nproblems = "wt"\nsizes = 2\nseeds = [0, 1, 2]\nsolvers = "pid"\ntime_limit = 0.5'
    )
    (tmp_path / "suite.toml").write_text(suite)
    before, overrun, after = stored(qddpas.bench(tmp_path / "suite.toml", tmp_path).parent)
    assert (before["status"], overrun["status"]) == ("error", "timeout")
    assert before["message"] != after["message"]


def test_a_dask_worker_gets_the_code_and_keeps_no_data_from_an_earlier_sweep(folder):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 1, "processes": False, "protocol": "tcp://"}
    options |= {"host": "127.0.0.1", "scheduler_kwargs": {"dashboard": False}}
    options |= dict.fromkeys(("dashboard_address", "worker_dashboard_address"), "127.0.0.1:0")
    (folder / "rates.py").write_text(f"RATE = int(open({str(folder / 'rate.txt')!r}).read())")
    code = {name: (folder / name).read_text() for name in ("mine.py", "rates.py")}

    def remove_files(done, total):
        for name in code:
            (folder / name).unlink(missing_ok=True)

    with distributed.LocalCluster(**options) as cluster:
        for rate in (5, 7):
            for name, text in (*code.items(), ("rate.txt", str(rate))):
                (folder / name).write_text(text)
            out = folder / f"out-{rate}"
            qddpas.bench(
                folder / "suite.toml", out, scheduler=cluster.scheduler_address, progress=remove_files
            )
            assert sorted(r["objective"] for r in stored(out) if r["status"] != "error") == [0, 0, rate]


def test_a_definition_in_no_file_is_solved_and_a_sweep_says_what_to_do(tmp_path):
    (tmp_path / "suite.toml").write_text('problems = "cell"\nsizes = 3\nsolvers = "dpas"')
    cell = "import qddpas\n@qddpas.define_problem('cell', like='wt')\ndef cost(job, end): return {}"
    ids = set()
    for number, value in enumerate((1, 2)):
        exec(compile(cell.format(value), f"<cell {number}>", "exec"), {"__name__": "__main__"})
        result = qddpas.solve(qddpas.generate("cell", 3), "dpas")
        assert result.objective == 3 * value
        ids.add(result.id)
    assert len(ids) == 2
    with pytest.raises(qddpas.InputError, match="stands in no file; move it into one"):
        qddpas.bench(tmp_path / "suite.toml", tmp_path)


def run_example(name, folder):
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    script = shutil.copytree(ROOT / "examples" / name, folder / name) / "run.sh"
    done = subprocess.run(["bash", script], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    page = folder / done.stdout.splitlines()[-1]
    assert 'role="alert"' not in page.read_text()
    return done.stdout, page


def test_the_late_work_example_goes_from_definition_to_a_report_that_needs_no_plugin(tmp_path):
    printed, page = run_example("late_work", tmp_path)
    # The suite's plug-in is forgotten once its runs are listed, so this report was made without it.
    assert "defined by late_work() in late_work.py" in page.read_text()
    assert len(qddpas.load_results(page.parent.parent)) == 48
    with (page.parent / "tables" / "late-work-crossover.csv").open() as file:
        modelled = int(list(csv.DictReader(file))[1]["ahead in time"])
    qddpas.load_plugin(LATE_WORK)
    (jobs,) = qddpas.read(LATE_WORK.with_name("jobs.csv"), "late-work")
    assert f"objective   {min(qddpas.evaluate(jobs, order) for order in permutations(jobs.ids))}\n" in printed
    assert abs(modelled - qddpas.crossover("late-work", variant="tuned", lead=10).time_n) <= 2


def test_the_annealing_example_reports_gaps_with_care_where_the_optimum_is_zero(tmp_path):
    _, page = run_example("annealing", tmp_path)
    with (page.parent / "tables" / "wt-gaps.csv").open() as file:
        rows = {(row["instances"][:6], row["solver"], row["n"]): row for row in csv.DictReader(file)}
    runs = qddpas.load_results(page.parent.parent).query("n == 14 and source_family == 'random'")
    found = runs.pivot(index="seed", columns="solver", values="objective")
    gaps = 100 * (found["edd"] / found["dpas"] - 1)
    shown = [float(rows["random", "edd", "14"][f"{kind} gap, %"]) for kind in ("mean", "worst")]
    assert shown == pytest.approx([gaps.mean(), gaps.max()])
    assert float(rows["random", "annealing", "14"]["mean gap, %"]) < gaps.mean()
    assert [rows["needle", "edd", "8"][key] for key in ("mean gap, %", "runs whose optimum is 0")] == [
        "",
        "3",
    ]
