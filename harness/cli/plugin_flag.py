"""`--plugin`, which every command takes."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from problems.plugins.loading import plugins_loaded

_PLUGIN = Annotated[
    list[Path] | None,
    Option(
        "--plugin",
        metavar="FILE.py",
        help="Run a file that defines problems, solvers or families; repeatable.",
    ),
]


def with_plugin_flag(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def loading_first(*, plugin: list[Path] | None, **flags: Any) -> None:
        with plugins_loaded(plugin or []):
            command(**flags)

    flag = inspect.Parameter("plugin", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_PLUGIN)
    parameters = [*inspect.signature(command).parameters.values(), flag]
    loading_first.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return loading_first
