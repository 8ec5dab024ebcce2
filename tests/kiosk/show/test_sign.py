"""A screen that nobody can touch plays everything. 1 June 2026 is a Monday."""

import itertools
import re
from urllib.parse import unquote

import pytest

from support.data import CLOCK, workbook
from support.documents import WIDE, pdf
from support.harness import BLUE, GREEN, RED, at, ink
from support.server import answer

A4 = (595, 842)
SIGN = ("--sign", "on", *CLOCK)


def order(session, count, step=10000):
    seen = session.do("wait 500", *["location", f"wait {step}"] * count).splitlines()
    return [unquote(url).rsplit("/", 1)[-1] for url in seen]


def test_everything_plays_in_order_but_a_readme(placard):
    placard.picture("set/1 photo.png", RED)
    placard.write("set/2 notes.txt", "Words")
    placard.write("set/3 poster.pdf", pdf(1, A4))
    placard.write("set/4 prices.xlsx", workbook(["Dish", "Price"], ["Soup", 4]))
    placard.write("set/5 site/index.html", "<img src=logo.png>")
    placard.picture("set/5 site/logo.png", BLUE)
    placard.write("set/README.txt", "Not this")
    expected = ["1 photo.png", "2 notes.txt", "3 poster.pdf#page=1", "4 prices.xlsx", "index.html", "1 photo.png"]
    assert order(placard.browse("set", *SIGN), 6) == expected


@pytest.mark.parametrize("home", ["set", "set/poster.pdf", "server"])
def test_a_lone_poster_is_fitted_without_a_toolbar(placard, site, home):
    site.files["/poster.pdf"] = placard.write("set/poster.pdf", pdf(1, A4)).read_bytes()
    screen = placard.browse(site.url + "/poster.pdf" if home == "server" else home, *SIGN).screen("wait 100")
    assert ink(screen, RED) == pytest.approx((230, 0, 570, 480), abs=1)


def test_a_long_page_scrolls_at_a_screen_for_each_slide_time_and_starts_again(placard):
    placard.write("set/index.html", "<body style='margin: 0; height: 1920px'>Long")
    session = placard.browse("set", *SIGN)
    assert [session.scroll(f"wait {time}") for time in (4000, 16000, 19000, 2000)] == [0, 720, 1440, 0]


def test_a_short_page_is_left_alone(placard):
    placard.write("set/index.html", "Short")
    session = placard.browse("set", *SIGN)
    assert session.stats["page_height"] == 480
    assert session.painted("wait 3600000", "tap 400 470") == 0


def test_a_key_makes_it_a_kiosk_until_the_visitor_has_gone(placard):
    placard.write("set/a.txt", "First")
    placard.write("set/b.txt", "Second")
    session = placard.browse("set", *SIGN)
    assert session.do("tap 400 240", "text") == "First\n"
    assert session.do("key down", "text").split() == ["Set", "A", "B"]
    assert session.page("key tab", "key tab", "key enter", "wait 29000") == "b.txt"
    assert session.page("wait 1500") == "a.txt"
    assert session.stats["page_height"] == 480


def test_while_nothing_is_due_it_shows_the_index_page_or_a_clock(placard):
    placard.picture("set/lunch.png", RED)
    placard.write("set/playlist.txt", "lunch.png 12:00-14:00")
    session = placard.browse("set", *SIGN)
    assert session.do("text") == "09:30\nMonday 1 June 2026\n"
    assert session.do("wait 61000", "text").startswith("09:31")
    assert session.page("wait 9000000") == "lunch.png"
    placard.write("set/index.html", "Welcome")
    assert placard.browse("set", *SIGN).do("text") == "Welcome\n"


@pytest.mark.parametrize("size, turns", [((540, 960), True), (A4, False)])
def test_upright_slides_play_on_an_upright_screen_but_a_text_does_not(placard, size, turns):
    placard.write("set/a.pdf", pdf(2, size))
    assert at(placard.browse("set", "--size", "450x800").screen("wait 15000"), 200, 300) == (GREEN if turns else RED)


@pytest.mark.parametrize("home", ["address", "playlist", "zone"])
def test_slides_behind_a_redirect_play(placard, site, home):
    site.files["/share"] = answer("", 302, Location="/download")
    site.files["/download"] = answer(pdf(3, WIDE), Content_Type="application/pdf")
    placard.write("playlist/playlist.txt", f"{site.url}/share,10")
    placard.write("zone/side-playlist.txt", f"{site.url}/share 10")
    placard.write("zone/index.html", "<iframe src=side-playlist.txt width=700 height=380></iframe>")
    session = placard.browse(site.url + "/share" if home == "address" else home, "--allow", site.url)
    assert [at(session.screen(f"wait {time}"), 400, 240) for time in (5000, 10000, 10000, 10000)] == [RED, GREEN, BLUE, RED]


def test_a_players_playlist(placard):
    for name in "a b.png", "c.png":
        placard.picture(f"set/{name}", RED)
    placard.write("set/playlist.m3u", "#EXTM3U\r\n#EXTINF:3,C\r\nc.png\r\n#EXTINF:-1,A\r\nfile:///E:/a%20b.png\r\n")
    runs = itertools.groupby(order(placard.browse("set"), 14, 1000))
    assert [(name, len(list(run))) for name, run in runs] == [("c.png", 3), ("a b.png", 10), ("c.png", 1)]


@pytest.mark.parametrize("words", ["every third slide", "10, Every 3rd", "every 3 slides Mon-Fri", "10 Mon every third slide"])
def test_a_line_comes_round_between_the_others(placard, words):
    for name in "a", "b", "c", "ads/x", "ads/y":
        placard.picture(f"set/{name}.png", RED)
    placard.write("set/playlist.txt", f"ads {words}\na.png\nb.png\nc.png\n")
    assert "".join(name[0] for name in order(placard.browse("set", *CLOCK), 10)) == "abxcaybcxa"


def test_a_line_comes_between_the_pages_of_a_deck(placard):
    placard.picture("set/logo.png", RED)
    placard.write("set/deck.pdf", pdf(3, WIDE))
    placard.write("set/playlist.txt", "deck.pdf\nlogo.png every other slide")
    assert "".join(name[-1] for name in order(placard.browse("set"), 7)) == "1g2g3g1"


def test_brightness_follows_its_schedule_and_the_command(placard):
    placard.write("set/index.html", "Hello")
    placard.write("set/placard.conf", "brightness = 80\nbrightness = 30% 22:00-06:00")
    session = placard.browse("set", *CLOCK)
    steps = ["wait 0", f"wait {13 * 3600000}", "brightness 55", "brightness auto", "!brightness 0", f"wait {8 * 3600000}"]
    assert [int(session.do(step, "brightness")) for step in steps] == [80, 30, 55, 30, 30, 80]


@pytest.mark.parametrize("folder, heading", [("sdb1", ""), ("1C2E-77F0", ""), ("NO NAME", ""), ("Museum", "Museum")])
def test_a_menu_is_headed_only_by_a_name_that_somebody_chose(placard, folder, heading):
    placard.write(f"{folder}/hours.txt", "Open")
    placard.write(f"{folder}/Price list.pdf", pdf(1, title="Template of the agency"))
    assert placard.browse(folder).do("text").splitlines() == [heading] * bool(heading) + ["Hours", "Price list"]


def test_a_folders_tile_has_a_picture_from_inside(placard):
    placard.write("set/a.txt", "Words")
    placard.write("set/birds/about.txt", "Words")
    placard.picture("set/birds/puffin.png", GREEN)
    assert ink(placard.browse("set").screen(), GREEN)


def test_values_are_set_added_to_shown_as_text_and_outlast_a_restart(placard):
    placard.write("set/index.html", "<link rel=data name=v href=placard:values><p>{{v.number}} at {{v.desk}}")
    placard.write("set/placard.conf", "key right = add number 1")
    session = placard.browse("set", "--state-dir", "state")
    assert session.do("set desk <b>Room 2", "key right", "add Number 6", "!add desk 1", "text") == "7\n7 at <b>Room 2\n"
    assert re.match("7 at", placard.browse("set", "--state-dir", "state").do("text"))
