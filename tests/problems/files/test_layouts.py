"""The published benchmark layouts."""

import pytest

from problems.files.reading import read
from problems.support.errors import InputError
from tests.support import SHARED, needs_shared

TARDINESS = [{"id": "1", "p": 5, "w": 1, "d": 70}, {"id": "2", "p": 6, "w": 2, "d": 80}]
FLOW_SHOP = [{"id": "1", "p": [1, 2, 3]}, {"id": "2", "p": [4, 5, 6]}]
PAIRS = "2 3\n0 1 1 2 2 3\n0 4 1 5 2 6\n"


@pytest.mark.parametrize(
    ("text", "options", "jobs"),
    [
        ("5 6 1 2\n70 80\n", {"n": 2}, TARDINESS),
        ("data.02:\n2\n5 1 70\n6 2 80\n\nopt:\n0\n1 2\n", {}, TARDINESS),
        ("2\n5 70 1\n6 80 2\n", {}, TARDINESS),
        ("number of jobs, machines, seed :\n2 3 7 16 16\nprocessing times :\n1 4\n2 5\n3 6\n", {}, FLOW_SHOP),
        (f"Some prose.\n++++\ninstance toy\n++++\nA toy\n{PAIRS}++++\n", {}, FLOW_SHOP),
        (PAIRS, {}, FLOW_SHOP),
        ("2 3\n1 2 3\n4 5 6\n", {}, FLOW_SHOP),
        ("2 3\n1 4\n2 5\n3 6\n", {}, FLOW_SHOP),
    ],
)
def test_each_layout_is_told_from_its_content(text, options, jobs, tmp_path):
    (tmp_path / "file").write_text(text)
    assert [one.to_dict()["jobs"] for one in read(tmp_path / "file", **options)] == [jobs]


def test_instances_are_numbered_from_1(tmp_path):
    path = tmp_path / "set.txt"
    path.write_text("5 1 7\n6 1 7\n")
    assert [
        read(path, n=1, format="orlib-wt", instance=which)[0].jobs[0]["p"] for which in (1, "2", "set-2")
    ] == [5, 6, 6]
    with pytest.raises(InputError, match="no instance 0; they are numbered from 1 to 2"):
        read(path, n=1, format="orlib-wt", instance=0)


@needs_shared
@pytest.mark.parametrize(
    ("name", "count", "problem", "n"),
    [
        ("orlib_wt/wt40.txt", 125, "wt", 40),
        ("orlib_wt/wt50.txt", 125, "wt", 50),
        ("orlib_wt/wt100.txt", 125, "wt", 100),
        ("witi/witi.data.txt", 11, "wt", 10),
        ("taillard/tai20_10.txt", 10, "flowshop", 20),
        ("orlib_flowshop/flowshop1.txt", 31, "flowshop", 11),
        ("vrf/VFR20_5_1_Gap.txt", 1, "flowshop", 20),
        ("f3_csv/problem_3m_50j.csv", 1, "flowshop", 50),
    ],
)
def test_the_public_files_are_read_as_they_are(name, count, problem, n):
    instances = read(SHARED / "data" / name)
    assert (len(instances), instances[0].problem, instances[0].n) == (count, problem, n)


@needs_shared
def test_the_sips_file_is_the_first_of_wt40():
    sips, wt40 = (read(SHARED / "data" / name)[0] for name in ("sips/wt040_001.dat", "orlib_wt/wt40.txt"))
    assert sips.digest == wt40.digest
