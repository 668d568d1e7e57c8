"""The look of every figure. Runs are markers; models are lines without markers."""

import io
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import Normal
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator

from reports.drawing.fonts import fallback_fonts
from reports.drawing.table_formats import cell_text

# The colours are mostly Okabe and Ito's, and Tol's. Each solver has its own marker too, for print in grey.
_SOLVERS = {
    "hybrid": ("#D55E00", "o"),
    "tuned": ("#AA3377", "p"),
    "lean": ("#4B0092", "H"),
    "dpas": ("#0072B2", "s"),
    "buckets": ("#117733", "d"),
    "pruned": ("#009E73", "^"),
    "dichotomic": ("#CC79A7", "D"),
    "pareto": ("#56B4E9", "v"),
    "ideals": ("#E69F00", "P"),
    "inclusion-exclusion": ("#8C510A", "X"),
    "brute-force": ("#777777", "*"),
    "cp-sat": ("#000000", "<"),
    "didp": ("#332288", ">"),
}
# Users' own solvers take these in turn.
_OTHERS = (("#999933", "h"), ("#44AA99", "d"), ("#661100", "8"), ("#6699CC", "H"))
_FILLS = ("full", "none", "left", "top", "right", "bottom")
DASHES: tuple[Any, ...] = ("-", "--", ":", "-.", (0, (6, 1, 1, 1, 1, 1)))
# This is about the largest n for a solver that visits every set of jobs.
EXHAUSTIVE_REACH = 32
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_RC: Any = {
    "font.size": 9,
    "text.parse_math": False,
    "text.usetex": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.markersize": 5,
    "lines.linewidth": 1.3,
    "svg.hashsalt": "qddpas",
}
# These are inches. Fixed margins spare each of the three files a layout pass.
_WIDTH, _PLOT_HEIGHT, _LEFT, _RIGHT, _TOP, _BELOW, _LEGEND_ROW = 5.0, 2.7, 0.72, 0.5, 0.32, 0.5, 0.172
_MOST_LEGEND_ENTRIES, _LEGEND_LETTERS, _HANDLE_LETTERS, _UPRIGHT_NAMES = 24, 78, 8, 5


@contextmanager
def house_style() -> Iterator[None]:
    with mpl.rc_context(_RC):
        yield


class Drawing(Figure):
    """Tick labels are made only when a figure is drawn, and a user's `$x$` must not be a formula then."""

    def draw(self, renderer: Any) -> None:
        with house_style(), fallback_fonts(self):
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        """A notebook draws a plain Figure only once pyplot has been used."""
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=110)
        return picture.getvalue()


def colour_of(solver: str) -> str:
    return _SOLVERS.get(solver, _OTHERS[0])[0]


def series_name(solver: str, variant: str) -> str:
    """Whose colour and marker a run takes. The tuned and lean hybrids have their own."""
    return variant if variant in _SOLVERS else solver


def solver_rank(solver: str) -> int:
    return [*_SOLVERS, solver].index(solver)


def marker_style(solver: str, variant: int = 0, other: int = 0) -> dict[str, Any]:
    colour, marker = _SOLVERS.get(solver, _OTHERS[other % len(_OTHERS)])
    fill = _FILLS[variant % len(_FILLS)]
    return {"color": colour, "marker": marker, "fillstyle": fill, "linestyle": "none"}


def log_of(values: pd.Series) -> pd.Series:
    """What an axis of powers takes. Zero has no place on it."""
    return np.log10(values.where(values > 0))


def as_power(power: float, position: object = None) -> str:
    return "10" + f"{round(power)}".translate(_SUPERSCRIPTS)


def shortened(text: str, length: int) -> str:
    text = cell_text(text)
    return text if len(text) <= length else text[: length - 1] + "…"


def _legend_columns(lengths: list[int]) -> int:
    """The most, up to three, whose longest labels fit side by side."""
    for columns in (3, 2):
        widths = (max(column, default=0) + _HANDLE_LETTERS for column in np.array_split(lengths, columns))
        if sum(widths) <= _LEGEND_LETTERS:
            return columns
    return 1


class Plot:
    """One panel, with its legend beneath it. Later panels may join its figure, two to a row."""

    def __init__(
        self,
        title: str,
        x_label: str,
        y_label: str,
        powers: str = "y",
        is_wide: bool = False,
        joins: "Plot | None" = None,
    ) -> None:
        """Axes named in `powers` take logarithms, so that 1e300 plots, and show them as powers of ten."""
        self.figure: Figure = Drawing() if joins is None else joins.figure
        self.axes: Axes = self.figure.add_axes((0, 0, 1, 1))
        self.axes.set(xlabel=x_label, ylabel=y_label)
        self.axes.set_title(shortened(title, 62), loc="left", fontsize=9.5, y=1.0)
        self.axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, min_n_ticks=1, steps=[1, 2, 4, 5, 10]))
        self._powers, self.is_wide = powers, is_wide
        self._entries: list[tuple[Any, str]] = [] if joins is None else joins._entries
        self._panels: list[Plot] = [] if joins is None else joins._panels
        self._panels.append(self)

    def __bool__(self) -> bool:
        return bool(self._entries)

    @property
    def texts(self) -> list[str]:
        """All that it will show, apart from the numbers on its axes."""
        texts = [label for _, label in self._entries[:_MOST_LEGEND_ENTRIES]]
        for axes in self.figure.axes:
            notes = (text.get_text() for text in axes.texts)
            texts += [axes.get_title("left"), axes.get_xlabel(), axes.get_ylabel(), *notes]
        return texts

    def add(self, handle: Any, label: str) -> None:
        """A series with no label has one in another panel."""
        if label:
            self._entries.append((handle, shortened(label, 80)))

    def line(self, x: Any, y: Any, label: str, **style: Any) -> None:
        self.add(self.axes.plot(x, y, **style)[0], label)

    def markers(self, x: Any, y: Any, label: str, colour: str, marker: str, **style: Any) -> None:
        self.line(x, y, label, color=colour, marker=marker, linestyle="none", **style)

    def rule(self, y: float, name: str, offset: tuple[int, int], **style: Any) -> None:
        """A grey line across, with its name this many points from its right end."""
        self.axes.axhline(y, color="#777777", linewidth=0.5, zorder=1)
        self.axes.annotate(
            name, (1, y), offset, ("axes fraction", "data"), "offset points", size=7.5, **style
        )

    def points(self, x: pd.Series, y: pd.Series, label: str, **style: Any) -> None:
        """The mean of the runs at each x, with a bar from the least to the greatest."""
        summary = y.groupby(x).agg(["mean", "min", "max"]).dropna()
        if not summary.empty:
            self.axes.vlines(summary.index, summary["min"], summary["max"], style["color"], linewidth=0.8)
            self.line(summary.index, summary["mean"], label, **style)

    def band(self, fit: Any, colour: str, x: Callable[[Any], Any] = np.asarray) -> None:
        """The interval of a `Fit`, or of the polynomial that is better, over the sizes that were fitted."""
        if fit:
            sizes = np.linspace(min(fit.sizes), max(fit.sizes), 30)
            low, _, high = (fit.better or fit).log10_band(sizes)
            self.axes.fill_between(x(sizes), low, high, color=colour, alpha=0.25, linewidth=1)

    def name_groups(self, names: Sequence[str]) -> None:
        """The x axis holds one group at each whole number, and lines part them."""
        axes = self.axes
        is_crowded = len(names) > _UPRIGHT_NAMES * (1 + self.is_wide)
        slant: Any = {"rotation": 30, "ha": "right", "rotation_mode": "anchor"} if is_crowded else {}
        axes.set_xticks(range(len(names)), [shortened(name, 14) for name in names], fontsize=7.5, **slant)
        axes.set_xticks([place + 0.5 for place in range(len(names) - 1)], minor=True)
        axes.set_xlim(-0.5, len(names) - 0.5)
        axes.grid(False, axis="x")
        axes.grid(True, which="minor", axis="x")
        axes.tick_params(axis="x", which="both", length=0)

    def mark_sizes(self, sizes: Sequence[int]) -> None:
        """As plain numbers, on an axis that is not linear."""
        self.axes.set_xticks(sizes, list(map(str, sizes)))
        self.axes.set_xticks([], minor=True)

    def squeeze_beyond(self, n: int) -> None:
        """Where a few series reach far past `n`, keep the others from being crowded into a corner."""
        least, largest = self.axes.dataLim.intervalx
        if largest <= 2 * n:
            return
        self.axes.set_xscale("symlog", base=2, linthresh=n, linscale=1.5)
        self.axes.set_xlim(max(0, least - n / 16), 1.15 * largest)
        doublings = (n * 2**power for power in range(math.floor(math.log2(largest / n)) + 1))
        self.mark_sizes([*range(0, n, n // 4), *doublings])
        self.axes.axvline(n, color="#999999", linewidth=0.8, zorder=1)
        self.axes.set_xlabel(f"{self.axes.get_xlabel()} (logarithmic past {n})")

    def _label_powers(self) -> None:
        for name in self._powers:
            axis = getattr(self.axes, f"{name}axis")
            low, high = axis.get_view_interval()
            if high - low < 2:  # Leave room for two labelled powers.
                axis.set_view_interval((low + high) / 2 - 1, (low + high) / 2 + 1)
            axis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 3, 5, 10]))
            axis.set_major_formatter(FuncFormatter(as_power))

    def finished(self) -> Figure:
        entries = self._entries[:_MOST_LEGEND_ENTRIES]
        width = _WIDTH * (1 + self.is_wide)
        columns = _legend_columns([len(label) for _, label in entries]) * (1 + self.is_wide)
        across, row_height = min(2, len(self._panels)), _BELOW + _PLOT_HEIGHT + _TOP
        height = row_height * (len(self._panels) // across) + _LEGEND_ROW * -(-len(entries) // columns) + 0.12
        self.figure.set_size_inches(width, height)
        for place, panel in enumerate(self._panels):
            panel._label_powers()
            row, column = divmod(place, across)
            left, bottom = _LEFT + column * _WIDTH, height - (row + 1) * row_height + _BELOW
            size = (width / across - _LEFT - _RIGHT) / width, _PLOT_HEIGHT / height
            panel.axes.set_position((left / width, bottom / height, *size))
        if entries:
            handles, labels = zip(*entries, strict=True)
            self.figure.legend(
                handles, labels, loc="lower center", ncols=columns, columnspacing=1.2, handlelength=2.4
            )
        return self.figure


@dataclass(frozen=True)
class Chart:
    """`name` is the stem of its files, and never comes from a record."""

    name: str
    caption: str
    plot: Plot

    def files(self) -> dict[str, bytes]:
        """The content of its three files, by their suffixes."""
        figure = self.plot.finished()

        def saved(suffix: str, **options: Any) -> bytes:
            figure.savefig(content := io.BytesIO(), format=suffix, **options)
            return content.getvalue()

        with fallback_fonts(figure):
            svg = saved("svg", metadata={"Date": None, "Creator": None, "Format": None, "Type": None})
            png = saved("png", dpi=220, pil_kwargs={"compress_level": 3})
            # Text is drawn as outlines, since journals refuse Type 3 fonts and embedding TrueType is slow.
            for text in figure.findobj(Text):
                text.set_path_effects([Normal()])
            return {"svg": svg, "png": png, "pdf": saved("pdf", metadata={"CreationDate": None})}


def series_of(
    runs: pd.DataFrame, keys: tuple[str, ...] = ("label",)
) -> Iterator[tuple[str, pd.DataFrame, dict[str, Any]]]:
    """Each series' label, runs and style. A solver's options change only its markers' fill."""
    names = np.array(list(map(series_name, runs["solver"], runs["variant"])), dtype=object)
    others = sorted(set(names) - _SOLVERS.keys())
    for solver in sorted(sorted(set(names)), key=solver_rank):
        for variant, (key, group) in enumerate(runs[names == solver].groupby(list(keys))):
            style = marker_style(solver, variant, [*others, solver].index(solver))
            yield " ".join(filter(None, key)), group, style
