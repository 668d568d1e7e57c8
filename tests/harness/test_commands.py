"""The command line: what it prints, where, and with which exit status."""

import json
import pickle
import subprocess
import sys

import pytest

import qddpas
from solvers.classical import dpas
from solvers.contract import Outcome
from tests.support import enumerated_optimum

RESULT_KEYS = (
    "format id problem instance n solver options seed status objective sequence seconds peak_bytes counts"
)
ESTIMATE_KEYS = (
    "problem n memory plan queries queries_ideal table_entries table_operations classical_operations "
    "logical_qubits qram_bits toffoli rotations t_count physical_qubits log10_runtime_seconds "
    "log10_classical_seconds"
)


def test_generate_then_solve(run):
    assert run("generate --problem wc-prec -n 6 --seed 3 --density 0.3 -o made.csv").status == 0
    done = run("solve made.csv --json --failure 1e-6")
    record = json.loads(done.out)
    assert (done.status, record["status"]) == (0, "probable")
    assert record["objective"] == enumerated_optimum(qddpas.generate("wc-prec", 6, seed=3, density=0.3))
    assert {*RESULT_KEYS.split(), "machine", "threads", "versions"} <= record.keys()
    assert "read as wc-prec" in done.err


def test_every_instance_is_solved_and_infeasible_is_an_answer(run, tmp_path):
    instances = [{"problem": "wc-deadline", "jobs": [{"p": 2, "deadline": date}]} for date in (2, 1)]
    (tmp_path / "two.json").write_text(json.dumps(instances))
    done = run("solve two.json --solver dpas --json")
    assert (done.status, [json.loads(line)["status"] for line in done.out.splitlines()]) == (
        0,
        ["optimal", "infeasible"],
    )


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("solve missing.json", 2, "missing.json: cannot be read"),
        ("solve bad.csv --problem wt", 2, "bad.csv: line 3: job 2 ('2'): p is 'x', not a number"),
        ("solve jobs.json --solver dpass", 2, "did you mean 'dpas'"),
        ("solve jobs.json --failure 1", 2, "below 1"),
        ("solve jobs.json --solver dpas --levels 2", 2, "it is for hybrid"),
        ("solve jobs.json --solver ideals", 2, "unsupported"),
        ("solve jobs.json --memory-limit lots", 2, "such as 4GiB"),
        ("solve jobs.json --time-limit soon", 2, "such as 90, 5s, 2min"),
        ("solve jobs.json --time-limit 1:30", 2, "such as 90, 5s, 2min"),
        ("solve jobs.json --failure 100%", 2, "below 1"),
        ("solve jobs.json --problem tardiness", 2, "did you mean 'wt'"),
        ("solve jobs.json --problem makespan", 2, "did you mean 'flowshop'"),
        ("solve jobs.json -o plan.doc", 2, ".xlsx"),
        ("solve jobs.json -o jobs.json", 2, "would overwrite the jobs"),
        ("solve jobs.json jobs.json -o plan.csv", 2, "--instance"),
        ("solve jobs.json --gantt chart.doc", 2, ".svg"),
        ("generate --problem wt -n 0", 2, "at least 1"),
        ("estimate --problem wt", 2, "-n"),
        ("estimate --problem wt -n 1001", 2, "the limit is 1,000"),
        ("crossover --problem wt --memory qram", 2, "unknown memory"),
        ("circuit jobs.json -o out.txt", 2, ".qasm"),
        ("bench quik", 2, "did you mean 'quick'"),
        ("bench quick --out jobs.json", 2, "cannot hold results"),
        ("report nowhere", 2, "cannot be read"),
    ],
)
def test_a_refusal_is_one_line_on_standard_error(run, tmp_path, command, status, message):
    (tmp_path / "bad.csv").write_text("p,d\n1,2\nx,3\n")
    done = run(command)
    assert (done.status, done.err.count("\n")) == (status, 1)
    assert message in done.err


@pytest.mark.parametrize(
    "command", ["solve", "generate", "circuit", "circuit jobs.json", "crossover", "report"]
)
def test_a_missing_argument_is_named(run, command):
    done = run(command)
    assert (done.status, done.err.splitlines()[-1].startswith("Error: Missing ")) == (2, True)


def test_an_early_end_of_file_is_shown_as_the_bug_that_it_is(run, monkeypatch):
    monkeypatch.setattr(dpas, "solve", lambda instance, run: pickle.loads(b""))
    with pytest.raises(EOFError):
        run("solve jobs.json --solver dpas")


def test_memory_that_runs_out_outside_a_solver_is_one_line(run, monkeypatch):
    monkeypatch.setattr("generators.registry.generate", lambda *arguments, **options: bytearray(2**62))
    assert run("generate --problem wt -n 3") == (3, "", "error: the machine ran out of memory\n")


def test_a_solver_whose_cost_differs_from_the_evaluators_is_a_bug(run, monkeypatch):
    monkeypatch.setattr(dpas, "solve", lambda instance, run: Outcome("optimal", list(range(instance.n)), 1))
    done = run("solve jobs.json --solver dpas --json")
    assert (done.status, json.loads(done.out)["objective"]) == (1, None)
    assert "the evaluator gives" in done.err


@pytest.mark.parametrize("problem", ["wt", "flowshop"])
def test_names_stay_text_in_the_terminal_and_in_a_gantt_chart(run, tmp_path, problem):
    jobs = [
        {**job, "id": name}
        for job, name in zip(qddpas.generate(problem, 2).jobs, ["[red]x", r"$\bad{$"], strict=True)
    ]
    qddpas.write(qddpas.Instance(problem, jobs, name="\x1b[2J../$^$"), "odd.json")
    done = run("solve odd.json --gantt chart.svg")
    assert done.status == 0
    assert "[red]x" in done.out
    assert "\x1b" not in done.out
    assert r"<!-- $\bad{$ -->" in (tmp_path / "chart.svg").read_text()


def test_an_estimate_is_a_table_and_a_verdict_or_json(run):
    assert "times slower than DPAS" in run("estimate jobs.json --curves").out.splitlines()[0]
    record = json.loads(run("estimate --problem wt -n 1000 --json").out)
    assert set(ESTIMATE_KEYS.split()) <= record.keys()
    assert record["classical_operations"] == 1000 * 2**999
    assert (
        json.loads(run("estimate --problem wt -n 8 --qdk").out)["cczCount"]
        == qddpas.estimate("wt", 8).toffoli
    )


@pytest.mark.slow
def test_a_crossover_may_be_never(run):
    assert json.loads(run("crossover --problem wt --memory qrom --json").out)["time_n"] is None
    assert f"from n = {qddpas.crossover('wt', lead=10).time_n}" in run("crossover --problem wt").out


@pytest.mark.slow
def test_a_circuit_is_written_with_its_counts(run, tmp_path):
    assert json.loads(run("circuit jobs.json -o inner.qasm --json").out)["toffoli"] > 0
    assert (tmp_path / "inner.qasm").read_text().startswith("OPENQASM 3")
    assert "1 on 3 jobs at level 2" in run("circuit jobs.json --part nested -o nested.png").out


def test_list_names_everything(run):
    out = run("list").out
    assert all(name in out for name in ("wc-release", "inclusion-exclusion", "needle", "reference", "qroam"))


@pytest.mark.slow
def test_help_and_the_api_load_no_heavy_library():
    script = "import sys, qddpas, harness.cli.app; "
    script += "print({'numba', 'pandas', 'qiskit', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
    assert all(callable(getattr(qddpas, name)) for name in qddpas.__all__)
