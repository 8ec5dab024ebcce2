"""Drawings, animations, and the ways that a page can name and fit a picture."""

import base64
import io

import numpy as np
import pytest
from PIL import Image

from support.harness import BLUE, GREEN, RED, WHITE, at, ink

HEAD = "<!DOCTYPE html><style>body { margin: 0 } img, svg { display: block }</style>"
SQUARE = "<svg xmlns='http://www.w3.org/2000/svg' {}><rect x='5' width='5' height='10' fill='red'/>{}</svg>"


def encoded(kind, color=RED, **options):
    file = io.BytesIO()
    Image.new("RGB", (40, 20), color).save(file, kind, **options)
    return file.getvalue()


def shown(placard, body, *options):
    return placard.render(placard.write("a.html", HEAD + body), *options)


@pytest.mark.parametrize("kind", ["PNG", "GIF", "WEBP", "BMP"])
def test_content_decides_the_format_in_a_file_and_in_a_data_url(placard, kind):
    content = encoded(kind, lossless=True)
    placard.write("wrong.jpg", content)
    assert ink(shown(placard, "<img src=wrong.jpg>"), RED) == (0, 0, 40, 20)
    url = "data:image/jpeg;base64," + base64.encodebytes(content).decode()
    assert ink(shown(placard, f"<img src='{url}'>"), RED) == (0, 0, 40, 20)


@pytest.mark.parametrize("more", ["", "<clipPath id='needs-librsvg'/>"])
def test_a_drawing_is_sharp_at_any_size(placard, more):
    placard.write("a.svg", "<?xml version='1.0'?><!-- a logo -->" + SQUARE.format("viewBox='0 0 10 10'", more))
    assert ink(shown(placard, "<img src=a.svg width=400>"), RED) == (200, 0, 400, 400)
    declaration = "<?xml version='1.0' encoding='UTF-16'?>"
    placard.write("a.svg", (declaration + SQUARE.format("width='10' height='10'", more)).encode("utf-16"))
    assert ink(shown(placard, "<img src=a.svg>"), RED) == (5, 0, 10, 10)


def test_an_inline_icon_takes_the_pages_colours_and_symbols(placard):
    sheet = "<svg style='display: none'><symbol id=s viewBox='0 0 2 2'><path d='M0 0h2v1H0z'/></symbol></svg>"
    icons = "<svg width=20 height=20 fill=currentColor style='color: blue'><use href=#s /></svg>"
    icons += "<style>.r { fill: red }</style><svg width=20 height=20><rect class=r width=20 height=20 /></svg>"
    image = shown(placard, sheet + icons)
    assert (ink(image, BLUE), ink(image, RED)) == ((0, 0, 20, 10), (0, 20, 20, 40))


def test_srcset_follows_the_zoom_and_picture_the_screen(placard):
    placard.picture("one.png", RED)
    placard.picture("two.png", GREEN, (80, 40))
    dense = "<img src=one.png srcset='two.png 2x'>"
    assert ink(shown(placard, dense), RED) == (0, 0, 40, 20)
    assert ink(shown(placard, dense, "--zoom", "2"), GREEN) == (0, 0, 80, 40)
    sources = "<source type=image/jxl srcset=no.jxl><source media='(min-width: 900px)' srcset=two.png>"
    assert at(shown(placard, f"<picture>{sources}<img src=one.png></picture>"), 0, 0) == RED
    assert at(placard.render("a.html", "--size", "900x100"), 0, 0) == GREEN


@pytest.mark.parametrize(
    "style, bounds",
    [
        ("object-fit: fill", (0, 0, 100, 100)),
        ("object-fit: cover", (0, 0, 100, 100)),
        ("object-fit: contain", (0, 25, 100, 75)),
        ("object-fit: contain; object-position: top", (0, 0, 100, 50)),
        ("object-fit: scale-down", (30, 40, 70, 60)),
    ],
)
def test_object_fit(placard, style, bounds):
    placard.picture("a.png", RED)
    assert ink(shown(placard, f"<img src=a.png width=100 height=100 style='{style}'>"), RED) == bounds


def test_shrinking_averages_and_leaves_no_fringe(placard):
    stripes = np.zeros((64, 64, 4), "uint8")
    stripes[:, ::2] = (255, 0, 0, 255)
    Image.fromarray(stripes).save(placard.write("a.png", b""))
    assert abs(np.array(at(shown(placard, "<img src=a.png width=16>"), 8, 8)) - (255, 127, 127)).max() <= 1


def test_a_picture_that_turns_out_damaged_shows_its_text(placard):
    placard.write("a.png", encoded("PNG")[:50])
    assert placard.browse(placard.write("a.html", "<img src=a.png alt=Lost>")).do("text") == "Lost\n"


def test_an_animation_repaints_its_own_rectangle_and_only_in_view(placard):
    rest = [Image.new("RGB", (40, 20), color) for color in (GREEN, BLUE)]
    placard.write("a.gif", encoded("GIF", save_all=True, append_images=rest, duration=100, loop=0))
    browser = placard.browse(placard.write("a.html", HEAD + "<img src=a.gif><p style='height: 2000px'>"))
    assert [at(browser.screen(f"wait {time}"), 5, 5) for time in (50, 100, 100, 100)] == [RED, GREEN, BLUE, RED]
    assert browser.painted("wait 1000") == 10 * 40 * 20
    browser.do("scroll 500", "wait 2000")
    assert browser.painted("wait 60000") == 0
    assert at(browser.screen("scroll -500"), 5, 5) != WHITE and browser.painted("wait 100") >= 40 * 20


def test_an_animation_without_a_loop_rests_on_its_last_frame(placard):
    placard.write(
        "a.gif", encoded("GIF", save_all=True, append_images=[Image.new("RGB", (40, 20), BLUE)], duration=100)
    )
    browser = placard.browse(placard.write("a.html", HEAD + "<img src=a.gif>"))
    assert at(browser.screen("wait 1000"), 5, 5) == BLUE and browser.painted("wait 1000") == 0
