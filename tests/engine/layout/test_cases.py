"""Each page in cases/ has beside it the boxes that Chromium gives it (tools/conformance/record_layouts.py)."""

import json
from pathlib import Path

import pytest

from support.harness import BASHREF, BLUE, RED, ink


@pytest.mark.parametrize("page", sorted(Path(__file__).with_name("cases").glob("*.html")), ids=lambda page: page.stem)
def test_boxes_are_within_a_pixel_of_chromiums(placard, page):
    ours = {row["n"]: row for row in map(json.loads, placard.dump("layout", page).splitlines())}
    wrong = []
    for line in page.with_suffix(".boxes").read_text().splitlines():
        number, *expected = map(float, line.split())
        row = ours.get(number, {})
        if [row.get(key) for key in "xywh"] != pytest.approx(expected, abs=1):
            wrong.append(f"{row} is not {expected}")
    assert not wrong, "\n".join(wrong)


def test_advances_are_fractional_and_unhinted(placard):
    boxes = placard.elements("layout", placard.write("a.html", "<!DOCTYPE html><p><span>iiiiiiiiii</span>"))
    assert (round(boxes["span"]["w"], 2), boxes["p"]["h"]) == (44.45, 18)


def test_the_first_screen_of_a_long_page_is_the_one_that_full_layout_gives(placard):
    rows = "<tr><td>row<td bgcolor=red>cell" * 4000 + "<tr><td>the last row is by far the widest"
    for body in "<p>words " * 20000, f"<table>{rows}</table>":
        page = placard.write("long.html", body)
        differs = (placard.browse("--toolbar", "off", page).screen() != placard.render(page)).any(axis=2)
        differs[430:, 750:] = False  # the mark that says there is more below
        assert not differs.any()


@pytest.mark.parametrize(
    "frame",
    [
        "<div style='display: flex'><div style='flex: 1'>{}</div><div style='width: 99px; background: red'>Side</div></div>",
        "<div style='float: left; width: 80%'>{}</div><div style='float: left'>Side</div>",
        "{}<div style='position: fixed; top: 0; right: 0'>Side</div>",
        "<table width=100%><tr valign=top><td width=80%>{}<td>Side</table>",
    ],
)
def test_a_sidebar_at_the_end_of_a_long_source_is_in_the_first_frame(placard, frame):
    session = placard.browse(placard.write("long.html", "<!DOCTYPE html>" + frame.format("<p>words " * 20000)))
    assert session.stats["frames"] == 1 and "Side" in session.do("text")


def test_five_megabytes_fit_and_the_next_page_has_search_and_pictures_again(placard):
    if not BASHREF.exists():
        pytest.skip("bash-doc is not installed")
    placard.write("set/long.html", (BASHREF.read_bytes() * 6)[:5_000_000] + b"<p>The very end")
    placard.write("set/index.html", "<img src=a.png width=800 height=400> zebra")
    placard.picture("set/a.png", RED)
    session = placard.browse("set")
    before = session.screen()
    assert session.do("search zebra", "open long.html", "text").endswith("The very end\n") and not session.stats["notice"]
    assert (session.screen("home")[:400] == before[:400]).all() and "index" in session.do("search zebra", "text").lower()


def test_layers_are_painted_in_z_order_and_clipped(placard):
    picture = placard.render(
        placard.write(
            "a.html",
            """<!DOCTYPE html><body style="margin:0">
        <div style="position:absolute;z-index:2;width:20px;height:20px;background:red"></div>
        <div style="position:relative;width:40px;height:30px;overflow:hidden">
        <div style="position:absolute;z-index:1;width:90px;height:90px;background:blue"></div></div>""",
        )
    )
    assert (ink(picture, RED), ink(picture, BLUE)) == ((0, 0, 20, 20), (0, 0, 40, 30))


@pytest.mark.parametrize("height, chromiums", [("1.2em", 19203.125), ("120%", 19203.125), ("1.2", 19187.5)])
def test_a_thousand_lines_end_where_chromiums_do(placard, height, chromiums):
    page = placard.write("a.html", f"<!DOCTYPE html><p style='line-height: {height}'>" + "x<br>" * 1000)
    assert placard.elements("layout", page)["p"]["h"] == pytest.approx(chromiums, abs=0.1)


def test_flex_items_shrink_in_proportion_to_their_size(placard):
    items = "<i id=small style='width: 100px'></i><i id=large style='width: 300px'></i>"
    boxes = placard.elements("layout", placard.write("a.html", f"<div style='display: flex; width: 200px'>{items}"))
    assert (boxes["small"]["w"], boxes["large"]["w"]) == (50, 150)


def test_opacity_is_the_share_of_the_box_that_shows(placard):
    picture = placard.render(placard.write("a.html", "<div style='height: 50px; background: blue; opacity: 0.2'>"))
    assert tuple(picture[20, 20]) == pytest.approx((204, 204, 255), abs=1)
