"""The lock that lets one command at a time write to a results folder."""

import errno
import logging
from contextlib import suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, SoftFileLease, Timeout

# A waiting command takes over a lease that has gone this long without being renewed.
LEASE_SECONDS = 60.0
# Network file systems that lack `flock` answer it with one of these.
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP)


class FolderLock:
    """Making one waits for the folder. The system frees the lock of a killed command, and a lease expires."""

    def __init__(self, folder: Path) -> None:
        self._lock: BaseFileLock = FileLock(folder / "runs.lock", fallback_to_soft=False)
        try:
            self._acquire(folder, "")
        except OSError as error:
            if error.errno not in _NO_LOCKS:
                raise
            self._lock = SoftFileLease(folder / "runs.lease", lease_duration=LEASE_SECONDS)
            self._acquire(folder, f". If it was killed, this one takes over within {LEASE_SECONDS:g} s")

    def require_held(self) -> None:
        """A command that was suspended for longer than its lease must not write beside its successor."""
        if not isinstance(self._lock, SoftFileLease):
            return
        with suppress(FileNotFoundError):
            if str(self._lock.token).encode() in Path(self._lock.lock_file).read_bytes():
                return
        raise OSError(errno.ENOLCK, f"this command no longer holds {self._lock.lock_file}")

    def release(self) -> None:
        self._lock.release()

    def _acquire(self, folder: Path, outlook: str) -> None:
        try:
            self._lock.acquire(timeout=0)
        except Timeout:
            logging.getLogger("qddpas").warning(
                "%s: another command is writing here, and holds %s; waiting for it to finish%s",
                folder,
                self._lock.lock_file,
                outlook,
            )
            self._lock.acquire()
