"""Scripts other than Latin, and where fonts come from."""

import io

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

from support.harness import BLACK, BLUE, GREEN, RED, ink

HEAD = "<!DOCTYPE html><body style='margin: 0; font-size: 40px'>"


def boxes(placard, body):
    return placard.elements("layout", placard.write("a.html", HEAD + body))


def picture(placard, body):
    return placard.render(placard.write("a.html", HEAD + body))


def inked_runs(image):
    """How many separate stretches of columns have ink."""
    columns = (image.min(axis=2) < 200).any(axis=0).astype(int)
    return int((np.diff(np.concatenate([[0], columns])) == 1).sum())


def square_font(family, flavor=None):
    """Its only letter is an X, which is a full square."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in (0, 1000), (1000, 1000), (1000, 0):
        pen.lineTo(corner)
    pen.closePath()
    builder = FontBuilder(1000)
    builder.setupGlyphOrder([".notdef", "X"])
    builder.setupCharacterMap({ord("X"): "X"})
    builder.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "X": pen.glyph()})
    builder.setupHorizontalMetrics({".notdef": (1000, 0), "X": (1000, 0)})
    builder.setupHorizontalHeader(ascent=1000, descent=0)
    builder.setupNameTable({"familyName": family, "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.font.flavor = flavor
    file = io.BytesIO()
    builder.save(file)
    return file.getvalue()


def test_arabic_letters_join(placard):
    assert inked_runs(picture(placard, "محمد")) == 1
    assert inked_runs(picture(placard, "م&zwnj;ح&zwnj;م&zwnj;د")) == 4


def test_hebrew_runs_from_the_right_and_its_numbers_from_the_left(placard):
    words = "<span id=a>חדר</span> <span id=b>1</span><span id=c>2</span> <span id=d>פתוח</span>"
    for line, ends_at_right in (f"<div dir=rtl>{words}</div>", True), (f"<div>{words}</div>", False):
        found = boxes(placard, line)
        assert sorted("abcd", key=lambda name: found[name]["x"]) == list("dbca")
        assert (abs(found["a"]["x"] + found["a"]["w"] - 800) < 1) == ends_at_right
    assert placard.dump("text", "a.html") == "חדר 12 פתוח\n"
    backwards = picture(placard, "<bdo dir=ltr>רדח</bdo>")
    assert abs(picture(placard, "חדר").astype(int) - backwards).max() < 80


def test_a_font_without_digits_takes_those_of_the_default_font(placard):
    font = FontBuilder(1000, isTTF=True)
    font.setupGlyphOrder([".notdef", "alef"])
    font.setupCharacterMap({ord("א"): "alef"})
    font.setupGlyf({name: TTGlyphPen(None).glyph() for name in (".notdef", "alef")})
    font.setupHorizontalMetrics({".notdef": (500, 0), "alef": (500, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Alef", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    saved = io.BytesIO()
    font.save(saved)
    placard.write("alef.ttf", saved.getvalue())
    found = boxes(placard, "<style>@font-face { font-family: Alef; src: url(alef.ttf) }</style>"
                  "<span id=a style='font-family: Alef'>א1234</span> <span id=b>1234</span>")
    assert found["a"]["w"] == pytest.approx(20 + found["b"]["w"], abs=0.1)


def test_lists_and_tables_turn_round(placard):
    found = boxes(placard, "<div dir=rtl><ul><li>א</ul><table><tr><td id=a>א<td id=b>ב</table></div>")
    assert (found["li"]["x"], found["li"]["w"]) == (0, 760)
    assert 700 < found["b"]["x"] < found["a"]["x"]


def test_devanagari_forms_conjuncts_and_puts_the_i_first(placard):
    found = boxes(placard, "<span id=a>क्ष</span><br><span id=b>क्&zwnj;ष</span>")
    assert found["a"]["w"] < 0.75 * found["b"]["w"]
    stem = (picture(placard, "कि").min(axis=2) < 100).sum(axis=0)
    assert stem[:12].max() >= 24 > (picture(placard, "क").min(axis=2) < 100).sum(axis=0)[:12].max()


@pytest.mark.parametrize("words", [["ภาษา", "ไทย", "ง่าย"], ["「日", "本」", "語。", "で", "す"]])
def test_lines_without_spaces_break_only_where_they_may(placard, words):
    narrow = picture(placard, f"<div style='width: 1px'>{''.join(words)}</div>")
    assert (narrow == picture(placard, "<br>".join(words))).all() and inked_runs(narrow)


def test_lang_picks_the_form_of_a_character(placard):
    assert (picture(placard, "<p lang=ja>直骨") != picture(placard, "<p lang=zh-CN>直骨")).any()


def test_emoji_have_colour_unless_asked_for_as_text(placard):
    def is_colored(text):
        return (np.ptp(picture(placard, text), axis=2) > 100).any()

    assert is_colored("🙂") and is_colored("❤\ufe0f") and not is_colored("❤\ufe0e")


@pytest.mark.parametrize("flavor", [None, "woff", "woff2"])
def test_font_face_in_each_format_with_fallback_for_what_it_lacks(placard, flavor):
    placard.write("own.bin", square_font("Other name", flavor))
    rule = "<style>@font-face { font-family: Own; src: url(lost.ttf), url(own.bin) }</style>"
    line = "<div style='font: 40px/40px Own, monospace'><span id=a>XX</span> <span id=b>ii</span></div>"
    found = boxes(placard, rule + line)
    assert found["a"]["w"] == 80 and abs(found["b"]["w"] - 48.2) < 0.1
    assert ink(placard.render("a.html")[:, :80], BLACK) == (0, 0, 80, 40)


def test_a_sets_fonts_folder_serves_by_family_name(placard):
    placard.write("set/Fonts/any.woff2", square_font("House Face", "woff2"))
    placard.write("set/index.html", HEAD + "<span style='font-family: House Face'>XXX</span>")
    assert placard.elements("layout", "set")["span"]["w"] == 120


def test_a_broken_font_is_named_and_the_next_family_serves(placard):
    placard.write("own.woff", square_font("Own", "woff")[:90])
    placard.write("a.html", "<style>@font-face{font-family:Own;src:url(own.woff)}</style><p style='font-family:Own'>X")
    result = placard.run("dump", "text", "a.html")
    assert result.stdout == "X\n" and 'a.html:1:39: warning: cannot use the font "own"' in result.stderr


def test_office_fonts_have_stand_ins_with_their_measures(placard):
    found = boxes(
        placard, "<font id=a face=Calibri>Words</font> <font id=b face=Carlito>Words</font> <a id=c>Words</a>"
    )
    assert abs(found["a"]["w"] - found["b"]["w"]) < 0.05 < abs(found["a"]["w"] - found["c"]["w"])


def test_check_names_characters_that_no_font_has(placard):
    result = placard.run("check", placard.write("a.html", "<!DOCTYPE html><p>Fine 日本 \U00018b00"), status=1)
    assert "U+18B00" in result.stderr and "fonts-" in result.stderr and "U+65E5" not in result.stderr


def test_bidi_keeps_colours_with_their_words(placard):
    colored = "<font color=red>■</font><font color=lime>■</font><font color=blue>■</font>"
    image = picture(placard, f"<div dir=rtl>{colored}</div>")
    assert ink(image, BLUE)[0] < ink(image, GREEN)[0] < ink(image, RED)[0]


@pytest.mark.parametrize("characters, width", [("U+0058", 80), ("U+005?", 80), ("U+0041-0057, U+0059", 48.2)])
def test_a_font_serves_only_its_unicode_range(placard, characters, width):
    placard.write("own.ttf", square_font("Own", None))
    rule = f"<style>@font-face {{ font-family: Own; src: url(own.ttf); unicode-range: {characters} }}</style>"
    found = boxes(placard, rule + "<span id=a style='font: 40px Own, monospace'>XX</span>")
    assert abs(found["a"]["w"] - width) < 0.1


def test_letter_spacing_leaves_arabic_joined_and_widens_only_its_spaces(placard):
    words = "كتب كتب"
    found = boxes(placard, f"<span id=a>{words}</span><br><span id=b style='letter-spacing: 9px'>{words}</span>")
    assert found["b"]["w"] - found["a"]["w"] == pytest.approx(9, abs=0.1)
    assert inked_runs(picture(placard, f"<p style='letter-spacing: 9px'>{words}")) == 2


def test_a_font_that_stands_in_is_thickened_and_keeps_its_measures(placard):
    found = boxes(placard, "<span id=a>المستندات</span><br><b id=b>المستندات</b>")
    assert found["a"]["w"] == found["b"]["w"]
    regular, bold = (picture(placard, f"<{tag}>المستندات").astype(int).sum() for tag in ("span", "b"))
    assert bold < regular
