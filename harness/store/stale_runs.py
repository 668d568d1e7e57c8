"""Which stored records are still current, and what their instances are now called.

Records are never changed, so `current.json` says this beside them. Only a sweep can tell, since a file that
is edited and then put back makes no new record.
"""

import json
import logging
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from harness.store.changed_costs import check_costs
from harness.store.records import Record
from harness.suites.suite import Suite
from problems.instance import Instance
from problems.support.whole_files import whole_file

_FILE = "current.json"


def _versions(record: Mapping[str, Any], by_path: bool) -> Iterator[tuple[Hashable, Any]]:
    """Each thing that a user can edit, with the version of it that this run had."""
    source = record.get("source") or {}
    place = str(source.get("path" if by_path and "path" in source else "file"))
    yield (
        (by_path, record["problem"], place, str(source.get("name", record.get("instance")))),
        record.get("digest"),
    )
    for role, about in (record.get("plugins") or {}).items():
        if role in ("problem", "solver") and isinstance(about, dict):
            yield (role, record[role]), about.get("fingerprint")


def _as_records(suite: Suite) -> Iterator[Record]:
    """A file whose content another has too has no task of its own, so the files are listed apart."""

    def described(instance: Instance, source: Mapping[str, Any]) -> Record:
        return {
            "problem": instance.problem,
            "instance": instance.name,
            "digest": instance.digest,
            "source": source,
        }

    for task in suite.tasks:
        yield described(task.instance, task.source) | {"solver": task.solver, "plugins": task.plugins}
    yield from (described(instance, source) for instance, source, _ in suite.files)


def _edited(record: Record, current: Mapping[Hashable, set[Any]]) -> bool | None:
    """None where the suite cannot tell. A record with no path may be of a file in any folder."""
    by_path = "path" in (record.get("source") or {})
    verdicts = [
        str(version) not in current[key] if key in current else None
        for key, version in _versions(record, by_path)
    ]
    return True if any(verdicts) else None if None in verdicts else False


def note_current(suite: Suite, records: Mapping[str, Record], folder: Path) -> set[str]:
    """Bring the folder's list up to date with the suite as it now stands.

    Returns the ids of the records that saw other values of a user's cost than it now has.
    """
    superseded, names, values = before = _read(folder)
    costs = check_costs((task.instance for task in suite.tasks), records.values(), values)
    ids = {task.id for task in suite.tasks}
    others = [record for key, record in records.items() if key not in ids]
    current: dict[Hashable, set[Any]] = defaultdict(set)
    for listed in _as_records(suite) if others else ():
        for key, version in (*_versions(listed, True), *_versions(listed, False)):
            current[key].add(str(version))
    verdicts = {record["id"]: _edited(record, current) for record in others}
    # An instance that has left the suite cannot be checked, so its runs go with those of its problem.
    changed = {records[key]["problem"] for key in costs.changed - superseded}
    for record in others:
        if record["problem"] in changed and record["id"] not in costs.checked:
            verdicts[record["id"]] = True
    verdicts |= dict.fromkeys(costs.changed, True)
    superseded = {key for key, edited in verdicts.items() if edited or (edited is None and key in superseded)}
    names, values = {**names, **suite.names}, {**values, **costs.adopted}
    if (superseded, names, values) != before:
        listed = {"format": 1, "superseded": sorted(superseded), "names": names}
        with whole_file(folder / _FILE) as file:
            file.write(json.dumps(listed | ({"values": values} if values else {})).encode())
    return costs.changed


def _read(folder: Path) -> tuple[set[str], dict[str, str], dict[str, str]]:
    try:
        stored = json.loads((folder / _FILE).read_bytes())
        names, values = (
            {key: str(text) for key, text in table.items()}
            for table in (stored["names"], stored.get("values", {}))
        )
        return set(map(str, stored["superseded"])), names, values
    except FileNotFoundError:
        pass
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        logging.getLogger("qddpas").warning(
            "%s cannot be read; repeat the sweep to write it afresh", folder / _FILE
        )
    return set(), {}, {}


def as_they_stand(records: Iterable[Record], folder: Path) -> list[Record]:
    """The records under their instances' present names. Those of edited files and code are `superseded`."""
    superseded, names, _ = _read(folder)

    def standing(record: Record) -> Record:
        if record["id"] in superseded:
            return {**record, "superseded": True}
        name = names.get(str(record.get("digest"))) if "file" in (record.get("source") or {}) else None
        return {**record, "instance": name} if name else record

    return list(map(standing, records))
