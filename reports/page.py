"""The report: one HTML page that needs no network, beside a file for each figure and table."""

import base64
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import jinja2

from estimates.inputs.hardware import Hardware
from problems.support.whole_files import whole_file
from reports.contents import Contents
from reports.data.runs import Record
from reports.drawing.collecting import rare_collections
from reports.drawing.figure_saver import FigureSaver
from reports.drawing.plotting import Chart, house_style

# Longer tables are whole in their files.
_MOST_ROWS = 1000


def write_report(
    folders: Mapping[str, Sequence[Record]], out: Path, seed: int, hardware: tuple[Hardware, ...] = ()
) -> Path:
    contents = Contents(folders, seed, hardware)
    figures, tables = out / "figures", out / "tables"
    for folder in (figures, tables):
        folder.mkdir(parents=True, exist_ok=True)

    sections, saved = [], set()
    with house_style(), rare_collections(), FigureSaver(figures) as saver:

        def save(charts: Sequence[Chart]) -> None:
            for chart in charts:
                if chart.plot and chart.name not in saved:
                    saved.add(chart.name)
                    saver.submit(chart)

        findings = contents.findings()
        save([finding.chart for finding in findings])
        for section in contents.sections():
            sections.append(section)
            save(section.charts)
        images = {name: base64.b64encode(svg).decode() for name, svg in saver.collect().items()}
    for table in (table for section in sections for table in section.tables if table.rows):
        table.write(tables)

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("reports", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    page = environment.get_template("page.html").render(
        names=contents.names,
        run_count=len(contents.all_runs),
        alarms=contents.checked.alarms,
        notes=contents.notes,
        findings=findings,
        sections=sections,
        images=images,
        most_rows=_MOST_ROWS,
    )
    outdated = _files_of(out / "index.html")
    with whole_file(out / "index.html") as file:
        file.write(page.encode(errors="replace"))
    for name in outdated - _files_of(out / "index.html"):
        (out / name).unlink(missing_ok=True)
    return out / "index.html"


def _files_of(page: Path) -> set[str]:
    """The figures and tables that a page of ours links to. Anything else in its folder is the user's."""
    text = page.read_text(encoding="utf-8", errors="replace") if page.is_file() else ""
    links = re.findall(r'<a href="((?:figures|tables)/[\w-]+\.\w+)">', text)
    return set(links) if "<title>qddpas report" in text else set()
