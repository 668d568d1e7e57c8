"""Suite files."""

import pytest

from generators.registry import FAMILY_SUMMARIES
from harness.suites.suite import built_in_suites, load_suite
from problems.support.errors import InputError
from solvers.registry import SOLVERS
from tests.support import ALL_PROBLEMS, BEYOND_THE_PAPER

GRID = 'problems = "wt"\nsizes = 4\nsolvers = "dpas"\n'


@pytest.fixture
def tasks(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "suite.toml").write_text(text, encoding=encoding)
        return load_suite(tmp_path / "suite.toml").tasks

    return load


def test_a_grid_multiplies_and_a_repeated_run_stands_once(tasks):
    found = tasks(
        'problems = ["wt", "flowshop"]\nfamilies = ["random", "hard"]\nseeds = [1, 2, 2]\n'
        "sizes = { from = 4, to = 8, step = 2 }\ntime_limit = 9\n"
        'solvers = ["dpas", "hybrid", { name = "hybrid", failure = 0.01 }, { name = "pruned", max_n = 4 }]'
    )
    assert len(found) == 2 * 2 * 2 * (3 + 3 + 1)
    assert {task.limits.time_limit for task in found} == {9}


def test_files_are_found_beside_the_suite(tasks, tmp_path):
    (tmp_path / "jobs.csv").write_text("p,w\n1,2\n")
    (task,) = tasks('solvers = "dpas"\nfiles = [{ path = "jobs.csv", problem = "wc-prec" }]')
    assert (task.instance.problem, task.source) == ("wc-prec", {"file": "jobs.csv"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_letter_case_change_nothing(tasks, encoding):
    assert tasks(f"# café\n{GRID.upper()}", encoding)[0].id == tasks(GRID)[0].id


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRID + "seed = 1", "did you mean 'seeds'"),
        (GRID + "seeds = [-1]", "at least 0"),
        (GRID + "seeds = []", "seeds is empty"),
        (GRID + "seeds = { from = 0, to = 1000000000000 }", "the limit is 1,000,000"),
        (GRID + "parameters = { rd = 0.2 }", "did you mean 'rdd'"),
        (
            GRID + '[[grid]]\n[[grid]]\nsolvers = [{ name = "hybrid", level = 2 }]',
            "grid 2: .*did you mean 'levels'",
        ),
        (GRID + '[[grid]]\nsolvers = [{ name = "hybrid", epsilon = 1 }]', "for flow shops"),
        (GRID + 'files = "gone.csv"', "gone.csv: cannot be read"),
        (GRID + "name = " + "[" * 40 + "]" * 40, "limit of 32"),
        (GRID + "#" * 2**20, "limit of 1 MiB"),
        ('problems = "wt"\nsolvers = "dpas"', "give 'problems' and 'sizes'"),
        ("sizes 4", "not valid TOML.*line 1"),
    ],
    ids=lambda text: text[-20:],
)
def test_a_fault_is_named_before_anything_runs(tasks, text, message):
    with pytest.raises(InputError, match=rf"suite\.toml: .*{message}"):
        tasks(text)


@pytest.mark.slow
def test_the_built_in_suites_cover_what_they_claim():
    suites = {name: load_suite(name).tasks for name in built_in_suites()}
    for name, tasks in suites.items():
        beyond = BEYOND_THE_PAPER if name == "reference" else ()
        assert {task.instance.problem for task in tasks} == {*ALL_PROBLEMS, "tsp", *beyond}
    assert {task.solver for task in suites["reference"]} == set(SOLVERS)
    assert "buckets" in {task.solver for task in suites["quick"]}
    assert {task.source["family"] for task in suites["reference"]} == set(FAMILY_SUMMARIES)
