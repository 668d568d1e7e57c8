"""Due and release dates as calendar dates and times of day."""

import random
from datetime import date, datetime, timedelta

import pytest

from problems.support.errors import InputError

SPELLINGS = (
    "%Y-%m-%d|%Y/%m/%d|%Y.%m.%d|%d/%m/%Y|%m/%d/%Y|%d.%m.%Y|%d. %m. %Y|%d-%m-%Y|%d/%m/%y|%m/%d/%y|%d %b "
    "%Y|%d-%b-%y|%B %d, %Y|%a, %d %B %Y|%A %b %d %Y|%d%b%Y|%Y年%m月%d日|%Y%m%d"
)
TIMES = ("", " %H:%M", " %H:%M:%S", " %I:%M %p")


@pytest.mark.parametrize("spelling", SPELLINGS.split("|"))
def test_every_spelling_gives_the_time_since_the_start(column, spelling):
    rng, start = random.Random(spelling), datetime(2026, 1, 1)
    for clock in TIMES[:1] if spelling == "%Y%m%d" else TIMES:
        # The 28th settles the order of day and month.
        minutes = [27 * 1440] + [
            rng.randrange(400) * 1440 + rng.randrange(1440) * bool(clock) for _ in range(20)
        ]
        rows = "".join(f"1;{start + timedelta(minutes=one):{spelling}{clock}}\n" for one in minutes)
        for text in (rows, rows.upper()):
            assert column("d", f"p (min);due\n{text}", start="2026-01-01") == minutes


@pytest.mark.parametrize(
    ("header", "cell", "start", "hours"),
    [
        ("due", "2026-03-05T06:00:00", date(2026, 3, 4), 30),
        ("due", "2026-03-05T06:00:00.000Z", "2026-03-04T12:00+02:00", 20),
        ("due", "5th March 2026", "4 Mar 2026 18:00", 6),
        ("due", "2026-03-03", "2026-03-04", -24),
        ("due", "46086.25", "2026-03-04", 30),
        ("due (dd/mm/yyyy)", "05/03/2026", "2026-03-04", 24),
        ("due", "9:30", "08:00", 1.5),
        ("due", "2 pm", "8am", 6),
        ("due", "14:00", "2026-03-04 08:00", 6),
        ("due", "25:30", "22:00", 3.5),
        ("due", "0930", "08:00", 1.5),
        ("due (hh:mm)", "1015", "08:00", 2.25),
        ("due", "26:30", None, 26.5),
    ],
)
def test_a_moment_is_counted_from_the_start(column, header, cell, start, hours):
    assert column("d", f"p (h),{header}\n1,{cell}\n", start=start) == [hours]


def test_a_job_released_before_the_start_is_there_at_once(column):
    assert column("r", "p (days),release\n1,2026-03-01\n1,2026-03-07\n", start="2026-03-04") == [0, 3]


@pytest.mark.parametrize(
    ("cell", "warning"),
    [("20260305", "look like dates"), ("46086", "serial dates"), ("0930", "times of day")],
)
def test_a_number_that_looks_like_a_date_is_read_as_it_stands_with_a_warning(column, cell, warning, caplog):
    assert column("d", f"p,due\n1,{cell}\n") == [int(cell)]
    assert warning in caplog.text


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        (["28/02/2026", "02/28/2026"], {}, "the dates disagree"),
        (["28/02/2026"], {"dates": "mdy"}, "can only be dmy, but --dates says mdy"),
        (["2026-02-30"], {}, "not a date of the calendar"),
        (["5 Mar"], {}, "write a date as 2026-03-05"),
        (["26-03-05", "26-03-28"], {}, "four digits"),
        (["2026-03-05"], {"start": "08:00"}, "give --start DATE"),
        (["01:00"], {"start": "22:00"}, "may mean the next day"),
        (["12"], {}, "--start is given, but"),
        (["2026-03-05"], {"start": "soon"}, "--start must be a date"),
        (["2026-03-05"], {"start": "01/02/2026"}, "--dates dmy"),
        (["2026-03-05 08:00Z", "2026-03-05 08:00+01:00"], {}, "several time zones"),
    ],
)
def test_a_date_in_doubt_is_refused_with_its_cause(saved, cells, options, message):
    with pytest.raises(InputError, match=message):
        saved("p (h),due\n" + "".join(f"1,{cell}\n" for cell in cells), **{"start": "2026-02-01", **options})
