"""No setting of a suite is passed over in silence, and every suite that ran still has its runs."""

import pickle
import re

import pytest

from harness.suites.suite import load_suite
from problems.support.errors import InputError

WT = 'problems = "wt"\nsizes = 4\n'


@pytest.fixture
def tasks(tmp_path):
    (tmp_path / "jobs.csv").write_text("p,w,d\n3,1,4\n2,2,9\n")

    def tasks(text):
        (tmp_path / "suite.toml").write_text(text)
        return load_suite(tmp_path / "suite.toml").tasks

    return tasks


def test_other_threads_make_another_run_and_the_first_keeps_its_id(tasks):
    (plain,) = tasks(WT + 'solvers = "dpas"')
    study = tasks(
        WT + "".join(f'[[grid]]\nsolvers = "dpas"\nthreads = {count}\n' for count in (2, 1, 4, 1, 2))
    )
    assert [task.threads for task in study] == [2, 1, 4]
    assert (study[0].id, len({task.id for task in study})) == (plain.id, 3)
    assert pickle.loads(pickle.dumps(study[1].within(8, 2**30))).run().id == study[1].id


def test_other_limits_make_one_run_with_the_larger(tasks, caplog):
    (task,) = tasks(
        WT
        + 'solvers = [{name="dpas",time_limit=1,memory_limit="2GiB"},'
        + '{name="dpas",time_limit=9,memory_limit="1GiB"}]'
    )
    assert (task.limits.time_limit, task.limits.memory_limit) == (9, 2**31)
    assert "another time_limit" in caplog.text and "another memory_limit" in caplog.text


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (
            'problems = "wc-deadline"\nfiles = "jobs.csv"',
            'read as wt.*path = "jobs.csv", problem = "wc-deadline"',
        ),
        (WT + 'families = "hard"\nparameters = { tf = 0.8 }', "hard of wt does not take 'tf'"),
        (WT + "memory_limit = 4096", "4.0 KiB; a size with no unit counts bytes"),
        (WT + 'memory_limit = "2000000"', "no unit counts bytes"),
        (WT + "machines = 5", "'machines' is not used"),
        ('files = "jobs.csv"\np_max = 5', "'p_max' is not used"),
    ],
)
def test_a_setting_with_no_effect_brings_a_warning_and_the_run_stays(tasks, caplog, text, warning):
    assert [task.instance.problem for task in tasks(f'solvers = "dpas"\n{text}')] == ["wt"]
    assert re.search(warning, caplog.text)


def test_problems_settles_a_file_that_needs_it(tasks, tmp_path):
    (tmp_path / "plain.csv").write_text("p,w\n3,1\n2,2\n")
    assert (
        tasks('solvers = "dpas"\nproblems = "wc-prec"\nfiles = "plain.csv"')[0].instance.problem == "wc-prec"
    )


@pytest.mark.slow
@pytest.mark.parametrize("suite", ["quick", "circuits", "reference"])
def test_the_built_in_suites_bring_no_warning(suite, caplog):
    assert load_suite(suite).tasks and not caplog.text


def test_a_suite_with_no_runs_says_so(run, tmp_path):
    (tmp_path / "none.toml").write_text(WT + 'solvers = [{ name = "dpas", max_n = 3 }]')
    status, _, err = run("bench none.toml")
    assert (status, "the suite has no runs" in err) == (0, True)


@pytest.mark.parametrize(
    "text",
    [
        'problems = "all"\nseeds = { from = 1, to = 166667 }',
        'problems = "flowshop"\nmachines = [2, 3, 4]\nseeds = { from = 1, to = 333334 }',
    ],
)
def test_too_many_runs_are_refused_before_any_instance_is_made(tasks, monkeypatch, text):
    monkeypatch.setattr("harness.suites.grids.generated.generate", None)
    with pytest.raises(InputError, match="1,000,002 runs"):
        tasks(f'sizes = 4\nsolvers = "dpas"\n{text}')
