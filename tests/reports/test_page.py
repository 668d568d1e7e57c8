"""The written report."""

import csv
import re
import shutil

import pytest

from harness.store.records import read_records
from reports.contents import Contents
from reports.drawing.collecting import rare_collections
from reports.page import write_report
from tests.reports.support import hybrid_record, record
from tests.support import ALL_PROBLEMS, ROOT

pytestmark = pytest.mark.slow

HOSTILE = r"=cmd|<script>alert(1)</script> $\frac{$ ../x & 50%"


@pytest.fixture
def page_of(tmp_path):
    return lambda **folders: write_report(folders, tmp_path / "report", seed=0).read_text()


@pytest.fixture(scope="module")
def stored():
    return read_records(ROOT / "results" / "reference")


@pytest.fixture(scope="module")
def reference(stored, tmp_path_factory):
    """Saving figures is slow, so only two problems' are written."""
    records = [one for one in stored if one["problem"] in ("wt", "flowshop")]
    return write_report({"reference": records}, tmp_path_factory.mktemp("reference"), seed=0)


@pytest.mark.parametrize(
    ("records", "said"),
    [
        ([], "no runs to report"),
        ([record()], "These runs cannot tell"),
        ([hybrid_record(1, queries=0)], "These runs cannot tell"),
        (
            [hybrid_record(n, status="timeout", objective=None, counts={}) for n in (8, 12, 16)],
            "3 of 3 runs did not finish",
        ),
        ([record(problem="added-elsewhere")], "added-elsewhere"),
    ],
)
def test_few_or_failed_runs_give_a_sensible_page(page_of, records, said):
    page = page_of(runs=records)
    assert said in page
    assert not re.search(r"\b(nan|inf)\b|\bNone\b(?! of)", page)


def test_times_from_two_machines_are_kept_apart_and_said_to_be(page_of, tmp_path):
    page = page_of(runs=[record(seconds=1.0), record(seconds=9.0, machine={"cpu": "B"})])
    assert "Their times are kept apart" in page
    rows = csv.DictReader((tmp_path / "report" / "tables" / "summary.csv").read_text().splitlines())
    assert [(row["machine"], row["median seconds"]) for row in rows] == [("[M1]", "1.0"), ("[M2]", "9.0")]


def test_users_text_stays_text_everywhere(page_of, tmp_path):
    odd = {"instance": HOSTILE, "message": HOSTILE, "source": {}, "machine": {"cpu": HOSTILE}}
    records = [record(solver=HOSTILE, **odd), record(9, status="timeout", objective=None, **odd)]
    page, tables = page_of(**{HOSTILE: records, "other": records}), tmp_path / "report" / "tables"
    assert "<script>" not in page
    assert "&lt;script&gt;" in page
    assert "'" + HOSTILE in next(
        row for row in csv.reader((tables / "files.csv").read_text().splitlines()) if "wt" in row
    )
    assert r"=cmd\|&lt;script&gt;alert(1)&lt;/script&gt; \$\\frac{\$" in (tables / "files.md").read_text()
    assert r"\$\textbackslash{}frac\{\$ ../x \& 50\%" in (tables / "files.tex").read_text()
    assert all(re.fullmatch(r"[\w.-]+", path.name) for path in tmp_path.rglob("*"))


def test_the_reference_report_has_every_figure_and_table_and_no_alarm(stored):
    contents = Contents({"reference": stored}, seed=0)
    with rare_collections():
        sections = list(contents.sections())
        charts = [one.chart for one in contents.findings()] + [
            one for part in sections for one in part.charts
        ]
    figures = {chart.name for chart in charts if chart.plot}
    tables = {table.name for section in sections for table in section.tables if table.rows}
    drawn = "cost exponent-2 exponent-3 numbers time hybrid-time memory qubits t-count pruning"
    for problem in ALL_PROBLEMS:
        assert {f"{problem}-{chart}" for chart in drawn.split()} <= figures
        assert {f"{problem}-{table}" for table in ("fits", "crossover", "families")} <= tables
    assert {f"{one['problem']}-crossover-map-lean" for one in stored} <= figures
    assert {"flowshop-epsilon-error", "backends-hit-rate", "wc-release-same-instances-memory"} <= figures
    assert {"pruning-bases", "wt-overview", "wt-crossover-map-tuned", "wt-crossover-map-paper"} <= figures
    assert contents.checked.alarms == []


def test_every_figure_and_table_is_a_file_in_three_formats(reference):
    links = set(re.findall(r'href="((?:figures|tables)/[^"]+)"', reference.read_text()))
    assert all((reference.parent / link).stat().st_size for link in links)
    assert {f"figures/wt-verdict.{suffix}" for suffix in ("svg", "pdf", "png")} <= links
    assert {f"tables/flowshop-fits.{suffix}" for suffix in ("csv", "md", "tex")} <= links


def test_the_page_opens_with_the_verdict_and_each_card_has_two_sentences_and_a_figure(reference):
    cards = re.findall(
        r'<strong>(.*?)</strong><p>(.*?)</p></article>.*?href="figures/([\w-]+)',
        reference.read_text(),
        re.DOTALL,
    )
    assert [card[2] for card in cards] == [
        "wt-verdict",
        "wt-crossover-range",
        "wt-exponent-2",
        "pruning-bases",
    ]
    assert all(len(re.findall(r"\.( |$)", f"{answer} {detail}")) == 2 for answer, detail, _ in cards)


def check_folding_and_navigation(page, width):
    folded_height = page.evaluate("document.documentElement.scrollHeight")
    assert folded_height < 10 * page.viewport_size["height"]
    part = page.locator("details:has(#flowshop)")
    assert not part.locator("img").first.is_visible()
    page.locator('nav a[href="#flowshop"]').click()
    assert part.locator("img").first.is_visible()
    navigation, heading = page.locator("nav").bounding_box(), part.locator("h2").bounding_box()
    assert page.evaluate("scrollY") > 0 == navigation["y"]
    assert heading["y"] >= navigation["height"]
    page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_browser_loads_it_with_no_errors_and_no_outside_requests(reference):
    playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    executable = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if executable is None:
        pytest.skip("there is no Chromium on the PATH")
    troubles = []
    with playwright.sync_playwright() as driver:
        # No name resolves, so the browser's own services reach nothing either.
        browser = driver.chromium.launch(
            executable_path=executable, args=["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND"]
        )
        for width in (1280, 375):
            page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
            page.on("console", lambda message: troubles.append(message.text))
            page.on("pageerror", lambda error: troubles.append(error))
            page.on(
                "request", lambda request: request.url == reference.as_uri() or troubles.append(request.url)
            )
            page.goto(reference.as_uri())
            assert (
                page.evaluate("[...document.images].filter(image => image.naturalWidth).length")
                == page.locator("img").count()
                > 30
            )
            check_folding_and_navigation(page, width)
        browser.close()
    assert troubles == []
