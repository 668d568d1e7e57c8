"""Lets a command take a group of flags as one argument, so that each flag is declared once."""

from collections.abc import Callable
from functools import partial, wraps
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any, get_args, is_typeddict

from typer import BadParameter, Option

from problems.plugins.loading import plugins_loaded
from problems.support.errors import quoted

_PLUGIN_HELP = "Run a file that defines problems, solvers or families; repeatable."
_PLUGIN = Annotated[list[Path] | None, Option("--plugin", metavar="FILE.py", help=_PLUGIN_HELP)]
_HEADINGS = {
    "reading": "Reading a file",
    "limits": "Limits",
    **dict.fromkeys(("hybrid", "plan", "searches"), "The hybrid"),
    "buckets": "The solver buckets",
    "machine": "The two computers",
    "numbers": "The instance's numbers",
    "parameters": "The family's parameters",
}


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer each key of a TypedDict argument as a flag. The command gets those that the user set.

    `--help` lists them under the heading that belongs to the argument's name. Every command gains --plugin.
    """
    parameters, groups = [], {}
    for parameter in signature(command).parameters.values():
        if not is_typeddict(parameter.annotation):
            parameters.append(parameter.replace(kind=parameter.KEYWORD_ONLY))
            continue
        groups[parameter.name] = parameter.annotation.__annotations__
        for annotation in groups[parameter.name].values():
            get_args(annotation)[1].rich_help_panel = _HEADINGS.get(parameter.name)
        parameters += [
            Parameter(name, parameter.KEYWORD_ONLY, default=None, annotation=annotation)
            for name, annotation in groups[parameter.name].items()
        ]

    parameters.append(Parameter("plugin", Parameter.KEYWORD_ONLY, default=None, annotation=_PLUGIN))
    for parameter in parameters:
        _parse_numbers_ourselves(parameter.annotation)

    @wraps(command)
    def expanded(plugin: list[Path] | None, **flags: Any) -> None:
        for group, names in groups.items():
            flags[group] = {name: value for name in names if (value := flags.pop(name)) is not None}
        with plugins_loaded(plugin or []):
            command(**flags)

    expanded.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return expanded


def _parse_numbers_ourselves(annotation: Any) -> None:
    """Typer's own complaint about a number speaks of Python's types."""
    declared, option = get_args(annotation)
    for kind, name in ((int, "a whole number"), (float, "a number")):
        if kind in (declared, *get_args(declared)):
            option.parser = wraps(_number)(partial(_number, kind, name))
            option.metavar = option.metavar or "X"


def _number(kind: type, name: str, text: str) -> Any:
    try:
        return kind(text)
    except ValueError:
        raise BadParameter(f"{quoted(text)} is not {name}") from None
