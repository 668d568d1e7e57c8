"""Files of earliness, of delivery times and of release dates with tardiness."""

import csv
import json

import pytest

import qddpas
from problems.support.errors import InputError
from tests.support import BEYOND_THE_PAPER, SHARED, needs_shared

COMMON_DUE_DATE = "2\n3\n 20 4 5\n 6 1 15\n 9 5 13\n2\n 3 6 1\n 2 9 8\n"
RPQ = "0 27 78\n140 7 67\n14 36 54\n133 76 5\n"


@pytest.mark.parametrize(
    ("table", "problem", "named", "unnamed"),
    [
        ("p,w,r,d\n3,2,1,4", "wu-release", ["wt-release", "et"], ["lmax-release"]),
        ("p,r,d\n3,1,4", "wu-release", ["wt-release", "lmax-release"], []),
        ("p,d,Earliness weight,w\n3,4,2,5", "wt", ["et"], ["lmax-release"]),
        ("r,p,q\n1,3,4", "wc-release", ["lmax-release"], ["et", "wt-release"]),
        ("p,w,deadline\n3,2,4", "wc-deadline", [], BEYOND_THE_PAPER),
    ],
)
def test_a_table_keeps_its_problem_and_the_note_names_the_others(
    table, problem, named, unnamed, saved, caplog
):
    assert saved(table).problem == problem
    assert [name for name in (*named, *unnamed) if f"--problem {name}" in caplog.text] == list(named)
    assert [saved(table, problem=name).problem for name in named] == named


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("Job;Duration;Due date;Earliness penalty;Tardiness penalty\n1;3;4;2,5;5", {}),
        ("p d alpha beta\n3 4 2.5 5", {}),
        ("p,d,Holding,Late cost\n3,4,5/2,5", {"problem": None, "columns": {"e": "Holding"}}),
        ('{"p": [3], "d": [4], "earliness_weights": [2.5], "weights": [5]}', {}),
        ('{"problem": "wt", "jobs": [{"p": 3, "d": 4, "w": 5, "e": 2.5}]}', {}),
        ("3 2.5 5 4", {"problem": None, "fields": "p,e,w,d"}),
    ],
)
def test_earliness_weights(content, flags, saved):
    (job,) = saved(content, **{"problem": "et", **flags}).to_dict()["jobs"]
    assert job == {"id": "1", "p": 3, "d": 4, "e": 2.5, "w": 5, "r": 0}


def test_a_missing_weight_is_one_and_a_misspelt_one_is_asked_about(column, caplog):
    assert column("e", "p,d,e\n3,4,\n2,5,7", problem="et") == [1, 7]
    assert "a blank in 'e' is read as 1" in caplog.text
    with pytest.raises(InputError, match="is 'earlyness weight' the column for e"):
        column("e", "p,d,earlyness weight\n3,4,2", problem="et")
    with pytest.raises(InputError, match=r"line 2: .*e is -2"):
        column("e", "p,d,e\n3,4,-2", problem="et")


def test_delivery_times(column, caplog):
    table = "Release (min),Duration (min),Delivery time (h)\n0,5,2\n1,5,0.5"
    assert column("d", table, problem="lmax-release") == [-120, -30]
    assert "its end plus q" in caplog.text
    assert column("d", "p,d,q\n1,9,2", problem="lmax-release") == [9]
    assert "not used for lmax-release: 'q'" in caplog.text
    assert column("d", "p,d,ship\n1,9,2", columns={"q": "ship"}) == [7]
    with pytest.raises(InputError, match="line 3: q is missing"):
        column("d", "r,p,q\n0,1,2\n0,1,", problem="lmax-release")
    with pytest.raises(InputError, match="--problem lmax-release"):
        column("d", "p,q\n1,2")


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (RPQ, {"format": "rpq"}),
        (RPQ, {"fields": "r,p,q"}),
        ("4\n" + RPQ, {"format": "rpq"}),
        ("4 3\n" + RPQ, {"format": "rpq"}),
        ("r p q\n" + RPQ, {"format": "rpq"}),
        (f"4\n{RPQ}4\n{RPQ}", {"format": "rpq"}),
        (f"data.0:\n4\n{RPQ}\ncarl:\n228\n0 2 1 3\n", {}),
        (f"data.0:\n4\n{RPQ}", {"problem": "lmax-release"}),
    ],
)
def test_rows_of_r_p_q(content, flags, saved):
    instance = saved(content, **flags)
    assert (instance.problem, qddpas.evaluate(instance, [1, 3, 2, 4])) == ("lmax-release", 228)


@pytest.mark.parametrize(("head", "problem"), [("data.0:\n2\n", "wt"), ("2\n", "wt"), ("2 3\n", "flowshop")])
def test_such_rows_keep_the_problem_that_they_had_with_a_note(head, problem, saved, caplog):
    assert saved(head + "100 7 670\n300 6 540\n").problem == problem
    assert "--format rpq" in caplog.text


def test_common_due_dates(read_all):
    first, second = read_all(COMMON_DUE_DATE, format="orlib-sch", due_fraction=0.6)
    assert first.to_dict()["jobs"][1] == {"id": "2", "p": 6, "d": 21, "e": 1, "w": 15, "r": 0}
    assert (second.name, second.jobs[0]["d"]) == ("jobs-2-h0.6", 3)
    assert read_all(COMMON_DUE_DATE, due_fraction="60%") == [first, second]


def test_the_common_due_date_comes_from_the_times_in_whichever_column_they_are(read_all):
    first, _ = read_all(COMMON_DUE_DATE, format="orlib-sch", due_fraction=0.5, fields="e w p")
    assert [(job["p"], job["d"]) for job in first.jobs] == [(5, 16), (15, 16), (13, 16)]


@pytest.mark.parametrize(
    ("content", "flags", "said"),
    [
        (COMMON_DUE_DATE, {}, "give --format orlib-sch and --due-fraction H"),
        (COMMON_DUE_DATE, {"format": "orlib-sch"}, "give --due-fraction H"),
        (COMMON_DUE_DATE, {"due_fraction": "-1"}, "not '-1'"),
        ("3" + COMMON_DUE_DATE[1:], {"due_fraction": 1}, "announces 3 instances, but has 2"),
        (COMMON_DUE_DATE[:-7], {"due_fraction": 1}, "line 6: announces 2 jobs, but 1 row"),
        ("p,d\n1,2\n", {"due_fraction": 1}, "--due-fraction is for"),
        ("5\n" + RPQ, {"format": "rpq"}, "announces 5 jobs"),
        ("4\n" + RPQ, {"problem": "lmax-release"}, "give --format rpq"),
    ],
)
def test_faults_are_named(content, flags, said, read_all):
    with pytest.raises(InputError, match=said):
        read_all(content, **flags)


@pytest.mark.parametrize("problem", [*BEYOND_THE_PAPER, "wu-release"])
def test_a_table_that_would_come_back_as_another_problem_warns(problem, tmp_path, caplog):
    instance = qddpas.generate(problem, 5)
    qddpas.write(instance, tmp_path / "jobs.json")
    assert (qddpas.read(tmp_path / "jobs.json"), caplog.text) == ([instance], "")
    qddpas.write(instance, tmp_path / "jobs.csv")
    assert ("is read as wu-release; read it with --problem" in caplog.text) == (problem != "wu-release")
    assert qddpas.read(tmp_path / "jobs.csv", problem)[0].digest == instance.digest


@pytest.mark.slow
@needs_shared
def test_the_published_optima_with_a_common_due_date():
    folder = SHARED / "data" / "orlib_sch"
    rows = csv.DictReader((folder / "optima.tsv").read_text().splitlines(), delimiter="\t")
    cases = [row for row in rows if row["file"] == "sch10.txt"]
    assert len(cases) == 40
    for case in cases:
        (instance,) = qddpas.read(folder / "sch10.txt", instance=case["instance"], due_fraction=case["h"])
        found = [qddpas.solve(instance, "dpas"), qddpas.solve(instance, variant="lean", failure=1e-4)]
        assert [one.objective for one in found] == [int(case["optimum"])] * 2


@needs_shared
def test_the_published_optima_with_delivery_times(run):
    done = run("solve --solver pruned --json", SHARED / "data" / "rpq" / "carl.data.txt")
    assert [(one["status"], one["objective"]) for one in map(json.loads, done.out.splitlines())] == [
        ("optimal", optimum) for optimum in (228, 3026, 3665, 3309, 3191, 3618, 3446, 3821, 3634)
    ]
