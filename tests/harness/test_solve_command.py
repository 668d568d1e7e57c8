"""`qddpas solve` as a new user tries it."""

import csv
import json
import os
import subprocess

import openpyxl
import pytest

import qddpas
from tests.harness.support import COMMAND

TWO_JOBS = "id,p,w,d\nbig job,3,1,3\n=small,2.5,4,2\n"


def test_several_instances_get_one_row_each_and_one_line_of_advice(run, tmp_path):
    instances = [qddpas.generate("wt", 40, seed=seed).to_dict() for seed in range(3)]
    (tmp_path / "set.json").write_text(json.dumps(instances))
    done = run("solve set.json jobs.json --solver brute-force")
    assert [line.split()[3] for line in done.out.splitlines()] == ["status", *["too-large"] * 3, "optimal"]
    assert (done.status, done.err.count("\n")) == (3, 1)
    assert "and 2 more" in done.err
    assert "--solver pruned" in done.err
    assert run("solve set.json --solver pruned").status == 0


@pytest.mark.slow
def test_standard_input_is_read_and_ids_with_spaces_stay_apart():
    done = subprocess.run(
        [*COMMAND, "solve", "-", "--solver", "brute-force"], input=TWO_JOBS, capture_output=True, text=True
    )
    assert '"=small" "big job"' in done.stdout


def test_the_schedule_is_saved_with_ids_as_text(run, tmp_path):
    (tmp_path / "two.csv").write_text(TWO_JOBS)
    for name in ("plan.csv", "plan.xlsx", "new/plan.json"):
        assert run(f"solve two.csv --solver brute-force -o {name}").status == 0
    rows = [("id", "start", "end"), ("=small", 0, 2.5), ("big job", 2.5, 5.5)]
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx").active
    assert (list(sheet.values), sheet["A2"].data_type) == (rows, "s")
    rows[1] = ("'=small", 0, 2.5)
    assert list(csv.reader((tmp_path / "plan.csv").read_text().splitlines())) == [
        list(map(str, row)) for row in rows
    ]
    saved = json.loads((tmp_path / "new/plan.json").read_text())
    assert (saved["objective"], saved["schedule"][0]) == (4.5, {"id": "=small", "start": 0, "end": 2.5})


def test_a_flow_shops_schedule_has_every_operation(run, tmp_path):
    (tmp_path / "shop.csv").write_text("id,M1,M2\nA,4,1\nB,1,5\n")
    run("solve shop.csv --solver brute-force --out plan.csv")
    assert (tmp_path / "plan.csv").read_text().splitlines() == [
        "id,start,end,M1 start,M1 end,M2 start,M2 end",
        "B,0,6,0,1,1,6",
        "A,1,7,1,5,6,7",
    ]


@pytest.mark.slow
@pytest.mark.parametrize("arguments", ["generate --problem wt -n 5", "list", "--help"])
def test_a_closed_pipe_is_no_bug(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *arguments.split()], stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("limit", "seconds"),
    [("90", 90), ("1e2", 100), ("5s", 5), ("2min", 120), ("1h30", 5400), ("0:10:00", 600)],
)
def test_limits_and_shares_take_units(run, limit, seconds):
    record = json.loads(run(f"solve jobs.json --time-limit {limit} --failure 7% --json").out)
    assert (record["time_limit"], record["requested"]["failure"]) == (seconds, 0.07)


def test_epsilon_takes_a_percentage(run):
    assert (
        json.loads(run("estimate --problem flowshop -n 8 --epsilon 5% --json").out)["assumptions"]["epsilon"]
        == 0.05
    )


def test_a_tiny_memory_limit_draws_one_warning(run):
    done = run("solve jobs.json jobs.json --solver dpas --memory-limit 100")
    assert (done.status, done.err.count("the memory limit is only 100 B")) == (3, 1)
    assert "n = 4 would fit" in done.err


def test_a_flag_that_is_no_number_is_refused_in_our_own_words(run):
    done = run("solve jobs.json --seed abc")
    assert done.status == 2
    assert "'abc' is not a whole number" in done.err
