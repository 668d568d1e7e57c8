"""Tables and JSON in the other shapes that people bring."""

import json

import pytest

from problems.support.errors import InputError

FLOW_SHOP = [{"id": "A", "p": [3, 2, 4]}, {"id": "B", "p": [2, 6, 1]}]
TARDINESS = [{"id": "A", "p": 3, "w": 2, "d": 4}, {"id": "B", "p": 2, "w": 1, "d": 3}]
MATRIX = [job["p"] for job in FLOW_SHOP]


@pytest.mark.parametrize(
    "text",
    [
        "Job,Cutting,Sewing,Packing\nA,3,2,4\nB,2,6,1\n",
        "Plan, week 3\n\nPart;Cutting time;Sewing time;Packing time\nA;3;2;4\nB;2;6;1\n",
        "Job,Cutting,Processing,Packing,Due date,Note\nA,3,2,4,9,x\nB,2,6,1,9,\n",
        ",Cut,Sew,Pack,Overall\nA,3,2,4,9\nB,2,6,1,9\nAll jobs,5,8,5,18\n",
        "Job,Cut (h),Sew (h),Pack (h)\nA,3:00,2:00,4:00\nB,2:00,6:00,1:00\n",
        "Job,1,2,3\nA,3,2,4\nB,2,6,1\n",
        "Stage,A,B\nCutting,3,2\nSewing,2,6\nPacking,4,1\n",
        "job,machine,time\nA,saw,3\nA,drill,2\nA,mill,4\nB,saw,2\nB,drill,6\nB,mill,1\n",
        "job,machine,time\nA,saw,3\nB,saw,2\nA,drill,2\nB,drill,6\nA,mill,4\nB,mill,1\n",
        "job,step,p\nA,3,4\nB,2,6\nA,1,3\nB,1,2\nA,2,2\nB,3,1\n",
        "job,Anlage,p\nA,x,3\n,y,2\n,z,4\nB,x,2\n,y,6\n,z,1\n",
        "job_id,task_id,machine,p\nA,1,x,3\nA,2,y,2\nA,3,z,4\nB,1,x,2\nB,2,y,6\nB,3,z,1\n",
        json.dumps({"jobs": ["A", "B"], "machines": ["x", "y", "z"], "times": MATRIX, "seed": 1}),
        json.dumps({"ids": ["A", "B"], "processing_times": list(zip(*MATRIX, strict=True))}),
        json.dumps({"job": ["A", "B"], "M1": [3, 2], "M2": [2, 6], "M3": [4, 1]}),
    ],
)
def test_each_shape_gives_the_flow_shop(saved, text):
    assert saved(text, problem="flowshop").to_dict()["jobs"] == FLOW_SHOP


def test_stages_may_be_named_and_ordered_by_a_flag(column):
    assert column("p", "job,Pack,Pieces,Cut\nA,4,100,3\n", columns={"p": "Cut,Pack"}) == [[3, 4]]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,x,1\nA,y,2\nB,y,1\nB,x,2\n", "as in a job shop"),
        ("A,x,1\nA,y,2\nB,x,1\n", "'B' has no row for 'y'"),
        ("A,x,1\nA,x,2\n", "has 'x' twice"),
    ],
)
def test_operations_that_make_no_flow_shop_are_refused(saved, rows, message):
    with pytest.raises(InputError, match=message):
        saved("job,machine,p\n" + rows)


@pytest.mark.parametrize(
    "text",
    [
        "| Job | p | w | d |\n|:---|---:|:-:|---|\n| A | 3 | 2 | 4 |\n| B | 2 | 1 | 3 |\n",
        "# Plan\n\nSee, below:\n\nJob | $p_j$ | $w_j$ | $d_j$\n-- | -- | -- | --\n**A** | 3 | 2 | "
        "4\n`B` | 2 | 1 | 3\n\nThanks!",
        "+---+---+---+---+\n| id | p | w | d |\n+===+===+\n| A | 3 | 2 | 4 |\n+---+\n| B | 2 | 1 | 3 "
        "|\n+---+---+\n",
        "```csv\nid,p,w,d\nA,3,2,4\nB,2,1,3\n```\n",
        json.dumps({"ids": ["A", "B"], "durations": [3, 2], "weights": [2, 1], "dueDates": [4, 3], "n": 2}),
        json.dumps(
            {"name": ["A", "B"], "p": [3, 2], "w": [2, 1], "d": [4, 3], "best": [1, 0], "meta": {"a": 1}}
        ),
        json.dumps({"p": {"A": 3, "B": 2}, "w": {"A": 2, "B": 1}, "d": {"A": 4, "B": 3}}),
        json.dumps({"tasks": TARDINESS, "tags": ["x"]}),
        json.dumps({"jobs": {job["id"]: {key: job[key] for key in "pwd"} for job in TARDINESS}}),
    ],
)
def test_each_shape_gives_the_jobs(saved, text):
    assert saved(text).to_dict()["jobs"] == TARDINESS


@pytest.mark.parametrize(
    ("data", "options", "times"),
    [
        (MATRIX, {}, MATRIX),
        (MATRIX, {"format": "machine-rows"}, [[3, 2], [2, 6], [4, 1]]),
        ({"num_machines": 2, "data": MATRIX}, {}, [[3, 2], [2, 6], [4, 1]]),
        ({"n_jobs": 2, "p": MATRIX}, {}, MATRIX),
    ],
)
def test_a_json_matrix_lies_as_its_counts_or_the_flags_say(column, data, options, times, caplog):
    assert column("p", json.dumps(data), **options) == times
    assert f"{len(times)} jobs on" in caplog.text


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"p": [1, 2], "d": [1]}, "'d' has 1 value, but 'p' has 2"),
        ({"jobs": 3, "p": [1, 2], "d": [1, 2]}, "'jobs' says 3 jobs"),
        ({"jobs": TARDINESS, "arcs": [["A", "B"]]}, "holds pairs of jobs"),
        ({"p": [1, 2], "w": [1, 2], "edges": [{"from": 1, "to": 2}]}, "holds pairs of jobs"),
        ({"p": [1, 2], "d": [1, 2], "wieghts": [1, 2]}, "wieght"),
        ({"jobs": [{"p": [1.5], "d": {"a": 2.5}}], "problem": "wt"}, r"p is \[1\.5\], not a number"),
    ],
)
def test_json_in_doubt_is_refused(saved, data, message):
    with pytest.raises(InputError, match=message):
        saved(json.dumps(data))


def test_an_id_may_take_two_columns(saved):
    instance = saved("order,task,p,after\nX,1,1,\n,2,1,1\nY,1,1,X-2\nY,2,1,1\n")
    assert instance.precedence == (("X-1", "X-2"), ("X-2", "Y-1"), ("Y-1", "Y-2"))


@pytest.mark.parametrize("none", ["", "-", "none", "inf"])
def test_a_job_with_no_deadline_may_end_last(column, none):
    assert column("deadline", f"p (h),deadline (min)\n1,{none}\n2,150\n") == [180, 150]


def test_a_predecessor_0_is_none_unless_a_job_has_that_id(saved):
    assert saved("id,p,pred\n1,1,0\n2,1,1.0\n").precedence == (("1", "2"),)
    assert saved("id,p,pred\n0,1,\n1,1,0\n").precedence == (("0", "1"),)


def test_without_a_release_column_every_job_is_there_at_once(column, caplog):
    assert column("r", "p,w\n1,2\n", problem="wc-release") == [0]
    assert "every release date is 0" in caplog.text
