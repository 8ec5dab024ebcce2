"""A bad file or page costs only itself, and a screen never waits for poppler."""

import json
import random

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from support.documents import COLORS, WIDE, filled, pdf, raw_pdf, with_bad_page
from support.harness import BLUE, GREEN, RED, at
from support.pictures import helpers_of, native, plain_only
from support.waiting import wait_until

SLIDE = b"/MediaBox[0 0 640 360]"


@pytest.mark.parametrize(
    "content, cause",
    [(pdf(encrypt="secret"), "it has a password"), (pdf()[:400], "it is damaged"), (b"", "it is damaged"),
     (b"<html>Sign in", "it is damaged"), (raw_pdf([]), "it is damaged"),
     (raw_pdf([(b"", b"")] * 10001), "it has more than 10000 pages")],
    ids="locked cut empty html pageless long".split(),
)
def test_a_file_that_cannot_be_shown_says_why_by_name(placard, content, cause):
    placard.write("set/menu.pdf", content)
    assert f"menu.pdf: error: cannot be shown: {cause}" in placard.run("check", "set", status=1).stderr
    text = placard.browse("set").do("text")
    assert "menu.pdf" in text and cause.lower() in text.lower()


def test_a_password_against_printing_alone_is_no_obstacle(placard):
    path = placard.write("a.pdf", pdf(1, encrypt=StandardEncryption("", "owner", canPrint=0)))
    assert at(placard.render(path), 400, 200) == RED


def test_damage_anywhere_gives_a_page_or_a_cause(placard):
    chance = random.Random(18)
    for number in range(12):
        content = bytearray(pdf(pageCompression=0, invariant=1))
        for _ in range(20):
            content[chance.randrange(len(content))] = chance.choice(b"0123456789 /<>[]-")
        result = placard.run("render", placard.write(f"{number}.pdf", bytes(content)), "-o", "out.png", status=(0, 1))
        assert not result.returncode or f"{number}.pdf: error: cannot be shown" in result.stderr


@pytest.mark.parametrize("box", [b"[0 0 1 14400]", b"[0 0 14400 1]", b"[0 0 99999999 99999999]", b"[0 0 0.01 0.01]"])
def test_a_page_of_any_shape_is_shown(placard, box):
    session = placard.browse(placard.write("a.pdf", raw_pdf([(filled(RED), b""), (b"", b"/MediaBox" + box)] * 2)))
    assert at(session.screen("key plus"), 100, 100) == RED


def test_without_the_helper_the_package_is_named(placard):
    placard.write("set/a.pdf", pdf())
    placard.environment["PLACARD_HELPERS"] = str(placard.folder)
    assert "placard-pdf" in placard.browse("set").do("text") and "placard-pdf" in placard.run("check", "set").stderr
    assert "it needs the package placard-pdf" in placard.run("dump", "text", "set/a.pdf", status=1).stderr


@native
@plain_only
def test_a_page_that_takes_too_much_memory_costs_only_itself(placard):
    session = placard.browse(placard.write("a.pdf", with_bad_page("greedy")), "--helper-memory", "64M")
    assert "Page 2 cannot be shown." in session.do("open a.pdf#page=2", "text")
    assert at(session.screen("open a.pdf#page=3"), 400, 200) == BLUE
    session.do("open a.pdf#page=2")
    assert session.messages().count("a.pdf: warning: page 2 cannot be shown: it needs more memory than the limit of 64 MB") == 1


@native
@plain_only
def test_a_playlist_passes_over_such_a_page(placard):
    placard.write("set/a.pdf", with_bad_page("greedy", SLIDE))
    session = placard.browse("set", "--helper-memory", "64M")
    assert at(session.screen("wait 10000"), 400, 200) == BLUE


def scroll_of(screen):
    return json.loads(screen.do("stats"))["scroll_y"]


@native
def test_touch_and_other_pages_go_on_beside_a_page_that_takes_hours(placard):
    screen = placard.show(placard.write("a.pdf", with_bad_page("slow")))
    assert at(screen.screen(), 400, 200) == RED
    screen.do("open a.pdf#page=2")
    before = scroll_of(screen)
    screen.do("drag 400 300 400 200")
    assert scroll_of(screen) == before + 100
    assert at(screen.screen("open a.pdf#page=3"), 400, 200) == BLUE and not screen.messages()


@native
@plain_only
def test_such_a_page_is_given_up_and_named(placard):
    screen = placard.show(placard.write("a.pdf", with_bad_page("slow", SLIDE)).as_uri() + "#page=2")
    wait_until(lambda: "page 2 cannot be shown: it takes longer than the limit of 18 seconds" in screen.messages())
    wait_until(lambda: "Page 2 cannot be shown." in screen.do("text"))


def test_on_a_screen_all_comes_without_being_waited_for(placard):
    def link(canvas, number):
        canvas.drawString(100, 300, f"From{number}")
        canvas.linkAbsolute("", "sheet2", (95, 295, 200, 315))

    placard.write("set/guide.pdf", pdf(70, more=link, title="Visiting"))
    placard.write("set/deck.pdf", pdf(3, WIDE))
    screen = placard.show("set")
    wait_until(lambda: "Guide" in screen.do("text"))
    assert at(screen.screen("tap-link Guide"), 400, 200) == RED
    assert screen.do("text").count("Sheet") == 70
    assert at(screen.screen("tap-link From69"), 400, 200) == GREEN
    assert at(screen.screen("open deck.pdf", "key right", "back"), 400, 200) == GREEN
    assert at(screen.screen("back"), 400, 200) == COLORS[68 % 5]


def test_a_screen_plays_a_lone_deck(placard):
    placard.write("set/deck.pdf", pdf(3, WIDE))
    screen = placard.show("set", "--slide-time", "1")
    for page in "231":
        wait_until(lambda: screen.do("location").endswith(f"#page={page}\n"))


def test_its_helper_ends_when_long_idle(placard):
    session = placard.browse(placard.write("a.pdf", pdf()))
    assert len(helpers_of(session.process)) == 1
    session.do("wait 40000")
    assert not helpers_of(session.process)
    assert at(session.screen("scroll 1300"), 400, 200) == GREEN
