"""What was run, and where."""

import pandas as pd

from reports.drawing.cells import Cell
from reports.drawing.table_formats import Table
from reports.sections import Section

_HEADERS = {"setting": "instances", "label": "solver", "machine_tag": "machine"}


def _machines(runs: pd.DataFrame) -> Table:
    sizes = runs.groupby(["machine_tag", "platform"]).size()
    rows = [{"tag": tag or None, "machine": name, "runs": count} for (tag, name), count in sizes.items()]
    return Table("machines", "Machines", "Times are pooled only within a row.", rows)


def _summary(runs: pd.DataFrame) -> Table:
    finished = runs.assign(**{name: runs[name].where(runs["complete"]) for name in ("seconds", "log_cost")})
    means = {"mean log10 operations": ("log_cost", "mean"), "median seconds": ("seconds", "median")}
    summary = finished.groupby(["problem", *_HEADERS, "n"]).agg(
        runs=("id", "size"), finished=("complete", "sum"), **means
    )
    caption = (
        "Over the finished runs. The hybrid's seconds include its simulator's, and are not the algorithm's."
    )
    rows = summary.reset_index().rename(columns=_HEADERS).to_dict("records")
    return Table("summary", "Every solver at every size", caption, rows, folded=True)


def _files(runs: pd.DataFrame) -> Table:
    columns = ["problem", "instance", "n", "label", "status", "objective", "seconds"]
    rows = runs.loc[runs["family"] == "files", columns].rename(columns=_HEADERS).to_dict("records")
    for row in rows:  # An objective keeps all its digits.
        if (objective := row["objective"]) is not None:
            row["objective"] = Cell(str(objective), number=objective)
    caption = "One row a run. The hybrid's seconds include its simulator's."
    return Table("files", "Instances from files", caption, rows, folded=True)


def inventory(runs: pd.DataFrame) -> Section:
    tables = [_machines(runs), _summary(runs), _files(runs)]
    return Section("runs", "The runs", tables=tables, folded_as="what was run, and on which machine")
