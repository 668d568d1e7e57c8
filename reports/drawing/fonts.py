"""Fonts for names in scripts that matplotlib's own font lacks, such as Chinese and Japanese."""

import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from problems.support.errors import listed


@contextmanager
def fallback_fonts(figure: Figure) -> Iterator[None]:
    """Save the figure inside this. It silences matplotlib's warning for each letter; see `warn_of_boxes`."""
    texts = figure.findobj(Text)
    # matplotlib logs a line whenever a font lacks the very weight that was asked for.
    log = logging.getLogger(font_manager.__name__)
    level = log.level
    if families := _cover(text.get_text() for text in texts)[0]:
        log.setLevel(logging.ERROR)
        for text in texts:
            text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *families])))
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
            yield
    finally:
        log.setLevel(level)


def warn_of_boxes(texts: Iterable[str]) -> None:
    if missing := _cover(texts)[1]:
        logging.getLogger("qddpas").warning(
            "no installed font has %s, so charts show boxes in their place; install a font that has them, "
            "such as one of the Noto family",
            listed(sorted(missing)),
        )


def _cover(texts: Iterable[str]) -> tuple[tuple[str, ...], frozenset[str]]:
    """The font families that these texts need beside the usual ones, and the letters that none has."""
    letters = frozenset(letter for text in texts for letter in text if not letter.isascii())
    for family in mpl.rcParams["font.family"] if letters else ():
        letters -= _letters_in(font_manager.findfont(font_manager.FontProperties(family=[family])), letters)
    return _search(letters) if letters else ((), letters)


@cache
def _search(letters: frozenset[str]) -> tuple[tuple[str, ...], frozenset[str]]:
    """Families with more of the letters go first, so that one name is not set in several fonts."""
    held = {family: _letters_in(path, letters) for family, path in _installed_families().items()}
    chosen = []
    while letters and (best := max(held, key=lambda family: len(held[family] & letters))):
        if not held[best] & letters:
            break
        chosen.append(best)
        letters -= held[best]
    return tuple(chosen), letters


def _installed_families() -> dict[str, str]:
    """The file of each family's plainest face, in the order of their names."""
    manager = font_manager.fontManager
    # matplotlib lists the fonts once, at its first use, and never sees one that is installed later.
    for path in sorted(set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}):
        with suppress(OSError, RuntimeError, ValueError):  # It is damaged, or has only bitmaps.
            manager.addfont(path)
    families: dict[str, str] = {}
    for font in sorted(
        manager.ttflist,
        key=lambda font: (font.name, font.style != "normal", manager.score_weight("normal", font.weight)),
    ):
        # The Last Resort font has a box for every letter.
        if "lastresort" not in font.name.replace(" ", "").lower() and Path(font.fname).exists():
            families.setdefault(font.name, font.fname)
    return families


def _letters_in(path: str, letters: frozenset[str]) -> frozenset[str]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return frozenset()
    return frozenset(letter for letter in letters if font.get_char_index(ord(letter)))
