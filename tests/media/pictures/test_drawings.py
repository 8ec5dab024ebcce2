"""SVG: the page's cascade in an inline drawing, and links that can be touched."""

import pytest

from support.harness import BLUE, GREEN, RED, WHITE, at, ink
from support.pictures import is_near, shown, svg

each = pytest.mark.parametrize


def inline(placard, style, content, attributes="width=100 height=100", *options):
    markup = f"<!DOCTYPE html><style>body {{ margin: 0 }} {style}</style><p style='margin: 0'><svg {attributes}>{content}"
    return placard.render(placard.write("a.html", markup), *options)


@each("style, attributes, color", [
    (":root { --own: blue } rect { fill: var(--own) }", "fill=red", BLUE),
    (":root { --own: blue }", "fill='var(--own)'", BLUE),
    ("p { fill: blue }", "", BLUE),
    ("p { fill: blue }", "fill=red", RED),
    ("p, .c { fill: blue }", "class=c fill=red", BLUE),
    ("rect { color: blue }", "fill=currentColor", BLUE),
    ("p { color: red }", "color=lime fill=currentColor", GREEN),
    ("rect { fill: rgb(0 0 255 / 50%) }", "", (127, 127, 255)),
    ("rect { fill-opacity: 0.5 }", "fill=blue", (127, 127, 255)),
    ("rect { opacity: 0.5 }", "fill=blue", (127, 127, 255)),
    ("rect { fill: url(#g) } stop { stop-color: lime }", "", GREEN),
    ("rect { fill: none; stroke: red; stroke-width: 120 }", "", RED),
    ("rect { fill: blue !important }", "style='fill: red'", BLUE),
    ("rect { visibility: hidden }", "", WHITE),
])
def test_an_inline_drawing_takes_the_pages_cascade(placard, style, attributes, color):
    content = f"<rect width=100 height=100 {attributes} /><linearGradient id=g><stop /></linearGradient>"
    assert is_near(at(inline(placard, style, content), 50, 50), color, 2)


def test_its_text_takes_the_pages_font(placard):
    def width(style):
        return ink(inline(placard, style, "<text y=90 fill=red>HHH</text>", "width=400 height=100"), RED)[2]

    assert width("p { font-size: 80px }") > 1.8 * width("p { font-size: 40px }")
    assert width("text { font: 80px monospace }") < width("text { font: 80px serif }")


def test_without_a_view_box_it_follows_the_zoom_and_not_its_box(placard):
    image = inline(placard, "svg { width: 300px; height: 40px }", "<rect width=20 height=20 fill=red />", "", "--zoom", "2")
    assert ink(image, RED) == (0, 0, 40, 40)


def test_a_path_of_11_megabytes_is_drawn(placard):
    path = "M0 0H320V96H0z" + "M0.000000000000000000000000000000000000001 0.0000000000000000000000000000001z" * 145000
    assert ink(shown(placard, "a.svg", svg(f'<path fill="red" d="{path}"/>')), RED) == (0, 0, 320, 96)


def test_a_drawing_reads_no_other_file(placard):
    other = placard.picture("other.png", RED)
    assert not ink(shown(placard, "a.svg", svg(f'<image href="file://{other}" width="40" height="20"/>')), RED)


PLAN = svg(
    '<a href="hall.html"><rect width="100" height="60"/></a>'
    '<g transform="translate(50) scale(0.5)"><a href="shop.html"><path d="m0 0h100v100z"/></a></g>'
    '<a xlink:href="cafe.html"><path d="M10 30a15 15 0 1130 0z"/><title>Cafe</title></a>'
    '<defs><circle id="dot" r="5"/></defs><a href="lift.html"><use href="#dot" x="20" y="50"/></a>',
    'viewBox="0 0 100 60" width="500" height="300" xmlns:xlink="http://www.w3.org/1999/xlink"',
)
ROOMS = {(90, 10): "shop", (60, 40): "hall", (25, 20): "cafe", (12, 17): "hall", (25, 35): "hall", (21, 51): "lift"}


@each("markup, scale", [(PLAN, 5), ("<object data=in/plan.svg></object>", 5), (None, 8),
                        ("<iframe src=in/plan.svg width=600 height=400 style='border: 0'></iframe>", 5)],
      ids=["inline", "object", "alone", "frame"])
def test_links_inside_a_drawing_are_touched_by_their_shapes(placard, markup, scale):
    for room in set(ROOMS.values()):
        placard.write(f"{room}.html" if markup == PLAN else f"in/{room}.html", room)
    plan = placard.write("in/plan.svg", PLAN)
    start = placard.write("index.html", f"<!DOCTYPE html><body style='margin: 0'>{markup}") if markup else plan
    session = placard.browse(start, "--toolbar", "off", "--root", ".")
    for (x, y), room in ROOMS.items():
        assert session.do(f"tap {x * scale} {y * scale}", "text", "back").strip() == room


def test_links_in_an_img_do_not_count_and_a_script_finds_one_by_its_title(placard):
    placard.write("plan.svg", PLAN)
    placard.write("cafe.html", "Coffee")
    session = placard.browse(placard.write("index.html", f"<img src=plan.svg>{PLAN}"))
    assert session.page("tap 133 108") == "index.html"
    assert session.page("tap-link Cafe") == "cafe.html"
