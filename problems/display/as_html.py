"""Blocks as HTML that needs no style sheet, and takes its colours from the notebook around it."""

from collections.abc import Sequence
from html import escape

from problems.display.blocks import Block, TextTable, printable

# Without these classes, a notebook would set the text between two dollar signs as a formula.
_OPENING = '<div class="qddpas tex2jax_ignore mathjax_ignore" style="max-width:56em;overflow-wrap:anywhere">'
_CELL = "text-align:left;vertical-align:top;padding:0.2em 0.6em;white-space:pre-wrap"
# In a table of figures a narrow screen scrolls, where it would otherwise break a number in two.
_WHOLE_WORDS = "overflow-wrap:normal"
# A cell of at most this many letters, such as "34.9 s", is never broken.
_ON_ONE_LINE = 14


def as_html(blocks: Sequence[Block]) -> str:
    parts = (f"<p>{_text(block)}</p>" if isinstance(block, str) else _table(block) for block in blocks)
    return "\n".join([_OPENING, *parts, "</div>"])


def _text(value: object) -> str:
    return escape(printable(str(value)))


def _table(table: TextTable) -> str:
    titles = "".join(f'<th scope="col" style="{_CELL}">{_text(title)}</th>' for title in table.header)
    rows = "\n".join(_row(*row) for row in table.rows)
    return (
        '<div style="overflow-x:auto;margin:0.8em 0">'
        '<table style="border-collapse:collapse;table-layout:auto;margin:0;'
        f'{_WHOLE_WORDS * bool(titles)}">\n'
        + f"<thead><tr>{titles}</tr></thead>\n" * bool(titles)
        + f"<tbody>\n{rows}\n</tbody></table></div>"
    )


def _row(name: object, *cells: object) -> str:
    subordinate = ";font-weight:normal;padding-left:1.6em" * str(name).startswith("  ")
    label = _text(str(name).removeprefix("  "))
    values = "".join(
        f'<td style="{_CELL}{";white-space:pre" * (len(str(cell)) <= _ON_ONE_LINE)}">{_text(cell)}</td>'
        for cell in cells
    )
    return f'<tr><th scope="row" style="{_CELL};{_WHOLE_WORDS}{subordinate}">{label}</th>{values}</tr>'
