"""What real signs use beyond the standards' middle. Places and colours are Chromium's."""

import pytest

from support.harness import BLACK, GREEN, RED, WHITE, at, ink


def write(placard, markup):
    return placard.write("a.html", f"<!DOCTYPE html><body style='margin: 0'>{markup}")


@pytest.mark.parametrize(
    "outer, inner, place",
    [
        ("display: -webkit-box; -webkit-box-pack: center; -webkit-box-align: end", "width: 40px; height: 20px", (80, 80, 40, 20)),
        ("display: -webkit-box; -webkit-box-orient: vertical", "-webkit-box-flex: 1", (0, 0, 200, 100)),
        ("display: -webkit-box; -webkit-box-direction: reverse", "width: 40px", (160, 0, 40, 100)),
        ("display: -webkit-box", "width: 300px; flex: 1", (0, 0, 300, 100)),
        ("display: -webkit-flex; -webkit-justify-content: flex-end", "width: 40px", (160, 0, 40, 100)),
        ("", "height: env(no-such-name, 30px); margin-left: max(9px, env(safe-area-inset-left, 50px))", (9, 0, 191, 30)),
        ("", "--top: calc(7px + env(safe-area-inset-top)); height: var(--top)", (0, 0, 200, 7)),
        ("", "height: 9px; height: env(no-such-name)", (0, 0, 200, 0)),
    ],
)
def test_a_box_s_place(placard, outer, inner, place):
    page = write(placard, f"<main style='width: 200px; height: 100px; {outer}'><div style='{inner}'></div></main>")
    assert tuple(placard.elements("layout", page)["div"][key] for key in "xywh") == place


@pytest.mark.parametrize("height", ["height: 100%", "max-height: 100%"])
def test_a_box_shrinks_around_a_picture_whose_height_is_a_share(placard, height):
    placard.picture("a.png", GREEN, (400, 200))
    page = write(placard, f"<div style='float: left; height: 50px'><img src=a.png style='display: block; {height}'></div>")
    assert placard.elements("layout", page)["div"]["w"] == 100


@pytest.mark.parametrize(
    "turn, first, second, seen",
    [
        ("none", "translateZ(9px)", "translateZ(-9px)", GREEN),
        ("rotateY(180deg)", "translateZ(9px)", "translateZ(-9px)", RED),
        ("rotateY(30deg)", "translateX(-9px)", "translateX(9px)", RED),
        ("rotateY(-30deg)", "translateX(-9px)", "translateX(9px)", RED),
    ],
)
def test_the_nearer_face_is_in_front_and_those_of_one_plane_keep_their_order(placard, turn, first, second, seen):
    face = "<div style='position: absolute; inset: 0; background: {}; transform: {}'></div>"
    solid = f"<main style='width: 100px; height: 100px; transform-style: preserve-3d; position: relative; transform: {turn}'>"
    assert at(placard.render(write(placard, solid + face.format("lime", first) + face.format("red", second))), 50, 50) == seen


def test_a_shadow_is_scaled_with_its_box(placard):
    box = "<div style='width: 100px; height: 100px; box-shadow: 200px 0 black; scale: 0.5; transform-origin: 0 0'></div>"
    assert ink(placard.render(write(placard, box)), BLACK) == (100, 0, 150, 50)


def test_a_thousand_turned_boxes_fit(placard):
    session = placard.browse(write(placard, "<i style='float: left; padding: 5px; background: red; rotate: 9deg'></i>" * 1000))
    assert not session.stats["notice"]


def test_a_sheet_of_another_type_is_ignored(placard):
    assert at(placard.render(write(placard, "<style type=text/template>body { background: red }</style>")), 5, 5) == WHITE
