"""Transforms, effects and the values that designed pages use. Colours and places are Chromium's."""

import pytest
from PIL import Image

from support.harness import BLACK, BLUE, GREEN, RED, WHITE, at, ink

BOX = "<!DOCTYPE html><body style='margin:0'><div style='width:100px;height:100px;background:red;{}'></div>"


def draw(placard, body):
    return placard.render(placard.write("a.html", f"<!DOCTYPE html><meta charset=utf-8><body style='margin:0'>{body}"))


@pytest.mark.parametrize("style, place, colour", [
    ("rotate: 45deg", (3, 3), WHITE),
    ("rotate: 45deg", (115, 50), RED),
    ("transform: skewX(45deg)", (130, 90), RED),
    ("scale: -1 1; background: linear-gradient(90deg, red 50%, blue 0)", (10, 10), BLUE),
    ("rotate: y 180deg; backface-visibility: hidden", (50, 50), WHITE),
    ("filter: invert(1)", (50, 50), (0, 255, 255)),
    ("filter: grayscale(1)", (50, 50), (54, 54, 54)),
    ("filter: blur(10px)", (100, 50), (255, 132, 132)),
    ("filter: drop-shadow(50px 0 blue)", (130, 50), BLUE),
    ("clip-path: circle(40%)", (10, 10), WHITE),
    ("mask: linear-gradient(black 50%, transparent 0)", (50, 70), WHITE),
    ("background: conic-gradient(red 25%, blue 0)", (80, 20), RED),
    ("background: -webkit-linear-gradient(left, lime 50%, blue 0)", (10, 50), GREEN),
    ("background: linear-gradient(lime, lime), blue; background-blend-mode: multiply", (50, 50), BLACK),
    ("border: 10px solid; border-image: linear-gradient(blue, blue) 1", (5, 50), BLUE),
    ("background: rgb(from red b g r)", (50, 50), BLUE),
    ("color: blue; background: color-mix(in srgb, currentColor, red)", (50, 50), (128, 0, 128)),
    ("zoom: 2", (190, 190), RED),
])
def test_an_effect(placard, style, place, colour):
    assert at(placard.render(placard.write("a.html", BOX.format(style))), *place) == pytest.approx(colour, abs=6)


@pytest.mark.parametrize("sheet", [
    "@property --c { syntax: '<color>'; inherits: false; initial-value: lime } p { --c: red } b { background: var(--c) }",
    "@property --o { syntax: '<length>'; inherits: false; initial-value: 0 } b { outline: calc(2px + var(--o)) solid lime }",
    "@layer a.b.c.d.e { b { background: lime } @layer f { p b { background: red } } }",
    ":host(.x), b { background: lime }",
    "b:dir(ltr):nth-child(1 of b) { background: lime }",
    "p { container-type: inline-size; width: 300px } @container (width < 400px) { b { background: lime } }",
    "b { --a: var(--b, red); --b: var(--a); background: var(--a, lime) }",
    "b { background: lime; background: var(--a, !) }",
    "b { background: attr(data-c type(<color>), red) }",
    "b { background: red; all: unset; background: lime }",
])
def test_a_rule_applies(placard, sheet):
    assert ink(draw(placard, f"<style>{sheet}</style><p><i></i><b data-c=lime>text</b>"), GREEN)


def test_a_backdrop_filter_changes_only_what_is_behind(placard):
    filtered = "<div style='position:absolute;top:0;left:50px;width:100px;height:50px;backdrop-filter:invert(1)'></div>"
    picture = draw(placard, BOX.format("") + filtered)
    assert [at(picture, x, 20) for x in (20, 70, 120)] == [RED, (0, 255, 255), BLACK]


def test_a_clip_path_from_a_drawing(placard):
    clip = "<svg height=0><clipPath id=c clipPathUnits=objectBoundingBox><rect width=.5 height=.25 /></clipPath></svg>"
    assert ink(draw(placard, BOX.format("clip-path: url(#c)") + clip), RED) == (0, 0, 50, 25)


def test_a_drawing_takes_a_transform_from_the_page(placard):
    drawing = "<svg style='display:block'><rect width=20 height=10 fill=red style='translate: 30px 5px' /></svg>"
    assert ink(draw(placard, drawing), RED) == (30, 5, 50, 15)


def test_a_touch_goes_through_a_turn_and_not_through_a_clip(placard):
    link = "<a href=#{} style='position:absolute;top:200px;width:200px;height:20px;{}'></a>"
    links = link.format("turned", "left:0;rotate:90deg") + link.format("cut", "left:400px;clip-path:inset(0 50% 0 0)")
    page = placard.write("a.html", links)
    session = placard.browse(page)
    taps = "tap 10 210", "tap 590 210", "tap 100 120", "tap 410 210"
    assert [session.page(tap) for tap in taps] == ["a.html", "a.html", "a.html#turned", "a.html#cut"]


def test_a_large_sheet_costs_only_the_rules_that_can_match(placard):
    unused = "".join(f".unused-{n} p, #absent-{n} > a {{ color: red }}" for n in range(30_000))
    used = r".gone, :not(.gone) > .a\:b { background: lime } [title='.x,'].B { background: blue }"
    page = placard.write("a.html", f"<style>{unused}{used}</style><p class='a:b'>one<p class=b title='.x,'>two")
    picture = placard.render(page)
    assert ink(picture, GREEN) and ink(picture, BLUE) and "missing" not in placard.run("dump", "text", page).stderr


def test_styled_controls(placard):
    sheet = """progress, input { appearance: none; display: block; width: 200px; height: 20px; margin: 0 }
    ::-webkit-progress-value { background: lime } ::placeholder { background: red }
    ::-webkit-slider-thumb { appearance: none; width: 20px; height: 20px; background: blue }"""
    picture = draw(placard, f"<style>{sheet}</style><progress value=.25></progress><input type=range><input placeholder=a>")
    assert (ink(picture, GREEN), ink(picture, BLUE)) == ((0, 0, 50, 20), (90, 20, 110, 40)) and ink(picture, RED)


def test_an_underline_leaves_room_for_a_descender(placard):
    def underlined(style):
        picture = draw(placard, f"<u style='font:60px serif;text-decoration-color:red;{style}'>agya</u>")
        return (picture == RED).all(axis=2).sum()

    assert 0 < underlined("") < 0.8 * underlined("text-decoration-skip-ink: none")


def test_a_pixelated_picture_keeps_its_edges(placard):
    Image.frombytes("RGB", (2, 1), bytes(RED + BLUE)).save(placard.folder / "a.png")
    picture = draw(placard, "<img src=a.png width=100 style='display:block;image-rendering:pixelated'>")
    assert (ink(picture, RED), ink(picture, BLUE)) == ((0, 0, 50, 50), (50, 0, 100, 50))
