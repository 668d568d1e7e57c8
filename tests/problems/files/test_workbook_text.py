"""Text comes back from a workbook unchanged, and is never a formula."""

import random
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

import qddpas
from problems.files.containers.xlsx.text import MARK
from qddpas import InputError, Instance

IDS = ["-3", "=1+1", "'=x", "_x000D_", "a_x005F_b", "'q", "@home", "TRUE"]
HARDER_IDS = [*IDS, "a\rb", "_x000D\r", " padded ", "bell\a", "\t1", "+1", "_x005F_x000D_"]


def jobs_called(ids):
    return Instance("wt", [{"id": name, "p": p, "w": 1, "d": 3} for p, name in enumerate(ids, 1)])


def shown(path):
    """The first column as a spreadsheet shows it: the standard has it decode each _xHHHH_ once."""
    cells = [row[0] for row in openpyxl.load_workbook(path).active.iter_rows(min_row=2)]
    assert {cell.data_type for cell in cells} == {"s"}
    assert b"<f>" not in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
    return [re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), cell.value) for cell in cells]


def test_an_instance_shows_its_ids_and_reads_back(tmp_path):
    qddpas.write(jobs_called(HARDER_IDS), tmp_path / "jobs.xlsx")
    assert shown(tmp_path / "jobs.xlsx") == HARDER_IDS
    assert list(qddpas.read(tmp_path / "jobs.xlsx")[0].ids) == HARDER_IDS


def test_a_schedule_shows_its_ids(run, tmp_path):
    qddpas.write(jobs_called([*IDS[:4], "#N/A"]), tmp_path / "jobs.json")
    assert run("solve jobs.json --solver brute-force -o plan.xlsx").status == 0
    assert sorted(shown(tmp_path / "plan.xlsx")) == sorted([*IDS[:4], "#N/A"])


def test_any_text_survives(tmp_path):
    rng, pieces = random.Random(1), ["_", "x", "000D", "005F", "_x", "'", "=", "-", "\r", "\n", " ", "\x1f"]
    ids = sorted({"".join(rng.choices(pieces, k=rng.randint(1, 7))) for _ in range(600)})
    ids = [name for name in ids if name.strip()]
    qddpas.write(jobs_called(ids), tmp_path / "jobs.xlsx")
    assert shown(tmp_path / "jobs.xlsx") == list(qddpas.read(tmp_path / "jobs.xlsx")[0].ids) == ids


def test_a_marked_workbook_may_be_saved_again_with_shared_text(tmp_path):
    ids = [*IDS, "a\rb"]
    with xlsxwriter.Workbook(tmp_path / "jobs.xlsx", {"strings_to_formulas": False}) as book:
        book.set_custom_property(MARK, True)
        sheet = book.add_worksheet()
        for number, row in enumerate([("id", "p", "d"), *((name, 1, 1) for name in ids)]):
            sheet.write_row(number, 0, row)
    assert list(qddpas.read(tmp_path / "jobs.xlsx")[0].ids) == ids


def test_a_workbook_of_the_last_release_reads_as_it_did():
    """That release wrote the file, and read it with this digest. Never write it again."""
    (instance,) = qddpas.read(Path(__file__).with_name("written-by-0.2.0.xlsx"))
    assert (list(instance.ids), instance.digest) == (IDS, "a1e05036c812cfe1")


def test_text_that_no_cell_can_hold_is_not_cut_short(run, tmp_path):
    qddpas.write(jobs_called(["a" * 40_000]), tmp_path / "jobs.json")
    assert "too long for a workbook" in run("solve jobs.json --solver brute-force -o plan.xlsx").err
    with pytest.raises(InputError, match=r"write it as \.json"):
        qddpas.write(jobs_called(["a" * 40_000]), tmp_path / "jobs.xlsx")
