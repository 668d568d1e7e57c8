"""A refusal names the value that is at fault, and a file far past the limits is refused unread."""

import json
import tracemalloc

import pytest
from openpyxl import Workbook
from openpyxl.chart import BarChart, Reference
from openpyxl.workbook.defined_name import DefinedName

import qddpas
from problems.support.errors import InputError

SQUARE = [[0, 0], [0, 2], [2, 2], [2, 0]]
MANY = 3_000_000


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({"cities": [{"lat": 50.5, "lon": 4.5}, {"lat": "51,5 N", "lon": 4.5}]}, "city 2: '51,5 N'"),
        ({"x": [0, 1, 2], "y": [0, "west", 2]}, "city 2: y is 'west'"),
        ("param n := 2;\nparam p := 1 4 2 3;\nparam d := 1 5 2 6;\n", "AMPL"),
        ("set JOBS := a b;\nparam: p w d :=\na 4 1 3\nb 2 3 2;\n", "AMPL"),
    ],
)
def test_a_refusal_names_its_cause(content, words, saved):
    is_text = isinstance(content, str)
    with pytest.raises(InputError, match=words):
        saved(content) if is_text else saved(json.dumps(content), problem="tsp")


def test_a_bad_point_of_a_drawing_names_its_city(saved):
    tour = {"problem": "tsp", "jobs": [{"id": "Mill"}, {"id": "Ford"}], "distances": [[0, 1], [1, 0]]}
    with pytest.raises(InputError, match="Ford"):
        saved(json.dumps({**tour, "coordinates": [[0, 0], [1, "up"]]}))


@pytest.mark.parametrize(
    ("content", "options", "length"),
    [
        ({"coordinates": SQUARE}, {}, 8),
        ({"x": [0, 0, 2, 2], "y": [0, 2, 2, 0]}, {}, 8),
        (
            {"distances": [[0, 1], [1, 0]], "minutes": [[0, 7], [9, 0]]},
            {"columns": {"distance": "minutes"}},
            16,
        ),
        ("0,1,5,Ash\n2,0,1,Elm\n1,7,0,Oak\n", {}, 3),
    ],
)
def test_a_tour_is_read_as_its_flags_say(content, options, length, saved):
    tour = saved(content if isinstance(content, str) else json.dumps(content), problem="tsp", **options)
    assert qddpas.solve(tour, "brute-force").objective == length


def test_pairs_that_are_taken_for_a_flow_shop_come_with_the_flag_for_a_tour(saved, caplog):
    assert saved(json.dumps({"points": SQUARE})).problem == "flowshop"
    assert "--problem tsp" in caplog.text


def test_a_chart_sheet_with_a_name_of_its_own_is_passed_over(tmp_path):
    book = Workbook()
    for row in (["p", "w", "d"], [4, 1, 3], [2, 3, 2]):
        book.active.append(row)
    chart = BarChart()
    chart.add_data(Reference(book.active, 1, 1, 1, 3))
    book.create_chartsheet("Plot", 0).add_chart(chart)
    book["Sheet"].defined_names["area"] = DefinedName("area", attr_text="Sheet!$A$1")
    book.save(tmp_path / "jobs.xlsx")
    assert qddpas.read(tmp_path / "jobs.xlsx")[0].n == 2


@pytest.mark.parametrize(
    "line", ["solve one.csv --problem tsp", "solve job.csv --solver buckets --pinned 1", "solve cell.csv"]
)
def test_one_of_a_kind_is_singular(line, run, tmp_path):
    for name, text in (("one", "x,y\n1,2\n"), ("job", "p,d\n1,2\n"), ("cell", "p,w,d\n1,2,3\n4\n5,6,7\n")):
        (tmp_path / f"{name}.csv").write_text(text)
    done = run(line)
    said = done.out + done.err
    assert any(f"1 {word}" in said for word in ("city", "job", "cell"))
    assert not any(f"1 {word}" in said for word in ("cities", "jobs", "cells"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("start", "repeated", "end"),
    [
        ('{"problem":"wt","jobs":[', "{},", "{}]}"),
        ("", "{}\n", ""),
        ("[", "[],[],[],", "[]]"),
        ("p,w,d\n", ",,\n", ""),
        ("p,w,d\n", "1,1,1\n", ""),
    ],
)
def test_a_file_far_past_the_job_limit_is_refused_in_little_memory(start, repeated, end, read_all):
    content = (start + repeated * MANY + end).encode()
    tracemalloc.start()
    try:
        with pytest.raises(InputError):
            read_all(content)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    # The reader's buffer has 64 MiB, and even an empty list for each row would take 64 bytes.
    assert peak < 2**26 + 40 * MANY * repeated.count(repeated[:3])
