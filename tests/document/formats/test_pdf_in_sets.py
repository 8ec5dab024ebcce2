"""A PDF is a document like any other."""

import zipfile

import pytest

from support.documents import WIDE, pdf
from support.harness import BLUE, GREEN, RED, WHITE, at, ink
from support.pictures import area
from support.server import answer

YELLOW = (255, 255, 0)


def test_its_tile_has_its_first_page_and_the_name_that_its_owner_gave(placard):
    placard.write("set/a.pdf", pdf(title="Floor <plan>"))
    placard.write("set/02_price_list.PDF", pdf(title="Microsoft Word - prices.docx"))
    session = placard.browse("set")
    assert session.do("text") == "Set\nPrice list\nA\n"
    assert area(session.screen(), RED) > 20000
    assert session.page("tap-link A") == "a.pdf" and session.do("title") == "Floor <plan>\n"


@pytest.mark.parametrize(
    "tag", ['<iframe frameborder=0 src="%s" %s></iframe>', '<object data="%s" %s>None</object>', '<embed src="%s" %s>']
)
def test_it_scrolls_inside_a_frame(placard, tag):
    placard.write("a.pdf", pdf())
    placard.write("index.html", "<!DOCTYPE html><body style='margin: 0'>" + tag % ("a.pdf#page=2", "width=400 height=300"))
    session = placard.browse(".")
    assert ink(session.screen(), GREEN) == (0, 0, 400, 300)
    assert at(session.screen("drag 200 50 200 250"), 200, 100) == RED
    assert "Sheet 3" in session.do("text") and "None" not in session.do("text") and not session.messages()


def test_a_link_in_a_frame_stays_there(placard):
    def link(canvas, number):
        canvas.drawString(100, 500, f"From {number}")
        canvas.linkAbsolute("", "sheet3", (95, 495, 200, 515))

    placard.write("a.pdf", pdf(4, more=link))
    placard.write("index.html", "<!DOCTYPE html><body style='margin: 0'><embed src=a.pdf>")
    session = placard.browse(".")
    assert ink(session.screen('tap-link "From 1"'), BLUE) == (0, 0, 300, 150)


def test_it_opens_from_a_zip_and_without_its_extension(placard):
    with zipfile.ZipFile(placard.folder / "set.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("index.html", '<a href="Docs\\GUIDE#page=2">Guide</a>')
        archive.writestr("docs/guide", b"\xef\xbb\xbf\r\n" + pdf())
    assert at(placard.browse("set.zip").screen("tap-link Guide"), 400, 200) == GREEN


def test_it_opens_from_a_server_and_then_without_it(placard, site):
    site.files["/get?id=7"] = answer(pdf(), Content_Type="application/pdf")
    site.files["/"] = '<a href="get?id=7#page=3">Guide</a>'
    assert at(placard.browse(site.url).screen("tap-link Guide"), 400, 200) == BLUE
    placard.stop_sessions()
    site.stop()
    assert placard.dump("text", site.url + "/get?id=7") == "Sheet 1\nSheet 2\nSheet 3\n"
    site.start()


@pytest.mark.parametrize("size", [(400, 600), WIDE])
def test_search_opens_at_the_marked_hit(placard, size):
    def words(canvas, number):
        canvas.setFillColorRGB(1, 1, 1)
        canvas.rect(0, 0, 400, 200, fill=1, stroke=0)
        canvas.setFillColorRGB(0, 0, 0)
        canvas.drawString(100, 100, "The Café Élan is upstairs" if number == 7 else "Nothing here")

    placard.write("set/guide.pdf", pdf(9, size, words))
    placard.write("set/index.html", "Welcome")
    session = placard.browse("set")
    assert "The Café Élan is upstairs" in session.do('search "cafe elan"', "text")
    assert session.page("tap-link Guide").startswith("guide.pdf#page=7")
    left, top, right, bottom = ink(session.screen(), (255, 224, 64))
    assert 50 < right - left < 130 and bottom - top < 35
    assert ink(session.screen("open index.html", "open guide.pdf#:~:text=elan"), (255, 224, 64))


def test_a_changed_file_is_shown_anew(placard):
    session = placard.browse(placard.write("a.pdf", pdf(1)))
    placard.write("a.pdf", pdf(2))
    assert "Sheet 2" in session.do("wait 100", "wait 5000", "text")


def played(session, count, milliseconds):
    return [session.page(f"wait {milliseconds * bool(turn)}") for turn in range(count)]


def test_in_a_playlist_each_page_is_a_slide(placard):
    placard.write("guide.pdf", pdf(3))
    placard.picture("a.png", YELLOW)
    placard.write("playlist.txt", "guide.pdf 5\na.png 5\nguide.pdf#page=2 5\n")
    session = placard.browse(".")
    assert ink(session.screen(), RED) == (240, 0, 560, 480) and session.do("text") == "Sheet 1\n"
    order = [f"guide.pdf#page={page}" for page in (1, 2, 3)] + ["a.png", "guide.pdf#page=2", "guide.pdf#page=1"]
    assert played(session, 6, 5000) == order
    assert [session.do("drag 200 200 600 200", "text") for _ in range(4)] == ["Sheet 2\n", "", "Sheet 3\n", "Sheet 2\n"]
    assert at(session.screen(), 400, 200) == GREEN


def test_among_photos_each_page_is_a_slide(placard):
    placard.picture("set/a.png", WHITE)
    placard.write("set/b.pdf", pdf(2))
    assert played(placard.browse("set"), 4, 10000) == ["a.png", "b.pdf#page=1", "b.pdf#page=2", "a.png"]


def test_a_lone_deck_plays_and_a_lone_guide_opens(placard):
    placard.write("deck/talk.pdf", pdf(2, WIDE))
    placard.write("deck/~$talk.pptx", "lock")
    placard.write("deck/readme.txt", "Made in May")
    assert played(placard.browse("deck"), 3, 10000) == ["talk.pdf#page=1", "talk.pdf#page=2", "talk.pdf#page=1"]
    placard.write("guide/in here/guide.pdf", pdf(2))
    session = placard.browse("guide")
    assert played(session, 2, 60000) == ["guide.pdf"] * 2 and session.stats["scroll_y"] == 0


def test_check_reads_it_and_the_links_to_its_pages(placard):
    placard.write("set/a.pdf", pdf())
    placard.write("set/index.html", "<!DOCTYPE html><title>A</title><a href='a.pdf#page=3'>a</a><embed src='a.pdf#toolbar=0'>")
    assert "2 pages checked: no faults found" in placard.run("check", "set").stdout
    placard.write("set/index.html", "<!DOCTYPE html><title>A</title><a href='a.pdf#page=4'>a</a><a href='a.pdf#shop'>b</a>")
    messages = placard.run("check", "set", status=1).stderr
    assert "#page=4 is not in a.pdf" in messages and "#shop is not in a.pdf" in messages
