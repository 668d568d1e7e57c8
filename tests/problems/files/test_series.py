"""Bare numbers in several blocks, or in one stream."""

import io
import re
import zipfile

import pytest

from problems.files.containers.saving import table_bytes
from problems.support.errors import InputError

FIRST, SECOND = "1 2 3\n4 5 6\n", "7 8 9\n3 2 1\n"
BY_MACHINE = [[[1, 4], [2, 5], [3, 6]], [[7, 3], [8, 2], [9, 1]]]


def times(instances):
    return [[job["p"] for job in instance.to_dict()["jobs"]] for instance in instances]


@pytest.mark.parametrize(
    "pattern",
    [
        "3 2\n{}3 2\n{}",
        "2\n3\n{}\n2\n3\n{}",
        "2\n3 2\n{}3 2\n{}",
        "Case 1\n3 2 77 0 0\n{}Case 2\n3 2 78 0 0\n{}",
        "Case 1\n{}Case 2\n{}",
    ],
)
def test_each_block_is_an_instance(read_all, pattern):
    assert times(read_all(pattern.format(FIRST, SECOND), format="machine-rows")) == BY_MACHINE


def test_blocks_of_jobs_may_differ_in_size(read_all):
    instances = read_all("2\n5 1 70\n6 2 80\n4\n" + "1 3 90\n" * 4)
    assert [(one.name, one.problem, one.n) for one in instances] == [("jobs-1", "wt", 2), ("jobs-2", "wt", 4)]


def test_a_series_may_have_more_rows_than_one_instance(read_all):
    assert len(read_all(("100\n" + "  100   10   5000\n" * 100) * 110)) == 110


def test_blank_lines_alone_part_blocks_only_on_request(read_all, caplog):
    content = FIRST + "\n" + SECOND
    assert times(read_all(content, format="machine-rows")) == [[[1, 4, 7, 3], [2, 5, 8, 2], [3, 6, 9, 1]]]
    assert "choose one with --instance" in caplog.text
    assert times(read_all(content, format="machine-rows", instance=2)) == BY_MACHINE[1:]


@pytest.mark.parametrize(
    "content",
    [
        "3 2\n1 2 3 4 5 6",
        "3 2 0\n1 2 3 4 5 6",
        "3\n2\n1 2 3 4\n5 6",
        "3 2 1 2 3 4 5 6",
        "3\n2\n1\n2\n3\n4\n5\n6",
    ],
)
def test_a_matrix_in_one_stream_asks_which_way_it_runs(read_all, content):
    with pytest.raises(InputError) as refusal:
        read_all(content)
    assert re.findall(r"--format ([\w-]+)", str(refusal.value)) == ["job-rows", "machine-rows"]
    assert times(read_all(content, format="job-rows")) == [[[1, 2], [3, 4], [5, 6]]]
    assert times(read_all(content, format="machine-rows")) == BY_MACHINE[:1]
    assert times(read_all(content, format="job-rows", n=2)) == [[[1, 2, 3], [4, 5, 6]]]


def test_a_stream_with_no_sizes_is_parted_by_the_count_of_jobs(read_all):
    assert times(read_all("1 2 3 4 5 6", format="machine-rows", n=3)) == BY_MACHINE[:1]


@pytest.mark.parametrize(
    ("content", "job"),
    [
        ("200 300 400 500\n1 2 3 4\n900 800 700 2600\n", {"p": 200, "w": 1, "d": 900}),
        ("1 5 2 40\n2 6 1 50\n3 7 3 60\n4 8 1 70\n5 9 2 80\n", {"p": 5, "w": 2, "d": 40}),
        ("5 6 7 8 9\n40 50 60 70 80\n", {"p": 5, "w": 1, "d": 40}),
    ],
)
def test_the_first_flag_that_is_offered_gives_the_jobs(saved, content, job):
    with pytest.raises(InputError) as refusal:
        saved(content)
    flag, value = re.search(r"give --?(\w+) ([\w,]*\w)", str(refusal.value)).groups()
    assert dict(saved(content, **{flag: int(value) if flag == "n" else value}).jobs[0]) == {"id": "1", **job}


def test_too_long_a_table_is_refused_before_it_is_read(saved, monkeypatch):
    source, book = zipfile.ZipFile(io.BytesIO(table_bytes([["p", "d"]], ".xlsx"))), io.BytesIO()
    rows = b"<row><c><v>1</v></c><c><v>2</v></c></row>" * 30_000 + b"</sheetData>"
    with zipfile.ZipFile(book, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b"</sheetData>", rows))
    monkeypatch.setattr("problems.files.containers.xlsx.workbook._rows", None)
    for content in (book.getvalue(), "p,d\n" + "1,2\n" * 30_000 + '"never closed'):
        with pytest.raises(InputError, match="more jobs than the limit of 10,000"):
            saved(content)
