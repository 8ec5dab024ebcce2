import os

import pytest

from support.harness import ROOT, ink
from support.pictures import native
from support.waiting import wait_until


@pytest.fixture
def browser(placard):
    placard.write("set/index.html", "<title>Home</title><script>hidden()</script>Welcome")
    placard.write(
        "set/a/food.html",
        "<title>Eating</title>" + "<p>filler" * 200 + "<p>The CAF&Eacute; <b>serves</b> soup" + "<p>x" * 50,
    )
    placard.write("set/cafe.md", "# Café\n\nOpen daily. 博物館の案内")
    placard.write("set/notes.txt", "Straße <b>raw</b>".encode("utf-16"))
    return placard.browse("set")


def test_the_on_screen_keyboard_finds_pages_whatever_their_case_and_accents(browser):
    text = browser.do("tap 620 455", *[f"tap-link {key}" for key in "cafx⌫e"], "tap-link Search", "text")
    assert text.splitlines()[:3] == ["cafe", "2 pages", "Café"] and "Eating" in text and "The CAFÉ serves soup" in text


def test_a_result_opens_at_its_highlighted_hit(browser):
    screen = browser.screen("search soup cafe", "search cafe", "tap-link Eating")
    left, top, right, bottom = ink(screen, (255, 224, 64))
    assert browser.scroll() > 5000 and 100 < top < 200 and 30 < right - left < 55
    assert "2 pages" in browser.do("back", "text")


@pytest.mark.parametrize(
    "query, found",
    [
        ("soup cafe", "Eating"),
        ("STRASSE", "Notes"),
        ("案内", "Café"),
        ("welc", "Home"),
        ("hidden", "Nothing found"),
        ("soup welcome", "Nothing found"),
        ("elcome", "Nothing found"),
    ],
)
def test_queries(browser, query, found):
    assert (
        browser.do("key search", f"type {query}", "key enter", "text")
        .splitlines()[1 if "Nothing" in found else 2]
        .startswith(found)
    )


def test_queries_and_excerpts_stay_text(browser):
    assert browser.do("search <b>raw", "text").splitlines() == ["<b>raw", "1 page", "Notes", "Straße <b>raw</b>"]


def test_a_changed_set_is_indexed_again(placard, browser):
    browser.do("search zebra", "home")
    placard.write("set/new.html", "zebra")
    assert "1 page" in browser.do("wait 1000", "search zebra", "text")


def test_a_word_in_a_title_counts_most(placard):
    placard.write("set/a.html", "<title>Often</title>" + "otter " * 5)
    placard.write("set/b.html", "<title>The otter</title>Once")
    text = placard.browse("set").do("search otter", "text")
    assert text.index("The otter") < text.index("Often")


@native
def test_the_watch_on_helpers_memory_does_not_inherit_the_indexer_s_idleness(placard):
    placard.write("set/index.html", "Home")
    placard.write("set/leaflet.pdf", (ROOT / "assets/demo/leaflet.pdf").read_bytes())
    browser = placard.browse("set", "--all-helpers-memory", "128M")
    assert "leaflet" in browser.do("search headland", "text").lower()
    threads = f"/proc/{browser.process.pid}/task"
    wait_until(lambda: len(os.listdir(threads)) == 2, 5)
    assert {os.sched_getscheduler(int(thread)) for thread in os.listdir(threads)} == {os.sched_getscheduler(0)}
