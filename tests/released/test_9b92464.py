"""What 9b92464 stored, or read from its users, opens whole. The cache and the calibration are its own output."""

import itertools
import shutil
import socket
from pathlib import Path

import pytest

from support.harness import BLUE, RED, at, ink

STORED = Path(__file__).with_name("9b92464")


@pytest.fixture
def offline(placard):
    """The stored files, and a proxy that refuses every connection."""
    shutil.copytree(STORED, placard.folder, dirs_exist_ok=True)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        placard.environment["http_proxy"] = f"http://127.0.0.1:{closed.getsockname()[1]}"
        yield placard


def test_a_cached_page_keeps_its_redirect_charset_sheet_and_picture(offline):
    browser = offline.browse("--cache-dir", "cache", "--toolbar", "off", "http://screens.example/")
    assert browser.do("location", "text") == "http://screens.example/news/\nŁódź news\n"
    assert ink(browser.screen(), RED) and at(browser.screen(), 400, 300) == BLUE


@pytest.mark.parametrize("name", ["lobby.zip", "moved.zip"])
def test_a_cached_zip_opens(offline, name):
    browser = offline.browse("--cache-dir", "cache", f"http://screens.example/{name}")
    assert browser.do("tap-link Lobby", "text") == "Second page\n"


def test_both_settings_files_are_read_without_a_fault(offline):
    browser = offline.browse("--config", "placard.conf", "--clock", "2026-06-01T10:00")
    assert (browser.stats["zoom"], browser.stats["page_width"], browser.stats["notice"]) == (1.5, 640, "")
    assert browser.messages() == "" and at(browser.screen(), 5, 5) != (255, 255, 255)


@pytest.mark.parametrize(
    "time, is_lit", [("01T08:59", False), ("01T17:29", True), ("06T13:00", True), ("06T15:00", False), ("08T01:00", True)]
)
def test_the_hours_are_the_same(offline, time, is_lit):
    assert offline.browse("--clock", f"2026-06-{time}", "stick").stats["blank"] != is_lit


@pytest.mark.parametrize(
    "time, expected",
    [
        ("02T11:30", [("a", 8), ("b c", 20), ("d", 60), ("e", 3), ("d", 4)]),
        ("06T12:30", [("a", 8), ("b c", 25)]),
    ],
)
def test_the_playlist_plays_the_same(offline, time, expected):
    browser = offline.browse("--clock", f"2026-06-{time}", "stick")
    seen = browser.do("wait 500", *["text", "wait 1000"] * sum(seconds for _, seconds in expected)).splitlines()
    assert [(name, len(list(run))) for name, run in itertools.groupby(seen)] == expected
