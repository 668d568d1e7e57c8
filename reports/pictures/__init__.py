"""The picture of an answer: a Gantt chart, or a tour's map."""

from collections.abc import Callable, Sequence
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.text import Text

from problems.instance import Instance
from problems.support.errors import require_choice
from problems.support.finder import Finder
from problems.support.whole_files import whole_file
from reports.drawing.fonts import warn_of_boxes
from reports.drawing.plotting import house_style

PICTURES: Finder[Callable[[Instance, Sequence[str]], Figure]] = Finder(__name__)


def check_picture_path(path: Path) -> None:
    require_choice("--gantt suffix", path.suffix.lower(), (".svg", ".pdf", ".png"))


def picture(instance: Instance, sequence: Sequence[str]) -> Figure:
    drawn = PICTURES.find(instance.definition.picture)
    assert drawn
    figure = drawn(instance, sequence)
    warn_of_boxes(text.get_text() for text in figure.findobj(Text) if text.get_visible())
    return figure


def save_picture(instance: Instance, sequence: Sequence[str], path: Path) -> None:
    figure = picture(instance, sequence)
    with house_style(), whole_file(path) as file:
        figure.savefig(file, format=path.suffix.lower()[1:], dpi=150)
