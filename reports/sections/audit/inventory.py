"""What was run, and where."""

import pandas as pd

from reports.drawing.table_formats import Table
from reports.sections import Section


def inventory(runs: pd.DataFrame) -> Section:
    machines = runs.groupby(["machine_tag", "platform"]).size()
    finished = runs.assign(
        seconds=runs["seconds"].where(runs["complete"]), log_cost=runs["log_cost"].where(runs["complete"])
    )
    summary = finished.groupby(["problem", "setting", "label", "machine_tag", "n"]).agg(
        runs=("id", "size"),
        finished=("complete", "sum"),
        log_cost=("log_cost", "mean"),
        seconds=("seconds", "median"),
    )
    named = runs.loc[
        runs["family"] == "files", ["problem", "instance", "n", "label", "status", "objective", "seconds"]
    ]
    tables = [
        Table(
            "machines",
            "Machines",
            "Times are pooled only within a row.",
            ("tag", "machine", "runs"),
            [(tag or None, name, count) for (tag, name), count in machines.items()],
        ),
        Table(
            "summary",
            "Every solver at every size",
            "Over the finished runs. The hybrid's seconds include its simulator's, and are not the "
            "algorithm's.",
            (
                "problem",
                "instances",
                "solver",
                "machine",
                "n",
                "runs",
                "finished",
                "mean log10 operations",
                "median seconds",
            ),
            list(summary.reset_index().itertuples(index=False)),
            folded=True,
        ),
        Table(
            "files",
            "Instances from files",
            "One row a run. The hybrid's seconds include its simulator's.",
            ("problem", "instance", "n", "solver", "status", "objective", "seconds"),
            list(
                named.assign(
                    objective=named["objective"].map(lambda value: None if value is None else str(value))
                ).itertuples(index=False)
            ),
            folded=True,
        ),
    ]
    return Section("runs", "The runs", tables=tables, folded_as="what was run, and on which machine")
