"""A plug-in's file as text, so that it can be hashed, and run again on a worker that cannot see the file."""

import hashlib
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

from problems.support.decoding import read_bytes
from problems.support.errors import InputError
from problems.support.limits import MAX_FILE_BYTES


class PluginError(InputError):
    """A fault in a user's own code. The message names its file and function."""


def fingerprint_of(*texts: bytes) -> str:
    # A checkout on Windows has other line ends, and the same code.
    return hashlib.sha256(b"\0".join(texts).replace(b"\r\n", b"\n")).hexdigest()[:16]


def described(error: BaseException, file: str) -> str:
    """An exception on one line, with the last line of `file` that it passed through."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    text = " ".join(str(error).split())[:300]
    return type(error).__name__ + (f" on line {lines[-1]}" if lines else "") + (f": {text}" if text else "")


@dataclass
class Source:
    path: Path
    text: bytes
    # These were loaded before it, and it may build on what they define.
    earlier: tuple["Source", ...] = ()
    # These are the modules beside it that it imports, by name.
    neighbours: dict[str, bytes] = field(default_factory=dict)
    # A copy runs on a worker. It has its neighbours already, and its names were checked where it came from.
    is_copy: bool = False

    @classmethod
    def read(cls, path: Path, earlier: Sequence["Source"] = ()) -> "Source":
        try:
            return cls(path.resolve(), read_bytes(path, MAX_FILE_BYTES), tuple(earlier))
        except InputError as error:
            raise PluginError(f"the plug-in {path}: {error}") from None

    @property
    def fingerprint(self) -> str:
        return fingerprint_of(self.text, *(text for _, text in sorted(self.neighbours.items())))

    def run(self) -> None:
        module = ModuleType(f"qddpas_plugin_{fingerprint_of(self.text)}")
        sys.modules[module.__name__] = module  # Dataclasses and pickle look a class's module up there.
        token = RUNNING.set(self)
        try:
            with _Neighbours(self).importable():
                _execute(module, self.path, self.text)
        except PluginError:
            raise
        except (Exception, SystemExit) as error:
            raise PluginError(
                f"the plug-in {self.path.name} cannot be loaded: {described(error, str(self.path))}"
            ) from error
        finally:
            RUNNING.reset(token)


RUNNING: ContextVar[Source | None] = ContextVar("the plug-in that is being loaded", default=None)


def _execute(module: ModuleType, path: Path, text: bytes) -> None:
    module.__file__ = str(path)
    exec(compile(text, path, "exec", dont_inherit=True), module.__dict__)


class _Neighbours(MetaPathFinder, Loader):
    """Serves `import helper` from the plug-in's folder, unless a library has that name."""

    def __init__(self, source: Source) -> None:
        self._source = source

    @contextmanager
    def importable(self) -> Iterator[None]:
        sys.meta_path.insert(0, self)
        try:
            yield
        finally:
            sys.meta_path.remove(self)
            # Another plug-in, or this one after an edit, must not be handed the old module.
            for name in self._source.neighbours:
                sys.modules.pop(name, None)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if not self._source.is_copy and path is None and (file := self._file(name)).is_file():
            elsewhere = getattr(PathFinder.find_spec(name), "origin", None)
            if elsewhere is None or Path(elsewhere).resolve() == file:
                self._source.neighbours[name] = file.read_bytes()
        return ModuleSpec(name, self) if name in self._source.neighbours else None

    def exec_module(self, module: ModuleType) -> None:
        _execute(module, self._file(module.__name__), self._source.neighbours[module.__name__])

    def _file(self, name: str) -> Path:
        return self._source.path.with_name(f"{name}.py")
