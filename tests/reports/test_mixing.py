"""A report never mixes results that do not belong together."""

import csv
import json

import pytest

import qddpas
from harness.bench import sweep
from harness.store.records import locked_store
from harness.suites.suite import load_suite
from reports.data.mixing import current_records, keep_apart
from reports.data.runs import distinct, tidy
from tests.harness.support import stored
from tests.reports.support import record


@pytest.fixture
def swept(tmp_path, monkeypatch):
    """Writes one job a file, sweeps in this process, and gives the objectives shown and the page."""
    monkeypatch.setattr("harness.bench.run_locally", lambda tasks, workers: (task.run() for task in tasks))
    monkeypatch.setattr("reports.contents.problems_in", lambda records: {})

    def swept(times):
        for name, time in times.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(f"p,d\n{time},0\n")
        (tmp_path / "suite.toml").write_text(f'solvers = "dpas"\nfiles = {json.dumps(list(times))}')
        with locked_store(tmp_path / "out") as store:
            sweep(load_suite(tmp_path / "suite.toml"), store, 1, None, False, None)
        page = qddpas.report(tmp_path / "out")
        with (page.parent / "tables" / "files.csv").open() as file:
            return {row["instance"]: int(row["objective"]) for row in csv.DictReader(file)}, page.read_text()

    return swept


@pytest.mark.slow
def test_an_edited_files_old_records_are_kept_and_left_out_also_when_the_edit_is_undone(swept, tmp_path):
    assert swept({"jobs.csv": 5})[0] == {"jobs": 5}
    for time in (7, 5):
        shown, page = swept({"jobs.csv": time})
        assert (shown, "Left out as stale: 1 run" in page) == ({"jobs": time}, True)
    assert [one["objective"] for one in stored(tmp_path / "out")] == [5, 7]
    assert qddpas.load_results(tmp_path / "out")["superseded"].tolist() == [False, True]
    assert swept({"other.csv": 9})[0] == {"jobs": 5, "other": 9}


@pytest.mark.slow
def test_files_of_one_name_are_told_apart_and_files_of_one_content_are_all_named(swept, tmp_path, caplog):
    swept({"a/jobs.csv": 5})
    shown, page = swept({"a/jobs.csv": 5, "b/jobs.csv": 7, "copy.csv": 5})
    assert (shown, "stale" in page) == ({"a/jobs.csv = copy": 5, "b/jobs.csv": 7}, False)
    assert ("share their runs" in caplog.text, len(stored(tmp_path / "out"))) == (True, 2)
    assert swept({"a/jobs.csv": 5, "b/jobs.csv": 8})[0] == {"a/jobs.csv": 5, "b/jobs.csv": 8}


def test_records_with_no_sweep_behind_them_are_still_kept_apart():
    runs = tidy({"a": [record(instance="jobs", digest=digest) for digest in ("aaaaaaaa", "bbbbbbbb")]})
    assert "share a name" in keep_apart(runs)[0]
    assert runs["instance"].tolist() == ["jobs #aaaaaa", "jobs #bbbbbb"]
    edits = [record(solver="mine", plugins={"solver": {"fingerprint": text}}) for text in ("old", "new")]
    assert current_records({"a": edits})[0] == {"a": edits[1:]}


def test_versions_are_named_and_their_times_kept_apart():
    runs = tidy({"a": [record(versions={"qddpas": version}) for version in ("0.1.0", "0.2.0")]})
    assert "0.1.0 (1 run) and 0.2.0 (1 run)" in keep_apart(runs)[0]
    assert runs["machine_tag"].tolist() == ["[M1]", "[M2]"]


def test_a_study_of_threads_counts_each_run_once():
    runs = tidy({"a": [record(id=f"id{count}", digest="d", seed=1, threads=count) for count in (1, 2)]})
    assert (len(distinct(runs)), runs["platform"].nunique()) == (1, 2)


@pytest.mark.slow
def test_a_reused_folder_loses_the_old_figures_and_keeps_the_users_files(swept, tmp_path):
    swept({"jobs.csv": 5})
    report = tmp_path / "out" / "report"
    page = (report / "index.html").read_text()
    (report / "index.html").write_text(page + '<a href="figures/wt-cost.png">')
    for name in ("wt-cost.png", "mine.png"):
        (report / "figures" / name).write_text("")
    swept({"jobs.csv": 5})
    assert [path.name for path in (report / "figures").iterdir()] == ["mine.png"]
    assert (report / "tables" / "files.csv").exists()
