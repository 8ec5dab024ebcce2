"""Placard's own words, dates and schedules in each language, and sets in several."""

import re

import numpy as np
import pytest

from support.harness import ROOT
from support.server import answer

LANGUAGES = sorted(path.stem for path in (ROOT / "assets/words").glob("*.po"))


def test_eighteen_languages_ship():
    assert " ".join(LANGUAGES) == "ar cs de es fr he hi it ja ko nl pl pt ru sv tr uk zh"


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_notice_is_translated_and_keeps_its_file_s_name(placard, language):
    session = placard.browse(placard.write("index.html", "<a href=plan.pdf>Plan</a>"), "--language", language, "--speech", "on")
    said = session.do("spoken", "tap-link Plan", "spoken").splitlines()[-1]
    assert "plan.pdf" in said and not re.search("Cannot|open |there is", said)


def test_the_log_and_dumps_stay_english(placard):
    placard.write("set/logo.psd", b"8BPS\0\1" + bytes(20))
    placard.write("set/a.txt", "Montag")
    assert "cannot be shown" in placard.dump("text", "set", "--language", "de")
    assert "cannot be shown" not in placard.browse("set", "--language", "de").do("text")
    assert "no such" in placard.run("render", "gone.html", "-o", "a.png", "--language", "de", status=1).stderr.lower()


def test_polish_has_three_plurals(placard):
    for word, count in ("jeden", 1), ("dwa", 2), ("pięć", 5), ("wiele", 22):
        for number in range(count):
            placard.write(f"set/{word}{number}.txt", word)
    session = placard.browse("set", "--language", "pl")
    headings = [
        re.search(rf"^.*\b{count}\b.*$", session.do(f"search {word}", "text"), re.M)[0].replace(word, "").replace(str(count), "")
        for word, count in (("dwa", 2), ("pięć", 5), ("wiele", 22))
    ]
    assert headings[0] == headings[2] != headings[1]


@pytest.mark.parametrize("language", ["ar", "he"])
def test_the_toolbar_mirrors(placard, language):
    placard.write("set/index.html", "<a href=next.html>Next</a>")
    placard.write("set/next.html", "Next")
    assert placard.browse("set", "--language", language).page("tap-link Next", "tap 770 455") != "next.html"


@pytest.mark.parametrize(
    "language, shown", [("en-GB", "24/03/2026"), ("en-US", "03/24/2026"), ("de", "24.03.2026"), ("ja", "2026/03/24")]
)
def test_a_date_field_follows_the_language(placard, language, shown):
    placard.write("index.html", "<input type=date value=2026-03-24>")
    assert shown in placard.browse("index.html", "--language", language, "--speech", "on").do("spoken")


@pytest.mark.parametrize(
    "language, hours, english",
    [
        ("de", "Di, Do 9-12 Uhr", "Tue, Thu 9-12"),
        ("de", "Montag bis Freitag 8-16 Uhr außer 25. Dezember", "Mon-Fri 8-16 except 25 Dec"),
        ("fr", "mar.-ven. 9h30-17h", "Tue-Fri 9:30-17:00"),
        ("es", "lunes a viernes 9:00-14:00", "Mon-Fri 9:00-14:00"),
        ("ru", "пн-пт 9:00-18:00", "Mon-Fri 9:00-18:00"),
        ("de", "Mon-Fri 9-12", "Mon-Fri 9-12"),
    ],
)
def test_a_schedule_may_be_in_the_language(placard, language, hours, english):
    def read_back(text):
        placard.write("set/placard.conf", text)
        result = placard.run("check", "set")
        return result.stdout + result.stderr

    placard.write("set/index.html", "<!DOCTYPE html><title>a</title>")
    assert read_back(f"language = {language}\nhours = {hours}\n") == read_back(f"\nhours = {english}\n")


@pytest.mark.parametrize("english, german", [("en/index.html", "de/index.html"), ("index.en.html", "index.de.html")])
def test_a_set_in_two_languages_gets_a_button_whose_choice_goes_with_the_visitor(placard, english, german):
    placard.write(f"set/{english}", "Welcome")
    placard.write(f"set/{german}", "Willkommen")
    session = placard.browse("set")
    before = session.screen()
    assert session.do("text") == "Welcome\n"
    assert session.do("key language", "tap-link Deutsch", "text") == "Willkommen\n"
    assert "Type a word" not in session.do("key search", "text")
    assert np.array_equal(session.screen("wait 301000"), before)


def test_a_server_is_told_the_language(placard, site):
    site.files["/"] = answer("Hallo")
    placard.dump("text", site.url, "--language", "de-CH")
    assert site.requests[0][1]["Accept-Language"].startswith("de-CH")
