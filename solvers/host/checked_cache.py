"""numba's cache, made safe against damage. It builds on private names, so pyproject.toml bounds numba."""

import hashlib
import os
import pickle
from collections.abc import Callable, Iterable
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile


class ForgivingCache(FunctionCache):
    """numba's own lets every error of reading or writing end the program."""

    def __init__(
        self, function: Callable[..., Any], source_files: Iterable[str], warn: Callable[[str], None]
    ) -> None:
        self._warn = warn
        super().__init__(function)
        # An override that numba no longer calls would leave stale code in use.
        for owner, name in (
            (FunctionCache, "_index_key"),
            (self, "_cache_file"),
            (self._cache_file, "_source_stamp"),
        ):
            getattr(owner, name)
        stamp = tuple((file.st_mtime, file.st_size) for file in map(os.stat, sorted(source_files)))
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        """numba's would hash the kernels in the closure, differently in each process. The name has them."""
        return signature, codegen.magic_tuple()

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(signature, target_context)
        except Exception:  # A damaged pickle can raise anything.
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            super().save_overload(signature, result)
        except Exception as error:  # A damaged index can name an impossible file.
            self._warn(getattr(error, "strerror", None) or str(error))


class _CheckedFiles(IndexDataCacheFile):
    """Machine code is run only if it is whole, and was compiled from this source for this signature.

    numba writes the index before the code, so after a failed write the index may name older code.
    """

    def save(self, key: Any, code: Any) -> None:
        content = self._dump((self._version, self._source_stamp, key, code))
        super().save(key, (hashlib.sha256(content).digest(), content))

    def load(self, key: Any) -> Any:
        digest, content = super().load(key) or (None, b"")
        if digest != hashlib.sha256(content).digest():
            return None
        *made_for, code = pickle.loads(content)
        return code if made_for == [self._version, self._source_stamp, key] else None

    def _load_index(self) -> dict[Any, str]:
        try:
            return dict(super()._load_index())
        except Exception:  # The next save replaces it.
            return {}
