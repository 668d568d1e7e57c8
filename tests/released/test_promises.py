"""What a release offered keeps working. The files beside this one are frozen: never regenerate them.

`format-1` was written by version 0.1.0, and `examples-0.1` holds the Python examples of its docs.
`store-0.2`, with its plug-in, was written by version 0.2.0, and `examples-0.2` holds all its examples.
`store-0.3` was written by version 0.3.0.
"""

import io
import shlex
import shutil
import sys
from pathlib import Path

import pytest

import qddpas
from harness.suites.suite import load_suite
from harness.sweep.worker import run_task
from reports.data.runs import tidy
from reports.data.stored_problems import problems_in
from reports.sections.audit.checks import checks
from tests.harness.support import stored
from tests.test_docs import BLOCK, run_examples

HERE = Path(__file__).parent
RUNS = {"format-1": 28, "store-0.2": 16, "store-0.3": 18}


@pytest.fixture(params=RUNS)
def store(request, tmp_path):
    return shutil.copytree(HERE / request.param, tmp_path / request.param)


@pytest.mark.slow
def test_a_stored_sweep_opens_and_resumes_with_nothing_repeated(store):
    before = (store / "runs.jsonl").read_bytes()
    qddpas.bench(store / "suite.toml", store)
    assert (store / "runs.jsonl").read_bytes() == before
    assert len(qddpas.load_results(store)) == before.count(b"\n") == RUNS[store.name]


@pytest.mark.slow
def test_a_stored_sweep_gives_a_report_with_no_alarm(tmp_path):
    """Modelling every problem takes a minute, so the page has one. The next test checks all runs."""
    lines = [line for line in (HERE / "format-1" / "runs.jsonl").read_text().splitlines() if '"wt"' in line]
    (tmp_path / "runs.jsonl").write_text("\n".join(lines) + "\n")
    page = qddpas.report(tmp_path, out=tmp_path / "report").read_text()
    assert f"{len(lines)} runs from" in page
    assert 'role="alert"' not in page


def test_stored_runs_pass_a_reports_checks_without_their_plugins(store):
    runs = tidy({"released": stored(store)})
    assert (len(runs), checks(runs, runs).alarms) == (RUNS[store.name], [])


def test_a_stored_plugin_keeps_its_title():
    assert problems_in(stored(HERE / "store-0.2"))["late-work"].title == "Total weighted late work"


def test_the_same_runs_give_the_same_records(store):
    def lasting(record):
        counts = {key: value for key, value in record["counts"].items() if "seconds" not in key}
        # Later versions add a hash of the cost's values.
        plugins = {role: {**about, "values": None} for role, about in record.get("plugins", {}).items()}
        # `pruned` promises the optimum, and may reach it by another way.
        way = dict.fromkeys(("counts", "sequence")) if record["solver"] == "pruned" else {}
        return {
            **record,
            "plugins": plugins,
            "counts": counts,
            **dict.fromkeys(("seconds", "peak_bytes", "threads", "machine", "versions")),
            **way,
        }

    records = {record["id"]: record for record in stored(store)}
    for task in load_suite(store / "suite.toml").tasks:
        assert lasting(task.run().to_dict()) == lasting(records[task.id])


@pytest.mark.slow
@pytest.mark.parametrize("page", ["commands.md", "circuits.md"])
def test_the_examples_of_the_first_release_run_as_printed(page, tmp_path):
    assert run_examples(HERE / "examples-0.1" / page, tmp_path) > 0


@pytest.mark.slow
def test_the_first_releases_way_to_add_a_problem_and_a_solver_works(tmp_path):
    assert run_examples(HERE / "examples-0.1" / "extending.md", tmp_path) > 0


@pytest.mark.slow
@pytest.mark.parametrize("page", sorted((HERE / "examples-0.2").glob("*.md")), ids=lambda page: page.name)
def test_the_examples_of_the_second_release_run_as_printed(page, run, monkeypatch):
    """In this process, since a new one for each command would take a minute."""
    monkeypatch.setattr(
        "harness.bench.run_locally", lambda tasks, workers: (run_task(task) for task in tasks)
    )

    def command(line):
        source, _, line = line.rpartition(" | ")
        line, _, target = line.partition(" > ")
        if source:
            piped = Path(source.removeprefix("cat ")).read_bytes()
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped)))
        done = run(*shlex.split(line)[1:])
        assert done.status == 0, f"{line}\n{done.err}"
        if target:
            Path(target).write_text(done.out)

    for kind, title, text in BLOCK.findall(page.read_text()):
        if title:
            Path(title).write_text(text)
        elif kind == "python":
            exec(compile(text, page.name, "exec"), {"__name__": "__main__"})
        else:
            for line in text.splitlines():
                command(line)
