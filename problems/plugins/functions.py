"""A function that a user has defined as a problem's cost, a solver or a family."""

import marshal
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from problems.plugins.source import RUNNING, PluginError, Source, described, fingerprint_of
from problems.support.errors import quoted

Decorated = TypeVar("Decorated", bound=Callable[..., Any])
# A name becomes part of file names and links in reports.
NAME = re.compile(r"[a-z0-9][a-z0-9_-]{0,59}")
# Each function is kept under its key, so that a pickled one is found again.
_DEFINED: dict[tuple[str, str, str], Callable[..., Any]] = {}
# This is the fingerprint under which each file last ran in this worker.
_RUN_HERE: dict[str, str] = {}


@dataclass(frozen=True, eq=False)
class UserFunction:
    """It is pickled without its code. A worker runs the source at the first call, and never before."""

    # This is such as "problem late-work".
    role: str
    name: str
    # The file is a path, or a module's name where there is no file, as in a notebook.
    file: str
    # This is the file name and the line of the definition, as the compiler saw them.
    place: tuple[str, int]
    source: Source | None
    # A script cannot be run again, so it has no `source`, and only this hash.
    script_fingerprint: str = ""
    is_in_a_file: bool = True
    _function: Callable[..., Any] | None = field(default=None, repr=False)

    @classmethod
    def defined(cls, kind: str, name: object, function: Any, depth: int) -> "UserFunction":
        """`depth` counts the calls between the user's code and the caller of this."""
        frame = sys._getframe(depth + 1)
        module, file = frame.f_globals.get("__name__"), frame.f_globals.get("__file__")
        path = Path(file).resolve() if file else None
        source, script = RUNNING.get(), ""
        is_in_a_file = bool(source or (path and path.is_file()))
        if not source and path and is_in_a_file:
            source = Source.read(path)
            if module in ("__main__", "__mp_main__"):
                script, source = source.fingerprint, None
        elif not source:
            script = fingerprint_of(_compiled(function))
        title = getattr(function, "__name__", type(function).__name__)
        spelled = name.strip().lower() if isinstance(name, str) else name
        defined = cls(
            f"{kind} {spelled}",
            title,
            str(path) if is_in_a_file else str(module),
            (frame.f_code.co_filename, frame.f_lineno),
            source,
            script,
            is_in_a_file,
            function,
        )
        if not isinstance(spelled, str) or not NAME.fullmatch(spelled):
            raise defined.fault(
                f"a {kind}'s name has up to 60 letters, digits, hyphens and underscores, "
                f"unlike {quoted(name)}"
            )
        if not callable(function):
            raise defined.fault(f"a {kind} is defined by a function, not by {quoted(function)}")
        _DEFINED[defined._key] = function
        return defined

    @property
    def defines(self) -> str:
        return self.role.rpartition(" ")[2]

    @property
    def fingerprint(self) -> str:
        return self.source.fingerprint if self.source else self.script_fingerprint

    @property
    def _key(self) -> tuple[str, str, str]:
        return self.role, self.file, fingerprint_of(self.source.text) if self.source else self.fingerprint

    @property
    def summary(self) -> str:
        lines = (getattr(self._function, "__doc__", None) or "").strip().splitlines()
        return lines[0].removesuffix(".") if lines else str(self)

    def __str__(self) -> str:
        return f"{self.name}() in {Path(self.file).name}"

    def fault(self, cause: str) -> PluginError:
        return PluginError(f"{self}: {cause}")

    def raised(self, error: BaseException, during: str) -> PluginError:
        return self.fault(f"{during}, it raised {described(error, self.place[0])}")

    def to_dict(self) -> dict[str, Any]:
        """What a record says of it. Records get published, so the file's folder is left out."""
        return {"file": Path(self.file).name, "function": self.name, "fingerprint": self.fingerprint}

    def replaces(self, other: "UserFunction") -> bool:
        """Whether this is the same definition run again, perhaps after an edit, and no second one."""
        if self.file != other.file:
            return False
        if self.is_in_a_file:
            texts = [one.source.text if one.source else one.fingerprint for one in (self, other)]
            return texts[0] != texts[1] or self.place == other.place
        return self.name == other.name and (self.place == other.place or self.place[0] != other.place[0])

    @property
    def holds_values(self) -> bool:
        """Whether the same code may stand for another function, as when a loop or a factory defines it."""
        function = self._function
        return bool(getattr(function, "__closure__", True) or getattr(function, "__defaults__", None))

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_function": None}

    def load(self) -> Callable[..., Any]:
        if not self._function:
            object.__setattr__(self, "_function", self._found_again())
        assert self._function
        return self._function

    def _found_again(self) -> Callable[..., Any]:
        if self.source and _RUN_HERE.get(self.file) != self.fingerprint:
            for source in (*self.source.earlier, self.source):
                replace(source, is_copy=True).run()
            _RUN_HERE[self.file] = self.fingerprint
        if self._key not in _DEFINED:
            raise self.fault(
                f"this worker does not have the {self.role}; define it at the top level of a file, and "
                "name that file with --plugin or under plugins"
            )
        return _DEFINED[self._key]


def require_name(decorator: str, name: object) -> None:
    """Without its brackets, a decorator would be given the function, and define nothing."""
    if callable(name):
        file = Path(sys._getframe(2).f_code.co_filename).name
        raise PluginError(
            f'{getattr(name, "__name__", name)}() in {file}: give it a name, as in @{decorator}("my-name")'
        )


def _compiled(function: Any) -> bytes:
    """A notebook keeps no file, so the function's code stands for it, without its cell's name and line."""
    code = getattr(function, "__code__", None)
    return marshal.dumps(code.replace(co_filename="", co_firstlineno=1), 2) if code else b""
