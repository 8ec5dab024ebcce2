"""A PDF by itself: its pixels, its words, zooming, links and contents."""

import io
import re
import subprocess

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from support.documents import COLORS, WIDE, drawn_by_poppler, filled, pdf, raw_pdf
from support.harness import BLACK, BLUE, GREEN, RED, SHARED, at, ink
from support.pictures import plain_only, quartered, saved

SAMPLES = sorted((SHARED / "data/pdf").glob("*.pdf"))
NO_SAMPLES = pytest.param(None, marks=pytest.mark.skip(reason="shared/data/pdf is missing"))
BARE = "--toolbar", "off"


def assert_as_poppler(placard, path, page=1, height=None):
    wanted = drawn_by_poppler(path, placard.folder, page, 800)
    height = height or min(len(wanted) - 1, 1200)
    found = placard.render(f"{path.as_uri()}#page={page}", "--size", f"800x{height}")
    assert (found == wanted[:height]).all()


@plain_only
@pytest.mark.parametrize("path", SAMPLES or [NO_SAMPLES], ids=lambda path: path and path.stem)
def test_a_sample_has_popplers_pixels_and_words(placard, path):
    if "password" in path.name:
        assert f"{path.name}: error: cannot be shown: it has a password" in placard.run("dump", "text", path, status=1).stderr
        return
    assert_as_poppler(placard, path)
    words = subprocess.check_output(["pdftotext", path, "-"], text=True)
    assert re.findall(r"\w+", placard.dump("text", path)) == re.findall(r"\w+", words)


def test_forms_notes_cmyk_scans_and_absent_fonts_are_drawn(placard):
    def more(canvas, number):
        canvas.acroForm.textfield(value="Filled in", x=20, y=450)
        canvas.acroForm.checkbox(checked=True, x=200, y=450)
        canvas.highlightAnnotation("Note", (100, 535, 150, 552))
        canvas.drawImage(ImageReader(io.BytesIO(saved(quartered().convert("CMYK"), "JPEG"))), 20, 300, 160, 96)
        canvas.drawImage(ImageReader(Image.effect_noise((300, 300), 60).convert("1")), 200, 300, 100, 100)
        for row, font in enumerate(["Times-Italic", "Courier-Bold", "Symbol", "ZapfDingbats"]):
            canvas.setFont(font, 14)
            canvas.drawString(20, 250 - 20 * row, "Letters αβ ✓")

    path = placard.write("a.pdf", pdf(1, more=more))
    assert_as_poppler(placard, path, height=1200)
    assert "Filled in" in placard.dump("text", path)


def test_pages_of_any_size_and_turn_are_fitted_to_the_width(placard):
    mark = b"0 g 0 0 50 50 re f"
    boxes = [b"", b"/Rotate 90", b"/MediaBox[0 0 100 400]", b"/CropBox[0 0 200 200]/Rotate 180"]
    path = placard.write("a.pdf", raw_pdf([(filled(color) + mark, box) for color, box in zip(COLORS, boxes)]))
    whole = placard.render(path, "--full-page", "--size", "600x400")
    bounds = [ink(whole, color) for color in COLORS[:4]]
    sizes = [(right - left, bottom - top) for left, top, right, bottom in bounds]
    assert sizes == [(600, 900), (600, 400), (600, 2400), (600, 600)]
    assert at(whole, 10, bounds[1][1] + 10) == BLACK and at(whole, 590, bounds[3][1] + 10) == BLACK


@plain_only
def test_a_whole_picture_may_be_larger_than_the_cache(placard):
    whole = placard.render(placard.write("a.pdf", pdf(3)), "--full-page", "--size", "1920x1080")
    assert [(bottom - top) for _, top, _, bottom in (ink(whole, color) for color in COLORS[:3])] == [2880] * 3
    assert not ink(whole, (255, 255, 255))


@pytest.mark.parametrize("options", [("--size", "3840x2160"), ("--memory", "4M")])
def test_a_screen_that_the_cache_cannot_hold_is_still_filled(placard, options):
    screen = placard.browse(placard.write("a.pdf", pdf(2, WIDE)), *BARE, *options).screen()
    assert {at(screen, x, len(screen) // 2) for x in range(0, screen.shape[1], 7)} == {RED}


def test_a_column_scrolls_and_says_where_it_is(placard):
    session = placard.browse(placard.write("a.pdf", pdf(12)), *BARE)
    assert at(session.screen("open a.pdf#page=3"), 400, 0) == BLUE
    assert "Sheet 3\n3 of 12\n" in session.do("text")
    assert at(session.screen("scroll -100"), 400, 0) == GREEN
    assert session.painted("scroll -20") < 800 * 480 / 5
    assert (session.screen() == session.screen("repaint")).all()


def test_slides_turn_by_swipe_key_and_arrow_and_stop_at_the_ends(placard):
    session = placard.browse(placard.write("a.pdf", pdf(3, WIDE)), *BARE)
    assert ink(session.screen(), RED) == (0, 15, 800, 465)
    assert session.page("drag 600 200 200 200") == "a.pdf#page=2" and at(session.screen(), 400, 200) == GREEN
    assert session.do("text").startswith("Sheet 2\n") and "2 of 3" in session.do("text")
    assert session.page("key pagedown", "key right", "key space") == "a.pdf#page=3"
    assert session.page("tap-link ‹", "key left", "key pageup") == "a.pdf#page=1"
    assert placard.dump("text", "a.pdf") == "Sheet 1\nSheet 2\nSheet 3\n"


def thin_lines(canvas, number):
    for x in range(100, 300):
        canvas.rect(x, 0, 0.3, 600, fill=1, stroke=0)


@pytest.mark.parametrize("size", [(400, 600), (400, 240)])
@pytest.mark.parametrize("gesture", [["tap 400 240", "tap 400 240"], ["pinch 400 240 100 300"]])
def test_magnified_it_is_drawn_again_sharp(placard, size, gesture):
    path = placard.write("a.pdf", pdf(1, size, thin_lines))
    session = placard.browse(path, *BARE)
    before = session.screen()
    screen = session.screen(*gesture)
    x, y = session.stats["scroll_x"], session.stats["scroll_y"]
    assert (session.stats["page_width"], x, y) == (2400, 800, 480)
    assert (screen[:400, :700] == drawn_by_poppler(path, placard.folder, 1, 2400)[y:y + 400, x:x + 700]).all()
    assert (session.screen("wait 2000", "tap 400 240", "tap 400 240", "wait 2000") == before).all()


def links(canvas, number):
    if number == 1:
        for row, words in enumerate(["The last sheet", "Opening hours", "Elsewhere"]):
            canvas.drawString(100, 500 - 40 * row, words + ".")
        canvas.linkAbsolute("", "deep", (95, 495, 200, 515))
        canvas.linkURL("hours.html", (95, 455, 200, 475))
        canvas.linkURL("https://example.org/", (95, 415, 200, 435))
    if number == 9:
        canvas.bookmarkHorizontalAbsolute("deep", 300)
        canvas.drawString(100, 100, "Start again")
        canvas.linkAbsolute("", "sheet1", (95, 95, 200, 115))
    if number in (1, 2, 9):
        canvas.addOutlineEntry(f"<Part> {number}", f"sheet{number}", level=int(number == 2))


def test_links_lead_inside_and_out_and_back_returns_to_the_place(placard):
    placard.write("hours.html", "Nine to five")
    session = placard.browse(placard.write("a.pdf", pdf(10, more=links)), *BARE)
    assert session.scroll("scroll 30", "tap 250 160") == pytest.approx(8 * 1212 + 600 - 40, abs=10)
    assert session.scroll("back") == 30
    assert session.do('tap-link "Opening hours"', "text") == "Nine to five\n"
    session.do("back", "tap-link Elsewhere")
    assert "only local documents" in session.stats["notice"] or "not allowed" in session.stats["notice"]
    assert session.page('tap-link "Start again"') == "a.pdf#page=1"


def test_back_returns_to_the_same_magnification(placard):
    placard.write("hours.html", "Nine to five")
    session = placard.browse(placard.write("a.pdf", pdf(3)), *BARE)
    before = session.screen("scroll 1100", "pinch 400 240 100 250", "wait 2000")
    assert (session.screen("open hours.html", "back", "wait 2000") == before).all()


def test_buttons_alone_reach_a_link(placard):
    placard.write("hours.html", "Nine to five")
    session = placard.browse(placard.write("a.pdf", pdf(10, more=links)), *BARE)
    assert session.page(*["key down"] * 3, "key enter") == "hours.html"


def test_the_outline_is_a_page_of_contents(placard):
    session = placard.browse(placard.write("a.pdf", pdf(10, more=links)), *BARE)
    assert session.do("tap-link Contents", "text") == "Contents\n<Part> 1\n1\n<Part> 2\n2\n<Part> 9\n9\n"
    assert at(session.screen('tap-link "<Part> 2"'), 400, 200) == GREEN
    assert "Contents" not in placard.browse(placard.write("b.pdf", pdf(2))).do("text")


@pytest.mark.parametrize(
    "fragment, color", [("shop", BLUE), ("nameddest=shop", BLUE), ("toolbar=0&page=2", GREEN), ("page=99", BLUE),
                        ("page=0", RED), ("page=x", RED), ("nowhere", RED)]
)
def test_a_fragment_names_a_page_or_a_destination(placard, fragment, color):
    placard.write("a.pdf", raw_pdf([(filled(own), b"") for own in COLORS[:3]], b"/Dests<</shop[7 0 R/Fit]>>"))
    assert at(placard.render(f"a.pdf#{fragment}"), 400, 10) == color


@pytest.mark.parametrize(
    "action, target",
    [(b"/S/Launch/F(b.pdf)", "a.pdf"), (b"/S/JavaScript/JS(this.pageNum=1)", "a.pdf"),
     (b"/S/URI/URI(javascript:go\\(\\))", "a.pdf"), (b"/S/GoToR/F(../outside.pdf)/D[0/Fit]", "a.pdf"),
     (b"/S/GoToR/F(B.PDF)/D[1/Fit]", "b.pdf#page=2"), (b"/S/Named/N/NextPage", "a.pdf#page=2")],
)
def test_only_actions_that_lead_somewhere_in_the_set_do_anything(placard, action, target):
    link = b"/Annots[<</Subtype/Link/Rect[0 0 400 600]/A<<%s>>>>]" % action
    placard.write("outside.pdf", pdf())
    placard.write("set/b.pdf", pdf())
    placard.write("set/a.pdf", raw_pdf([(b"", link), (b"", b"")], b"/OpenAction<<%s>>" % action))
    assert placard.browse("set").page("open a.pdf", "tap 400 200") == target


@pytest.mark.parametrize("turn, place", [(90, (780, 20)), (180, (40, 60)), (270, (20, 510))])
def test_a_link_turns_with_its_page(placard, turn, place):
    placard.write("hours.html", "Nine to five")
    corner = {90: b"0 560 40 600", 180: b"360 0 400 60", 270: b"0 560 40 600"}[turn]
    link = b"/Rotate %d/Annots[<</Subtype/Link/Rect[%s]/A<</S/URI/URI(hours.html)>>>>]" % (turn, corner)
    session = placard.browse(placard.write("a.pdf", raw_pdf([(b"", link), (b"", b"")])), *BARE, "--size", "800x600")
    assert session.page("tap 400 300") == "a.pdf" and session.page("tap %d %d" % place) == "hours.html"
