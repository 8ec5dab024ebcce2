"""What designed pages add to their text, pictures and rings. Places and colours are Chromium's."""

import pytest

from support.harness import BLACK, BLUE, RED, WHITE, at, ink
from support.pictures import area

WORDS = "The quick brown fox jumps over the lazy dog and runs away to the hills beyond the river. "
ARABIC = "مرحبا بكم في المتحف " * 4
SILVER = (192, 192, 192)


def write(placard, markup):
    return placard.write("a.html", f"<!DOCTYPE html><meta charset=utf-8><body style='margin: 0'>{markup}")


@pytest.mark.parametrize("order, fill_shows", [("normal", 0), ("stroke", 1), ("markers stroke", 1), ("fill stroke", 0)])
def test_a_stroke_that_is_painted_first_leaves_the_letters_whole(placard, order, fill_shows):
    style = f"font: 80px sans-serif; color: blue; -webkit-text-stroke: 14px red; paint-order: {order}"
    assert (area(placard.render(write(placard, f"<p style='{style}'>HILL")), BLUE, slack=0) > 1500) == fill_shows


@pytest.mark.parametrize("name, value, indent", [("", "slice", 0), ("", "clone", 30), ("-webkit-", "clone", 30)])
def test_cloned_edges_stand_on_every_line(placard, name, value, indent):
    style = f"border: solid blue; border-width: 0 30px; {name}box-decoration-break: {value}"
    page = write(placard, f"<span style='{style}'>one<br><b>two</b><br>three</span>")
    assert placard.elements("layout", page)["b"]["x"] == indent
    assert area(placard.render(page), BLUE, slack=0) == 30 * 17 * (6 if indent else 2)


@pytest.mark.parametrize(
    "shape, left",
    [("none", 200), ("polygon(0 0, 100% 100%, 0 100%)", 20), ("inset(0 50% 0 0); shape-margin: 9px", 109), ("inset(50% 0 0)", 0)],
)
def test_lines_follow_a_float_s_shape(placard, shape, left):
    floating = f"<div style='float: left; width: 200px; height: 200px; shape-outside: {shape}'></div>"
    page = write(placard, f"{floating}<div style='line-height: 20px'><b>Words</b></div>")
    assert placard.elements("layout", page)["b"]["x"] == left


@pytest.mark.parametrize("direction, text", [("rtl", WORDS), ("ltr", ARABIC), ("rtl", ARABIC)])
def test_an_ellipsis_leaves_the_line_full_whichever_way_its_text_runs(placard, direction, text):
    style = "width: 200px; white-space: nowrap; overflow: hidden; text-overflow: ellipsis"
    picture = placard.render(write(placard, f"<div dir={direction} style='{style}'>{text}</div>"))
    (columns,) = (picture.min(axis=2) < 200).any(axis=0).nonzero()
    assert columns[0] < 16 and 184 < columns[-1] < 200


def test_a_sticky_heading_keeps_its_collapsed_borders_under_its_row_s_colour(placard):
    style = "table { border-collapse: collapse } tr { background: lime } th { border: 4px solid red; position: %s; top: 0 }"
    table = "<table><tr><th>A<th>B<tr><td>1<td>2</table>"
    still, sticky = (placard.render(write(placard, f"<style>{style % way}</style>{table}")) for way in ("static", "sticky"))
    assert area(sticky, RED, slack=0) == area(still, RED, slack=0) > 0


@pytest.mark.parametrize(
    "attributes, size, is_framed",
    [("", (16, 16), False), ("alt=''", (0, 0), False), ("width=80 height=50", (80, 50), True)],
)
def test_a_missing_picture_without_words_is_marked(placard, attributes, size, is_framed):
    page = write(placard, f"<img src=none.png {attributes}>")
    found = placard.elements("layout", page)["img"]
    assert (found["w"], found["h"]) == size
    assert (at(placard.render(page), 79, 49) == SILVER) == is_framed


def test_of_sheets_with_titles_only_those_with_the_first_count(placard):
    sheets = [("Day", "background: lime"), ("Night", "background: red"), ("Day", "width: 50px"), ("", "height: 20px")]
    styles = "".join(f"<style title='{title}'>div {{ {declaration} }}</style>" for title, declaration in sheets)
    assert ink(placard.render(write(placard, f"{styles}<div></div>")), (0, 255, 0)) == (0, 0, 50, 20)


def test_a_closed_menu_is_one_line_high(placard):
    page = write(placard, "<select style='font: 16px/3 Arial'>stray<option>One</option>words</select>")
    assert placard.elements("layout", page)["select"]["h"] < 24 and "stray" not in placard.dump("text", page)


@pytest.mark.parametrize(
    "dashes",
    [
        "pathLength=10 stroke-dasharray='7 10'",
        "pathLength=100 style='--share: 70; stroke-dasharray: var(--share), 100'",
        "style='--share: 70; stroke-dasharray: 200; stroke-dashoffset: calc(200 - 200 * var(--share) / 100)'",
    ],
)
def test_a_gauge_shows_its_share(placard, dashes):
    page = write(placard, f"<svg><path d='M0 10h100h100' stroke=blue stroke-width=20 {dashes} /></svg>")
    assert ink(placard.render(page), BLUE) == (0, 0, 140, 20)


@pytest.mark.parametrize("dashes", ["stroke-dasharray='70 100'", "style='stroke-dasharray: 70 100'"])
def test_inherited_dashes_go_by_the_length_that_a_path_states(placard, dashes):
    path = "<path d='M0 10h100h100' stroke=blue stroke-width=20 pathLength=100 />"
    assert ink(placard.render(write(placard, f"<svg><g {dashes}>{path}</g></svg>")), BLUE) == (0, 0, 140, 20)


def test_a_shadow_follows_an_elliptical_corner(placard):
    style = "width: 400px; height: 80px; border-radius: 50%; box-shadow: 0 100px 4px"
    picture = placard.render(write(placard, f"<div style='{style}'>"))
    assert at(picture, 200, 106) == BLACK and at(picture, 50, 106) == WHITE


def test_a_rounded_ridge_has_two_shades(placard):
    picture = placard.render(write(placard, "<div style='height: 80px; border: 20px ridge #888; border-radius: 30px'>"))
    assert at(picture, 200, 4)[0] > 200 and at(picture, 200, 16)[0] < 100
