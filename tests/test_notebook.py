"""The example notebook runs in IPython, and each cell shows what it should."""

import json
import subprocess
import sys

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.slow

# In a process of its own, since IPython takes over `__main__` and the notebook defines a problem.
RUNNER = """
import json, sys
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

shell, shown = InteractiveShell.instance(), []
shell.display_formatter.active_types = shell.display_formatter.format_types
shell.enable_gui = lambda gui=None: None
for cell in json.load(open(sys.argv[1], encoding="utf-8"))["cells"]:
    if cell["cell_type"] == "code":
        with capture_output() as captured:
            done = shell.run_cell("".join(cell["source"]), store_history=True)
        done.raise_error()
        outputs = [shell.display_formatter.format(done.result)[0], *(one.data for one in captured.outputs)]
        shown.append({kind: str(data) for output in outputs for kind, data in output.items()})
in_a_list = shell.display_formatter.format([shell.user_ns["result"]])[0]["text/plain"]
print(json.dumps([shown, in_a_list]))
"""


def test_the_notebook_goes_from_a_cost_to_a_verdict_and_a_plot(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("MPLBACKEND", "module://matplotlib_inline.backend_inline")
    command = [sys.executable, "-c", RUNNER, ROOT / "examples" / "own_cost.ipynb"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    (_, jobs, result, schedule, gantt, verdict, plot), in_a_list = json.loads(done.stdout)
    assert all("Eyebolt" in one["text/html"] for one in (jobs, result, schedule))
    assert "status      optimal" in result["text/plain"]
    assert in_a_list.startswith("[Result(") and "\n" not in in_a_list
    assert "a classical computer solves late-shifts for" in verdict["text/html"]
    assert "image/png" in gantt and "image/png" in plot
