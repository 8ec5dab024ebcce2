"""Variable fonts, font features, and lines that run down."""

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.tables.TupleVariation import TupleVariation

from support.harness import BLACK, RED, ink


def bar(width):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for point in (0, 500), (width, 500), (width, 0):
        pen.lineTo(point)
    pen.closePath()
    return pen.glyph()


def write_font(path):
    """Its "1" is a bar of a tenth of an em, which is 0.5 at weight 900 and 0.3 as a tabular figure."""
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "space", "one", "tabular"])
    font.setupCharacterMap({32: "space", 49: "one"})
    font.setupGlyf({".notdef": bar(1), "space": TTGlyphPen(None).glyph(), "one": bar(100), "tabular": bar(300)})
    font.setupHorizontalMetrics({".notdef": (1, 0), "space": (200, 0), "one": (100, 0), "tabular": (300, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Bars", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.setupFvar([("wght", 400, 400, 900, "Weight")], [])
    wider = [(0, 0), (0, 0), (400, 0), (400, 0), (0, 0), (400, 0), (0, 0), (0, 0)]
    font.setupGvar({"one": [TupleVariation({"wght": (0, 1, 1)}, wider)]})
    font.addOpenTypeFeatures("feature tnum { sub one by tabular; } tnum;")
    font.save(path)


@pytest.mark.parametrize("style, width", [
    ("", 20),
    ("font-weight: 650", 60),
    ("font-weight: 900", 100),
    ("font-variation-settings: 'wght' 900", 100),
    ("font-variant-numeric: tabular-nums", 60),
    ("font-variant-numeric: tabular-nums; font-feature-settings: 'tnum' off", 20),
])
def test_axes_and_features_change_glyphs_and_their_widths(placard, style, width):
    write_font(placard.folder / "bars.ttf")
    sheet = f"@font-face {{ font-family: B; src: url(bars.ttf); font-weight: 1 999 }} b {{ font: 100px B; {style} }}"
    page = placard.write("a.html", f"<!DOCTYPE html><style>{sheet}</style><b>11</b>")
    left, _, right, _ = ink(placard.render(page), BLACK)
    assert (placard.elements("layout", page)["b"]["w"], right - left) == pytest.approx((width, width), abs=1)


def drawn(placard, text, mode):
    page = f"<!DOCTYPE html><meta charset=utf-8><p lang=ja style='font:60px Times;writing-mode:{mode}'>{text}"
    picture = placard.render(placard.write("a.html", page))[:, :, 0] < 128
    rows, columns = np.nonzero(picture)
    return picture[rows.min():rows.max() + 1, columns.min():columns.max() + 1]


def test_latin_is_turned_with_its_line_and_kanji_stays_upright(placard):
    across = drawn(placard, "Exit", "horizontal-tb")
    assert np.array_equal(drawn(placard, "Exit", "vertical-rl"), np.rot90(across, -1))
    assert np.array_equal(drawn(placard, "Exit", "sideways-lr"), np.rot90(across))
    height, width = drawn(placard, "一一", "vertical-rl").shape
    assert 60 < height < 70 and 50 < width < 60


def test_a_ruby_stands_centred_over_its_text(placard):
    page = "<!DOCTYPE html><meta charset=utf-8><p style='font-size:80px'><ruby>一一<rt style='color:red'>一</rt></ruby>"
    picture = placard.render(placard.write("a.html", page))
    text, ruby = ink(picture, BLACK), ink(picture, RED)
    assert text[0] + text[2] == pytest.approx(ruby[0] + ruby[2], abs=3) and text[1] - ruby[1] == pytest.approx(60, abs=4)
