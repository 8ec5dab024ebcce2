"""Hours, time zones and faults in placard.conf. 1 June 2026 is a Monday."""

import pytest

from support.harness import BLUE, ink

HOUR = 3_600_000


def with_settings(placard, settings, *options):
    placard.write("set/index.html", "<a href=b.html>Onwards</a>")
    placard.write("set/b.html", "<body style='background: blue'>")
    placard.write("set/placard.conf", settings)
    return placard.browse("set", *options)


def test_hours_lines_add_up(placard):
    browser = with_settings(placard, "hours = 9-12 weekdays\nhours = Mon 2-4pm", "--clock", "2026-06-01T08:30")
    lit = [browser.screen(f"wait {HOUR}").any() for _ in range(8)]
    assert lit == [True, True, True, False, False, True, True, False]


@pytest.mark.parametrize("zone, first_lit_hour", [("Europe/Berlin", 7), ("america/new_york", 13), ("UTC", 9)])
def test_hours_are_those_of_the_time_zone(placard, zone, first_lit_hour):
    browser = with_settings(placard, "", "--clock", "2026-06-01T00:30")
    placard.write("set/placard.conf", f"timezone = {zone}\nhours = 09:00-10:00")
    assert [hour for hour in range(1, 20) if browser.screen(f"wait {HOUR}").any()] == [first_lit_hour]


@pytest.mark.parametrize("zone", ["Europe/Berlni", "../../../etc/passwd", "/etc/localtime"])
def test_an_unknown_time_zone_is_a_fault(placard, zone):
    assert zone in with_settings(placard, f"timezone = {zone}").messages()


def test_every_fault_shows_at_once_on_a_lit_screen(placard):
    placard.write("set/playlist.txt", "index.html\ngone.html")
    settings = "hours = 9-5\ntoolbar = hide\nslide-time = soon"
    browser = with_settings(placard, settings, "--clock", "2026-06-01T07:00")
    said = browser.do("wait 500", "text") + browser.stats["notice"]
    assert not browser.stats["blank"]
    assert all(words in said for words in ("09:00-17:00", 'did you mean "off"', "soon", "gone.html"))


def test_check_says_each_schedule_back(placard):
    with_settings(placard, "hours = 9h30-17 Mo-Fr except 25 Dec")
    said = placard.run("check", "set")
    assert all(words in said.stdout + said.stderr for words in ("Monday to Friday", "09:30", "25 December"))


@pytest.mark.parametrize("size, zoom", [("480x320", 1), ("1920x1080", 1.5), ("2160x3840", 3)])
def test_automatic_zoom(placard, size, zoom):
    assert with_settings(placard, "zoom = auto", "--size", size).stats["zoom"] == zoom


def test_without_its_button_the_folder_cannot_be_reached(placard):
    browser = with_settings(placard, "buttons = back, zoom")
    for x in range(20, 800, 40):
        assert browser.page(f"tap {x} 470") == "index.html"
    assert ink(browser.screen("tap-link Onwards"), BLUE) and browser.page("tap 20 470") == "index.html"


def test_without_a_toolbar_a_mark_leads_back(placard):
    browser = with_settings(placard, "toolbar = off")
    assert (browser.screen("tap-link Onwards")[420:, :70] != BLUE).any()
    assert browser.page("tap 35 445") == "index.html"
