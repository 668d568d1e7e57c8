"""`--help` for the commands, and `help()` for the public names."""

import dataclasses
import inspect
import re

import pytest
import typer

import qddpas
from generators.registry import FAMILIES
from harness.cli.app import app
from problems.registry import BUILT_IN as PROBLEMS
from solvers.registry import BUILT_IN as SOLVERS

COMMANDS = typer.main.get_command(app).commands


def squeezed(text):
    return "".join(text.split())


def test_the_list_of_commands_cuts_no_sentence_short(run):
    out = squeezed(run("--help").out)
    assert [name for name, command in COMMANDS.items() if squeezed(command.help) not in out] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_every_flag_is_explained_in_a_group_that_is_short_enough_to_scan(run, name):
    out = run(name, "--help").out
    assert [one.name for one in COMMANDS[name].params if squeezed(one.help) not in squeezed(out)] == []
    groups = re.split(r"^\S.*:$", out, flags=re.MULTILINE)
    assert max(len(re.findall(r"^  -", group, re.MULTILINE)) for group in groups) <= 15
    assert "Path" not in out


def unexplained(names, documented):
    return [name for name in names if not re.search(rf"^ +\**{name}: \S", documented.__doc__, re.MULTILINE)]


@pytest.mark.parametrize("name", [name for name in qddpas.__all__ if name != "InputError"])
def test_a_public_name_explains_every_argument_and_field_and_points_at_no_page(name):
    public = getattr(qddpas, name)
    if dataclasses.is_dataclass(public):
        names = [field.name for field in dataclasses.fields(public)]
    else:
        names = list(inspect.signature(public).parameters)
    assert names and unexplained(names, public) == []
    assert not re.search(r"docs/|\.md\b|^ *\{\w+\}$", public.__doc__, re.MULTILINE)


def test_the_help_lists_every_option_solver_parameter_and_problem():
    options = {name for solver in SOLVERS.values() for name in solver.option_names}
    assert unexplained(options, qddpas.solve) == []
    parameters = {name for problem in PROBLEMS for name in FAMILIES[problem]["random"].parameters}
    assert unexplained(parameters, qddpas.generate) == []
    assert [name for name in SOLVERS if f'"{name}"' not in qddpas.solve.__doc__] == []
    assert [name for name in PROBLEMS if f'- "{name}"' not in qddpas.Instance.__doc__] == []
