"""What every layout offers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from problems.files.containers.content import Text, Workbook
from problems.files.request import Request
from problems.instance import Instance
from problems.support.errors import InputError

Content = TypeVar("Content", Text, Workbook)


class Misfit(InputError):
    """The file does not have the layout's shape, so another layout may have better advice."""


class Unsettled(Misfit):
    """A misfit whose message asks for flags, which is of use only if they would explain the whole file."""


@dataclass(frozen=True)
class Layout(Generic[Content]):
    """One way in which a file holds instances."""

    container: type[Content]
    # These are the values of --format that name it.
    formats: tuple[str, ...]
    # This judges by the flags and the first rows. It makes no note, and leaves faults for `read` to name.
    fits: Callable[[Content, Request], bool]
    read: Callable[[Content, Request], list[Instance]]
    # Where another layout has failed, this gives a better message, if the file comes close to this one.
    advise: Callable[[Content, Request, InputError], str | None] = lambda content, request, error: None
    # It takes files that do not announce it, so any fault may mean that they are something else.
    is_guess: bool = False
