"""Where a table ends: at the next table, or at a row that sums it."""

import pytest

from problems.support.errors import InputError

FIRST = "job,p,w,d\nA,3,2,4\nB,2,1,3\n"


@pytest.mark.parametrize(
    "second",
    [
        "\njob,p,w,d\nC,4,2,4\n",
        "job,p,w,d\nC,4,2,4\n",
        ",,,\nWeek 2,,,\nJOB,P,W,D\nC,4,2,4\n",
        "All,5,3,7\n\nSecond plan\nDue date,Task,Duration,Weight\n4,C,4,2\n",
    ],
)
def test_a_second_table_is_another_instance(read_all, second, caplog):
    first, other = read_all(FIRST + second)
    assert (first.name, first.ids) == ("jobs-1", ("A", "B"))
    assert other.to_dict()["jobs"] == [{"id": "C", "p": 4, "w": 2, "d": 4}]
    assert "2 tables" in caplog.text


def test_stacked_tables_may_be_of_different_problems_and_units(read_all):
    found = read_all("job,M1,M2\nA,1,2\n\njob,p (h),w,r (min),d (min)\nA,1,1,0,90\n")
    assert [(one.problem, one.jobs[0]["p"]) for one in found] == [("flowshop", (1, 2)), ("wu-release", 60)]


def test_a_table_of_something_else_is_not_taken_for_jobs(saved):
    with pytest.raises(InputError, match=r"line 5: .*another table"):
        saved(FIRST + "\nmachine,capacity,shift,crew\nsaw,8,1,2\n")


@pytest.mark.parametrize(
    "table",
    [
        "job,p,w,d\nA,3,2,4\nB,2,1,3\nGesamt,5,3,7",
        "job,p,w,d\nA,3,2,4\nB,2,1,3\n,5,,",
        "job,p,w,d\nA,3,2,4\nB,2,1,3\nΣ,5,3,",
        "job,M1,M2\nJ1,3,2\nJ2,2,1\n合计,5,3",
        "job,M1,M2\n1,3,2\n2,2,1\nall jobs,5,3\nPrinted on a Monday",
        "job,M1,M2\nCut,3,2\nWeld,2,1\nTotal time,5,3",
        "job;M1;M2\nA;1,5;2\nB;2,25;1\nSumme;3,75;3",
        "job,M1,M2\nA,0.33,1\nB,0.33,1\nSomme,0.67,2",
        "job,p,d (h)\nA,1:30,4\nB,0:45,3\nTotale,2:15,",
        "job,p,w,d\nA,3,2,4\nB,2,1,3\nTotal,5,3,4\nAverage,2.5,1.5,3.5",
        "job,M1,M2\nTotal,5,3\nA,3,2\nB,2,1",
        "p,w,d\n3,2,4\n2,1,3\n5,3,",
        "p,w,d\n3,2,4\n2,1,3\nTotal,3,7",
    ],
)
def test_a_totals_row_is_left_out_and_said_so(saved, table, caplog):
    assert saved(table).n == 2
    assert "is left out" in caplog.text


def test_among_names_only_a_striking_sum_is_a_total(saved):
    assert saved("job,M1,M2\nCut,3,2\nWeld,2,1\nPaint,4,4\nSumme,9,7").n == 3


@pytest.mark.parametrize(
    "table",
    [
        "job,p,w,d\nA,1,1,2\nB,2,1,4\nC,3,2,6",
        "job,M1,M2\nJ8,1,1\nJ9,2,2\nJ10,3,3",
        "job,p,d\nCut,1,1\nWeld,2,2\nFinal check,3,3",
        "p,d\n1,2\n2,4\n3,6",
        "job,p,d\nA,1,5\nB,2,5\nRush,3,4",
        "job,p,d\nShell,1,5\nEsso,2,5\nTotal,7,4",
    ],
)
def test_a_job_that_resembles_a_total_is_kept_and_said_so(saved, table, caplog):
    assert saved(table).n == 3
    assert "kept as a job" in caplog.text


def test_one_row_is_not_summed(saved):
    assert saved("job,p,d\nA,1,5\nCopy,1,5").n == 2


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#NV", "#WERT!", "#¡VALOR!"])
@pytest.mark.parametrize("row", ["{0},{0},{0},{0}", "{0},,,", "C,{0},1,1"])
def test_a_spreadsheets_error_is_no_comment(saved, error, row):
    with pytest.raises(InputError) as caught:
        saved(FIRST + row.format(error))
    assert f"line 4: {error} is a spreadsheet's error" in str(caught.value)


def test_a_comment_is_left_out(saved):
    assert saved(FIRST + "# rush, really!\n#todo\n#3,1,1,1").ids == ("A", "B", "#3")
