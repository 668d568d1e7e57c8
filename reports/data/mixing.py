"""Keeps apart the results that do not belong together, and says what was done."""

from collections import Counter
from collections.abc import Mapping, Sequence

import pandas as pd

from problems.support.errors import counted, listed
from reports.data.runs import Record, plugin_of

_ROLES = ("problem", "solver")
Folders = Mapping[str, Sequence[Record]]


def _owner(record: Record, role: str) -> tuple[str, str, bool]:
    """A plug-in that has a built-in's name is no later version of it."""
    return role, record[role], bool(plugin_of(record, role))


def current_records(folders: Folders) -> tuple[Folders, list[str]]:
    """Without the records of files and plug-ins that have since been edited."""
    kept: dict[str, list[Record]] = {}
    left_out: list[Record] = []
    for name, records in folders.items():
        current = [record for record in records if not record.get("superseded")]
        # Where no sweep has said which version of a plug-in holds, the latest record does.
        latest = {
            _owner(one, role): plugin_of(one, role).get("fingerprint") for one in current for role in _ROLES
        }
        kept[name] = []
        for record in records:
            is_current = not record.get("superseded") and all(
                latest[_owner(record, role)] == plugin_of(record, role).get("fingerprint") for role in _ROLES
            )
            (kept[name] if is_current else left_out).append(record)
    if not left_out:
        return kept, []
    instances = dict.fromkeys(str(record.get("instance")) for record in left_out)
    return kept, [
        f"Left out as stale: {counted(len(left_out), 'run')} from before an instance file or a plug-in was "
        f"edited, on {listed(instances, 4)}. The records stay in runs.jsonl."
    ]


def named_apart(folders: Folders) -> tuple[Folders, list[str]]:
    """Where runs of a built-in problem stand beside those of a plug-in with its name, that is renamed."""
    owners = {_owner(record, "problem")[1:] for records in folders.values() for record in records}
    shared = sorted(name for name, is_own in owners if is_own and (name, False) in owners)

    def renamed(record: Record) -> Record:
        is_shared = record["problem"] in shared and plugin_of(record, "problem")
        return {**record, "problem": f"{record['problem']}-plug-in"} if is_shared else record

    notes = [
        f"A plug-in has the name of qddpas's own {name}, so its runs are shown as {name}-plug-in."
        for name in shared
    ]
    return {name: list(map(renamed, records)) for name, records in folders.items()}, notes


def keep_apart(runs: pd.DataFrame) -> list[str]:
    """Give each machine its tag, and a name of its own to each instance and each version of a solver."""
    notes = []
    for column, version, what in (
        ("instance", "digest", "instances"),
        ("label", "solver_version", "versions of a solver"),
    ):
        is_shared = runs.groupby(["problem", column])[version].transform("nunique") > 1
        if (is_shared := is_shared & (runs[column] != "")).any():
            notes.append(
                f"Different {what} share a name ({listed(runs.loc[is_shared, column].unique(), 4)}), so "
                "each is shown with the start of its hash."
            )
            runs.loc[is_shared, column] += " #" + runs.loc[is_shared, version].str[:6]
    versions = Counter(runs["version"])
    if len(versions) > 1:
        runs["platform"] += ", qddpas " + runs["version"]
        each = " and ".join(f"{name} ({counted(count, 'run')})" for name, count in sorted(versions.items()))
        notes.append(
            f"These runs come from different versions of qddpas: {each}. Their times are kept apart, but "
            "their counts and objectives are pooled. For one version's figures, sweep into a new folder."
        )
    platforms = sorted(runs["platform"].unique())
    tags = {name: f"[M{number}]" * (len(platforms) > 1) for number, name in enumerate(platforms, 1)}
    runs["machine_tag"] = runs["platform"].map(tags).astype(object)
    if len(platforms) > 1:
        notes.append(
            f"These runs come from {len(platforms)} machines, thread counts, versions or folders. Their "
            f"times are kept apart, as [M1] to [M{len(platforms)}]."
        )
    return notes
