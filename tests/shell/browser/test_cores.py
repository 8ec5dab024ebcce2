"""Other cores change how soon the screen is finished, and never what it shows."""

import os
from contextlib import contextmanager

import pytest

from support.harness import BLUE, IS_EMULATED, RED, sleeps_for_a_while
from support.pictures import ENDLESS_SVG, area, helpers_of, native, page
from support.waiting import wait_until

pytestmark = pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="this machine has one core")
LARGE = """<body style="margin: 0; background: linear-gradient(20deg, red, blue)">
<img src=a.png style="width: 900px; height: 600px; border-radius: 90px">
<div style="position: fixed; inset: 50px; background: #0f04"></div>"""


@contextmanager
def one_core():
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def threads_of(session):
    """Without the one that an emulator has."""
    return len(os.listdir(f"/proc/{session.process.pid}/task")) - IS_EMULATED


@pytest.mark.parametrize("degrees", [0, 90])
def test_large_areas_are_painted_as_on_one_core(placard, degrees):
    placard.picture("a.png", (*RED, 128))
    options = placard.write("a.html", LARGE), "--size", "1280x720", "--rotate", degrees
    with one_core():
        alone = placard.browse(*options)
    shared = placard.browse(*options)
    assert (shared.screen() == alone.screen()).all()
    assert threads_of(shared) > threads_of(alone) == 1
    assert sleeps_for_a_while(shared.process)


def test_a_plain_page_starts_no_thread(placard):
    assert threads_of(placard.browse(placard.write("a.html", "<h1>Welcome</h1>"), "--size", "1920x1080")) == 1


@native
def test_photos_are_decoded_side_by_side(placard):
    names = [placard.picture(f"{number}.png", BLUE, (40, 20 + number)).name for number in range(6)]
    screen = placard.show(placard.write("a.html", page(*names)))
    wait_until(lambda: area(screen.screen(), BLUE) == sum(40 * (20 + number) for number in range(6)))
    assert len(helpers_of(screen.process)) == min(4, len(os.sched_getaffinity(0)))


@native
def test_a_slow_picture_does_not_keep_a_long_page_short(placard):
    placard.write("slow.svg", ENDLESS_SVG)
    screen = placard.show(placard.write("a.html", page("slow.svg") + "<p>words" * 20000 + "<p>The end"))
    assert screen.do("text").endswith("The end\n")
