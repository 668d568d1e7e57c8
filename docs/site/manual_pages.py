"""Makes the Markdown pages a site, with the README as its home and its table of contents."""

import re
import shutil
from pathlib import Path

from pygments.lexers import TextLexer
from sphinx.application import Sphinx

_GROUP = re.compile(r"^### (.+)\n\n((?:\|.*\n)+)", re.MULTILINE)
_FILE_BLOCK = re.compile(r'^```(\w+) title="([^"]+)"$', re.MULTILINE)
_GENERATED = {"Reference": ["docs/site/cli", "docs/site/api"]}


def _adapt(app: Sphinx, name: str, source: list[str]) -> None:
    source[0] = _FILE_BLOCK.sub(r"```{code-block} \1\n:caption: \2\n", source[0])
    for group, table in _GROUP.findall(source[0]) if name == app.config.root_doc else ():
        pages = [*re.findall(r"\[([^]]+)\]\((docs/\w+)\.md\)", table)]
        entries = [*(f"{title} <{page}>" for title, page in pages), *_GENERATED.get(group, [])]
        source[0] += "\n".join(["", "```{toctree}", ":hidden:", f":caption: {group}", "", *entries, "```\n"])


def _add_index(app: Sphinx, error: Exception | None) -> None:
    if not error:
        shutil.copy(Path(app.outdir, f"{app.config.root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    for name in ("csv", "diagram"):
        app.add_lexer(name, TextLexer)
    app.connect("source-read", _adapt)
    app.connect("build-finished", _add_index)
