"""Animations, transitions, presses that change shapes, and scrolling that snaps."""

import pytest

from support.harness import BLUE, GREEN, RED, at, ink

SQUARE = "<!DOCTYPE html><style>body { margin: 0 } div { width: 50px; height: 50px; background: red } %s</style>"
RUN = "@keyframes run { to { translate: 400px } } div { animation: run %s }"


def moving(placard, sheet, body="<div></div>", motion="on"):
    return placard.browse(placard.write("a.html", SQUARE % sheet + body), "--motion", motion, "--toolbar", "off")


def test_an_animation_follows_the_clock_and_then_sleeps(placard):
    session = moving(placard, RUN % "2s linear forwards")
    assert ink(session.screen("wait 1000"), RED)[0] == pytest.approx(200, abs=4)
    assert session.painted("wait 16") < 4 * 50 * 50
    assert ink(session.screen("wait 2000"), RED) == (400, 0, 450, 50)
    assert session.painted("wait 60000") == 0


def test_without_motion_it_has_ended(placard):
    assert ink(moving(placard, RUN % "2s forwards", motion="off").screen(), RED) == (400, 0, 450, 50)


def test_without_motion_a_ticker_rests_where_it_can_be_read(placard):
    sheet = "@keyframes run { to { translate: -900px } } div { translate: 900px; animation: run 9s linear infinite }"
    left, _, right, _ = ink(moving(placard, sheet, "<p style='overflow:hidden'><div></div>", motion="off").screen(), RED)
    assert right - left == 50


def test_what_is_out_of_view_makes_no_frames(placard):
    session = moving(placard, RUN % "2s infinite; margin-top: 2000px")
    assert session.painted("wait 5000") == 0
    session.do("scroll 2000", "wait 3000")
    assert session.painted("wait 500") > 0


def test_a_colour_and_a_size_can_be_animated(placard):
    sheet = "@keyframes k { to { background: blue; width: 150px } } div { animation: k 1s linear }"
    picture = moving(placard, sheet).screen("wait 500")
    assert at(picture, 95, 10) == pytest.approx((128, 0, 128), abs=6) and at(picture, 105, 10)[1] == 255


def test_a_tick_starts_a_transition(placard):
    sheet = "div { transition: translate 1s linear } :checked + div { translate: 100px }"
    session = moving(placard, sheet, "<input type=checkbox><div></div>")
    assert ink(session.screen("tap 10 10", "wait 500"), RED)[0] == pytest.approx(50, abs=4)
    assert ink(session.screen("wait 600"), RED)[0] == 100


def test_a_marquee_runs(placard):
    session = moving(placard, "", "<marquee scrollamount=10 scrolldelay=100><div></div></marquee>")
    assert ink(session.screen("wait 2000"), RED)[0] == pytest.approx(600, abs=4)


def test_slides_fade_into_each_other(placard):
    placard.picture("set/1.png", RED, (800, 480))
    placard.picture("set/2.png", BLUE, (800, 480))
    session = placard.browse("set", "--motion", "on")
    assert at(session.screen("wait 10200"), 400, 200) == pytest.approx((128, 0, 128), abs=16)
    assert at(session.screen("wait 300"), 400, 200) == BLUE


def test_a_press_may_change_any_property_and_still_follows_its_link(placard):
    sheet = "i { display: none } a:active i { display: block; height: 9px; background: lime } a:hover div { width: 90px }"
    session = moving(placard, sheet, "<a href=#there><div></div><i></i></a>", motion="off")
    picture = session.screen("press 10 10")
    assert ink(picture, GREEN) or at(picture, 400, 54)[1] > 200 > at(picture, 400, 54)[0]
    assert at(picture, 80, 10)[1] < 100
    assert session.page("release 10 10") == "a.html#there" and ink(session.screen(), RED) == (0, 0, 50, 50)


CARDS = "<p style='display:flex;overflow:auto;margin:0;scroll-snap-type:x mandatory'>" + "".join(
    f"<b style='flex:0 0 500px;height:300px;scroll-snap-align:start;background:{colour}'></b>"
    for colour in ("red", "lime", "blue", "black")
)


def test_a_drag_comes_to_rest_on_a_card(placard):
    session = moving(placard, "", CARDS, motion="off")
    slow_drag = "press 700 100", "move {} 100", "wait 500", "release {} 100", "wait 1000"
    assert ink(session.screen(*(step.format(600) for step in slow_drag)), GREEN)[0] == 500
    assert ink(session.screen(*(step.format(400) for step in slow_drag)), GREEN)[0] == 0
    assert ink(session.screen("key right"), BLUE)[0] == 0


def test_an_inner_area_moves_its_pixels(placard):
    session = moving(placard, "", "<p style='height:400px;margin:0;overflow:auto'>" + "Words<br>" * 99, motion="off")
    assert session.painted("scroll 20") == 20 * 800
