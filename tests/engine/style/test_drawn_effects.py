"""Where CSS and inline SVG meet. Colours and places are Chromium's."""

import pytest

from support.harness import BLACK, BLUE, GREEN, RED, WHITE, at

SQUARE = "<div style='width:100px;height:100px;background:red;{}'></div>"
TO_BLUE = "<feColorMatrix values='0 0 0 0 0  0 0 0 0 0  1 0 0 0 0  0 0 0 1 0'/>"
HALVED = "<feComponentTransfer><feFuncR type=linear slope=.5 /></feComponentTransfer>"
OVER_ITSELF = "<feMerge><feMergeNode/><feMergeNode in=SourceGraphic /></feMerge>"


def filtered(primitives, attributes=""):
    return SQUARE.format("filter:url(#f)") + f"<svg><filter id=f {attributes}>{primitives}</filter></svg>"


def drawing(content, attributes=""):
    return f"<svg width=100 height=100 {attributes}>{content}</svg>"


def shape(style):
    return f"<style>rect {{ {style} }}</style>" + drawing("<rect width=100 height=100 fill=red />")


CASES = [
    (filtered(TO_BLUE), (50, 50), BLUE),
    (filtered(HALVED), (50, 50), (188, 0, 0)),
    (filtered(HALVED, "color-interpolation-filters=sRGB"), (50, 50), (128, 0, 0)),
    (filtered("<feFlood flood-color=lime />"), (105, 50), GREEN),
    (filtered("<feFlood flood-color=lime />"), (115, 50), WHITE),
    (filtered("<feOffset in=SourceAlpha dx=8 />" + OVER_ITSELF), (104, 50), BLACK),
    (filtered("<feOffset in=SourceAlpha dx=8 />" + OVER_ITSELF), (50, 50), RED),
    (SQUARE.format("mask:url(#m)") + "<svg><mask id=m><rect width=40 height=100 fill=white /></mask></svg>", (20, 50), RED),
    (SQUARE.format("mask:url(#m)") + "<svg><mask id=m><rect width=40 height=100 fill=white /></mask></svg>", (60, 50), WHITE),
    (shape("clip-path: circle(40%)"), (8, 8), WHITE),
    (shape("clip-path: circle(40%)"), (50, 50), RED),
    (shape("filter: invert(1)"), (50, 50), (0, 255, 255)),
    (shape("x: 50px"), (25, 50), WHITE),
    (shape("width: 30px"), (50, 50), WHITE),
    (drawing("<rect width=150 height=50 fill=red />"), (125, 25), WHITE),
    (drawing("<rect width=150 height=50 fill=red />", "style=overflow:visible"), (125, 25), RED),
    (drawing("<foreignObject x=25 width=25 height=25>" + SQUARE.format(""), "viewBox='0 0 50 50'"), (90, 40), RED),
    (drawing("<foreignObject x=25 width=25 height=25>" + SQUARE.format(""), "viewBox='0 0 50 50'"), (90, 60), WHITE),
    (drawing("<text y=30 font-size=40 style='text-shadow:0 50px blue'>█</text>"), (12, 70), BLUE),
    (SQUARE.format("background:image(blue)"), (50, 50), BLUE),
    ("<select style='display:flex;gap:50px;color:red;font-size:40px'><option style=padding:50px>█</select>", (20, 25), RED),
    ("<input type=color value=#0000ff>", (25, 14), BLUE),
]


@pytest.mark.parametrize("body, place, colour", CASES)
def test_a_spot(placard, body, place, colour):
    page = placard.write("a.html", f"<!DOCTYPE html><meta charset=utf-8><body style='margin:0'>{body}")
    assert at(placard.render(page), *place) == pytest.approx(colour, abs=6)
