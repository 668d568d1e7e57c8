"""Files and families of a user's own problem."""

import random
from fractions import Fraction

import pytest

import qddpas
from qddpas import InputError


@pytest.fixture(autouse=True)
def problems(forget_definitions):
    qddpas.define_problem("et", ("p", "w", "d", "penalty"), like="wt")(lambda job, end: job["penalty"])
    qddpas.define_problem("late", like="wt")(lambda job, end: 0)


def read(tmp_path, text, *problem, **flags):
    (tmp_path / "jobs.txt").write_text(text)
    (instance,) = qddpas.read(tmp_path / "jobs.txt", *problem, **flags)
    return instance.problem, [list(job.values())[1:] for job in instance.jobs]


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Duration,Weight,Due,Penalty\n2,3,4,-1.5\n", {}),
        ("p;w;d;penalty\n2;3;4;-1,5\n", {}),
        ("p,w,d,early\n2,3,4,-1.5\n", {"columns": {"penalty": "early"}}),
        ("-1.5 2 3 4\n", {"fields": "penalty,p,w,d", "format": "job-rows"}),
        ('{"p": [2], "w": [3], "d": [4], "penalty": [-1.5]}', {}),
        ('{"problem": "et", "jobs": [{"p": 2, "w": 3, "d": 4, "penalty": -1.5}]}', {}),
    ],
)
def test_an_own_column_is_read_though_its_name_means_something_else(tmp_path, text, flags):
    assert read(tmp_path, text, "et", **flags) == ("et", [[2, 3, 4, Fraction(-3, 2)]])


def test_columns_that_fit_several_problems_ask_and_those_that_fit_one_settle_it(tmp_path):
    with pytest.raises(InputError, match=r"--problem wt or .*--problem late"):
        read(tmp_path, "p,w,d\n1,2,3\n")
    qddpas.define_problem("setups", ("p", "kind"))(lambda job, end: 0)
    assert read(tmp_path, "p,kind\n1,red\n") == ("setups", [[1, "red"]])
    with pytest.raises(InputError, match="et needs 'penalty'"):
        read(tmp_path, "p,w,d\n1,2,3\n", "et")


def test_an_own_column_is_converted_only_if_it_gives_a_unit_of_time(tmp_path, caplog):
    assert read(tmp_path, "p (min),w,d (h),penalty (h)\n30,1,2,1\n", "et")[1] == [[30, 1, 120, 60]]
    assert "stays as written" not in caplog.text
    assert read(tmp_path, "p (min),w,d (h),penalty\n30,1,2,1\n", "et")[1] == [[30, 1, 120, 1]]
    assert "'penalty' stays as written" in caplog.text


def test_the_jobs_of_another_problems_file_are_taken_on_request(tmp_path, caplog):
    assert read(tmp_path, '{"problem": "wt", "jobs": [{"p": 1, "d": 3}]}', "late") == ("late", [[1, 1, 3]])
    assert "the file holds wt" in caplog.text


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_what_is_written_is_read_back(tmp_path, suffix):
    for instance in (qddpas.generate("wt", 3), qddpas.Instance("et", [{"p": 1, "d": 2, "penalty": "=x"}])):
        qddpas.write(instance, tmp_path / f"jobs.{suffix}")
        assert qddpas.read(tmp_path / f"jobs.{suffix}", instance.problem)[0].digest == instance.digest


def test_like_lends_families_and_an_own_family_draws_from_its_seed():
    assert qddpas.generate("late", 5, "hard", 3).jobs == qddpas.generate("wt", 5, "hard", 3).jobs
    with pytest.raises(InputError, match=r"give no 'penalty'.*define_family"):
        qddpas.generate("et", 5)
    with pytest.raises(InputError, match="typical of 'penalty'"):
        qddpas.estimate("et", 30)
    qddpas.define_family("mine", "et")(lambda n, rng: [{"p": rng.randint(1, 999), "d": 0, "penalty": 7}] * n)
    assert qddpas.generate("et", 1, "mine", 8).jobs[0]["p"] == random.Random(8).randint(1, 999)
    assert qddpas.estimate("et", 30).assumptions["dimensions"]["costs"] == 30 * 7 + 1
