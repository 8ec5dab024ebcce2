"""Typing by touch and by key, and what becomes of the text."""

import random

import pytest

from support.harness import GREEN, RED, ink

HEAD = "<!DOCTYPE html><meta charset=utf-8>"
# Keys of the English keyboard at 800x480.
Q, E, ERASE, SHIFT = "40 280", "200 280", "750 395", "40 395"


def browse(placard, body, *options):
    placard.write("set/other.html", "Other")
    return placard.browse("--size", "800x480", *options, placard.write("set/index.html", HEAD + body).parent)


def typed(browser, *commands):
    return browser.do(*commands, "text").replace("Name", "").strip()


@pytest.mark.parametrize(
    "lang, letter", [("en", "q"), ("fr", "a"), ("de", "q"), ("el", "ς"), ("ru", "й"), ("ar", "ض"), ("he", "ק")]
)
def test_the_first_key_follows_the_language(placard, lang, letter):
    browser = browse(placard, f"<label lang={lang}>Name <input></label>")
    first = "130 280" if lang == "he" else "70 280" if lang == "el" else "20 280"
    assert typed(browser, "tap-link Name", f"tap {first}") == letter


@pytest.mark.parametrize("style", ["display: table-column", "display: table-row", "display: inline; -placard-widget: none"])
def test_a_field_that_is_no_block_takes_text_all_the_same(placard, style):
    browser = browse(placard, f"<form action=other.html><input name=q autofocus style='{style}'></form>", "--toolbar", "off")
    assert browser.page("tap 9 12", "type ab", "key left", "key up", "key enter") == "other.html?q=ab"


def test_the_setting_names_the_layouts_and_a_key_switches(placard):
    browser = browse(placard, "<label>Name <input></label>", "--keyboard", "ru,fr")
    assert typed(browser, "tap-link Name", "tap 20 280", "tap 220 450", "tap 20 280") == "йa"


def test_shift_erase_and_a_long_press(placard):
    browser = browse(placard, "<label>Name <input></label>")
    assert typed(browser, "tap-link Name", f"tap {SHIFT}", f"tap {Q}", f"tap {Q}", f"tap {Q}", f"tap {ERASE}") == "Qq"
    assert typed(browser, f"press {E}", "wait 600", f"release {E}", "tap 160 280") == "Qqé"


def test_the_caret_moves_by_characters_and_maxlength_holds(placard):
    browser = browse(placard, "<label>Name <input maxlength=4></label>")
    assert typed(browser, "tap-link Name", "type aéb", "key left", "key backspace", "type 123") == "a12b"


@pytest.mark.parametrize("commands", [["key plus"], ["tap-link On", "back"], ["reload"]])
def test_typed_text_survives(placard, commands):
    browser = browse(placard, "<label>Name <input></label><a href=other.html>On</a>")
    assert "Zoé" in typed(browser, "tap-link Name", "type Zoé", *commands)


def test_a_key_repaints_its_field_and_no_more(placard):
    browser = browse(placard, "<label>Name <input></label>" + "<p>Words" * 2000)
    browser.do("tap-link Name", "type a", "wait 2000")
    assert 0 < browser.painted("type b") < 200 * 30
    assert browser.screen().tobytes() == browser.screen("repaint").tobytes()


def test_selectors_see_the_text(placard):
    style = "<style>input { background: lime } :invalid { background: red }</style>"
    browser = browse(placard, style + "<label>Name <input required pattern='[0-9]{2}'></label>")
    assert ink(browser.screen("tap-link Name", "type 1"), RED)
    assert ink(picture := browser.screen("type 2"), GREEN) and not ink(picture, RED)


def test_the_keyboard_keeps_the_field_in_view(placard):
    browser = browse(placard, "<p style='height: 330px'></p><label>Name <input style='background: red'></label>")
    assert ink(browser.screen("tap-link Name"), RED)


def test_a_password_is_in_no_text(placard):
    browser = browse(placard, "<label>Name <input type=password></label>")
    before = browser.screen("tap-link Name")
    assert "hunter" not in typed(browser, "type hunter2") and browser.screen().tobytes() != before.tobytes()


def test_idleness_counts_down_and_forgets(placard):
    browser = browse(placard, "<label>Name <input></label>", "--idle-home", "60")
    quiet = browser.screen("tap-link Name", "type Zoé", "wait 35000").tobytes()
    assert browser.screen("wait 18000").tobytes() != quiet
    assert browser.screen("key left", "key right").tobytes() == quiet
    assert typed(browser, "wait 59000") == "Zoé"
    assert typed(browser, "wait 2000") == typed(browser, "back") == ""


def test_a_modal_dialog_keeps_the_page_out_of_reach(placard):
    browser = browse(
        placard,
        "<a href=other.html>On</a><button commandfor=d command=show-modal>Help</button>"
        "<dialog id=d>Inside<form method=dialog><button>Close</button></form></dialog>",
    )
    assert "Inside" in browser.do("tap-link Help", "tap-link On", "text")
    assert "Inside" not in browser.do("tap-link Close", "text")
    assert browser.page("tap-link On") == "other.html"


def test_a_popover_comes_and_goes(placard):
    browser = browse(placard, "<button popovertarget=p>Help</button><div id=p popover>Inside</div>")
    assert ["Inside" in browser.do(*step, "text") for step in ([], ["tap-link Help"], ["tap-link Help"])] == [False, True, False]


def test_a_second_tap_selects_the_word(placard):
    browser = browse(placard, "<input value='one two' style='font-size: 40px'>")
    assert typed(browser, "tap 40 30", "wait 1000", "tap 40 30", "type 1") == "1 two"


def test_tab_follows_tabindex_and_selects_all(placard):
    browser = browse(placard, "<p><input value=x><p><input autofocus tabindex=1><p><input tabindex=-1><p><input tabindex=2>")
    assert typed(browser, "type a", "key tab", "type b", "key tab", "type c").split() == ["c", "a", "b"]


def test_the_search_page_has_the_languages_letters(placard):
    browser = browse(placard, "Words", "--language", "ru")
    assert browser.page("key search", "tap-link й").endswith("%D0%B9")


def test_a_fixed_field_moves_above_the_keys(placard):
    browser = browse(placard, "<label style='position: fixed; bottom: 9px'>Name <input style='background: red'></label>")
    assert ink(browser.screen("tap-link Name"), RED)
    assert typed(browser, f"tap {Q}", f"tap {E}", "tap 760 450") == "qe" and ink(browser.screen(), RED)


def test_autofocus_leaves_the_scrolling_alone(placard):
    browser = browse(placard, "<input autofocus>" + "<p>Words" * 200)
    assert browser.scroll("scroll 900", "repaint", "reload") == 900


def test_random_touches_paint_what_a_repaint_paints(placard):
    controls = "<input required placeholder=Name><textarea>Hi</textarea><select><option>a<option>b</select><input type=date>"
    browser = browse(placard, f"<style>* {{ font-size: 30px }}</style><form>{controls}<input type=range><button>Go</button>" * 4)
    chance = random.Random(1)
    for _ in range(150):
        x, y = chance.randrange(800), chance.randrange(420)
        command = chance.choice([f"tap {x} {y}"] * 6 + ["type é", "key tab", "key left", "key up", f"scroll {y - 200}"])
        assert browser.screen(command, "wait 600").tobytes() == browser.screen("repaint").tobytes(), command


def test_typing_works_on_a_turned_screen(placard):
    browser = browse(placard, "<label>Name <input></label>", "--rotate", "180")
    assert typed(browser, "tap-link Name", "tap 760 200") == "q"


def test_an_empty_date_starts_from_today_however_long_the_page_has_stood(placard):
    placard.write("index.html", "<form action=b.html><input type=date name=d><button>Go</button></form>")
    placard.write("b.html", "")
    session = placard.browse("index.html", "--clock", "2030-03-01T12:00")
    assert session.page("wait 172800000", "tap 30 18", "key enter", "tap-link Go") == "b.html?d=2030-03-03"
