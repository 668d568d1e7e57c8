"""A report's figures, as matplotlib figures."""

import json

import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import qddpas
from tests.reports.support import record
from tests.support import HOSTILE


@pytest.mark.slow
def test_figures_hold_the_stored_times_and_keep_names_as_text(tmp_path):
    runs = [record(n=n, id=f"{n}", digest=f"{n}", seconds=10.0**-power) for n, power in ((8, 3), (12, 2))]
    runs += [{**one, "id": f"odd {one['n']}", "solver": HOSTILE} for one in runs]
    (tmp_path / "runs.jsonl").write_text("".join(json.dumps(one) + "\n" for one in runs))
    figures = qddpas.figures(tmp_path)
    assert list(figures)[:4] == ["wt-verdict", "wt-crossover-range", "wt-exponent-2", "wt-overview"]
    assert all(isinstance(figure, Figure) for figure in figures.values())
    times = figures["wt-time"]
    assert [[8, -3], [12, -2]] in [line.get_xydata().tolist() for line in times.axes[0].lines]
    assert any(r"$\bad{$" in text.get_text() for text in times.findobj(Text))
    assert times._repr_png_().startswith(b"\x89PNG")
    assert [path.name for path in tmp_path.iterdir()] == ["runs.jsonl"]
