"""Fetching from servers, and what may not be fetched."""

import base64
import gzip
import subprocess
import threading
import time
from pathlib import Path

import pytest

from support.harness import BLUE, GREEN, RED, ROOT, ink
from support.server import answer
from support.waiting import wait_until

BOX = "<!DOCTYPE html><div style='height: 20px'></div>"


def test_documents_sheets_pictures_and_fonts_arrive(placard, site):
    site.files = {
        "/a/": "<link rel=stylesheet href='../s.css?v=1'><img src='my pic.png'><p><span>iiii</span><div></div>",
        "/s.css?v=1": "@import 'css/more.css'; @font-face { font-family: f; src: url(f.ttf) } span { font: 100px f }",
        "/css/more.css": "div { height: 20px; background: url(b.png) }",
        "/a/my%20pic.png": placard.picture("r.png", RED).read_bytes(),
        "/css/b.png": placard.picture("b.png", BLUE).read_bytes(),
        "/f.ttf": Path("/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf").read_bytes(),
    }
    for picture in placard.render(site.url + "/a/"), placard.browse(site.url + "/a/", "--cache-dir", "other").screen():
        assert ink(picture, RED) and ink(picture, BLUE)
    assert placard.elements("layout", site.url + "/a/")["span"]["w"] == pytest.approx(240.8, abs=0.2)
    assert sorted(site.paths()) == sorted([*site.files] * 3)


def test_sml_finds_its_root_sheet_on_the_server(placard, site):
    site.files = {"/x/a.sml": answer("<note>hi</note>", Content_Type="application/octet-stream")}
    site.files["/x/note.sty"] = "<style><note><display>block</display><size>40</size></note></style>"
    assert placard.elements("style", site.url + "/x/a.sml")["note"]["font-size"] == "40px"


def test_requests_run_in_parallel(placard, site):
    meeting, picture = threading.Barrier(4, timeout=20), placard.picture("r.png", RED).read_bytes()
    site.files = {f"/{i}.png": lambda handler: (meeting.wait(), handler.answer(picture)) for i in range(4)}
    site.files["/"] = "".join(f"<img src={i}.png>" for i in range(4))
    assert ink(placard.render(site.url), RED) == (8, 8, 168, 28)


def test_redirects_compression_and_content_types(placard, site):
    site.files = {
        "/": answer("", 302, Location="b/../c/page"),
        "/c/page": answer(
            gzip.compress("<meta charset=utf-8><a href=text>Привет</a>".encode("koi8-r")),
            Content_Type='text/html; charset="KOI8-R"',
            Content_Encoding="gzip",
        ),
        "/c/text": answer("<b>plain</b>", Content_Type="text/plain"),
    }
    browser = placard.browse(site.url)
    assert browser.do("location", "text") == f"{site.url}/c/page\nПривет\n"
    assert browser.do("tap-link Привет", "text") == "<b>plain</b>\n"


def endless(pause):
    def run(handler):
        handler.answer("<p>start", Content_Length=None)
        while True:
            handler.wfile.write(b"x" * (64 if pause else 1 << 20))
            time.sleep(pause)

    return run


@pytest.mark.parametrize(
    "page, cause",
    [
        (answer("<p>half", Content_Length=999), "cut short"),
        (answer("5\r\n<p>ha\r\n", Content_Length=None, Transfer_Encoding="chunked"), "cut short"),
        (endless(0), "too large"),
        (endless(0.05), "took too long"),
        (lambda handler: handler.server.site.released.wait(60), "took too long"),
        (answer("", 301, Location="/"), "redirected too many times"),
        (lambda handler: handler.answer(gzip.compress(bytes(70 << 20), 1), Content_Encoding="gzip"), "too large"),
        (answer("", 503), "answered with an error"),
        (answer("", 404), "no such file"),
    ],
)
def test_a_bad_answer_is_refused_with_its_cause(placard, site, page, cause):
    site.files["/"] = page
    result = placard.run("dump", "text", site.url, "--timeout", 5 if cause == "too large" else 1, status=1)
    assert cause in result.stderr and not result.stdout and not list(placard.folder.rglob("*.copy"))


def test_certificates_are_verified(placard, sites):
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout key -out cert"
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(["openssl", *request.split(), *names], cwd=placard.folder, check=True, capture_output=True)
    site = sites(placard.write("both", (placard.folder / "key").read_text() + (placard.folder / "cert").read_text()))
    site.files["/"] = "secure"
    assert "certificate" in placard.run("dump", "text", site.url, status=1).stderr
    assert placard.dump("text", site.url, "--ca-file", "cert") == "secure\n"
    other_name = site.url.replace("127.0.0.1", "localhost")
    assert "certificate" in placard.run("dump", "text", other_name, "--ca-file", "cert", status=1).stderr


def test_proxy_variables_are_obeyed(placard, site, sites):
    target = sites()
    site.files[target.url + "/"], target.files["/"] = "proxied", "direct"
    assert placard.browse(target.url, http_proxy=site.url).do("text") == "proxied\n"
    assert placard.browse(target.url, http_proxy=site.url, no_proxy="127.0.0.1").do("text") == "direct\n"


def test_credentials_go_only_to_the_start_origin_and_are_never_shown(placard, site, sites):
    other, start = sites(), site.url.replace("//", "//guest:s%40cret@")
    site.files["/"] = f"<img src={other.url}/x.png><img src={start}/gone.png><a href={start}/gone>gone</a>"
    browser = placard.browse(start, "--allow", other.url)
    shown = browser.do("location", "tap-link gone", f"!open {start}/none", "text") + str(browser.stats)
    assert {headers["Authorization"] for _, headers in site.requests} == {
        "Basic " + base64.b64encode(b"guest:s@cret").decode()
    }
    assert [headers["Authorization"] for _, headers in other.requests] == [None]
    site.stop()
    waiting = placard.browse(start + "/new")
    shown += waiting.do("text", "location") + waiting.messages() + browser.messages()
    assert "gone" in shown and "cret" not in shown
    assert not [file for file in placard.folder.rglob("*.copy") if b"guest" in file.read_bytes().split(b"</a>")[-1]]


def test_a_link_header_attaches_sheets(placard, site):
    links = '<no.css>; rel=preload, <a,b.css>; rel="stylesheet", <print.css>; rel=stylesheet; media=print'
    site.files = {"/": answer(BOX, Link=links), "/a,b.css": "div { background: lime }"}
    assert ink(placard.render(site.url), GREEN) and site.paths() == ["/", "/a,b.css"]


def test_a_multipart_answer_brings_its_sheet(placard, site):
    body = "--x\r\nContent-Type: text/x-style\r\n\r\n*P.textcolor: red\r\n--x\r\nContent-Type: text/html\r\n\r\n<p>hi\r\n--x--"
    site.files["/"] = answer(body, Content_Type="multipart/mixed; boundary=x")
    assert placard.elements("style", site.url)["p"]["color"] == "#ff0000"


@pytest.mark.parametrize("base", ["file:///C:/2B1A/", "https://example.invalid/a/"])
def test_mht_files_open_with_their_parts(placard, base):
    picture = base64.encodebytes(placard.picture("r.png", RED).read_bytes()).decode()
    whole = f"""MIME-Version: 1.0\nContent-Type: multipart/related;\n\tboundary="--=_Next"\n\nA preamble.
----=_Next\nContent-Location: {base}doc.htm\nContent-Transfer-Encoding: quoted-printable
Content-Type: text/html; charset="windows-1252"\n
<title>Caf=E9</title><link rel=3Dstylesheet href=3D"cid:s@x"><img src=3D"doc_files/=\nimage.png"><div>caf=E9</div>
----=_Next\nContent-ID: <s@x>\nContent-Type: text/css\n\ndiv {{ background: blue }}
----=_Next\nContent-Location: {base}doc_files/image.png\nContent-Transfer-Encoding: base64\nContent-Type: image/png\n
{picture}\n----=_Next--\n""".replace(
        "\n", "\r\n"
    )
    page = placard.write("set/doc.mht", whole)
    assert ink(placard.render(page), RED) and ink(placard.render(page), BLUE) and placard.dump("text", page) == "café\n"
    assert "Café" in placard.dump("text", "set")
    for resaved in whole.encode("utf-16"), whole.replace("\r\n", "\r"):
        assert placard.dump("text", placard.write("resaved.mht", resaved)) == "café\n"
    assert "cut short" in placard.run("dump", "text", placard.write("cut.mht", whole[:-40]), status=1).stderr


def test_a_local_kiosk_loads_no_libcurl(placard, site):
    site.files["/"] = "page"
    for start, is_loaded in (ROOT / "assets/demo", False), (site.url, True):
        assert ("libcurl" in Path(f"/proc/{placard.browse(start).process.pid}/maps").read_text()) == is_loaded


def test_only_the_start_origin_is_reached(placard, site, sites):
    other = sites()
    site.files = {
        "/": f"""<link rel=stylesheet href={other.url}/a.css><img src={other.url[5:]}/a.png><img src=away>
            <iframe src={other.url}></iframe><a href={other.url}>out</a> <a href=away>redirected</a>
            <a href="{site.url}@127.0.0.1:{other.port}/">disguised</a>""",
        "/away": answer("", 302, Location=other.url),
    }
    browser = placard.browse(site.url)
    for link in "out", "redirected", "disguised":
        assert (
            browser.do(f"tap-link {link}", "location") == site.url + "/\n" and "not allowed" in browser.stats["notice"]
        )
    assert not other.requests


@pytest.mark.parametrize(
    "pattern, path, is_allowed",
    [
        ("127.0.0.1", "/a", True),
        ("other.invalid,http://127.0.*:{port}", "/a", True),
        ("https://127.0.0.1:{port}", "/a", False),
        ("http://127.0.0.1", "/a", False),
        ("*.example.org", "/a.example.org", False),
        ("http://127.0.0.1:{port}/docs/", "/docs/a", True),
        ("http://127.0.0.1:{port}/docs", "/docs2/a", False),
        ("http://127.0.0.1:{port}/docs/*", "/docs/%2e%2E/a", False),
        ("http://127.0.0.1:{port}/docs/*", "/docs/..%2fa", False),
        ("", "/a", False),
    ],
)
def test_a_local_set_reaches_only_what_is_allowed(placard, site, pattern, path, is_allowed):
    site.files[path] = placard.picture("r.png", RED).read_bytes()
    placard.write("set/index.html", f"<img src='{site.url}{path}'>")
    placard.write("set/placard.conf", "allow = *")
    browser = placard.browse("set", *(["--allow", pattern.format(port=site.port)] if pattern else []))
    assert bool(ink(browser.screen(), RED)) == bool(site.requests) == is_allowed


def test_a_remote_page_reaches_no_local_file(placard, site):
    picture, secret = placard.picture("set/r.png", RED), placard.write("set/secret.html", "the secret")
    site.files = {
        "/": f"""<base href="file://{secret}"><img src="file://{picture}"><img src="{picture}"><img src=r.png>
            <iframe src="file://{secret}"></iframe><a href="file://{secret}">direct</a> <a href=moved>moved</a>""",
        "/moved": answer("", 302, Location=f"file://{secret}"),
    }
    for browser in placard.browse(site.url), placard.browse("set", "--allow", site.url):
        shown = browser.do(f"open {site.url}", "tap-link direct", "text", "tap-link moved", "text")
        assert "direct" in shown and "the secret" not in shown and not ink(browser.screen(), RED)


def test_a_slow_page_shows_progress_and_can_be_left_while_touch_works(placard, site):
    site.files = {"/": "<a href=slow>slow</a><div style='height: 2000px'></div>", "/slow": site.held("late")}
    screen = placard.show(site.url)
    wait_until(lambda: "slow" in screen.do("text"))
    screen.do("tap-link slow")
    wait_until(lambda: "Loading" in screen.do("stats"))
    assert '"scroll_y":100' in screen.do("scroll 100", "stats")
    assert "Loading" not in screen.do("back", "stats")
    site.released.set()
    assert screen.do("wait 300", "location") == site.url + "/\n"
    assert screen.do("tap-link slow", "text") == "late\n"


def test_a_page_that_the_server_calls_plain_text_stays_text(placard, site):
    site.files["/a.html"] = answer("<b>bold</b>", Content_Type="text/plain")
    assert placard.dump("text", site.url + "/a.html") == "<b>bold</b>\n"
