"""Bad answers that must not cost a screen what it runs on."""

import io
import itertools
import zipfile

import pytest

from support.server import answer


def zipped(words):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("index.html", words)
    return content.getvalue()


BAD_ANSWERS = {
    "sign-in page": answer("Please sign in", Content_Type="text/html"),
    "redirect": answer("", 302, Location="/sign-in"),
    "gone": answer("", 410),
    "empty": answer(""),
    "half": answer(zipped("new")[:60]),
    "damaged": answer(zipped("newer").replace(b"newer", b"never")),
}


@pytest.mark.parametrize("start", ["/set.zip", "/get?id=1", "/moved"])
@pytest.mark.parametrize("fault", BAD_ANSWERS)
def test_only_a_whole_zip_replaces_a_zip(placard, site, start, fault):
    source = "/store" if start == "/moved" else start
    site.files = {"/moved": answer("", 307, Location="/store"), "/sign-in": "Please sign in", source: zipped("good")}
    browser = placard.browse(site.url + start, "--refresh", "60")
    site.files[source] = BAD_ANSWERS[fault]
    assert browser.do("wait 180000", "text") == "good\n"
    assert placard.browse(site.url + start).do("text") == "good\n"
    site.files[source] = zipped("better")
    assert browser.do("wait 180000", "text") == "better\n"


def test_an_empty_answer_does_not_replace_a_page(placard, site):
    site.files["/"] = "good"
    browser = placard.browse(site.url, "--refresh", "60")
    site.files["/"] = ""
    assert browser.do("wait 180000", "text") == "good\n"


def test_a_signature_that_changes_does_not_fetch_the_zip_again(placard, site):
    signatures = itertools.count()
    site.files = {f"/set.zip?key={number}": zipped("good") for number in range(50)}
    site.files["/latest"] = lambda handler: handler.answer("", 302, Location=f"/set.zip?key={next(signatures)}")
    assert placard.browse(site.url + "/latest", "--refresh", "60").do("wait 300000", "text") == "good\n"
    asked = [headers["If-None-Match"] for path, headers in site.requests if "key" in path]
    assert len(asked) > 3 and all(asked[1:])


def test_the_refresh_header_is_obeyed_and_a_nonsense_encoding_is_not(placard, site):
    site.files = {"/": answer("first", Refresh="5;URL=next"), "/next": answer("second", Content_Encoding="none")}
    assert placard.browse(site.url).do("wait 4000", "text", "wait 2000", "text").split() == ["first", "second"]
