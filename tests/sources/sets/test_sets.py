"""Document sets, sticks and confinement."""

import os
import shutil
import threading
import unicodedata
import zipfile
from unittest.mock import ANY

import pytest

from support.harness import BLUE, GREEN, RED, at, ink


def zipped(folder, path):
    return shutil.make_archive(str(path)[:-4], "zip", folder.parent, folder.name)


@pytest.fixture(params=["folder", "zip"])
def pack(request, placard):
    """Gives the set in set/ as a folder, or as a zip of that folder."""
    return (
        lambda: placard.folder / "set"
        if request.param == "folder"
        else zipped(placard.folder / "set", placard.folder / "set.zip")
    )


def test_a_set_opens_at_its_index(placard, pack):
    placard.write("set/INDEX.HTM", "Welcome")
    assert placard.browse(pack()).do("text") == "Welcome\n"


def test_without_an_index_there_is_a_menu_in_natural_order_without_litter(placard, pack):
    for name in "._a.html", ".DS_Store", "System Volume Information/x.html", "__MACOSX/x.html", "style.css", "film.mp4":
        placard.write(f"set/{name}", "x")
    placard.write("set/room 10.html", "<title>Tenth &amp; <last></title>")
    placard.write("set/Room 2.md", "# Second\n\n*soft*")
    placard.write("set/tours/notes.txt", "Notes")
    placard.picture("set/a_map.png", RED)
    browser = placard.browse(pack())
    assert browser.do("text").splitlines() == [
        "Set",
        "A map",
        "Second",
        "Tenth & <last>",
        "Tours",
        "These files cannot be shown",
        ANY,
    ]
    assert "film.mp4" in browser.do("text").splitlines()[-1]
    assert ink(browser.screen(), RED)
    assert browser.do("tap-link Tours", "tap-link Notes", "text") == "Notes\n"
    assert browser.do("back", "tap-link Up", "tap-link Second", "text") == "Second\nsoft\n"


@pytest.mark.parametrize(
    "href",
    [
        "DOCS/café menu.html",
        r"docs\Café%20menu.HTML",
        "docs/Caf%C3%A9%20menu.html?from=home#top",
        "/docs/Café menu.html",
        "./x/../docs/",
        "docs",
        unicodedata.normalize("NFD", "docs/Café menu.html"),
    ],
)
def test_links_work_as_on_the_authors_machine(placard, pack, href):
    placard.write("set/index.html", f'<a href="{href}">Go</a>')
    for name in "Café menu.html", "index.html":
        placard.write(f"set/docs/{name}", "Arrived")
    assert placard.browse(pack()).do("tap-link Go", "text") == "Arrived\n"


def test_a_zip_made_with_backslashes_works_and_one_with_bad_entries_hides_them(placard):
    with zipfile.ZipFile(placard.folder / "set.zip", "w") as archive:
        for name in "docs\\a.html", "b.html", "../up.html", "/absolute.html":
            archive.writestr(name, "Inside")
    browser = placard.browse("set.zip")
    assert browser.do("text").splitlines() == ["Set", "B", "Docs"]
    assert browser.do("open docs/a.html", "text") == "Inside\n"
    assert "not a zip file" in placard.browse(placard.write("bad.zip", "no")).do("text")


def test_nothing_outside_the_set_is_shown_or_listed(placard):
    secret = placard.write("set-secret/secret.html", "SECRET")
    placard.write("set-secret/s.css", "body::after { content: 'SECRET' }")
    placard.picture("set-secret/p.png", RED)
    routes = [
        "../set-secret/secret.html",
        "..\\set-secret\\secret.html",
        "%2e%2e/set-secret/secret.html",
        secret,
        secret.as_uri(),
        "link.html",
        "folder/secret.html",
        "FOLDER/SECRET.html",
        "..",
        "folder",
    ]
    placard.write(
        "set/index.html",
        """<style>@import "../set-secret/s.css"; @import "folder/s.css";</style>
        <img src="../set-secret/p.png"><img src="folder/p.png">"""
        + "".join(f'<p><a href="{to}">{n}</a>' for n, to in enumerate(routes)),
    )
    (placard.folder / "set/link.html").symlink_to(secret)
    (placard.folder / "set/folder").symlink_to(secret.parent)
    for browser in placard.browse("set"), placard.browse("set/index.html", "--root", "set"):
        assert not ink(browser.screen(), RED)
        for number, route in enumerate(routes):
            assert (
                "SECRET" not in browser.do(f"tap-link {number}", "text", f"!open {route}", "text")
                and browser.page() == "index.html"
            )
        assert browser.do("key folder", "text").splitlines() == ["Set", "Index"]
        assert "Nothing found" in browser.do("search secret", "text")
    assert placard.browse("set/index.html").do("tap-link 0", "text") == "SECRET\n"
    assert "SECRET" not in placard.browse(secret, "--root", "nowhere").do("text")


@pytest.mark.parametrize(
    "href, cause",
    [
        ("mailto:a@example.org", "only local"),
        ("gone.html", "no such file"),
        ("a.xls", "type of file"),
        ("a.psd", "type of file"),
        ("pipe.html", "not a regular file"),
    ],
)
def test_a_link_that_cannot_be_followed_gives_a_notice_and_keeps_the_page(placard, href, cause):
    placard.write("set/a.xls", "%PDF"), placard.write("set/a.psd", b"\0"), os.mkfifo(placard.folder / "set/pipe.html")
    placard.write("set/index.html", f"<a href='{href}'>Go</a>")
    browser = placard.browse("set")
    before = browser.screen()
    assert (
        (browser.screen("tap-link Go") != before).any()
        and cause in browser.stats["notice"]
        and browser.page() == "index.html"
    )
    assert (browser.screen("wait 20000" if href.startswith("mailto") else "wait 5000") == before).all()


def test_a_kiosk_cannot_be_quit_by_a_key(placard):
    page = placard.write("a.html", "x")
    assert placard.run("--script", "-", page, stdin="key escape\ntext\n").stdout == ""
    assert placard.run("--kiosk", "--script", "-", page, stdin="key escape\nkey quit\ntext\n").stdout == "x\n"


@pytest.fixture
def kiosk(placard):
    placard.write("home/index.html", "Built in")
    (placard.folder / "media").mkdir()
    return placard.browse("--media", "media", "home")


def test_a_stick_takes_over_and_the_built_in_set_returns(placard, kiosk):
    (placard.folder / "media/usb").mkdir()
    assert kiosk.do("wait 1000", "text") == "Built in\n"
    placard.write("media/usb/index.html", "From the stick")
    assert kiosk.do("wait 1000", "text", "back", "text") == "From the stick\n" * 2
    shutil.rmtree(placard.folder / "media/usb")
    assert kiosk.do("wait 1000", "text") == "Built in\n"


def test_a_stick_with_one_zip_shows_that(placard, kiosk):
    placard.write("guide/index.html", "Zipped")
    zipped(placard.folder / "guide", placard.folder / "media/usb/guide.zip")
    assert kiosk.do("wait 1000", "text") == "Zipped\n"


def test_a_stick_may_be_pulled_in_the_middle_of_a_load(placard, kiosk):
    sheets = "".join(f"<link rel=stylesheet href={n}.css>" for n in range(200))
    placard.write("media/usb/index.html", "<a href=big.html>Big</a>")
    placard.write("media/usb/big.html", sheets + "<p>words<img src=p.png>" * 5000)
    placard.picture("media/usb/p.png", RED)
    for n in range(200):
        placard.write(f"media/usb/{n}.css", "".join(f".c{n}-{k} {{ color: red }}" for k in range(40)))
    kiosk.do("wait 1000")
    loads = threading.Thread(target=kiosk.do, args=["tap-link Big", *["?reload"] * 5])
    # Reading a file moves its access time on, which tells when the load has reached the sheets.
    first = placard.folder / "media/usb/0.css"
    os.utime(first, (0, 0))
    loads.start()
    while loads.is_alive() and first.stat().st_atime == 0:
        continue
    (placard.folder / "media/usb").rename(placard.folder / "pulled")
    loads.join()
    assert "no such file" in kiosk.messages()
    assert kiosk.screen().min() < 100 and kiosk.do("wait 1000", "text") == "Built in\n"


def test_a_changed_file_reloads_the_page_in_place(placard):
    placard.write("set/index.html", "<link rel=stylesheet href=css/a.css>" + "<p>old" * 100)
    placard.write("set/css/a.css", "body { background: red }")
    browser = placard.browse("set")
    browser.do("scroll 300", "wait 2000")
    placard.write("set/unrelated.txt", "x")
    assert browser.painted("wait 1000") == 0
    placard.write("set/index.html", "<link rel=stylesheet href=css/a.css>" + "<p>new" * 100)
    assert browser.do("wait 1000", "text").startswith("new") and browser.scroll() == 300
    placard.write("set/css/a.css", "body { background: blue }")
    assert at(browser.screen("wait 1000"), 400, 0) == BLUE


def test_only_pictures_make_a_slideshow(placard, pack):
    for name, color in ("DCIM/10.png", BLUE), ("DCIM/2.png", GREEN), ("1.png", RED):
        placard.picture(f"set/{name}", color, (160, 96))
    placard.write("set/._1.png", "litter")
    browser = placard.browse(pack())
    assert [at(browser.screen(f"wait {time}"), 5, 475) for time in (0, 10000, 10000, 10000)] == [RED, GREEN, BLUE, RED]
    assert at(browser.screen("drag 600 200 200 200"), 400, 200) == GREEN


def test_the_set_is_never_written_to(placard):
    placard.write("set/index.html", "<a href=index.html>x</a>")
    before = [(path, path.stat().st_mtime_ns) for path in placard.folder.rglob("*")]
    placard.browse("set").do("tap-link x", "search x", "key folder", "wait 100000")
    assert "outside the document set" in placard.run("check", "set", "--report", "set/report", status=1).stderr
    assert [(path, path.stat().st_mtime_ns) for path in placard.folder.rglob("*")] == before


@pytest.mark.parametrize(
    "code_page, name",
    [("cp850", "Programação de verão"), ("cp852", "Otevírací doba přes léto"), ("cp866", "Расписание"), ("cp932", "館内の案内")],
)
def test_a_zip_from_windows_keeps_its_names(placard, code_page, name):
    encoded = name.encode(code_page)
    stand_in = b"x" * len(encoded)
    with zipfile.ZipFile(path := placard.write("set.zip", ""), "w") as archive:
        archive.writestr(stand_in.decode() + ".txt", "text")
        archive.writestr("other.txt", "text")
    path.write_bytes(path.read_bytes().replace(stand_in, encoded))
    assert name in placard.browse(path).do("text").splitlines()


def test_a_tile_shows_its_page_and_can_be_tapped_by_its_file_name(placard):
    placard.write("set/01_opening-hours.html", "<body style='background: red'>")
    placard.write("set/02 - notes.md", "---\ntitle: 'For staff'\n---\ntext")
    browser = placard.browse("set")
    assert browser.do("text").splitlines() == ["Set", "Opening hours", "For staff"] and ink(browser.screen(), RED)
    assert browser.do('tap-link "02 - notes.md"', "text") == "text\n"
