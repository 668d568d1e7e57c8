"""Job tables as people save them give the clean file's instance, or a message that settles the doubt."""

import codecs
import json
import zipfile

import openpyxl
import pytest

from problems.files import reading
from problems.files.containers.xlsx import workbook
from problems.files.reading import read
from problems.instance import Instance
from problems.support import limits
from problems.support.errors import InputError

CLEAN = "id,p,w,d\né,2.5,3,4\nb,1,2,6.5\n"
EXPECTED = Instance("wt", [{"id": "é", "p": 2.5, "w": 3, "d": 4}, {"id": "b", "p": 1, "w": 2, "d": 6.5}])
SAVED = {
    "clean": CLEAN,
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'id,p,w,d\né,"2,5",3,4\nb,1,2,"6,5"\n',
    "separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "spaces": CLEAN.replace(",", "   "),
    "capitals and padding": CLEAN.replace("id,p,w,d", " ID , P , W , D "),
    "synonyms": CLEAN.replace(
        "id,p,w,d", "jobId,processing time (hours),tardiness_unit_time_cost,due date (hours)"
    ),
    "symbols": CLEAN.replace("id,p,w,d", "Job,pi,wi,di"),
    "title, blank rows and a total": "Plan for week 3,,,\n\n"
    + CLEAN.replace("\nb", "\n,,,\nb")
    + "Total,3.5,5,\n",
    "other order, extra column": "d,note,w,id,burst\n4,x,3,é,2.5\n6.5,,2,b,1\n",
    "full-width digits": CLEAN.replace("2.5", "２．５"),
    "binary noise": CLEAN.replace("2.5", "2.5000000000000004"),
    "one column a job": "id,é,b\np,2.5,1\nw,3,2\nd,4,6.5\n",
    "JSON": json.dumps(EXPECTED.to_dict()).encode("utf-16"),
    "JSON jobs alone": json.dumps(
        [{key.upper(): value for key, value in job.items()} for job in EXPECTED.to_dict()["jobs"]]
    ),
}


@pytest.mark.parametrize("form", SAVED)
def test_every_form_gives_the_clean_instance(saved, form):
    assert saved(SAVED[form]).digest == EXPECTED.digest


def test_a_workbook_whose_table_starts_at_b2_beside_a_formula(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        [],
        [None, "Job", "Duration", "Weight", "Due", "Slack"],
        [None, "é", 2.5, 3, 4, "=E3-C3"],
        [None, "b", 1.0, "2", 6.5],
    ):
        book.active.append(row)
    book.create_sheet("Notes").append(["nothing here"])
    book.save(tmp_path / "jobs.xlsx")
    assert [one.digest for one in read(tmp_path / "jobs.xlsx")] == [EXPECTED.digest]


def test_machines_and_predecessors_are_columns(saved):
    assert saved(",Machine 2,Machine 1\nA,1,2\n").to_dict()["jobs"] == [{"id": "A", "p": [2, 1]}]
    assert saved('job,p,predecessors\na,1,\nb,2,a\nc,3,"a, b"\n').precedence == (
        ("a", "b"),
        ("a", "c"),
        ("b", "c"),
    )


def test_different_units_are_brought_to_one_and_said_so(saved, caplog):
    assert dict(saved("p (min),due (hours)\n30,2\n").jobs[0]) == {"id": "1", "p": 30, "w": 1, "d": 120}
    assert "in 'min'" in caplog.text
    assert "every weight is 1" in caplog.text


def test_a_column_with_no_header_is_not_dropped_in_silence(saved, caplog):
    assert saved("M1,M2,\n1,2,3\n").jobs[0]["p"] == (1, 2)
    assert "column 3 has no header" in caplog.text


def test_a_deadline_becomes_a_due_date_only_on_request_and_never_in_silence(saved, caplog):
    assert saved("p,deadline\n1,2\n").problem == "wc-deadline"
    assert "give --problem wt" in caplog.text
    assert saved("p,deadline\n1,2\n", problem="wt").jobs[0]["d"] == 2
    assert "read as a soft due date" in caplog.text


@pytest.mark.parametrize(
    ("content", "flag", "options", "p"),
    [
        ("p;d\n1,234;5\n", "--decimal", {"decimal": "comma"}, 1.234),
        ("p;d\n1.234;5\n", "--decimal", {"decimal": "comma"}, 1234),
        ("p,w\n1,2\n", "--problem", {"problem": "wc-prec"}, 1),
        ("Dauer,d\n7,2\n", "--column", {"columns": {"p": "Dauer"}}, 7),
        ("p,duration,d\n1,2,3\n", "--column", {"columns": {"p": "duration"}}, 2),
        ("p,wieght,d\n1,2,3\n", "--column", {"columns": {"w": "wieght"}}, 1),
        ("id,p,d\nЃ,4,2\n".encode("cp1251"), "--encoding", {"encoding": "cp1251"}, 4),
        ("2\n3 4 5\n1 5 4\n", "--format", {"format": "pdw"}, 3),
        ("2 2\n1 2\n3 4\n", "--format", {"format": "machine-rows"}, [1, 3]),
        ("1 2 3 4 5 6\n", "-n", {"n": 2}, 1),
    ],
)
def test_a_real_doubt_names_the_flag_that_settles_it(saved, content, flag, options, p):
    with pytest.raises(InputError, match=flag):
        saved(content)
    assert saved(content, **options).to_dict()["jobs"][0]["p"] == p


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        ("p,d\n", "line 1: the header has no jobs"),
        ("p,d\n1,2\n-3,4\n", "line 3: .*must not be negative"),
        ("p,w,d\n1,,2\n", "line 2: .*w is missing"),
        ("p,d\n1,soon\n", "line 2: .*'soon', not a number"),
        ("id,p,d\na,1,2\na,1,2\n", "line 3: .*'a' repeats"),
        ("p,w,d\n1,2,3\n1,2\n", "line 3: 2 cells, but the header has 3"),
        ("p,w,d\n1,5,2,3\n", "line 2: 4 cells"),
        ("p;d\n1,5;2.5\n", "mix decimal marks"),
        ('p,d\n"1,2\n', "line 2: a quote is not closed"),
        ("id,p,predecessors\na,1,b\nb,1,a\n", "cycle: 'a' -> 'b' -> 'a'"),
        ("id,p,predecessors\na,1,z\n", "line 2: .*unknown predecessor 'z'"),
        ("id,p,d\néé,1,2\n".encode() + b"\xeb,1,2\n", "line 3: not UTF-8 text"),
        ('// jobs\n{"problem": "wt"}', "line 1, column 1: not valid JSON"),
        ("M1,M3\n1,2\n", "one is missing"),
        ('{"problem": "wt",\n"jobs": [}', "line 2, column 10: not valid JSON"),
        ('{"problem": "wc-prec", "jobs": [{"p": 1}], "precedences": []}', "did you mean 'precedence'"),
        ('{"problem": "wt", "jobs": [{"p": 1, "p": 2}]}', "stands twice"),
        ("[" * 100_000, "nested deeper than the limit of 32"),
        ("p,d\n" + "1,2\n" * 20_000, "limit of 10,000"),
        ("p,d" + ",x" * 1000 + "\n1,2\n", "limit of 1,000"),
        (b"PK\x03\x04 torn", "not a readable XLSX"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
    ],
    ids=lambda value: repr(value[:24]),
)
def test_bad_input_gets_one_line_with_the_file_the_place_and_the_cause(saved, content, message):
    with pytest.raises(InputError, match=rf"jobs\.txt: .*{message}") as caught:
        saved(content)
    assert "\n" not in str(caught.value)


def test_too_large_a_file_is_refused_with_the_limit(saved, monkeypatch):
    monkeypatch.setattr(reading, "MAX_FILE_BYTES", limits.MAX_SETTINGS_BYTES)
    with pytest.raises(InputError, match="larger than the limit of 1 MiB"):
        saved(b" " * (2**20 + 1))


def test_a_workbook_is_refused_by_its_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile(tmp_path / "jobs.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet", bytes(2**21))
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MiB"):
        read(tmp_path / "jobs.xlsx")
