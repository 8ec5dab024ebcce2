"""A visitor who cannot see: all that these tests know of the screen is what `spoken` prints."""

import numpy as np
import pytest
from reportlab.pdfgen import canvas

from support.harness import ROOT
from support.pictures import native
from support.waiting import wait_until

DEMO = ROOT / "assets/demo"


class Listener:
    def __init__(self, placard, *arguments):
        self.session = placard.browse("--speech", "on", *arguments)
        self.opening = self.session.do("spoken").splitlines()

    def press(self, *keys):
        return self.session.do(*(f"key {key}" for key in keys), "spoken").splitlines()

    def find(self, start, key="down"):
        heard = []
        for _ in range(80):
            heard += self.press(key)
            if heard and heard[-1].startswith(start):
                return
        raise AssertionError(f"never heard {start}: {heard}")

    def choose(self, start, key="down"):
        self.find(start, key)
        return self.press("enter")

    def spell(self, word):
        self.press("down")
        for letter in word:
            assert letter in self.choose(f"{letter}, button", "right")


def page(placard, markup):
    return Listener(placard, placard.write("index.html", markup))


def test_the_guest_book_is_signed_with_arrows_and_enter(placard):
    visitor = Listener(placard, DEMO / "feedback.html", "--state-dir", "state")
    assert visitor.choose("Fair, radio button, not checked") == ["checked"]
    assert visitor.choose("Your town, text field") == ["Press the down key for the keys on the screen."]
    visitor.spell("rye")
    visitor.choose("Close, button", "right")
    assert any("Thank you" in line for line in visitor.choose("Send, button"))
    assert placard.run("records", "feedback", "--state-dir", "state").stdout.splitlines()[1].endswith('"fair","","rye"')


def test_a_page_is_found_by_search_with_arrows_and_enter(placard):
    visitor = Listener(placard, DEMO)
    visitor.choose("Search, button", "up")
    visitor.spell("crab")
    visitor.choose("Close, button", "right")
    assert visitor.choose("Floor plan")[0] == "Floor plan"


@pytest.mark.parametrize(
    "markup, said",
    [
        ("<h2>Hours</h2>", "Hours, heading level 2"),
        ("<a href=a.html><img src=x.png alt=Map></a>", "Map, link"),
        ("<button aria-label=Shut>x</button>", "Shut, button"),
        ("<i id=a>Name</i><input aria-labelledby=a required value=Ann>", "Name, text field, required, Ann"),
        ("<label><input type=checkbox checked> Tea</label>", "Tea, check box, checked"),
        ("<details><summary>More</summary>Hidden</details>", "More, button, collapsed"),
        ("<div role=switch aria-checked=false tabindex=0>Light</div>", "Light, switch, not checked"),
    ],
)
def test_each_thing_is_said_with_its_name_role_and_state(placard, markup, said):
    assert page(placard, markup).opening[-1] == said


def test_what_is_hidden_is_not_read(placard):
    visitor = page(placard, "<title>T</title><p hidden>a<p aria-hidden=true>b<p style='visibility: hidden'>c<p>shown")
    assert visitor.opening == ["T", "shown"]


def test_a_password_is_never_spoken(placard):
    visitor = page(placard, "<label>PIN <input type=password value=zebra></label><p>End")
    heard = visitor.opening + visitor.choose("PIN") + visitor.session.do("type 7", "spoken", "type 42", "spoken").splitlines()
    heard += visitor.press("tab", "up", "r")
    assert "hidden" in heard and not any(secret in line for line in heard for secret in ("zebra", "7", "42"))


def test_headings_and_repeating(placard):
    visitor = page(placard, "<h1>One</h1><p>text<h2>Two</h2><p>more")
    assert visitor.press("h", "h") == ["One, heading level 1", "Two, heading level 2"]
    assert visitor.press("r") == ["Two, heading level 2"]
    assert visitor.press("h") == ["No more headings"]
    assert visitor.press("a") == ["Two, heading level 2", "more"]


def test_live_regions_alerts_and_errors_are_spoken(placard):
    markup = (
        "<link rel=data name=v href=placard:values><p aria-live=polite>Number {{v.n}}<p>Quiet {{v.n}}<p><a"
        " href=gone.html>Plan</a>"
    )
    visitor = page(placard, markup)
    assert visitor.session.do("set n 12", "spoken") == "Number 12\n"
    assert "gone.html" in visitor.choose("Plan")[-1]
    assert visitor.session.do("alert Leave now", "spoken").splitlines()[0] == "Leave now"


def test_a_pdf_is_read(placard):
    document = canvas.Canvas(str(placard.folder / "a.pdf"))
    document.drawString(72, 700, "Tides of the week")
    document.save()
    assert "Tides of the week" in Listener(placard, "a.pdf").opening


def test_exploring_names_what_is_touched_and_a_double_tap_works_it(placard):
    placard.write("next.html", "<title>Next</title>")
    session = placard.browse(placard.write("index.html", "<a href=next.html style='display: block; height: 99px'>Go on</a>"))
    session.do("key headphones", "spoken")
    assert session.do("tap 50 50", "wait 500", "spoken") == "Go on, link\n"
    assert session.page() == "index.html"
    assert session.page("tap 400 300", "wait 100", "tap 400 300") == "next.html"
    assert session.do("key noheadphones", "spoken", "back", "spoken").count("Go on") == 0


@native
def test_real_sound_comes_out(placard):
    heard = placard.folder / "heard.raw"
    placard.write("index.html", "<p>The tower has one hundred and twelve steps.")
    placard.show("index.html", "--speech", "on", SDL_AUDIODRIVER="disk", SDL_DISKAUDIOFILE=str(heard))

    def loud_tenths():
        samples = np.fromfile(heard, np.int16) if heard.exists() else np.zeros(0)
        return sum(
            np.abs(samples[start : start + 9600].astype(int)).mean() > 300 for start in range(0, len(samples) - 9600, 9600)
        )

    wait_until(lambda: loud_tenths() >= 12)
