"""A helper's death passes, and all helpers keep to one limit."""

import pytest

from support.clips import clip
from support.documents import pdf
from support.harness import RED
from support.pictures import area, plain_only, saved, quartered
from support.waiting import wait_until

FILES = {
    "pictures": ("a.png", lambda: saved(quartered(colors=[RED] * 4), "PNG")),
    "pdf": (
        "a.pdf",
        lambda: pdf(1, more=lambda canvas, _: (canvas.setFillColorRGB(1, 0, 0), canvas.rect(0, 0, 999, 999, fill=1))),
    ),
    "video": ("a.mp4", clip),
}


def wrap(placard, build, kind, first):
    """The helper of that kind runs a line of shell before it starts."""
    for other in build.glob("placard-*"):
        line = first if other.name == f"placard-{kind}" else ""
        placard.write(f"helpers/{other.name}", f'#!/bin/sh\n{line}\nexec {other} "$@"\n').chmod(0o755)
    placard.environment["PLACARD_HELPERS"] = str(placard.folder / "helpers")


@pytest.mark.parametrize("kind", FILES)
def test_a_file_whose_helper_was_killed_comes_by_itself(placard, build, kind):
    name, content = FILES[kind]
    trouble = placard.write("trouble", "")
    wrap(placard, build, kind, f"[ -e {trouble} ] && kill -9 $$")
    browser = placard.browse(placard.write(name, content()))
    assert not area(browser.screen("wait 1000"), RED)
    trouble.unlink()
    assert area(browser.screen("wait 30500"), RED) > 10000


def test_one_that_always_kills_its_helper_is_tried_ever_more_seldom(placard, build):
    name, content = FILES["pictures"]
    wrap(placard, build, "pictures", f"echo >> {placard.folder}/tries; kill -9 $$")
    placard.browse(placard.write(name, content())).do("wait 86400000")
    assert 5 <= len((placard.folder / "tries").read_text()) <= 10


@plain_only
def test_what_does_not_fit_beside_the_others_is_refused_by_name(placard):
    for number in range(6):
        placard.write(f"set/{number}.mp4", clip())
    placard.write(
        "set/index.html", "".join(f"<video src={number}.mp4 autoplay loop muted width=250></video>" for number in range(6))
    )
    screen = placard.show("set", "--all-helpers-memory", "75M")
    wait_until(lambda: "no memory for it beside what else is open" in screen.messages())
    assert ".mp4" in screen.messages()
    wait_until(lambda: area(screen.screen(), RED) > 5000)
