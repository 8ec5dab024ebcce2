"""Pages of our own, plain and on Debian's libraries, show after each step what they show in Chromium."""

import shutil

import pytest

from support.harness import BLUE, IS_EMULATED, ink
from support.scripted import LIBRARIES, PAGES, PAUSE, copy_library

BEYOND_AN_EMULATOR = {"canvas": "qemu-user ignores MADV_REMOVE", "tree": "under qemu-user it passes a script's time limit"}


def open_page(placard, name, *options):
    shutil.copytree(PAGES, placard.folder, dirs_exist_ok=True)
    for library in LIBRARIES:
        if f"lib/{library}/" in (PAGES / name).read_text():
            copy_library(library, placard.folder)
    return placard.browse(name, "--toolbar", "off", *options)


@pytest.mark.parametrize("motion", ["on", "off"])
@pytest.mark.parametrize("name", sorted(page.stem for page in PAGES.glob("*.html")))
def test_a_page_shows_what_it_does_in_chromium(placard, name, motion):
    if IS_EMULATED and name in BEYOND_AN_EMULATOR:
        pytest.skip(BEYOND_AN_EMULATOR[name])
    session = open_page(placard, f"{name}.html", "--motion", motion)
    typed = ""
    for step in ("\n" + (PAGES / f"{name}.txt").read_text()).split("\n> ")[1:]:
        command, _, expected = step.partition("\n")
        typed += command.removeprefix("type ") if command.startswith("type ") else ""
        # Chromium's text leaves out what a field holds.
        shown = session.do(command, f"wait {PAUSE}", "text").replace(typed, "", 1)
        if "→" in expected:
            assert shown.strip().splitlines() == expected.strip().splitlines()
        assert "".join(shown.split()) == "".join(expected.split()), (command, session.messages())
    assert "Uncaught" not in session.messages()


def test_a_chart_is_drawn(placard):
    left, top, right, bottom = ink(open_page(placard, "chart.html").screen("wait 500"), BLUE)
    assert right - left > 400 and bottom - top > 200
