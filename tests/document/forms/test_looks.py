"""Controls that the page does not style have the sizes that Chromium gives them."""

import pytest


@pytest.mark.parametrize("kind, width", [("date", 125), ("time", 104), ("color", 50), ("file", 253), ("range", 129)])
def test_widths(placard, kind, width):
    found = placard.elements("layout", placard.write("a.html", f"<!DOCTYPE html><input id=a type={kind}>"))
    assert found["a"]["w"] == width


def test_a_password_shows_as_dots_whatever_it_is(placard):
    def picture(value):
        return placard.render(placard.write("a.html", f"<input type=password value='{value}'>"))
    assert (picture("secret") == picture("hidden")).all()
    assert (picture("secret") != picture("")).any()


def test_controls_in_a_frame_are_styled_too(placard):
    placard.write("inner.html", "<!DOCTYPE html><body style='margin: 0'><input type=color>")
    screen = placard.render(placard.write("a.html", "<body style='margin: 0'><iframe src=inner.html frameborder=0></iframe>"))
    assert tuple(screen[14, 25]) == (0, 0, 0)
