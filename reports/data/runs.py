"""The runs as the report sees them: labelled, grouped into settings, and with costs in logarithms."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from generators.registry import DEFAULT_W_MAX, IGNORED_RANGES
from problems.registry import PROBLEMS
from reports.data.frame import is_complete
from solvers.hybrid.options import checked_hybrid_options
from solvers.registry import BUILT_IN

Record = Mapping[str, Any]

_DEFAULTS = {**checked_hybrid_options({}), "oracle": "compiled"}
_TEXT = (
    *("run", "id", "problem", "instance", "digest", "family", "numbers", "setting", "status", "message"),
    *("solver", "label", "variant", "recurrence", "backend", "table", "budget", "scan"),
    *("own_solver", "solver_version", "version", "machine", "threads"),
)
_NUMBERS = (
    *("n", "seed", "instance_seed", "p_max", "w_max", "machines", "times", "costs"),
    *("levels", "middle", "failure", "epsilon", "pinned", "memory_limit"),
    *("seconds", "peak_bytes", "table_seconds", "simulation_seconds"),
    *("searches", "width", "gates", "outer_queries", "outer_queries_to_optimum"),
    *("passes", "operations", "states"),
    *("log_queries", "log_table", "log_cost", "log_entries"),
)
# These are compared for equality, so they are never made floats.
_EXACT = ("objective", "bound")


def tidy(folders: Mapping[str, Sequence[Record]]) -> pd.DataFrame:
    keys = (*_TEXT, *_NUMBERS, *_EXACT)
    rows = (_row(name, record) for name, records in folders.items() for record in records)
    cells = np.array([[row.get(key) for key in keys] for row in rows], dtype=object).reshape(-1, len(keys))
    columns = dict(zip(keys, cells.T, strict=True))
    runs = pd.DataFrame(
        {key: pd.Series([str(cell or "") for cell in columns[key]], dtype=object) for key in _TEXT}
    )
    for key in _NUMBERS:
        runs[key] = np.array([cell if _is_number(cell) else math.nan for cell in columns[key]], dtype=float)
    for key in _EXACT:
        runs[key] = pd.Series([cell if _is_number(cell) else None for cell in columns[key]], dtype=object)
    runs["n"] = runs["n"].astype(int)
    runs["complete"] = is_complete(runs["status"], runs["own_solver"] != "")
    # Times are only ever pooled within one of these.
    runs["platform"] = runs["machine"] + (" (" + runs["run"] + ")" if len(folders) > 1 else "")
    return runs


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e300


def _log(*counts: Any) -> float | None:
    are_whole = all(type(count) is int for count in counts)
    return math.log10(sum(counts)) if are_whole and sum(counts) > 0 else None


def plugin_of(record: Record, role: str) -> Record:
    """What a record says of the user's own "problem" or "solver"; nothing if that is built in."""
    about = (record.get("plugins") or {}).get(role)
    return about if isinstance(about, dict) else {}


def _row(folder: str, record: Record) -> dict[str, Any]:
    counts, options, source, sizes, machine = (
        record.get(key) or {} for key in ("counts", "options", "source", "dimensions", "machine")
    )
    family = str(source.get("family", "files"))
    work = ("queries", "table_operations") if "queries" in counts else ("operations",)
    solver, own = record["solver"], plugin_of(record, "solver")
    requested = tuple((key, str(value)) for key, value in (record.get("requested") or {}).items())
    return {
        **counts,
        **options,
        **sizes,
        **record,
        "run": folder,
        "version": (record.get("versions") or {}).get("qddpas", "unknown"),
        "solver_version": own.get("fingerprint"),
        "own_solver": own.get("function"),
        "variant": options.get("variant", "paper") if record["solver"] == "hybrid" else "",
        "middle": plan.get("middle") if isinstance(plan := options.get("plan"), dict) else None,
        "label": _label(solver + " (plug-in)" * bool(own and solver in BUILT_IN), requested),
        "digest": record.get("digest") or f"{record['problem']} {record.get('instance')} {record['n']}",
        "family": family,
        "instance_seed": source.get("seed"),
        "p_max": source.get("p_max"),
        "w_max": source.get("w_max"),
        "numbers": _numbers(record["problem"], source, sizes),
        "setting": family + _numbers(record["problem"], source, sizes, IGNORED_RANGES.get(family, ())),
        "machine": f"{machine.get('cpu', 'unknown')}, {machine.get('cores', '?')} cores, "
        f"{machine.get('memory_gib', '?')} GiB, {record.get('threads', '?')} threads",
        "log_queries": _log(counts.get("queries")),
        "log_table": _log(counts.get("table_operations")),
        "log_cost": _log(*map(counts.get, work)),
        "log_entries": _log(counts.get("table_entries", counts.get("states"))),
    }


@lru_cache(maxsize=4096)
def _label(solver: str, requested: tuple[tuple[str, str], ...]) -> str:
    """The solver, with the options that are not its defaults."""
    changed = [f"{key} {value}" for key, value in sorted(requested) if str(_DEFAULTS.get(key)) != value]
    return f"{solver} ({', '.join(changed)})" if changed else solver


def has_weights(problem: str) -> bool:
    """Whether `w_max` can change its instances. A user's own problem is assumed to use it."""
    return problem not in PROBLEMS or "w" in PROBLEMS[problem].fields or bool(PROBLEMS[problem].plugin)


def _numbers(problem: str, source: Record, sizes: Record, ignored: Sequence[str] = ()) -> str:
    """What sets these instances apart from others of their family, n aside."""
    parts = [f"m = {sizes['machines']}"] if sizes.get("machines", 1) != 1 else []
    if "p_max" in source:
        is_weighted = not parts and has_weights(problem)
        ranges = {"p_max": source["p_max"], "w_max": source.get("w_max", DEFAULT_W_MAX)}
        parts += [
            f"{key[0]} ≤ {ranges[key]}" for key in list(ranges)[: 1 + is_weighted] if key not in ignored
        ]
    parameters = source.get("parameters")
    parts += [f"{key} {value}" for key, value in parameters.items()] if isinstance(parameters, dict) else []
    return "".join(f", {part}" for part in parts)


def distinct(runs: pd.DataFrame) -> pd.DataFrame:
    """Each run once, though two folders or two thread counts hold it; a complete record is preferred."""
    runs = runs.sort_values("complete", ascending=False, kind="stable").drop_duplicates("id")
    first_threads = runs.groupby(["digest", "label", "seed"], dropna=False)["threads"].transform("first")
    return runs[runs["threads"] == first_threads].sort_index()


def uncensored(runs: pd.DataFrame, keys: Sequence[str] = ("setting", "label", "n")) -> pd.DataFrame:
    """The runs at sizes where all finished. Elsewhere the survivors are the quick ones, and bias a mean."""
    return runs[runs.groupby(list(keys))["complete"].transform("all").astype(bool)]


def main_setting(runs: pd.DataFrame) -> pd.DataFrame:
    """One problem's runs in the setting that its plots against n show: the hybrid's with the most sizes."""
    done = runs[runs["complete"]]
    if done.empty:
        return runs[runs["setting"] == runs["setting"].iloc[0]]
    sizes = done.assign(hybrid=done["n"].where(done["solver"] == "hybrid")).groupby("setting")
    ranks = sizes.agg(hybrid=("hybrid", "nunique"), every=("n", "nunique"), runs=("n", "size"))
    return runs[runs["setting"] == ranks.sort_values(list(ranks.columns), kind="stable").index[-1]]


def usual_hybrid(runs: pd.DataFrame, levels: int | None = None, variant: str = "paper") -> pd.DataFrame:
    """One variant's exact runs, with the options that have the most sizes, at these levels if given."""
    chosen = runs[(runs["variant"] == variant) & runs["epsilon"].isna() & runs["log_cost"].notna()]
    chosen = chosen if levels is None else chosen[chosen["levels"] == levels]
    if chosen.empty:
        return chosen
    return chosen[chosen["label"] == chosen.groupby("label")["n"].nunique().idxmax()]
