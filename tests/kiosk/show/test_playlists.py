"""Playlists as people save them, on the virtual clock. 1 June 2026 is a Monday."""

import ctypes
import itertools
from urllib.parse import unquote

import pytest

from support.harness import BLUE, GREEN, RED


def turns(browser, seconds=60):
    """The slides in the order in which they come, each with its seconds. The last is cut short."""
    seen = browser.do("wait 500", *["location", "wait 1000"] * seconds).splitlines()
    return [(unquote(url).rsplit("/", 1)[-1], len(list(run))) for url, run in itertools.groupby(seen)][:-1]


def play(placard, playlist, *names, options=(), file="playlist.txt"):
    for name in names:
        placard.write(f"set/{name}", "<p>Slide")
    placard.write(f"set/{file}", playlist)
    return placard.browse("set", *options)


@pytest.mark.parametrize(
    "line, name, seconds",
    [
        ("\u2018staff news.html\u2019 12", "staff news.html", 12),
        ("\u201eKarte.html\u201c\u202f12 sec", "Karte.html", 12),
        ('"soup, salad.html";"12"', "soup, salad.html", 12),
        ("a.html\t00:00:12\t\t", "a.html", 12),
        ("a.html 12 seconds # lunch", "a.html", 12),
        ("/Volumes/STICK/news/a.html 12", "news/a.html", 12),
        ('"F:\\News 2\\A.HTML" 12', "News 2/a.html", 12),
        ("#1 offer.html 12", "#1 offer.html", 12),
        ("two%20words.html 12", "two words.html", 12),
        ("Floor 3", "Floor 3/a.html", 10),
        ("Floor 3 12", "Floor 3/a.html", 12),
    ],
)
def test_a_line_is_read_as_it_was_meant(placard, line, name, seconds):
    browser = play(placard, f"{line}\r\nz.html 3\r\n", name, "z.html")
    assert turns(browser)[:2] == [(name.rsplit("/")[-1], seconds), ("z.html", 3)] and not browser.messages()


@pytest.mark.parametrize(
    "file, content",
    [
        ("Playlist.csv", "sep=;\r\nDatei;Sekunden\r\né.html;4\r\n;\r\nb.html;3\r\n".encode("cp1252")),
        ("playlist.txt.txt", "é.html 4\rb.html 3".encode("utf-16")),
        ("playlist.rtf", rb"{\rtf1\ansi{\fonttbl{\f0 Calibri;}}{\*\generator W}\'e9.html\tab 4\par {\b b}.html 3\par}"),
    ],
)
def test_the_file_is_read_as_its_editor_saved_it(placard, file, content):
    browser = play(placard, content, "é.html", "b.html", file=file)
    assert turns(browser)[:2] == [("é.html", 4), ("b.html", 3)] and not browser.messages()


def test_a_slide_that_fails_in_decoding_is_skipped_and_is_an_error_to_check(placard):
    torn = placard.picture("set/torn.png", RED)
    torn.write_bytes(torn.read_bytes()[:41] + b"\xff" * 200)
    browser = play(placard, "a.html 4\ntorn.png\nb.html 3", "a.html", "b.html")
    assert turns(browser)[:3] == [("a.html", 4), ("b.html", 3), ("a.html", 4)]
    assert "torn.png" in placard.run("check", "set", status=1).stderr


def test_hours_cut_a_slide_short_and_bring_another_forward(placard):
    playlist = "long.html 2 hours\nbell.html 20 12:00-12:01"
    browser = play(placard, playlist, "long.html", "bell.html", options=["--clock", "2026-06-01T11:59"])
    assert turns(browser, 100) == [("long.html", 60), ("bell.html", 20)]


def test_a_tall_slide_reaches_its_end_within_its_time(placard):
    placard.write("set/tall.html", "<body style='margin: 0; height: 1480px'>")
    browser = play(placard, "tall.html 40\nb.html", "b.html")
    assert [browser.scroll(f"wait {time}") for time in (4000, 16000, 16000)] == [0, 500, 1000]


def test_no_slide_moves_on_under_a_resting_finger(placard):
    browser = play(placard, "a.html 5\nb.html 5", "a.html", "b.html")
    assert browser.page("press 400 200", "wait 300000") == "a.html"
    assert browser.page("release 400 200", "wait 31000") == "b.html"


def test_a_changed_playlist_carries_on_from_the_same_slide(placard):
    browser = play(placard, "a.html 60\nb.html 60", "a.html", "b.html", "c.html")
    assert browser.page("wait 70000") == "b.html"
    placard.write("set/playlist.txt", "c.html 60\na.html 60\nb.html 60")
    assert (browser.page("wait 5000"), browser.page("wait 50000")) == ("b.html", "c.html")


def test_a_slideshow_ignores_a_readme_and_takes_in_later_photos(placard):
    placard.write("set/README.md", "About these")
    placard.picture("set/1.png", RED)
    placard.picture("set/a/b/2.png", BLUE)
    browser = placard.browse("set")
    placard.picture("set/a/b/3.png", GREEN)
    assert {name for name, _ in turns(browser)} == {"1.png", "2.png", "3.png"}


@pytest.mark.parametrize("line", ["E:\\photos\\{}", "/Volumes/STICK/{}", "{}"])
def test_a_folder_is_listed_once_however_many_names_are_misspelt(placard, line):
    names = [placard.write(f"set/p{number}.html", f"Page {number}").name for number in range(200)]
    placard.write("set/playlist.txt", "\n".join(line.format(name.upper()) for name in names))
    libc, opened_or_closed, event_bytes = ctypes.CDLL(None), 0x20 | 0x10, 16
    with open(libc.inotify_init(), "rb", buffering=0) as events:
        libc.inotify_add_watch(events.fileno(), bytes(placard.folder / "set"), opened_or_closed)
        assert placard.browse("set").do("wait 10000", "text") == "Page 1\n"
        assert len(events.read(1 << 20)) < 2 * len(names) * event_bytes
