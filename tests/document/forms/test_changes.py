"""What a visitor changes outlasts a new layout, and costs only what it affects."""

import random

import pytest

from support.harness import BLUE, GREEN, RED, ink

CONTROLS = """<!DOCTYPE html><style>:checked + b { background: red } :focus { outline: 3px solid blue }</style>
<label><input type=checkbox><b>Tick</b></label><details><summary>More</summary>Inside</details>
<div style='height: 40px; overflow: auto'><p style='height: 90px'><p style='margin:0; background:lime'><a href=#>End</a></div>"""


@pytest.mark.parametrize("framed", [False, True])
@pytest.mark.parametrize("zoom", ["key plus", "pinch 600 300 100 150"])
def test_zooming_keeps_ticks_open_details_the_focus_and_inner_scrolling(placard, framed, zoom):
    placard.write("set/inner.html", CONTROLS)
    page = placard.write("set/index.html", "<iframe src=inner.html height=250></iframe>" if framed else CONTROLS)
    browser = placard.browse(page.parent)
    picture = browser.screen("tap-link More", "tap-link Tick", "drag 100 95 100 0", zoom)
    assert browser.stats["zoom"] > 1 and "Inside" in browser.do("text")
    assert ink(picture, RED) and ink(picture, BLUE) and ink(picture, GREEN)


@pytest.mark.parametrize("afterwards", ["reload", "wait 61000"])
def test_reloading_and_going_home_forget_a_tick(placard, afterwards):
    browser = placard.browse("--idle-home", "60", placard.write("set/index.html", CONTROLS).parent)
    assert ink(browser.screen("tap-link Tick"), RED) and not ink(browser.screen(afterwards), RED)


def test_a_tick_does_not_pass_to_another_element_of_a_changed_file(placard):
    browser = placard.browse(placard.write("set/index.html", CONTROLS).parent)
    browser.do("tap-link Tick")
    placard.write("set/index.html", CONTROLS.replace("Tick", "Other"))
    assert not ink(browser.screen("wait 1000"), RED) and "Other" in browser.do("text")


@pytest.mark.parametrize(
    "rule, link",
    [
        ("", "Tick"),
        (":checked + b { color: red }", "Tick"),
        ("label:has(:checked) { background: red }", "Tick"),
        ("b::before { content: ''; padding: 4px } :checked + b::before { background: red }", "Tick"),
        ("li:target { color: red }", "Jump"),
        (":target { background: red }", "Jump"),
    ],
)
def test_a_change_of_colour_repaints_only_its_elements(placard, rule, link):
    body = "<body style='margin: 0'><li id=top>Top</li><label><input type=checkbox><b>Tick</b></label> <a href=#top>Jump</a>"
    browser = placard.browse(placard.write("a.html", f"<!DOCTYPE html><style>{rule}</style>{body}" + "<p>words" * 500))
    before = browser.screen()
    assert browser.painted(f"tap-link {link}") < 800 * 480 / 8
    after = browser.screen()
    assert (before != after).any() and (after == browser.screen("repaint")).all()


SELECTORS = ":checked + b|:checked ~ *|li:has(:checked)|:focus-within|:checked + b::after|:target|:target b|:not(:checked) + b"
DECLARATIONS = "color: red|background: blue|font-size: 22px|display: none|border-color: lime|text-decoration: underline"


@pytest.mark.parametrize("seed", range(6))
def test_after_any_ticks_the_screen_is_that_of_a_fresh_layout(placard, seed):
    chance = random.Random(seed)
    rules = "".join(
        f"{chance.choice(SELECTORS.split('|'))} {{ {chance.choice(DECLARATIONS.split('|'))} }}" for _ in range(3)
    )
    rows = "".join(
        f"<li id=r{n}><input id=c{n} type={'radio name=a' if n % 2 else 'checkbox'}><b>b <i>i</i></b> text"
        for n in range(4)
    )
    taps = "".join(f"<label for=c{n}>L{n}</label> <a href=#r{n}>A{n}</a> " for n in range(4))
    sheet = f"b {{ border: 2px solid }} b::after {{ content: 'x' }} {rules}"
    browser = placard.browse(placard.write("a.html", f"<!DOCTYPE html><style>{sheet}</style><p>{taps}<ul>{rows}"))
    for _ in range(8):
        browser.do(f"tap-link {chance.choice('LLA')}{chance.randrange(4)}")
        assert (browser.screen("wait 2000") == browser.screen("key plus", "key minus", "wait 2000")).all()


def test_each_form_has_radio_groups_of_its_own(placard):
    form = "<form><label><input type=radio name=a><b style='--ticked: {0}'>{0}</b></label></form>"
    sheet = "<style>:checked + b { background: var(--ticked) }</style>"
    browser = placard.browse(placard.write("a.html", sheet + form.format("red") + form.format("lime")))
    picture = browser.screen("tap-link red", "tap-link lime")
    assert ink(picture, RED) and ink(picture, GREEN)


def test_a_tick_gives_a_background_to_a_box_that_had_nothing_to_paint(placard):
    page = """<style>:checked ~ div { background: red }</style>
    <input type=checkbox id=a><label for=a>Tick</label><div style='height: 50px'></div>"""
    assert ink(placard.browse(placard.write("a.html", page)).screen("tap-link Tick"), RED)


def test_a_background_that_a_tick_gave_goes_with_the_tick(placard):
    page = "<style>:checked ~ div { background: red }</style><label for=a>Tick</label><input type=checkbox id=a>"
    session = placard.browse(placard.write("a.html", page + "<div style='height: 50px'></div>"))
    assert ink(session.screen("tap-link Tick"), RED) and not ink(session.screen("tap-link Tick"), RED)
