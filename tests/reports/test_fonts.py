"""Names in other scripts. The letters are Chinese ones so rare that only this test's font has them."""

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager

import qddpas
from reports.drawing import fonts
from reports.drawing.figure_saver import FigureSaver
from reports.drawing.plotting import Chart, Plot, house_style
from reports.pictures import save_picture

LETTERS = "\U00030000\U00030001"


@pytest.fixture(autouse=True)
def forget_fonts(monkeypatch):
    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))
    fonts._search.cache_clear()
    yield
    fonts._search.cache_clear()


@pytest.fixture
def install_font(tmp_path, monkeypatch):
    """As a user would after a first chart, when matplotlib has already made its list of fonts."""

    def install():
        pen, names = TTGlyphPen(None), [".notdef", "letter"]
        pen.moveTo((0, 0))
        pen.lineTo((700, 700))
        pen.lineTo((700, 0))
        pen.closePath()
        font = FontBuilder(1000)
        font.setupGlyphOrder(names)
        font.setupCharacterMap(dict.fromkeys(map(ord, LETTERS), "letter"))
        font.setupGlyf(dict.fromkeys(names, pen.glyph()))
        font.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
        font.setupHorizontalHeader(ascent=800, descent=-200)
        font.setupNameTable({"familyName": "Rare Han", "styleName": "Regular", "psName": "RareHan"})
        font.setupOS2(usWeightClass=500)
        font.setupPost()
        (folder := tmp_path / "fonts").mkdir()
        font.save(folder / "rare.ttf")
        (folder / "damaged.ttf").write_text("not a font")
        monkeypatch.setattr(font_manager, "X11FontDirectories", [str(folder)])
        monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
        fonts._search.cache_clear()

    return install


def gantt(path, ids=LETTERS):
    instance = qddpas.Instance("wt", [{"id": name, "p": 1, "w": 1, "d": 1} for name in ids])
    save_picture(instance, list(ids), path)
    return path.read_bytes()


def report_charts(folder):
    with house_style(), FigureSaver(folder) as saver:
        for name in ("first", "second"):
            plot = Plot("title", "n", "cost")
            plot.line([1, 2], [3, 4], LETTERS)
            saver.submit(Chart(name, "", plot))
        saver._requests[0][1].result()  # The child saves at least this one.
        return saver.collect()["first"]


@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize(("suffix", "sign"), [("png", b"PNG"), ("pdf", b"RareHan"), ("svg", b"RareHan")])
def test_a_gantt_chart_warns_once_until_a_font_is_installed(suffix, sign, install_font, tmp_path, caplog):
    boxes = gantt(tmp_path / f"chart.{suffix}")
    (note,) = caplog.messages
    assert f"no installed font has {LETTERS[0]!r}, {LETTERS[1]!r}" in note
    install_font()
    letters = gantt(tmp_path / f"chart.{suffix}")
    assert (letters != boxes, sign in letters, caplog.messages) == (True, True, [note])


@pytest.mark.slow
def test_a_reports_charts_warn_once_in_all(tmp_path, caplog):
    report_charts(tmp_path)
    assert ["no installed font has" in note for note in caplog.messages] == [True]


def test_a_reports_charts_use_an_installed_font(install_font, tmp_path, caplog):
    install_font()
    assert (b"RareHan" in report_charts(tmp_path), caplog.messages) == (True, [])


def test_letters_of_the_usual_font_bring_no_warning(tmp_path, caplog):
    assert (b"DejaVuSans" in gantt(tmp_path / "chart.svg", "éЖ"), caplog.messages) == (True, [])
