"""The two references: one from the public names' docstrings, and one from the commands themselves."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

import typer
from sphinx.application import Sphinx

import qddpas
from harness.cli.app import app as commands

# A class's other methods are for qddpas's own use.
_PUBLIC_METHODS = ("from_dict", "to_dict", "to_json", "predict", "log10_band")


def _api() -> Iterator[str]:
    named = {name: getattr(qddpas, name) for name in qddpas.__all__}
    yield "Functions\n---------"
    yield from (f".. autofunction:: qddpas.{name}" for name, one in named.items() if inspect.isfunction(one))
    yield "Classes\n-------"
    for name, one in named.items():
        if inspect.isclass(one):
            # Nobody makes an answer by hand, so its fields are not listed a second time as arguments.
            signature = "()" * (name in ("Circuit", "Crossover", "Estimate", "Fit", "Result", "Verdict"))
            methods = ", ".join(method for method in _PUBLIC_METHODS if hasattr(one, method))
            yield f".. autoclass:: qddpas.{name}{signature}" + f"\n   :members: {methods}" * bool(methods)


def _literally(text: str) -> str:
    """Help is plain text, apart from what stands between backticks."""
    return re.sub(r"[*|_\\]", r"\\\g<0>", " ".join(text.split()))


def _cli() -> Iterator[str]:
    group: Any = typer.main.get_command(commands)
    for name, command in group.commands.items():
        context = command.context_class(command, info_name=name, **group.context_settings)
        yield f"qddpas {name}\n{'-' * (7 + len(name))}"
        yield _literally(command.help)
        yield f".. code-block:: text\n\n   qddpas {name} {' '.join(command.collect_usage_pieces(context))}"
        for heading, rows in command.flag_sections(context).items():
            yield f".. rubric:: {heading}"
            yield from (f"``{flag}``\n   {_literally(text)}" for flag, text in rows)


def _fill(app: Sphinx, name: str, source: list[str]) -> None:
    if parts := {"docs/site/api": _api, "docs/site/cli": _cli}.get(name):
        source[0] = "\n\n".join([source[0], *parts()]) + "\n"


def setup(app: Sphinx) -> None:
    app.connect("source-read", _fill)
