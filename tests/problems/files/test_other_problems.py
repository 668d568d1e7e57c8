"""No table is lost in silence, and another problem's file gets no advice that would yield an optimum."""

import io
import json
import random
import re

import openpyxl
import pytest

from problems.support.errors import InputError

JOBS = "job,p,w,d\nK,9,5,18\nL,9,5,10\nM,4,5,19\nN,4,1,18\n"
BARE = "0,3,2,1\n5,0,7,6\n6,1,0,5\n4,4,6,0\n"
MATRIX = ",K,L,M,N\nK,0,3,2,1\nL,5,0,7,6\nM,6,1,0,5\nN,4,4,6,0\n"
RNG = random.Random(1)


def beside(left, right, gap=","):
    return "".join(a + gap + b + "\n" for a, b in zip(left.split(), right.split(), strict=True))


def workbook(*sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for number, content in enumerate(sheets):
        sheet = book.create_sheet(f"S{number}")
        for line in content.splitlines():
            sheet.append([int(cell) if cell.isdecimal() else cell or None for cell in line.split(",")])
    book.save(data)
    return data.getvalue()


def rows(count, *tops):
    return "".join(" ".join(str(RNG.randint(1, top)) for top in tops) + "\n" for _ in range(count))


def square(n):
    return "".join(" ".join(str(RNG.randint(1, 99) * (a != b)) for b in range(n)) + "\n" for a in range(n))


WITH_MATRIX = {
    "below": JOBS + "\nSet-ups\n" + MATRIX,
    "touching": JOBS + MATRIX,
    "above": MATRIX + "\n" + JOBS,
    "right": beside(JOBS, MATRIX, ",,"),
    "left": beside(MATRIX, JOBS, ",,"),
    "sharing the ids": beside(JOBS, "K,L,M,N\n" + BARE),
    "under other names": beside(JOBS, "s1,s2,s3,s4\n" + BARE),
    "bare below": JOBS + "\n" + BARE,
    "bare with a diagonal": JOBS + "\n1,3,2,1\n5,2,7,6\n6,1,3,5\n4,4,6,9\n",
    "bare above": BARE + "\n" + JOBS,
    "numbered": "job,p,w,d\n1,3,1,4\n2,4,1,5\n3,1,1,9\n\n,1,2,3\n1,1,2,3\n2,4,2,1\n3,2,2,7\n",
    "of families": "job,p,d,family\n1,3,4,A\n2,4,5,B\n3,1,9,A\n\n,A,B\nA,0,2\nB,4,0\n",
    "far below": JOBS + "".join(f"j{k},1,1,1\n" for k in range(300)) + "\n" + MATRIX,
}


@pytest.mark.parametrize("content", WITH_MATRIX.values(), ids=WITH_MATRIX)
def test_jobs_with_a_matrix_are_refused(saved, content):
    for file in (content, workbook(content)):
        for problem in (None, "wt"):
            with pytest.raises(InputError, match=r"the matrix .*(line|row|columns) \d.* delete the matrix"):
                saved(file, problem=problem)


def test_jobs_with_a_matrix_in_json_are_no_tour(saved):
    with pytest.raises(InputError, match="the matrix 'distances'"):
        saved(json.dumps({"jobs": [{"p": 1, "d": 2}] * 2, "distances": [[0, 1], [2, 0]]}))


@pytest.mark.parametrize(
    ("content", "flags", "problem", "note"),
    [
        (JOBS + "\n" + MATRIX, {"problem": "tsp"}, "tsp", "the table of jobs on line 1 is left out"),
        (workbook(JOBS, MATRIX), {}, "wt", "the matrix on the sheet 'S1' is left out"),
        ('{"jobs": [{"p": 1, "d": 2}, {"p": 1, "d": 2}], "s": [[7, 8], [9, 7]]}', {}, "wt", "the matrix 's'"),
        ("Ort,Einwohner\nK,5\nL,7\n\n" + MATRIX, {}, "tsp", "from line 2 to line 3 stand above"),
        ("shift,hours\nearly,8\nlate,6\n\n" + JOBS, {}, "wt", "from line 2 to line 3 stand above"),
        (workbook(JOBS.replace("10\n", "10,,5,6\n")), {}, "wt", "column 6 has no header"),
    ],
    ids=range(6),
)
def test_a_table_that_is_left_out_is_named(saved, caplog, content, flags, problem, note):
    assert saved(content, **flags).problem == problem
    assert note in caplog.text


def test_zeros_and_blank_rows_do_not_make_a_matrix_of_jobs(saved):
    assert saved("job,M1,M2,M3\na,1,2,3\nb,4,5,6\nc,7,8,9\nd,0,1,2\ne,3,0,4\nf,5,6,0\n").n == 6
    assert saved("job,p,w,d\n" + "".join(f"{k},1,2,3\n" + "\n" * (k == 4) for k in range(1, 9))).n == 8


OTHERS = {
    "fields, then set-ups": "6\n" + rows(3, *[50] * 6) + square(6),
    "fields, then set-ups with a diagonal": "6\n\n" + rows(3, *[50] * 6) + "\n" + rows(7, *[9] * 6),
    "labelled sections": "Times:\n"
    + rows(4, 99)
    + "Weights:\n"
    + rows(4, 9)
    + "Set-ups:\n"
    + rows(9, 3, 3, 9),
    "time windows": "5\n" + square(5) + rows(5, 99, 400),
    "two matrices": square(12) + square(12),
    "job shop": "3 3\n2 1 0 3 1 6\n1 8 2 5 0 10\n2 5 1 4 0 8\n",
    "job shop with no sizes": "2 1 0 3 1 6\n1 8 2 5 0 10\n2 5 1 4 0 8\n",
    "flexible job shop": "3 4 2\n2 2 1 5 3 4 1 2 6\n1 3 1 2 2 4 3 3\n3 1 1 4 1 2 2 2 3 1 4 4\n",
    "flow shop with due dates": "6 3\n" + rows(6, 99, 99, 99) + rows(1, *[400] * 6),
    "knapsack": "10 269\n" + rows(10, 99, 99),
    "bin packing": "40\n150\n" + rows(40, 100),
    "vehicles": "NUMBER CAPACITY\n5 200\nCUST NO. X Y LOAD READY TIME SERVICE TIME\n" + rows(9, *[90] * 6),
}


@pytest.mark.parametrize("content", OTHERS.values(), ids=OTHERS)
def test_another_problems_file_is_described_and_no_flag_is_offered(saved, content):
    with pytest.raises(InputError, match=r"another problem's file.* holds \d") as refusal:
        saved(content)
    assert not re.search(r" --?[a-z]", str(refusal.value))


def test_flags_that_force_a_reading_of_such_a_file_get_a_warning(saved, caplog):
    assert saved(rows(6, *[50] * 6), format="machine-rows").n == 6
    assert "another problem" not in caplog.text
    assert saved(OTHERS["fields, then set-ups"], format="machine-rows").n == 6
    assert "another problem" in caplog.text


@pytest.mark.parametrize(
    ("content", "problem", "meaning"),
    [
        ("job,M1,M2,Release date,Colour\na,1,2,3,red\n", "flowshop", "release dates"),
        ("job,p,d,Set-up (min),Colour\na,1,2,3,red\n", None, "set-up times"),
        ("job,p,d,after,Colour\na,1,2,,red\n", "wt", "precedence constraints"),
        ("name,x,y,TW start,Colour\na,1,2,3,red\n", None, "time windows"),
        ('{"distances": [[0, 1], [1, 0]], "time_windows": [], "colour": 1}', None, "time windows"),
    ],
)
def test_a_column_that_would_change_the_problem_gets_a_warning(saved, caplog, content, problem, meaning):
    saved(content, problem=problem)
    (warning,) = [note for note in caplog.messages if "would change the problem" in note]
    assert f"The answer ignores the {meaning}" in warning and "olour" not in warning
