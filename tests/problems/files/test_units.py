"""Units of time, wherever they are written, and decimal marks."""

import pytest

from problems.support.errors import InputError


@pytest.mark.parametrize(
    ("header", "p", "d"),
    [
        ("Processing time (h),Weight (w),Due date (d)", 20, 2),
        ("Processing time (p),Weight,Due date (d)", 20, 2),
        ("Processing time (h),Weight,Due date (d)", 20, 48),
        ('"Processing time (p, hours)",w,"Due date (d, days)"', 20, 48),
        ("Processing time p_j [h],Weight w_j,Due date d_j [days]", 20, 48),
        ("Processing time (pj) (min),Weight (wj),Due date (dj) (in hours)", 20, 120),
        ("Duration (estimated hours),w,Due (calendar days)", 20, 48),
        ("Duration (hours per job),w,Due (days from now)", 20, 48),
        ("Duration (working hours),w,Due (minutes)", 1200, 2),
        ("Duration (working days),w,Due (working days)", 20, 2),
        ("Duration (Stunden),w,Due (Tage)", 20, 48),
        ("duration_days,w,due in weeks", 20, 14),
        ("Duration (hour(s)),w,Due date(s)", 20, 2),
        ("Duration (planned),w,Due (promised)", 20, 2),
        ("Duration (shifts),w,Due (shifts)", 20, 2),
        ("p,w,d\nhours,,days", 20, 48),
        ("p,w,d\n[h],[EUR],[d]", 20, 48),
        ("p,w,d\n(min),-,(h)", 20, 120),
        ("p,w,d\n-,-,", 20, 2),
        ("hours,,days\np,w,d", 20, 48),
        ("Duration (h),Weight,Due (days)\np,w,d", 20, 48),
    ],
)
def test_units_are_found_and_remarks_are_not_units(saved, header, p, d):
    assert dict(saved(f"{header}\n20,1,2\n").jobs[0]) == {"id": "1", "p": p, "w": 1, "d": d}


def test_a_remark_on_a_machine_is_noted_and_changes_nothing(column, caplog):
    assert column("p", "M1 (lathe),M2 (press),M3 (day shift)\n1,2,3\n") == [[1, 2, 3]]
    assert "not read as a unit of time: 'lathe'" in caplog.text


def test_a_column_of_units_belongs_to_its_neighbour(column):
    assert column("p", "id,p,unit,d (min)\nA,2,h,9\nB,30,min,9\n") == [120, 30]


@pytest.mark.parametrize(
    "unit",
    ["working days", "business days", "workdays", "months", "shifts", "10 min", "min per piece", "laps"],
)
def test_a_unit_of_no_fixed_length_is_refused_by_name(saved, unit):
    with pytest.raises(InputError, match=unit):
        saved(f"p (hours),d ({unit})\n1,2\n")


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        *[(text, 90) for text in ("1h30", "1h 30min", "1.5 h", "90min", "1 hour and 30 minutes", "PT1H30M")],
        *[(text, 90) for text in ("1:30", "01:30:00", '"1,5 h"', "1:30 h", "0 days 01:30:00")],
        ("26:15", 1575),
        ('"1 day, 2:00:00"', 1560),
        ("0:00:30", 0.5),
    ],
)
def test_a_duration_may_state_its_own_unit(column, cell, minutes):
    assert column("p", f"p,d (min)\n{cell},5\n") == [minutes]


def test_a_clock_counts_in_hours_unless_the_header_says_minutes(column, caplog):
    assert column("p", "p,d (h)\n1:20,5\n") == [pytest.approx(4 / 3)]
    assert "hours and minutes" in caplog.text
    assert column("p", "p (mm:ss),d (s)\n1:20,5\n") == column("p", "p (min),d (s)\n1:20,5\n") == [80]


@pytest.mark.parametrize("delimiter", ",\t")
def test_three_decimals_are_decimals_with_a_warning_unless_they_are_padded(column, delimiter, caplog):
    def table(*times):
        return "".join(f"{time}{delimiter}{date}\n" for time, date in zip(["p", *times], "d55", strict=True))

    assert column("p", table("1.125", "2.5")) == [1.125, 2.5]
    assert "--decimal" not in caplog.text
    for times in (("1.125", "300"), ("1.200", "2.500")):
        caplog.clear()
        assert column("p", table(*times)) == list(map(float, times))
        assert "--decimal" in caplog.text
    with pytest.raises(InputError, match=r"'1\.200'.*--decimal"):
        column("p", table("1.200", "300"))
    assert column("p", table("1.200", "300"), decimal="comma") == [1200, 300]
