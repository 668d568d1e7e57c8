"""A record says what its answer ignores, and why there is no schedule."""

import csv
import json
from pathlib import Path

import pandas as pd
import pytest

import qddpas
from tests.harness.support import stored

JOBS = [{"p": 4, "w": 1, "d": 3}, {"p": 2, "w": 3, "d": 2}]
TABLE = "p,w,d\n4,1,3\n2,3,2\n"
ROADS = [[0, 2, 3], [2, 0, 4], [3, 4, 0]]


@pytest.mark.parametrize(
    ("problem", "content", "word"),
    [
        ("wt", "p,w,d,changeover\n4,1,3,1\n2,3,2,1\n", "set-up"),
        ("wt", "Number of machines,3\n\n" + TABLE, "machines"),
        ("wt", TABLE + "# 3 machines\n", "machines"),
        ("wt", {"jobs": JOBS, "n_machines": 3}, "machines"),
        ("wt", {"p": [4, 2], "w": [1, 3], "d": [3, 2], "num_machines": 3}, "machines"),
        ("wt", {"jobs": JOBS, "changeovers": [[0, 7], [5, 0]]}, "set-up"),
        ("tsp", "name,x,y,opens,closes\nA,0,0,0,9\nB,0,3,1,2\nC,4,0,1,2\n", "windows"),
        ("tsp", {"distances": ROADS, "trucks": 2}, "vehicles"),
    ],
)
def test_an_ignored_constraint_is_named_in_the_record(problem, content, word, run):
    Path("in.txt").write_text(content if isinstance(content, str) else json.dumps(content))
    done = run(f"solve in.txt --problem {problem} --solver dpas --json")
    record = json.loads(done.out)
    assert (record["status"], word in record["message"], word in done.err) == ("optimal", True, True)
    assert qddpas.solve(qddpas.read("in.txt", problem=problem)[0], "dpas").message == record["message"]


def test_one_machine_is_no_constraint(tmp_path):
    (tmp_path / "in.json").write_text(json.dumps({"jobs": JOBS, "machines": 1}))
    assert qddpas.solve(qddpas.read(tmp_path / "in.json")[0], "dpas").message is None


@pytest.mark.slow
def test_the_warning_reaches_frames_and_sweeps_and_changes_no_id(tmp_path):
    frame = pd.DataFrame(JOBS)
    plain, warned = (
        qddpas.solve(qddpas.Instance("wt", one), "dpas") for one in (frame, frame.assign(setup=1))
    )
    assert (plain.message, "set-up" in warned.message, plain.id) == (None, True, warned.id)
    frame.assign(setup=1).to_csv(tmp_path / "in.csv", index=False)
    (tmp_path / "suite.toml").write_text('files = "in.csv"\nsolvers = "dpas"\n')
    qddpas.bench(tmp_path / "suite.toml", tmp_path / "out")
    assert [record["message"] for record in stored(tmp_path / "out")] == [warned.message]


@pytest.mark.parametrize(
    ("deadlines", "words"), [((9, 2), "job 'Valve' takes 3"), ((6, 6), "'Valve', 'Pump' take 7 together")]
)
@pytest.mark.parametrize("solver", ["hybrid", "dpas", "pruned"])
def test_infeasible_names_the_jobs(deadlines, words, solver):
    jobs = pd.DataFrame({"id": ["Pump", "Valve"], "p": [4, 3], "deadline": deadlines})
    assert words in qddpas.solve(qddpas.Instance("wc-deadline", jobs), solver).message


def test_infeasible_names_a_city_that_no_road_reaches():
    tour = qddpas.Instance(
        "tsp", [{"id": name} for name in "ABC"], distances=[[0, 1, None], [1, 0, None], [1, 1, 0]]
    )
    assert qddpas.solve(tour, "dpas").message == "no road leads to 'C'"


@pytest.mark.parametrize(("suffix", "delimiter"), [("csv", ","), ("tsv", "\t")])
@pytest.mark.parametrize("content", [{"problem": "wt"}, {"problem": "tsp", "distances": ROADS}])
def test_a_line_break_in_an_id_breaks_no_row_and_frees_no_formula(content, suffix, delimiter, run):
    names = ["a\r=2+3", "\r@b", "c\n-d"]
    fields = {"p": 1, "d": 0} if content["problem"] == "wt" else {}
    Path("in.json").write_text(json.dumps({**content, "jobs": [{"id": name, **fields} for name in names]}))
    assert run(f"solve in.json --solver dpas -o plan.{suffix}").status == 0
    with open(f"plan.{suffix}", newline="", encoding="utf-8-sig") as file:
        rows = list(csv.reader(file, delimiter=delimiter))
    assert {len(row) for row in rows} == {len(rows[0])}
    assert {cell.removeprefix("'") for row in rows for cell in row} >= set(names)
    assert not [cell for row in rows for cell in row if cell.lstrip().startswith(("=", "@", "-"))]


def test_loaded_results_name_each_variant_and_folder(tmp_path):
    record = qddpas.solve(qddpas.generate("wt", 5, seed=1)).to_dict()
    for name in ("monday", "friday"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "runs.jsonl").write_text(json.dumps(record) + "\n")
    runs = qddpas.load_results(tmp_path / "monday", tmp_path / "friday")
    assert runs.groupby(["folder", "variant"]).size().to_dict() == {
        ("monday", "paper"): 1,
        ("friday", "paper"): 1,
    }
