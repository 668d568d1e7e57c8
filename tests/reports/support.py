"""Made-up records whose right summary is known."""

import itertools

from problems.registry import PROBLEMS
from reports.contents import study_of
from reports.data.mixing import keep_apart
from reports.data.runs import distinct, tidy
from reports.sections.audit.checks import checks

_ids = itertools.count()


def record(n=8, solver="dpas", operations=1000, **changes):
    return {
        "format": 1,
        "id": str(next(_ids)),
        "problem": "wt",
        "instance": f"instance-{n}",
        "n": n,
        "solver": solver,
        "seed": 0,
        "status": "optimal",
        "objective": 5,
        "seconds": 0.5,
        "counts": {"operations": operations},
        "source": {"family": "random", "p_max": 100, "w_max": 10},
        "dimensions": {"times": 400, "costs": 9000, "machines": 1},
        "machine": {"cpu": "A", "cores": 2, "memory_gib": 8},
        "threads": 2,
        **changes,
    }


def hybrid_record(n=8, queries=10**4, table=10**5, failure=0.01, **changes):
    options = {"levels": 2, "failure": failure, "backend": "counted"}
    counts = {"queries": queries, "table_operations": table, "searches": 1}
    return record(n, "hybrid", **{"status": "probable", "options": options, "counts": counts, **changes})


def studied(records, problem="wt"):
    runs = tidy({"a": records})
    keep_apart(runs)
    return study_of(PROBLEMS[problem], runs, distinct(runs)), checks(runs, runs)
