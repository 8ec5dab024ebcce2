import subprocess

import pytest

from support.harness import BASHREF, RED, ROOT, at, ink

SCREEN = 800 * 480


@pytest.fixture
def browser(placard):
    placard.write("b.html", "<p>B</p>" * 200)
    placard.write("c.html", "C")
    return placard.browse(
        placard.write(
            "a.html",
            """<!DOCTYPE html><body style="margin: 0; font: 20px/40px serif">
        <div style="width: 200px">Before it, <a href="b.html">a link that wraps</a></div>
        <a href="c.html" style="display: block; margin: 100px 300px; height: 60px">Block</a>"""
            + "<p>line" * 300
            + "<a href=c.html>Last</a>",
        )
    )


@pytest.mark.parametrize(
    "point, page",
    [
        ("120 20", "b.html"),
        ("20 60", "b.html"),
        ("180 75", "a.html"),
        ("490 230", "c.html"),
        ("515 200", "c.html"),
        ("540 200", "a.html"),
    ],
)
def test_a_tap_takes_the_link_under_it_or_within_a_fingers_width(browser, point, page):
    assert browser.page(f"tap {point}") == page


def test_a_link_under_a_fixed_bar_cannot_be_tapped(placard):
    browser = placard.browse(
        placard.write(
            "a.html",
            """<a href="#link" style="display: block; height: 300px">x</a>
        <div style="position: fixed; top: 0; width: 100%; height: 100px; background: silver"></div>""",
        )
    )
    assert (browser.page("tap 300 50"), browser.page("tap 300 150")) == ("a.html", "a.html#link")


def test_a_press_shows_and_is_taken_back_by_moving_away(browser):
    before = browser.screen()
    assert (browser.screen("press 400 200") != before).any()
    assert browser.page("move 400 260", "release 400 260") == "a.html"
    assert (browser.screen("wait 2000") == before).all()


def test_a_trembling_tap_is_still_a_tap(browser):
    assert browser.page("press 400 200", "move 403 204", "release 404 203") == "c.html"


def test_a_drag_follows_the_finger_and_fires_no_link(browser):
    assert browser.scroll("drag 400 220 400 70", "wait 3000") == 150 and browser.page() == "a.html"
    assert browser.page("press 400 60", "move 400 10", "move 400 60", "release 400 60") == "a.html"


def test_a_fling_carries_on_then_rests_and_a_touch_stops_it(browser):
    released = browser.scroll("drag 100 400 100 100 100")
    assert released == 300 < browser.scroll("wait 200") < browser.scroll("wait 5000") == browser.scroll("wait 5000")
    stopped = browser.scroll("drag 100 100 100 400 100", "wait 100", "tap 400 200")
    assert browser.scroll("wait 3000") == stopped and browser.page() == "a.html"


def test_keys_scroll(browser):
    assert browser.scroll("key Page_Down") == 378 and browser.scroll("key down") == 418
    assert browser.scroll("key end") == browser.stats["page_height"] - 432 and browser.scroll("key home") == 0


def test_history_and_the_toolbar_restore_the_position(browser):
    assert browser.page("tap-link Last") == "c.html"
    assert browser.scroll("tap 36 455") > 10000 and browser.page() == "a.html"
    assert browser.page("tap 108 455") == "c.html"
    assert browser.page("tap 180 455") == "a.html" and browser.scroll() == 0


def test_the_indicator_shows_and_fades(browser):
    shown = browser.screen("scroll 40")[:400, 785:]
    assert shown.min() < 200 and shown.min() < browser.screen("wait 780")[:400, 785:].min() < 255
    assert browser.screen("wait 1000")[:400, 785:].min() == 255


def test_wide_content_can_be_panned_to(placard):
    browser = placard.browse(
        placard.write("a.html", "<table width=2000 height=99><td><td width=50 bgcolor=red></table>")
    )
    assert not ink(browser.screen(), RED) and ink(browser.screen("drag 700 50 100 50", "drag 700 50 100 50"), RED)


def test_image_maps(placard):
    placard.picture("plan.png", RED, (300, 200))
    browser = placard.browse(
        placard.write(
            "a.html",
            """<body style="margin: 0"><img src=plan.png usemap="#Plan"><map name=plan>
        <area shape=circle coords="50,50,20"><area coords="0,0,100,100" href="#rect">
        <area shape=poly coords="200 0, 300 0, 300 100" href="#poly"><area shape=default href="#rest"></map>""",
        )
    )
    taps = ["50 50", "90 90", "290 20", "210 90"]
    assert [browser.page(f"tap {point}") for point in taps] == ["a.html", "a.html#rect", "a.html#poly", "a.html#rest"]


def test_the_bash_manual_follows_its_contents_and_comes_back(placard):
    browser = placard.browse(BASHREF)
    assert "Bash is the shell, or command language interpreter" in browser.do("text")
    assert browser.page('tap-link "3.4 Shell Parameters"') == "bashref.html#Shell-Parameters"
    target = placard.elements("layout", BASHREF)["Shell-Parameters"]["y"]
    assert browser.scroll() == round(target) and 0 < browser.scroll("back") < 2000


def test_little_is_painted(placard):
    browser = placard.browse(BASHREF)
    assert 0 < browser.painted("scroll 40") < 0.15 * SCREEN
    assert 0 < browser.painted("wait 2000", "press 90 52") < 0.05 * SCREEN
    browser.do("move 90 0", "release 90 0", "wait 5000")
    before = browser.stats
    browser.do("wait 60000")
    assert browser.stats == before


def test_show_damage_tints_only_what_a_frame_repaints(placard):
    browser = placard.browse(
        "--show-damage", "--toolbar", "off", placard.write("a.html", "<div style='height: 2000px'></div>")
    )
    picture = browser.screen("scroll 40")
    assert len({at(picture, 100, 100), at(picture, 100, 460), (255, 255, 255)}) == 3


def test_warm_scrolls_presses_and_returns_allocate_nothing(placard, build):
    if build.name == "sanitized":
        pytest.skip("ASan has an allocator of its own")
    count = placard.folder / "count"
    for start, link in (BASHREF, "Introduction"), (ROOT / "assets/demo", "The light"):
        browser = placard.browse(start, LD_PRELOAD=str(build / "count-allocations.so"), ALLOCATION_COUNT=str(count))
        tour = [
            "scroll 40",
            "drag 400 400 400 100 100",
            "wait 3000",
            "key home",
            "press 90 350",
            "move 90 200",
            "release 90 200",
            "key home",
            f'tap-link "{link}"',
            "scroll 300",
            "back",
            "forward",
            "back",
            "reload",
            "wait 3000",
        ]
        cold = int(count.read_text())
        browser.do(*tour)
        warm = int(count.read_text())
        browser.do(*tour, *tour)
        assert 0 < cold < warm == int(count.read_text())


def test_the_core_names_no_allocator_and_no_sdl(build):
    objects = list((build / "src/engine").rglob("*.o"))
    symbols = set(subprocess.check_output(["nm", "-u", *objects], text=True).split())
    assert "arena_take" in symbols and not symbols & {"malloc", "calloc", "realloc", "free", "strdup", "mmap", "qsort"}
    assert not [symbol for symbol in symbols if symbol.startswith(("SDL_", "TTF_"))]


@pytest.mark.parametrize("memory", ["256K", "400K", "600K", "1M", "3M", "12M"])
def test_a_small_budget_shows_what_fits_with_a_notice(placard, memory):
    browser = placard.browse("--memory", memory, BASHREF)
    assert "--memory" in browser.stats["notice"] and "--memory" in browser.messages()
    assert browser.screen("scroll 100", "tap 100 100", "key end", "?reload" if memory.endswith("K") else "reload").min() < 100
    assert memory.endswith("K") or "Bash Reference Manual" in browser.do("text")


def test_the_tap_that_stops_a_fling_follows_no_link(placard):
    placard.write("set/next.html", "<p>next")
    page = placard.write("set/index.html", "<a href=next.html style='display: block; height: 9000px'></a>")
    browser = placard.browse(page.parent)
    assert browser.page("drag 400 400 400 100 100", "wait 100", "tap 400 200") == "index.html"
    assert browser.scroll() == browser.scroll("wait 1000") > 300
    assert browser.page("tap 400 200") == "next.html"


def test_a_finger_that_leaves_a_button_does_not_press_it(browser):
    assert browser.page("tap 400 200", "press 40 455", "move 40 300", "release 40 300") == "c.html"
    assert browser.page("tap 40 455") == "a.html"


def test_a_new_page_drops_what_lay_ahead(browser):
    browser.do("open b.html", "open c.html", "back", "back", "open b.html")
    assert browser.page("forward") == "b.html"


def test_a_zoom_keeps_the_place_in_the_page(placard):
    page = "<p>words" * 200 + "<p style='background: red'>here" + "<p>words" * 200
    browser = placard.browse(placard.write("a.html", page))
    assert ink(browser.screen("scroll 6700"), RED)
    assert ink(browser.screen("key plus", "key plus"), RED)
