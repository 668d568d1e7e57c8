"""What a workbook holds beyond plain values."""

import io
import random
import zipfile
from datetime import date, datetime, time, timedelta
from fractions import Fraction

import openpyxl
import pytest
import xlsxwriter

import qddpas
from problems.support.errors import InputError
from problems.support.numbers import exact

HEADER = ["job", "p", "w", "d"]
JOBS = [HEADER, ["A", 3, 2, 4], ["B", 2, 1, 3]]


def workbook(rows, change=lambda sheet: None):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(data)
    return data.getvalue()


def scripted(formulas, header=HEADER):
    """As XlsxWriter saves the last column: (formula, value) for each job. Its default value is 0."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, header)
        for row, (formula, value) in enumerate(formulas, 1):
            sheet.write_row(row, 0, [f"J{row}", 2, 1])
            sheet.write_formula(row, 3, formula, None, value)
    return data.getvalue()


def recalculated(data, old=b"", new=b""):
    """As a spreadsheet saves it: no longer asking for calculation."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(saved, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b' fullCalcOnLoad="1"', b"").replace(old, new))
    return saved.getvalue()


@pytest.mark.parametrize(
    ("data", "address"),
    [
        (workbook([*JOBS, ["C", 1, 1, "=D3+1"]]), "D4"),
        (workbook([*JOBS, ['="C"', "=B2", "=C2", "=D2"]]), "A4"),
        (workbook([["job", "p", "after"], ["A", 1], ["B", 1, "=A2"]]), "C3"),
        (workbook([["job", "p", "deadline"], ["A", 1, 5], ["B", 1, "=C2"]]), "C3"),
        (workbook([["job", "p", '="w"', "d"], *JOBS[1:]]), "C1"),
        (scripted([("=B2*3", 0), ("=B3*3", 0)]), "D2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_formula_with_no_calculated_value_is_refused(saved, data, address):
    with pytest.raises(InputError, match=f"cell {address}: its formula has no calculated value"):
        saved(data)


def test_a_calculated_formula_is_read_even_if_it_gives_0_or_nothing(saved, column, caplog):
    assert column("d", recalculated(scripted([("=B2-2", 0)]))) == [0]
    empty = scripted([('=""', "x"), ("=A2", "J1")], ["job", "p", "w", "after"])
    assert saved(recalculated(empty, b"<v>x</v>", b"<v></v>")).precedence == (("J1", "J2"),)
    assert "read as 0" not in caplog.text
    assert column("d", scripted([("=B2-2", 0), ("=B3*3", 6)])) == [0, 6]
    assert "'D2' are read as 0" in caplog.text


@pytest.mark.parametrize("label", ["Total", "Summe", None])
def test_a_totals_row_needs_no_calculation(saved, label):
    assert saved(workbook([*JOBS, [label, "=SUM(B2:B3)", "=SUM(C2:C3)"], [None] * 5 + ["=B2"]])).ids == (
        "A",
        "B",
    )


def test_a_merged_cell_holds_in_each_of_its_rows(saved, column):
    assert column("d", workbook([*JOBS, ["C", 1, 1]], lambda sheet: sheet.merge_cells("D3:D4"))) == [4, 3, 3]

    def two_row_header(sheet):
        for span in ("A1:C1", "A2:A3", "B2:C2", "B4:C4"):
            sheet.merge_cells(span)

    rows = [["Duration"], ["Job", "Processing time"], [None, "M1", "M2"], ["A", 7]]
    assert saved(workbook(rows, two_row_header)).to_dict()["jobs"] == [{"id": "A", "p": [7, 7]}]


def test_what_is_hidden_is_read_and_said_so(read_all, caplog):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["C"].hidden = True
        sheet.parent.copy_worksheet(sheet).sheet_state = "hidden"

    assert [one.n for one in read_all(workbook(JOBS, hide))] == [2, 2]
    for note in (
        "hidden or filtered rows are read too (3)",
        "hidden columns are read too ('C')",
        "it is hidden",
    ):
        assert note in caplog.text


@pytest.mark.parametrize(
    ("value", "number_format", "minutes"),
    [
        (2, '0" h"', 120),
        (2, r"0.0\ \h", 120),
        (1, '#,##0 "days";-0', 1440),
        (2, '0" pcs"', 2),
        (time(1, 30), "h:mm", 90),
        (timedelta(hours=26), "[h]:mm", 1560),
        (1.25, "h:mm", 1800),
    ],
)
def test_a_number_format_gives_the_unit(column, value, number_format, minutes):
    data = workbook(
        [["p", "d (min)"], [value, 5]], lambda sheet: setattr(sheet["A2"], "number_format", number_format)
    )
    assert column("p", data) == [minutes]


def test_dates_and_times_of_day_count_from_the_start(column):
    rows = [["p (h)", "due"], [1, date(2026, 3, 5)], [1, datetime(2026, 3, 4, 9, 30)], [1, time(11)]]
    assert column("d", workbook(rows), start="2026-03-04") == [24, 9.5, 11]


def test_a_message_shows_a_value_as_the_user_wrote_it(saved):
    with pytest.raises(InputError, match="p is 2026-03-05 00:00:00, not a number"):
        saved(workbook([["p", "d"], [date(2026, 3, 5), 1]]))


def test_thirds_fit_exactly_wherever_the_instance_goes(saved, tmp_path):
    instance = saved(workbook([["p", "deadline"], *[[40 / 60, 2]] * 3]))
    qddpas.write(instance, tmp_path / "thirds.csv")
    for one in (
        instance,
        *qddpas.read(tmp_path / "thirds.csv"),
        qddpas.Instance.from_dict(instance.to_dict()),
    ):
        assert qddpas.solve(one, "brute-force").objective == 4


def test_simple_fractions_are_recovered_and_decimals_are_left_alone():
    rng = random.Random(1)
    for _ in range(2000):
        fraction = Fraction(rng.randint(1, 5000), rng.choice([rng.randint(1, 200), 1440, 3600]))
        assert exact(float(fraction)) == exact(float(f"{float(fraction):.15g}")) == fraction
        text = f"{rng.uniform(0, 100):.{rng.randint(1, 12)}f}"
        assert exact(float(text)) == Fraction(text)
    assert exact(0.666666667) == Fraction("0.666666667")


def test_fractions_with_no_workable_common_unit_stay_decimals():
    jobs = [{"p": 500 / prime, "d": 1} for prime in (997, 991, 983, 977, 971, 967, 953)]
    assert qddpas.Instance("wt", jobs).jobs[0]["p"] == Fraction("0.501504513540622")


@pytest.mark.parametrize("is_inline", [False, True])
def test_too_many_jobs_are_refused_unread_also_where_their_numbers_are_text(is_inline, tmp_path, monkeypatch):
    with xlsxwriter.Workbook(tmp_path / "jobs.xlsx", {"constant_memory": is_inline}) as book:
        sheet = book.add_worksheet()
        for row in range(12_000):
            sheet.write_row(row, 0, [f"job {row}", str(row % 7), "2,5"] if row else ["id", "p", "d"])
    monkeypatch.setattr("problems.files.containers.xlsx.workbook._rows", None)
    with pytest.raises(InputError, match="more jobs than the limit of 10,000"):
        qddpas.read(tmp_path / "jobs.xlsx")
