"""What a plug-in only claims, or seems to get, is not shown as a fact."""

from pathlib import Path

import pytest

import qddpas
from harness.solve.task import Task
from harness.sweep.worker import run_task
from tests.support import ALL_PROBLEMS, enumerated_optimum, rough_instance

WRONG = """
import qddpas

@qddpas.define_solver("as-given", exact=True)
def as_given(instance, seed):
    return instance.ids
"""


def test_solve_says_that_an_optimum_is_only_claimed(run):
    Path("wrong.py").write_text(WRONG)
    assert "optimal (as as-given claims; " in run("solve jobs.json --plugin wrong.py --solver as-given").out
    assert (
        run("solve jobs.json jobs.json --plugin wrong.py --solver as-given").out.count("claimed optimal") == 2
    )
    assert "claim" not in run("solve jobs.json jobs.json --solver dpas").out


def test_bench_names_a_solver_that_is_contradicted(run, monkeypatch):
    monkeypatch.setattr(
        "harness.bench.run_locally", lambda tasks, workers: (run_task(task) for task in tasks)
    )
    Path("wrong.py").write_text(WRONG)
    Path("jobs.csv").write_text("p,w,d\n5,1,5\n1,9,1\n")
    Path("suite.toml").write_text('plugins = "wrong.py"\nfiles = "jobs.csv"\nsolvers = ["dpas", "as-given"]')
    told = run("bench suite.toml --no-report").err
    assert "2 optimal (1 only claimed, by as-given)" in told
    assert "as-given is contradicted in 1 run. On 'jobs' it claims optimum 45, but dpas found 1" in told


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_a_forgotten_return_is_infeasible_only_where_no_order_is_feasible(problem):
    qddpas.define_solver("forgetful", exact=True)(lambda instance, seed: None)
    for instance in (rough_instance(problem, 4, seed) for seed in range(20)):
        result = qddpas.solve(instance, "forgetful")
        assert result.status == ("infeasible" if enumerated_optimum(instance) is None else "error")
        assert result.status == "infeasible" or "does it lack a return?" in result.message


@pytest.mark.slow
def test_a_report_models_nothing_for_a_cost_that_no_run_tabulated(tmp_path, caplog):
    qddpas.define_problem("broken", like="wt")(lambda job, end: 1 // 0)
    qddpas.define_problem("flat", like="wt")(lambda job, end: end)
    qddpas.define_solver("as-given", exact=True)(lambda instance, seed: instance.ids)
    qddpas.define_solver("by-time")(
        lambda instance, seed: [job["id"] for job in sorted(instance.jobs, key=lambda job: job["p"])]
    )
    runs = [("broken", "dpas"), ("flat", "as-given"), ("flat", "by-time")]
    results = [run_task(Task(qddpas.generate(problem, 5), solver, {}, 0)) for problem, solver in runs]
    (tmp_path / "runs.jsonl").write_text("".join(f"{result.to_json()}\n" for result in results))
    page = qddpas.report(tmp_path)
    assert page.read_text().count("so nothing is modelled") == 2 and "from n =" not in page.read_text()
    assert [path.name for path in page.parent.rglob("*") if "crossover" in path.name] == []
    assert "as-given is contradicted in 1 run" in caplog.text


def enforcing(job, end):
    return end if end <= job["deadline"] else None


@pytest.mark.parametrize(
    ("arguments", "cost", "warning"),
    [
        ({"like": "wc-prec"}, max, "add precedence=True"),
        ({"like": "wc-prec", "precedence": True}, max, ""),
        ({"like": "wc-prec", "precedence": False}, max, ""),
        ({"like": "wc-deadline"}, enforcing, "only your cost can enforce"),
        ({"like": "wc-deadline", "fields": "p deadline"}, max, "only your cost can enforce"),
        ({"like": "wc-deadline", "fields": "p deadline"}, enforcing, ""),
        ({"like": "wt"}, max, ""),
        ({"like": "lmax-release"}, max, "add total='max'"),
        ({"like": "lmax-release", "total": "sum"}, max, ""),
    ],
)
def test_a_constraint_that_like_does_not_lend_is_warned_of(arguments, cost, warning, caplog):
    qddpas.define_problem("mine", **arguments)(cost)
    assert warning in caplog.text and len(caplog.records) == bool(warning)
    assert bool(qddpas.generate("mine", 20).precedence) == bool(arguments.get("precedence"))
