"""EPUB books: their spine, contents, cover and title."""

import io
import zipfile

import pytest
from PIL import Image

from support.harness import BLUE, RED, ink
from support.pictures import saved

XHTML = '<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops">{}</html>'
CONTENTS = {
    "nav.xhtml": XHTML.format(
        '<body><nav epub:type="toc"><ol><li><a href="text/z.xhtml">Setting out</a></li>'
        '<li><a href="text/a%20b.xhtml#end">Landfall</a></li></ol></nav></body>'
    ),
    "toc.ncx": (
        '<ncx><navMap><navPoint><navLabel><text>Setting out</text></navLabel><content src="text/z.xhtml"/></navPoint>'
        '<navPoint><navLabel><text>Landfall</text></navLabel><content src="text/a%20b.xhtml#end"/></navPoint></navMap></ncx>'
    ),
}


def book(contents="nav.xhtml", cover=False, **more):
    kind = (
        'media-type="application/x-dtbncx+xml"'
        if contents == "toc.ncx"
        else 'media-type="application/xhtml+xml" properties="nav"'
    )
    files = {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<container><rootfiles><rootfile full-path="OPS/book.opf"/></rootfiles></container>',
        "OPS/book.opf": f"""<package xmlns:dc="http://purl.org/dc/elements/1.1/">
            <metadata><dc:title>Sea &amp; Sky</dc:title></metadata>
            <manifest><item id="two" href="text/a%20b.xhtml" media-type="application/xhtml+xml"/>
              <item id="one" href="text/z.xhtml" media-type="application/xhtml+xml"/>
              <item id="toc" href="{contents}" {kind}/><item id="css" href="a.css" media-type="text/css"/>
              <item id="art" href="art.png" media-type="image/png" {'properties="cover-image"' * cover}/></manifest>
            <spine toc="toc"><itemref idref="one"/><itemref idref="two"/></spine></package>""",
        f"OPS/{contents}": CONTENTS[contents],
        "OPS/a.css": "h1 { background: red }",
        "OPS/art.png": saved(Image.new("RGB", (60, 90), BLUE), "PNG"),
        "OPS/text/z.xhtml": XHTML.format(
            '<head><title/><link rel="stylesheet" href="../a.css"/></head>'
            '<body><h1>Harbour</h1><a href="a%20b.xhtml">Onwards</a></body>'
        ),
        "OPS/text/a b.xhtml": XHTML.format(
            '<body><img src="../art.png"/><p style="height:2000px">Albatross</p><p id="end">Land</p></body>'
        ),
        **more,
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            if content is not None:
                archive.writestr(name, content)
    return packed.getvalue()


def test_chapters_follow_the_spine_with_their_sheets_and_pictures(placard):
    browser = placard.browse(placard.write("voyage.epub", book()))
    assert browser.do("title") == "Sea & Sky\n" and "Harbour" in browser.do("text") and ink(browser.screen(), RED)
    assert "Albatross" in browser.do("drag 700 200 100 200 100", "text") and ink(browser.screen(), BLUE)
    assert "Harbour" in browser.do("drag 100 200 700 200 100", "text")
    assert "Albatross" in browser.do("tap-link Onwards", "text")


@pytest.mark.parametrize("contents", CONTENTS)
def test_the_contents_lead_into_a_chapter(placard, contents):
    browser = placard.browse(placard.write("voyage.epub", book(contents)))
    assert "Setting out" in browser.do("tap-link Contents", "text")
    assert browser.scroll("tap-link Landfall") > 1500


def test_the_cover_comes_first_and_is_the_tile(placard):
    placard.write("set/voyage.epub", book(cover=True))
    placard.write("set/other.txt", "Other")
    browser = placard.browse("set")
    assert "Sea & Sky" in browser.do("text") and ink(browser.screen(), BLUE)
    assert "Harbour" not in browser.do('tap-link "Sea & Sky"', "text") and ink(browser.screen(), BLUE)


def test_search_leads_to_the_chapter(placard):
    placard.write("set/voyage.epub", book())
    placard.write("set/index.html", "Library")
    browser = placard.browse("set")
    assert "Albatross" in browser.do("search albatross", "text")
    assert browser.page("tap 300 110").startswith("voyage.epub#page=2")


def test_check_passes_a_whole_book_and_names_a_missing_chapter(placard):
    placard.run("check", placard.write("whole/voyage.epub", book()).parent)
    result = placard.run("check", placard.write("torn/voyage.epub", book(**{"OPS/text/z.xhtml": None})).parent, status=1)
    assert "z.xhtml" in result.stdout + result.stderr


@pytest.mark.parametrize("file, name", [("rights.xml", "Adobe"), ("license.lcpl", "Readium LCP"), ("sinf.xml", "FairPlay")])
def test_drm_is_refused_by_name(placard, file, name):
    sealed = (
        "<encryption><EncryptedData><EncryptionMethod"
        ' Algorithm="http://www.w3.org/2001/04/xmlenc#aes128-cbc"/></EncryptedData></encryption>'
    )
    path = placard.write("voyage.epub", book(**{f"META-INF/{file}": "x", "META-INF/encryption.xml": sealed}))
    assert name in placard.run("dump", "text", path, status=1).stderr
