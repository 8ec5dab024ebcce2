"""Unattended life and settings, on the virtual clock. 21 December 2026 is a Monday."""

import numpy as np
import pytest

from support.harness import BLUE, GREEN, RED, at, ink

HOUR = 3_600_000


@pytest.fixture
def pages(placard):
    style = "<style>a { font: bold 60px sans-serif } a:link { color: blue } a:visited { color: lime }</style>"
    placard.write("set/index.html", style + "<a href=a.html>First</a><br><a href=b.html>Second</a>" + "<p>words " * 100)
    for name in "a", "b", "my c":
        placard.write(f"set/{name}.html", "words " * 2000)
    return placard


def test_idleness_goes_home_and_forgets_the_visitor(pages):
    browser = pages.browse("set", "--idle-home", "60")
    fresh = browser.screen()
    assert ink(browser.screen("tap-link First", "back", "key plus"), GREEN)
    assert browser.page("tap-link Second", "wait 59000", "tap 5 5", "wait 59000") == "b.html"
    assert (browser.screen("wait 1000") == fresh).all() and browser.page("back") == "index.html"
    browser.do("wait 60000")
    assert browser.painted(f"wait {24 * HOUR}") == 0


def test_a_playlist_keeps_durations_days_and_hours(pages):
    pages.write(
        "set/Playlist.txt",
        "# Slides\r\nA.html 5\r\nmy c.html, 1 min, Mon 09:00-10:00\r\nb.html Sat-Sun\r\nindex.html\r\n",
    )
    browser = pages.browse("set", "--clock", "2026-12-21T09:59")
    waits = [0, 4999, 1, 54999, 1, 10000, 5000]
    assert [browser.page(f"wait {time}") for time in waits] == ["a.html"] * 2 + ["my%20c.html"] * 2 + [
        "index.html",
        "a.html",
        "index.html",
    ]


def test_a_touch_pauses_a_playlist_and_idleness_resumes_it(pages):
    pages.write("set/playlist.txt", "a.html 5\nb.html 5\ngone.html\nb.html whenever")
    browser = pages.browse("set")
    assert "playlist.txt, line 3" in browser.stats["notice"] and "playlist.txt:4:8" in browser.messages()
    assert browser.page("tap 400 200", "wait 29000") == "a.html"
    assert browser.page("wait 1000") == "b.html" and browser.page("wait 5000") == "a.html"


def test_meta_refresh(pages):
    pages.write("set/index.html", """<meta http-equiv=Refresh content="3; URL='a.html'">""")
    browser = pages.browse("set")
    assert (browser.page("wait 2999"), browser.page("wait 1")) == ("index.html", "a.html")


def test_the_screen_is_blank_outside_the_hours(pages):
    browser = pages.browse("set", "--hours", "Mon-Fri 09:00-17:00", "--clock", "2026-12-21T16:00")
    waits = [HOUR - 1, 1, 16 * HOUR - 1, 1]
    assert [browser.screen(f"wait {time}").any() for time in waits] == [True, False, False, True]
    assert browser.screen(f"wait {9 * HOUR}", "tap 5 5").any() and not browser.screen("wait 60000").any()


def test_the_touch_that_wakes_the_screen_fires_no_link(pages):
    browser = pages.browse("set", "--idle-blank", "30")
    assert not browser.screen("wait 30000").any()
    assert browser.screen("tap 50 40").any() and browser.page() == "index.html"
    assert browser.page("tap 50 40") == "a.html"


@pytest.mark.parametrize(
    "degrees, size, point", [(90, "480x800", "439 50"), (180, "800x480", "749 439"), (270, "480x800", "40 749")]
)
def test_rotation_turns_picture_and_touch_together(pages, degrees, size, point):
    browser = pages.browse("set", "--rotate", degrees, "--size", size)
    assert (browser.screen() == np.rot90(pages.browse("set").screen(), -degrees // 90)).all()
    assert browser.page(f"tap {point}") == "a.html"


def test_pinch_and_toolbar_zoom_reflow_the_text(pages):
    browser = pages.browse("set/a.html")
    height = browser.stats["page_height"]
    browser.do("pinch 400 200 100 200")
    assert (browser.stats["zoom"], browser.stats["page_width"]) == (2, 800) and browser.stats[
        "page_height"
    ] > 3.5 * height
    browser.do("tap 690 455")
    assert browser.stats["zoom"] == 1.6


def test_an_edge_swipe_goes_back(pages):
    browser = pages.browse("set")
    assert browser.page("tap-link First", "drag 200 200 500 200") == "a.html"
    assert browser.page("drag 5 200 300 210") == "index.html"


def test_arrows_and_enter_walk_the_links(pages):
    browser = pages.browse("set")
    assert ink(browser.screen("key down"), (255, 216, 0))
    assert browser.page("key down", "key enter") == "b.html"
    assert browser.page("back", "key right", "key right", "key left", "key enter") == "a.html"


def test_flags_beat_the_sets_file_which_beats_the_systems(pages):
    system = pages.write("system.conf", "zoom = 3\nidle-blank = 10\ntoolbar = on\n")
    pages.write("set/placard.conf", "\ufeff# Notepad\r\nZoom =\u00a02,0\r\nTOOLBAR=off  # tidy\r\n".encode("utf-16-le"))
    browser = pages.browse("set", "--config", system)
    assert browser.stats["zoom"] == 2 and at(browser.screen(), 400, 479) == (255, 255, 255) and not browser.messages()
    assert not browser.screen("wait 10000").any()
    assert pages.browse("set", "--config", system, "--zoom", "1.5").stats["zoom"] == 1.5


def test_a_sets_file_cannot_touch_confinement_or_paths(pages):
    pages.write("user.css", "body { background: red }")
    pages.write("secret.html", "SECRET")
    pages.write("set/placard.conf", f"root = /\nuser-style = {pages.folder}/user.css\nkiosk = off\nmedia = /\n")
    browser = pages.browse("set", "--kiosk")
    assert browser.messages().count("cannot be set by a document set") == 4
    assert "SECRET" not in browser.do("!open ../secret.html", "key escape", "text") and not ink(browser.screen(), RED)


def test_a_wrong_key_or_value_is_named_and_the_kiosk_runs(pages):
    pages.write("set/placard.conf.txt", "\nidle-hmoe = 5\ntheme = drak\nzoom = 2\n")
    browser = pages.browse("set")
    assert 'placard.conf.txt:2:1: warning: unknown setting "idle-hmoe"; did you mean "idle-home"?' in browser.messages()
    assert "placard.conf.txt:3:1" in browser.messages() and 'did you mean "dark"?' in browser.messages()
    assert "line 2" in browser.stats["notice"] and browser.stats["zoom"] == 2 and ink(browser.screen(), BLUE)
