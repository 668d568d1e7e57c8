"""Numbers with no header: what is assumed is said in words, and every flag is heeded."""

import pytest

from problems.support.errors import InputError

ROWS = "1 2 3\n4 5 6\n"
BY_JOB, BY_MACHINE = [[1, 2, 3], [4, 5, 6]], [[1, 4], [2, 5], [3, 6]]
P, W, D = [5, 6, 7, 8], [1, 2, 1, 2], [70, 80, 90, 60]


def lines(*rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("head", "options", "times"),
    [
        ("2 3\n", {}, BY_JOB),
        ("3 2\n", {}, BY_MACHINE),
        ("2\n3\n", {}, BY_JOB),
        ("2 3\n", {"n": 3}, BY_MACHINE),
        ("3 2\n", {"n": 2}, BY_JOB),
        ("2\n3\n", {"format": "machine-rows"}, BY_MACHINE),
        ("3 2 77 9 9\n", {}, BY_MACHINE),
        ("machines: 2\njobs: 3\n", {}, BY_MACHINE),
        ("3\n", {"problem": "flowshop"}, BY_MACHINE),
        ("", {"problem": "flowshop", "n": 3}, BY_MACHINE),
        ("", {"format": "job-rows"}, BY_JOB),
    ],
)
def test_a_matrix_lies_as_its_sizes_or_the_flags_say(column, head, options, times, caplog):
    assert column("p", head + ROWS, **options) == times
    assert f"{len(times)} jobs on {len(times[0])} machines" in caplog.text
    assert ("is unusual" in caplog.text) == (not options and times is BY_JOB)


def test_pairs_are_read_under_either_order_of_sizes(column):
    assert column("p", "3 2\n0 1 1 2 2 3\n0 4 1 5 2 6\n") == BY_JOB
    assert column("p", "2 1\n0 7\n0 8\n") == [[7], [8]]


def test_a_first_job_is_not_taken_for_the_sizes(saved):
    assert saved("2 3 9\n" + ROWS, format="job-rows").n == 3


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (lines(P, W, D), {"n": 4}),
        (lines(P, D, W), {"n": 4, "fields": "p,d,w"}),
        (lines(P, D, W), {"fields": ["p", "d", "w"]}),
        (lines([4], P, D, W), {}),
        (lines([4], P + W, D), {"problem": "wt"}),
        (lines(*zip(D, P, W, strict=True)), {"fields": "d p w", "n": 4}),
        (lines([4], *zip(range(1, 5), P, P, W, D, strict=True)), {"fields": "id,-,p,w,d"}),
        ("time weight when\n" + lines(*zip(P, W, D, strict=True)), {"format": "pwd"}),
        ("```\n" + lines([4], *zip(P, W, D, strict=True)).replace("70", "7.0e+01") + "```\n", {}),
    ],
)
def test_fields_come_in_the_order_given_or_said(saved, text, options, caplog):
    jobs = saved(text, **options).jobs
    assert [[job[field] for job in jobs] for field in "pwd"] == [P, W, D]
    assert "wt with 4 jobs" in caplog.text
    assert "unusual" not in caplog.text


def test_weights_above_the_due_dates_draw_a_warning(saved, caplog):
    saved(lines(P, D, W), n=4)
    assert "give --fields p,d,w" in caplog.text


def test_the_fields_settle_the_problem(saved):
    assert saved(lines(P, W, D), fields="p,w,r").problem == "wc-release"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("2 3\n" + ROWS, {"n": 4}, "-n says 4 jobs, but the file holds 2 jobs on 3 machines or 3 jobs on 2"),
        ("2 3\n" + ROWS, {"n": 2, "format": "machine-rows"}, "-n says 2 jobs"),
        ("2 3\n0 1 1 2 2 3\n0 4 1 5 2 6\n", {"n": 3}, "-n says 3 jobs"),
        ("2\n5 70 1\n6 80 2\n", {"n": 1}, "announces 2 jobs, but -n says 1"),
        (ROWS * 2, {"n": 2, "format": "pwd"}, "-n says 2 jobs, but the file has 4 rows"),
        (ROWS, {"format": "pwd", "fields": "p,d,w"}, "disagree"),
        (ROWS, {"fields": "p,w,r", "problem": "wt"}, "wt takes the fields p,w,d"),
        (ROWS, {"fields": "p,w,d", "problem": "flowshop"}, "--fields does not apply"),
        (ROWS, {"fields": "p,p,d"}, "no field twice"),
        ("p,w,d\n1,2,3\n", {"fields": "p,d,w"}, "this file says what its numbers are"),
    ],
)
def test_a_flag_that_contradicts_the_numbers_is_refused(saved, text, options, message):
    with pytest.raises(InputError, match=message):
        saved(text, **options)


@pytest.mark.parametrize(
    ("options", "note"), [({"n": 5}, "-n says 5"), ({"sheet": "A"}, "--sheet is not used")]
)
def test_a_flag_that_a_table_does_not_need_is_reported(saved, options, note, caplog):
    assert saved("p,d\n1,2\n", **options).n == 1
    assert note in caplog.text


def test_the_decimal_mark_is_heeded(column, caplog):
    assert column("p", "1.200 1 2\n", format="pwd") == [1.2]
    assert "--decimal comma" in caplog.text
    assert column("p", "1.200 1 2\n2,5 1 2\n", format="pwd", decimal="comma") == [1200, 2.5]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1 2 3\n" * 50_000, {}),
        ("50000\n" + "1 2 3\n" * 50_000, {"format": "pwd"}),
        ("5\n" * 100_000, {}),
        ("50000 4\n" + "1 2 3 4\n" * 50_000, {}),
        ("7 " * 2_200_000, {}),
    ],
    ids=range(5),
)
def test_too_many_numbers_are_refused_without_being_parsed(saved, text, options, monkeypatch):
    monkeypatch.setattr("problems.files.layouts.numbers.bare_numbers._below_title", None)
    with pytest.raises(InputError, match="past the limit of 10,000 jobs"):
        saved(text, **options)


def test_a_long_series_of_small_instances_is_still_read(read_all):
    instance = "".join(f"{value}\n" for value in [50] * 40 + [5] * 40 + [9000] * 40)
    assert len(read_all(instance * 400)) == 400
