"""A page that Placard keeps dying on is left out."""

import signal

import pytest

from support.pictures import plain_only


def die(placard, times, *arguments, cause=signal.SIGKILL, commands=()):
    for _ in range(times):
        session = placard.browse(*arguments)
        session.do(*commands)
        placard.sessions.pop().process.send_signal(cause)
        assert session.process.wait() == -cause


def first_words(placard, *arguments):
    words = placard.browse(*arguments).do("text")
    placard.stop_sessions()
    return words


@pytest.fixture
def slides(placard):
    placard.write("set/a.html", "Deadly")
    placard.write("set/b.html", "Sound")
    placard.write("set/playlist.txt", "a.html\nb.html")
    return "set", "--state-dir", "state"


def test_after_three_deaths_a_slide_is_left_out_until_it_changes(placard, slides):
    die(placard, 2, *slides)
    assert first_words(placard, *slides) == "Deadly\n"
    die(placard, 1, *slides)
    session = placard.browse(*slides)
    assert session.do("text", "wait 10000", "text") == "Sound\nSound\n"
    assert "a.html: error: cannot be shown: Placard stopped three times" in session.messages()
    placard.write("set/a.html", "Mended now")
    assert session.do("wait 1000", "wait 10000", "text") == "Mended now\n"


def test_quitting_is_no_death_and_deaths_on_other_pages_do_not_add_up(placard, slides):
    die(placard, 2, *slides)
    die(placard, 2, *slides, commands=["wait 10000"])
    assert [first_words(placard, *slides) for _ in range(4)] == ["Deadly\n"] * 4


def test_without_its_home_page_it_shows_the_folder(placard):
    placard.write("set/index.html", "Deadly")
    placard.write("set/other.html", "<title>Opening hours</title>")
    die(placard, 3, "set", "--kiosk")
    assert "Opening hours" in first_words(placard, "set", "--kiosk")


@plain_only
def test_at_a_desk_a_crash_counts_and_being_killed_does_not(placard):
    page = placard.write("a.html", "Deadly")
    die(placard, 3, page)
    assert first_words(placard, page) == "Deadly\n"
    die(placard, 3, page, cause=signal.SIGSEGV)
    assert "Deadly" not in first_words(placard, page)
