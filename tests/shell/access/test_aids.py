"""What the access button offers, the keypad, and the warning before a visit ends."""

import numpy as np
import pytest
from reportlab.pdfgen import canvas

from support.clips import clip, seen
from support.harness import BLACK, RED, at, ink

DESIGNED = """<body style="margin: 0; background: linear-gradient(red, red)">
<p style="margin: 0; font: 12px sans-serif; color: #f44; background: red">Small words</p>"""


def choose(session, label):
    return session.screen("key access", f"tap-link {label}", "tap-link Close")


def test_high_contrast_takes_a_design_s_colours_until_the_visitor_has_gone(placard):
    session = placard.browse(placard.write("index.html", DESIGNED))
    before = session.screen()
    picture = choose(session, "High contrast")
    assert not ink(picture, RED) and picture[:14].max() > 240 and at(picture, 400, 200) == BLACK
    assert np.array_equal(session.screen("wait 301000"), before)


def test_larger_text_reaches_sizes_in_pixels(placard):
    session = placard.browse(placard.write("index.html", "<p style='font-size: 12px'>" + "word " * 3000))
    height = session.stats["page_height"]
    choose(session, "Larger text")
    assert session.stats["page_height"] > 2 * height


def test_the_screen_moves_into_its_lower_half_and_touches_follow(placard):
    placard.write("next.html", "Next")
    link = "<body style='margin: 0'><a href=next.html style='display: block; height: 40px; background: red'></a>"
    session = placard.browse(placard.write("index.html", link))
    assert ink(choose(session, "Lower the screen"), RED)[1] == 240
    assert session.page("tap 400 20") == "index.html"
    assert session.page("tap 400 260") == "next.html"


def test_motion_stops(placard):
    page = "<style>@keyframes a { to { margin-left: 400px } }</style><p style='animation: a 9s infinite'>Moving"
    session = placard.browse(placard.write("index.html", page), "--motion", "on")
    assert session.painted("wait 500")
    choose(session, "Stop motion")
    assert not session.painted("wait 500")


def test_a_pdf_reflows_as_text(placard):
    document = canvas.Canvas(str(placard.folder / "a.pdf"))
    document.setFillColorRGB(1, 0, 0)
    document.rect(0, 0, 600, 850, fill=1)
    document.drawString(72, 700, "Tides of the week")
    document.save()
    session = placard.browse("a.pdf")
    assert ink(session.screen(), RED)
    assert not ink(choose(session, "Documents as text"), RED)
    assert "Tides of the week" in session.do("text")


@pytest.mark.parametrize("ground", ["white", "black", "gray", "gold", "navy"])
def test_the_focus_mark_stands_out_on_any_ground(placard, ground):
    def light(picture):
        level = picture / 255
        return np.where(level <= 0.04045, level / 12.92, ((level + 0.055) / 1.055) ** 2.4) @ (0.2126, 0.7152, 0.0722) + 0.05

    session = placard.browse(placard.write("index.html", f"<body style='background: {ground}'><p><a href=#a>Opening hours</a>"))
    ratio = light(session.screen()) / light(session.screen("key down"))
    assert np.count_nonzero(np.maximum(ratio, 1 / ratio) >= 3) > 200


def test_a_keypad_works_a_clip(placard):
    placard.write("a.mp4", clip())
    session = placard.browse(placard.write("index.html", "<body style='margin: 0'><video src=a.mp4 controls></video>"))
    paused = session.screen("key down", "wait 600")
    assert np.array_equal(session.screen("wait 600"), paused)
    assert seen(session.screen("key enter", "wait 600")) != seen(paused)


def test_nobody_is_sent_home_without_a_warning_that_a_touch_answers(placard):
    placard.write("set/index.html", "<a href=next.html>Next</a>")
    placard.write("set/next.html", "Reading")
    session = placard.browse("set", "--idle-home", "60")
    session.do("tap-link Next", "wait 45000")
    assert "Still there?" in session.stats["notice"]
    assert session.page("tap 400 100", "wait 39000") == "next.html" and not session.stats["notice"]
    assert session.page("wait 22000") != "next.html"


@pytest.mark.parametrize(
    "faulty, sound, warning",
    [
        ("<img src=a.png>", "<img src=a.png alt=''>", "has no text"),
        ("<input>", "<label>Name <input></label>", "has no label"),
        ("<p style='color: #999'>Pale", "<p style='color: #767676'>Dark enough", "too little contrast"),
        ("<a href=#top style='display: block; width: 9px'>x</a>", "<p>See <a href=#top>x</a>", "too small"),
    ],
)
def test_check_warns_an_author(placard, faulty, sound, warning):
    placard.picture("a.png", RED)
    assert warning in placard.run("check", placard.write("a.html", "<!DOCTYPE html>\n" + faulty)).stderr
    assert warning not in placard.run("check", placard.write("a.html", "<!DOCTYPE html>\n" + sound)).stderr
