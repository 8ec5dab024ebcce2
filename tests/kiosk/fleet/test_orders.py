import numpy as np
import pytest

from support.harness import WHITE, ink

RED = (0xB3, 0x12, 0x1B)


@pytest.fixture
def pages(placard):
    placard.write("set/index.html", "<a href=two.html style='display: block; height: 400px'>Two</a>")
    placard.write("set/two.html", "Second")
    placard.write("set/placard.conf", "key F1 = open two.html")


def is_alert(picture):
    return (picture[[0, -1]] == RED).all() and (picture[:, [0, -1]] == RED).all() and ink(picture, WHITE)


def test_an_alert_covers_everything_until_it_is_lifted(placard, pages):
    session = placard.browse("set", "--idle-blank", "5", "--idle-home", "5")
    before = session.screen()
    picture = session.screen("wait 9000", "alert Fire <b>drill</b>", "tap 99 99", "key F1", "screen off", "wait 99000")
    left, top, right, bottom = is_alert(picture)
    assert right - left > 400 and bottom - top > 100 and not session.stats["blank"]
    assert session.do("text") == "Fire <b>drill</b>\n"
    assert np.array_equal(session.screen("screen auto", "alert off"), before)


@pytest.mark.parametrize("text", ["x" * 1000, "word " * 199, "请立即离开大楼" * 9, "אש! צאו דרך שער 12"])
def test_any_alert_fits_the_screen(placard, pages, text):
    assert is_alert(placard.browse("set", "--rotate", "90").screen(f"alert {text}"))


def test_an_alert_outlasts_a_restart_and_another_set(placard, pages):
    placard.browse("set", "--state-dir", "state").do("alert Closed")
    assert is_alert(placard.browse("--state-dir", "state").screen())
    assert not is_alert(placard.browse("--state-dir", "state", "--name", "other").screen())
    placard.browse("--state-dir", "state").do("alert off")
    assert not is_alert(placard.browse("--state-dir", "state").screen())


def test_an_alert_that_cannot_be_kept_shows_all_the_same(placard, pages):
    session = placard.browse("set", "--state-dir", "set/index.html")
    assert is_alert(session.screen("!alert Closed")) and "a restart would undo it" in session.messages()
    session.do("!alert " + "x" * 1001)
    assert "at most 1000 bytes" in session.messages() and session.do("text") == "Closed\n"


def test_screen_overrides_hours_and_touches(placard, pages):
    session = placard.browse("set", "--hours", "09:00-17:00", "--clock", "2030-01-01T12:00")
    assert not session.screen("screen off", "tap 99 99", "key F1").any()
    assert session.screen("screen on", "wait 36000000").any() and session.page() == "index.html"
    assert not session.screen("screen auto").any()


def test_next_and_previous_leave_a_show_running(placard):
    for name in "abc":
        placard.picture(f"set/{name}.png", (9, 9, 9))
    session = placard.browse("set")
    assert [session.page(command) for command in ("next", "next", "previous", "wait 10001")] == [
        "b.png",
        "c.png",
        "b.png",
        "c.png",
    ]


def test_an_ordered_volume_outlasts_a_visitor_within_the_limit(placard, pages):
    session = placard.browse("set", "--idle-home", "5", "--max-volume", "80")
    assert (
        session.do("volume 40", "tap 9 9", "wait 9000", "volume", "volume up", "volume", "volume 99", "volume") == "40\n50\n80\n"
    )
