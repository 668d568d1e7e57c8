"""The result store: `runs.jsonl`, one record a line, appended under a lock."""

import errno
import json
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from harness.solve.result import FORMAT, Result
from harness.store.folder_lock import FolderLock
from problems.support.errors import InputError, quoted
from problems.support.whole_files import whole_file

RUNS = "runs.jsonl"
_REQUIRED = {"id": str, "problem": str, "n": int, "solver": str, "status": str}
_TABLES = ("options", "counts", "requested", "dimensions", "source", "machine", "versions")

Record = dict[str, Any]
logger = logging.getLogger("qddpas")


class StoreError(OSError):
    """Records cannot be written. Those already stored are safe."""


def runs_file(place: str | os.PathLike[str]) -> Path:
    path = Path(place)
    return path if path.is_file() else path / RUNS


def read_records(place: str | os.PathLike[str]) -> list[Record]:
    """The records in a folder or file, the last of each id. A torn last line is left out, with a warning."""
    path = runs_file(place)
    records, _, torn = _scan(path)
    if torn:
        logger.warning("%s: the last line is incomplete, and is left out", path)
    return list(records.values())


def _scan(path: Path) -> tuple[dict[str, Record], int, bytes]:
    """The records by id, the number of lines that held one, and a last line that was cut short."""
    records: dict[str, Record] = {}
    lines = 0
    try:
        with path.open("rb") as file:
            for number, line in enumerate(file, 1):
                if not line.strip():
                    continue
                try:
                    record = json.loads(line)
                except (ValueError, RecursionError):
                    if not file.read().strip():
                        return records, lines, line
                    raise InputError(
                        f"{path}: line {number} is not a record; mend or delete that line"
                    ) from None
                records[_checked(record, path, number)["id"]] = record
                lines += 1
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    return records, lines, b""


def _checked(record: Any, path: Path, line: int) -> Record:
    if not isinstance(record, dict) or "format" not in record:
        raise InputError(f"{path}: line {line} is not a record: it has no 'format'")
    if record["format"] != FORMAT:
        raise InputError(
            f"{path}: line {line} has record format {quoted(record['format'])}, "
            f"and this qddpas reads format {FORMAT}; upgrade qddpas"
        )
    for key, kind in _REQUIRED.items():
        if not isinstance(record.get(key), kind):
            raise InputError(f"{path}: line {line} has no valid {key!r}")
    for key in _TABLES:
        if not isinstance(record.get(key) or {}, dict):
            raise InputError(f"{path}: line {line} has no valid {key!r}")
    return record


class Store:
    """Open it with `locked_store`."""

    def __init__(self, path: Path, lock: FolderLock) -> None:
        self.path, self._lock = path, lock
        path.touch()
        self.records, self._lines, torn = _scan(path)
        if torn:
            with path.with_suffix(".torn").open("ab") as kept:
                kept.write(torn.rstrip(b"\n") + b"\n")
            logger.warning("%s: moved an incomplete last line to runs.torn; its run is repeated", path)
        if torn or not _ends_a_line(path):
            self._rewrite()

    def append(self, result: Result) -> None:
        """Store a record for good, or leave the file as it was."""
        self._lock.require_held()
        with self.path.open("ab", buffering=0) as file:
            end, data = file.tell(), (result.to_json() + "\n").encode()
            try:
                while data:
                    data = data[file.write(data) :]
                os.fsync(file.fileno())
            except BaseException:
                with suppress(OSError):
                    file.truncate(end)
                raise
        self.records[result.id] = result.to_dict()
        self._lines += 1

    def drop_superseded(self) -> None:
        """A retried run's old record stays until the new one is safely stored; now it can go."""
        if self._lines > len(self.records):
            self._rewrite()

    def _rewrite(self) -> None:
        self._lock.require_held()
        with whole_file(self.path) as file:
            for record in self.records.values():
                file.write((json.dumps(record, separators=(",", ":")) + "\n").encode())
        self._lines = len(self.records)


def _ends_a_line(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 1))
        return file.read(1) in (b"", b"\n")


@contextmanager
def locked_store(folder: Path) -> Iterator[Store]:
    """One command at a time writes to a folder."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = FolderLock(folder)
    except OSError as error:
        raise (StoreError if error.errno == errno.ENOSPC else InputError)(
            f"{folder}: cannot hold results: {error.strerror}"
        ) from None
    try:
        with writing(folder):
            store = Store(folder / RUNS, lock)
        yield store
        with writing(folder):
            store.drop_superseded()
    finally:
        lock.release()


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"{folder}: cannot write: {error.strerror}" if error.strerror else error
        raise StoreError(f"{cause}. Stored records are safe; repeat the command to go on") from None
