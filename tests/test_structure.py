"""The layout that docs/architecture.md describes."""

import ast
import graphlib
import re
import subprocess
import sys
from types import SimpleNamespace

import grimp
import pytest

import qddpas
from problems.recurrences import Dimensions, recurrence_named
from problems.registry import PROBLEMS
from qddpas.shadowing import PACKAGES
from tests.support import ROOT

RECURRENCES = {name for one in PROBLEMS.values() for name in (one.recurrence, one.lean_recurrence) if name}
PRINTED = {name for name in RECURRENCES if recurrence_named(name).is_printed}
LEAN = RECURRENCES - PRINTED


@pytest.fixture(scope="module")
def imports():
    return grimp.build_graph("qddpas", *PACKAGES, cache_dir=None)


def test_no_modules_import_each_other_in_a_cycle(imports):
    graph = {module: imports.find_modules_directly_imported_by(module) for module in imports.modules}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph) > 100


def test_the_docs_list_the_folders_that_have_one_file_a_recurrence():
    folders = {
        path.parent
        for package in PACKAGES
        for name in ("composed", *LEAN)
        for path in (ROOT / package).rglob(f"{name}.py")
    }
    listed = re.findall(
        r"^\| `(\S+)/NAME\.py`", (ROOT / "docs" / "architecture.md").read_text(), re.MULTILINE
    )
    assert folders == {ROOT / folder for folder in listed}
    for folder in folders:
        served = {"additive", *LEAN} - {"idle"} if folder.name == "passes" else RECURRENCES
        for files in (Dimensions(name, 1, 1, 1).files for name in served):
            assert any((folder / f"{name}.py").exists() for name in files), (folder, files)


def test_shared_code_never_asks_which_recurrence_or_model_it_has():
    names = "|".join(RECURRENCES)
    asking = re.compile(
        rf'[=!]= "({names})"|"({names})":|isinstance\([^)]*\b(FlowShop|SingleMachine|{names.title()})\b'
    )
    assert [
        path
        for package in PACKAGES
        for path in (ROOT / package).rglob("*.py")
        if asking.search(path.read_text())
    ] == []


def test_no_folder_is_a_heap_and_each_says_what_it_holds():
    for package in PACKAGES:
        for start in (ROOT / package).rglob("__init__.py"):
            assert len(list(start.parent.glob("*.py"))) <= 12, start.parent
            assert ast.get_docstring(ast.parse(start.read_text())), start


@pytest.mark.parametrize("hidden", PACKAGES)
def test_a_public_name_is_refused_just_where_a_package_that_it_needs_is_hidden(hidden, imports, monkeypatch):
    modules = {name: getattr(qddpas, name).__module__ for name in qddpas.__all__}
    monkeypatch.setitem(sys.modules, hidden, SimpleNamespace(__file__=f"{hidden}.py"))
    for name, module in modules.items():
        if any(one.partition(".")[0] == hidden for one in (module, *imports.find_upstream_modules(module))):
            with pytest.raises(ImportError, match="hides qddpas's own package"):
                getattr(qddpas, name)
        elif not module.startswith("estimates"):  # Its names share the most that any of them needs.
            assert getattr(qddpas, name).__module__ == module


def run_beside(folder, *arguments):
    return subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)


@pytest.mark.slow
@pytest.mark.parametrize("file", ["solvers.py", "problems.py", "harness/__init__.py", "generators.py"])
def test_a_file_that_hides_a_package_is_named_with_the_remedy(file, tmp_path):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("mine = True\n")
    script = run_beside(tmp_path, "-c", "import qddpas; qddpas.solve(qddpas.generate('wt', 3))")
    command = run_beside(tmp_path, "-m", "qddpas", "list")
    for done in (script, command):
        assert f"{tmp_path / file.removesuffix('/__init__.py')} hides qddpas's own package" in done.stderr
        assert "Rename it" in done.stderr
    assert (command.returncode, "Traceback" in command.stderr) == (2, False)


@pytest.mark.slow
def test_a_file_that_hides_a_package_which_is_not_needed_does_no_harm(tmp_path):
    (tmp_path / "reports.py").write_text("raise SystemExit('run by mistake')\n")
    assert run_beside(tmp_path, "-c", "import qddpas; print(qddpas.generate('wt', 3).n)").stdout == "3\n"
    assert (
        "hides qddpas's own package 'reports'"
        in run_beside(tmp_path, "-c", "from qddpas import report").stderr
    )
