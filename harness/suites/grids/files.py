"""The instances that a grid reads from files, and the names that tell them apart."""

import inspect
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from harness.suites.grids.keys import Grid, Subject, problems_of, values_of
from problems.files.reading import read
from problems.instance import Instance
from problems.registry import SCHEDULING_PROBLEMS
from problems.support.errors import InputError, listed, quoted, require_known_keys

_FILE_KEYS = tuple(inspect.signature(read).parameters)


def from_files(grid: Grid, folder: Path, seeds: list[int], warn: Callable[[str], None]) -> Iterator[Subject]:
    for entry in values_of(grid, "files", []):
        options = dict(entry) if isinstance(entry, dict) else {"path": entry}
        require_known_keys(options, _FILE_KEYS, "key of a file")
        name = options.pop("path", None)
        if not isinstance(name, str):
            raise InputError(f"a file needs a 'path' as text, not {quoted(entry)}")
        named = [] if "problem" in options else [problem.name for problem in problems_of(grid)]
        instances = _read(folder / name, options, named)
        if named and instances[0].problem not in named:
            warn(
                f"{name} is read as {instances[0].problem}, since 'problems' does not overrule a file. For "
                f'{named[0]}, write {{ path = "{name}", problem = "{named[0]}" }}'
            )
        # Records get published, so of an absolute path they keep only the last folder.
        path = Path(*Path(name).parts[-2:]) if Path(name).is_absolute() else Path(os.path.normpath(name))
        source = {"file": path.name} | ({"path": path.as_posix()} if len(path.parts) > 1 else {})
        yield from (Subject(instance, dict(source), seeds) for instance in instances)


def _read(file: Path, options: dict[str, Any], named: list[str]) -> list[Instance]:
    """A grid's one problem settles a file, unless that would change the runs that a suite has always had."""
    if len(named) != 1:
        return read(file, **options)
    if named[0] in SCHEDULING_PROBLEMS:
        with suppress(InputError):
            return read(file, **options)
    return read(file, named[0], **options)


def tell_apart(subjects: Sequence[Subject], warn: Callable[[str], None]) -> dict[str, str]:
    """Rename the instances that share a name. Returns, by digest, each name that a report should show."""
    by_name: dict[tuple[str, str], dict[tuple[str, str], list[Subject]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for subject in subjects:
        instance, source, _ = subject
        by_name[instance.problem, instance.name][source.get("path", source["file"]), instance.digest].append(
            subject
        )
    ignored: dict[str, dict[str, None]] = defaultdict(dict)
    for instance, _, _ in subjects:
        ignored[instance.digest] |= dict.fromkeys(instance.ignored)
    for instance, _, _ in subjects:  # Files with the same jobs share their runs, and so their warnings.
        instance.ignored = tuple(ignored[instance.digest])
    labels: dict[str, dict[str, None]] = defaultdict(dict)
    for (_, name), alike in by_name.items():
        paths = [path for path, _ in alike]
        for at, ((path, digest), same) in enumerate(alike.items()):
            label = name if len(set(paths)) == 1 else path if name == Path(path).stem else f"{path}: {name}"
            label += f" ({paths[: at + 1].count(path)})" * (paths.count(path) > 1)
            labels[digest][label] = None
            for instance, source, _ in same if label != name else ():
                instance.name, source["name"] = label, name
    for names in labels.values():
        if len(names) > 1:
            warn(f"{listed(names)} hold the same instance, so they share their runs")
    return {digest: " = ".join(names) for digest, names in labels.items()}
