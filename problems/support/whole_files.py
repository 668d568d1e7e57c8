"""The one way in which a file is written. An older file stays as it is until the new one is whole."""

import errno
import io
import os
import stat
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from problems.support.errors import InputError

_NO_ROOM = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT, errno.EIO)
_MOST_LINKS = 40


class WriteError(InputError, OSError):
    """A file cannot be written. `is_limit` tells a full disk from a wrong path."""

    def __init__(self, message: str, is_limit: bool = False) -> None:
        super().__init__(message)
        self.is_limit = is_limit


@contextmanager
def whole_file(path: Path) -> Iterator[io.BytesIO]:
    """What is written to this stream becomes the file, once the block has ended without an error."""
    try:
        content = io.BytesIO()
        yield content
        path.parent.mkdir(parents=True, exist_ok=True)
        if _is_stream(path):
            path.write_bytes(content.getvalue())
        else:
            _replace(Path(os.path.realpath(path)), content.getvalue())
    except OSError as error:
        cause = error.strerror or error
        raise WriteError(f"{path}: cannot be written: {cause}", error.errno in _NO_ROOM) from None


def _is_stream(path: Path) -> bool:
    """A pipe or a device, or a file that some process holds open, as the one behind /dev/stdout."""
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(path.parent)
        if folder.startswith("/proc/") or folder == "/dev/fd":
            return True
        if not path.is_symlink():
            break
        path = Path(folder, os.readlink(path))
    return path.exists() and not path.is_file()


def _replace(file: Path, data: bytes) -> None:
    try:
        os.close(os.open(file, os.O_WRONLY))  # A file that is read-only must not be replaced.
        older = file.stat()
    except FileNotFoundError:
        return _by_draft(file, data, None)
    if older.st_nlink == 1:
        try:
            return _by_draft(file, data, older)
        except OSError as error:
            if error.errno in _NO_ROOM:
                raise
    _in_place(file, data)


def _by_draft(file: Path, data: bytes, older: os.stat_result | None) -> None:
    draft = file.with_name(f".qddpas-{os.getpid()}-{threading.get_ident()}.draft")
    draft.unlink(missing_ok=True)
    try:
        with draft.open("xb") as stream:
            if older:
                own = draft.stat()
                if (own.st_uid, own.st_gid) != (older.st_uid, older.st_gid):
                    os.chown(draft, older.st_uid, older.st_gid)
                draft.chmod(stat.S_IMODE(older.st_mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def _in_place(file: Path, data: bytes) -> None:
    """For a file with other names, with another owner, or in a folder that takes no new file."""
    with file.open("r+b", buffering=0) as stream:

        def overwrite(content: bytes) -> None:
            stream.seek(0)
            while stream.tell() < len(content):
                stream.write(memoryview(content)[stream.tell() :])

        older = stream.readall()
        try:
            overwrite(data)
        except BaseException:
            with suppress(OSError):  # Where this fails too, the new content never got so far.
                overwrite(older)
            stream.truncate(len(older))
            raise
        stream.truncate(len(data))
