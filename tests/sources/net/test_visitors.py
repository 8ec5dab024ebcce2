"""Nothing of one visitor reaches the next, the disk or the log."""

import pytest

from support.server import answer

FIVE_MINUTES = "wait 301000"


def on_disk(placard):
    return b"".join(path.read_bytes() for path in (placard.folder / ".cache").rglob("*") if path.is_file())


def club(site, **headers):
    """A link signs the visitor in."""

    def account(handler):
        handler.answer("Balance of Ada" if handler.headers["Cookie"] else "Please sign in", **headers)

    site.files = {
        "/": "<a href=/in>Enter</a> <a href=/account>Account</a>",
        "/in": answer("", 302, Location="/account", Set_Cookie="who=ada"),
        "/account": account,
    }


@pytest.mark.parametrize("control", [{}, {"Cache_Control": "private, max-age=3600"}, {"Cache_Control": "no-store"}])
def test_a_page_that_a_cookie_shaped_goes_with_its_visitor(placard, site, control):
    club(site, **control)
    browser = placard.browse(site.url)
    assert "Ada" in browser.do("tap-link Enter", "text")
    assert "Ada" not in browser.do(FIVE_MINUTES, "text")
    assert "Please sign in" in browser.do("tap-link Account", "text")
    placard.stop_sessions()
    assert b"Ada" not in on_disk(placard)


def test_nor_does_it_stand_in_for_a_failing_server(placard, site):
    club(site, Cache_Control="no-store")
    browser = placard.browse(site.url)
    browser.do("tap-link Enter", FIVE_MINUTES)
    site.files["/account"] = answer("", 503)
    assert "Ada" not in browser.do("tap-link Account", "wait 3000", "text")


def test_a_copy_that_varies_by_cookie_is_for_that_cookie(placard, site):
    club(site, Cache_Control="max-age=3600", Vary="Cookie")
    assert "Ada" in placard.browse(site.url).do("tap-link Account", "back", "tap-link Enter", "text")


@pytest.mark.parametrize("field, is_kept", [("type=password", False), ("autocomplete=off", False), ("type=text", True)])
def test_back_restores_no_secret(placard, site, field, is_kept):
    site.files = {"/": f"<form method=post action=/in><input name=p {field} autofocus><button>Go</button></form>", "/in": "In"}
    placard.browse(site.url).do("type hunter2", "key enter", "back", "tap-link Go")
    assert [body for _, _, body in site.posts] == [b"p=hunter2", b"p=hunter2" if is_kept else b"p="]


def test_typing_is_forgotten_after_five_minutes_without_any_setting(placard):
    browser = placard.browse(placard.write("a.html", "<input autofocus>"))
    assert "Ada" in browser.do("type Ada", "wait 240000", "text")
    assert "Ada" not in browser.do("wait 61000", "text")


def test_a_reader_who_has_left_nothing_is_not_sent_home(placard):
    placard.write("set/b.html", "Second")
    browser = placard.browse(placard.write("set/index.html", "<a href=b.html>On</a>").parent)
    assert browser.page("tap-link On", "wait 3600000") == "b.html"


@pytest.mark.parametrize("status", [404, 500])
def test_a_query_stays_out_of_the_log_and_the_notice(placard, site, status):
    site.files = {"/": "<form action=/find><input name=q autofocus></form>", "/find?q=shingles": answer("", status)}
    browser = placard.browse(site.url)
    shown = browser.do("type shingles", "key enter", "wait 100", "text").replace("shingles", "", 1)
    assert "/find?q=shingles" in site.paths()
    assert "shingles" not in browser.messages() + browser.stats["notice"] + shown


@pytest.mark.parametrize(
    "line",
    [
        "mqtt = hall:hunter2@broker",
        "mqtt = mqtts//hall:hunter2@broker",
        "mqtt: mqtts://hall:hunter2@broker",
        "home = ada:hunter2@host/x",
    ],
)
def test_a_mistyped_setting_keeps_its_password(placard, line):
    browser = placard.browse("--config", placard.write("placard.conf", f"{line}\nzoom = much"), placard.write("a.html", "Hello"))
    assert "placard.conf" in browser.stats["notice"]
    assert "hunter2" not in browser.messages() + browser.stats["notice"]


def test_a_kiosks_folder_page_stays_in_the_lone_pages_folder(placard):
    placard.write("secret.txt", "Payroll")
    placard.write("signs/other.txt", "Hours")
    browser = placard.browse("--kiosk", placard.write("signs/hall.html", "<a href=placard:folder>Files</a>"))
    assert "Other" in browser.do("tap-link Files", "text")
    assert "Secret" not in browser.do("?open placard:folder", "?open ../?list", "text")


def test_a_key_opens_nothing_through_a_symbolic_link(placard):
    (placard.write("signs/hall.html", "Hall").parent / "out.txt").symlink_to(placard.write("secret.txt", "Payroll"))
    browser = placard.browse("--key", "f1 = open out.txt", "signs/hall.html")
    assert browser.do("key f1", "text") == "Hall\n"
    assert "outside" in browser.messages()
