"""The docs' examples run, and their links lead somewhere.

A block with a title is a file. `sh` and `python` blocks are run in order; `console` blocks are not. Each line
of a `text` block must be in the output of the block before it.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
RUNNERS = {"sh": ["bash", "-euc"], "python": [sys.executable, "-c"]}
WITH_EXAMPLES = [
    page
    for page in PAGES
    if any(kind in RUNNERS and not title for kind, title, _ in BLOCK.findall(page.read_text()))
]


def register_added_problem(folder):
    """What the first release's extending.md told the reader to do, on a copy of the packages."""
    for package in ("problems", "solvers"):
        shutil.copytree(ROOT / package, folder / package)
    registry = folder / "problems" / "registry.py"
    registry.write_text(registry.read_text().replace(" wt,", " wt, wu,"))


def run_examples(page, tmp_path):
    """Returns how many blocks ran."""
    if page.parent.name == "examples-0.1" and page.name == "extending.md":
        register_added_problem(tmp_path)
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    ran, printed = 0, []
    for kind, title, text in BLOCK.findall(page.read_text()):
        if title:
            (tmp_path / title).write_text(text)
        elif kind in RUNNERS:
            done = subprocess.run(
                [*RUNNERS[kind], text], cwd=tmp_path, env=environment, capture_output=True, text=True
            )
            assert done.returncode == 0, f"{text}\n{done.stderr}"
            ran, printed = ran + 1, done.stdout.splitlines()
        elif kind == "text":
            assert [line for line in text.splitlines() if line not in printed] == []
    return ran


@pytest.mark.slow
@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    assert run_examples(page, tmp_path) > 0


def test_links_lead_to_files_and_the_readme_lists_every_page():
    links = {
        page: {page.parent / link for link in re.findall(r'(?:\]\(|src=")([\w./-]+)[)"]', page.read_text())}
        for page in PAGES
    }
    assert [link for found in links.values() for link in found if not link.exists()] == []
    assert set(PAGES[1:]) <= links[PAGES[0]]
