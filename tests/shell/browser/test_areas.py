"""Fixed, sticky and scrolling boxes, controls and frames, under a finger."""

import pytest

from support.harness import BLUE, GREEN, RED, WHITE, at, ink


def browse(placard, body):
    page = placard.write("set/index.html", f"<!DOCTYPE html><body style='margin:0'>{body}")
    placard.write("set/next.html", "<p>the next page")
    return placard.browse("--toolbar", "off", page.parent)


def block(height, style=""):
    return f"<div style='height:{height}px;{style}'></div>"


@pytest.mark.parametrize("position", ["fixed", "sticky"])
def test_a_header_stays_and_a_scroll_still_paints_little(placard, position):
    browser = browse(placard, block(40, f"position:{position};top:0;width:700px;background:red") + block(3000))
    browser.do("scroll 100")
    assert browser.painted("scroll 20") < 800 * 480 / 4
    assert ink(browser.screen(), RED) == (0, 0, 700, 40)


def test_a_sticky_box_stops_at_the_end_of_its_parent(placard):
    browser = browse(
        placard, f"<div style='height:300px'>{block(40, 'position:sticky;top:0;background:red')}</div>{block(2000)}"
    )
    assert ink(browser.screen("scroll 280", "wait 2000"), RED) == (0, 0, 800, 20)


def test_a_drag_scrolls_the_area_under_it_and_then_the_page(placard):
    area = f"<div style='height:200px;overflow:auto'>{block(280)}{block(20, 'background:blue')}</div>"
    browser = browse(placard, area + block(2000))
    assert ink(browser.screen("drag 100 190 100 10"), BLUE) == (0, 180, 800, 200) and browser.stats["scroll_y"] == 0
    assert browser.scroll("drag 100 190 100 140") == 50


def test_keys_fragments_and_links_reach_into_an_area_that_fills_the_screen(placard):
    inside = f"<a href=#end>down</a>{block(2000)}<div id=end style='height:30px;background:blue'></div><a href=next.html>on</a>"
    browser = browse(placard, f"<main style='height:100vh;overflow:auto'>{inside}</main>")
    assert ink(browser.screen("key end"), BLUE) and not ink(browser.screen("key home"), BLUE)
    assert ink(browser.screen("tap-link down"), BLUE)
    assert browser.page("key home", "tap-link on") == "next.html"


@pytest.mark.parametrize(
    "around, cover, page",
    [
        ("", "", "next.html"),
        ("", block(400, "position:absolute;top:0;width:400px"), "index.html"),
        ("", block(400, "position:absolute;top:0;width:400px;pointer-events:none;background:red"), "next.html"),
        ("overflow:hidden;margin-left:100px;padding-left:0;direction:rtl;width:9px", "", "index.html"),
        ("overflow:hidden;border-radius:50%", "", "index.html"),
        ("translate:200px", "", "index.html"),
    ],
)
def test_a_tap_follows_paint_order_and_clips(placard, around, cover, page):
    link = "<a href=next.html style='display:block;width:400px;height:400px'></a>"
    assert browse(placard, f"<div style='width:400px;{around}'>{link}</div>{cover}").page("tap 9 9") == page


def test_hover_means_pressed_on_any_element(placard):
    browser = browse(placard, f"<style>div:hover {{ background: lime }}</style>{block(99)}")
    assert at(browser.screen("press 50 50"), 50, 50) == GREEN and at(browser.screen("release 50 50"), 50, 50) == WHITE


def test_labels_radio_buttons_and_checkboxes_drive_css_tabs(placard):
    browser = browse(
        placard,
        """<style>p { display: none } #a:checked ~ .a, #b:checked ~ .b, label:has(:checked) ~ .c { display: block }</style>
        <input type=radio name=t id=a checked hidden><input type=radio name=t id=b hidden><input type=radio name=t id=d disabled>
        <label for=a>A</label> <label for=b>B</label> <label for=d>D</label> <label><input type=checkbox>C</label>
        <p class=a>first<p class=b>second<p class=c>ticked""",
    )
    shown = [browser.do(f"tap-link {name}", "text").split()[4:] for name in "BDCCA"]
    assert shown == [["second"], ["second"], ["second", "ticked"], ["second"], ["first"]]


def test_details_open_on_a_tap_and_for_a_fragment(placard):
    browser = browse(placard, "<a href=#x>go</a><details><summary>More</summary>hidden <b id=x>text</b></details>")
    steps = "wait 0", "tap-link More", "tap-link More", "tap-link go"
    assert ["hidden text" in browser.do(step, "text") for step in steps] == [False, True, False, True]


def test_target_and_focus_follow_the_visitor(placard):
    css = "<style>p { display: none } p:target, button:focus + p { display: block }</style>"
    browser = browse(placard, f"{css}<a href=#x>go</a><p id=x>aimed</p><button>menu</button><p>dropped")
    assert "aimed" in browser.do("tap-link go", "text") and "aimed" not in browser.do("back", "text")
    assert "dropped" in browser.do("tap-link menu", "text") and "dropped" not in browser.do("tap 700 400", "text")


def test_a_frame_has_its_own_sheets_size_and_base(placard):
    placard.picture("set/inner/dot.png", GREEN)
    css = "p { background: red } @media (width: 200px) { body { background: blue } }"
    placard.write("set/inner/a.html", f"<!DOCTYPE html><style>{css}</style><img src=dot.png style='margin:-8px'>")
    picture = browse(placard, "<iframe src=inner/a.html width=200 height=100 frameborder=0></iframe><p>outer").screen()
    assert ink(picture, BLUE) == (0, 0, 200, 100) and ink(picture, GREEN) and not ink(picture, RED)


def test_links_go_to_the_frame_that_they_name_and_back_returns(placard):
    placard.write("set/menu.html", "<a href=two.html target=main>two</a> <a href=two.html target=_top>whole</a>")
    placard.write("set/one.html", "<body bgcolor=blue>first")
    placard.write("set/two.html", "second")
    placard.write(
        "set/index.html", "<frameset cols='200,*' border=0><frame src=menu.html><frame name=main src=one.html>"
    )
    browser = placard.browse("--toolbar", "off", "set")
    assert ink(browser.screen(), BLUE) == (200, 0, 800, 480)
    assert browser.do("tap-link two", "text").split() == ["two", "whole", "second"]
    assert "first" in browser.do("back", "text") and browser.page("tap-link whole") == "two.html"


def test_a_frame_stays_inside_the_set_and_may_hold_itself(placard):
    placard.write("secret.html", "secret")
    browser = browse(placard, "<iframe src=../secret.html></iframe><iframe src=index.html></iframe>")
    assert "secret" not in browser.do("text") and "outside the document set" in browser.messages()
    assert "the limit is 16" in browser.stats["notice"]


@pytest.mark.parametrize("bar", ["inset: 0 0 auto; height: 150px", "inset: 0 auto 0 0; width: 300px"])
def test_an_opaque_fixed_bar_is_not_repainted_by_a_scroll(placard, bar):
    page = f"<div style='position: fixed; {bar}; background: tan'>Menu</div>" + "<p>text" * 200
    assert placard.browse(placard.write("a.html", page)).painted("scroll 10") < 800 * 20
