"""Lets docstrings share the words for arguments that several public functions take."""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import TypeVar

_Documented = TypeVar("_Documented")


def with_help(**parts: str) -> Callable[[_Documented], _Documented]:
    """Put each part in place of the line `{name}` of the docstring, so that `help()` stands alone."""

    def fill(documented: _Documented) -> _Documented:
        documented.__doc__ = re.sub(
            r"^( *)\{(\w+)\}$",
            lambda line: textwrap.indent(inspect.cleandoc(parts[line[2]]), line[1]),
            documented.__doc__ or "",
            flags=re.MULTILINE,
        )
        return documented

    return fill
