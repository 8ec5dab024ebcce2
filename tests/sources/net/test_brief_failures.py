"""A brief failure is brief, and what a server says is obeyed."""

import gzip
import shlex
import socket
import subprocess
import threading

import pytest

from support.data import CLOCK, calendar, linked, workbook
from support.server import answer
from support.waiting import wait_until

HOUR = 3600000
SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def test_the_cache_is_written_again_after_a_failure(placard, site):
    site.files["/"] = "Monday"
    blocker = placard.write("cache", "a file where the folder should be")
    browser = placard.browse(site.url, "--cache-dir", "cache", "--refresh", "600")
    wait_until(lambda: browser.do("wait 1000") or "cannot be written" in browser.messages())
    blocker.unlink()
    site.files["/"] = "Tuesday"
    browser.do(f"wait {HOUR}")
    placard.stop_sessions()
    site.files["/"] = answer("", 503)
    assert placard.browse(site.url, "--cache-dir", "cache").do("text") == "Tuesday\n"


def test_the_cache_makes_room_and_leaves_room_on_a_small_disk(placard, site):
    mount = f"mount -t tmpfs -o size=4m none {placard.write('disk/x', '').parent}"
    if subprocess.run(["unshare", "-rm", "sh", "-c", mount], capture_output=True).returncode:
        pytest.skip("a small disk needs user namespaces")
    days = iter(range(1, 21))
    site.files = {f"/{day}.css": f"/* {day} {'x' * 400000} */" for day in range(1, 21)}

    def page(handler):
        day = next(days, 0)
        handler.answer(f"<link rel=stylesheet href={day}.css>Day {day}", 200 if day else 503)

    site.files["/"] = page
    run = shlex.join([str(placard.binary), "--script", "-", "--cache-dir", "disk", "--refresh", "3600", site.url])
    script = f"{mount}; echo wait {21 * HOUR} | {run}; echo text | {run}; df --output=avail disk | tail -1"
    done = subprocess.run(
        ["unshare", "-rm", "sh", "-c", script], cwd=placard.folder, env=placard.environment, capture_output=True, text=True
    )
    assert done.stdout.startswith("Day 20\n") and int(done.stdout.split()[-1]) >= 1024


PACKED = gzip.compress("".join(f"<p>Newer {number**3}" for number in range(400)).encode())


@pytest.mark.parametrize(
    "bad", [answer(PACKED[:-200], Content_Encoding="gzip"), answer("", 302, Location="/")], ids=["cut gzip", "redirect loop"]
)
def test_the_good_copy_stays(placard, site, bad):
    site.files["/"] = "Good"
    browser = placard.browse(site.url, "--refresh", "60")
    site.files["/"] = bad
    assert browser.do("wait 200000", "text") == "Good\n"
    placard.stop_sessions()
    assert placard.browse(site.url).do("wait 2000", "text") == "Good\n"


def test_no_content_keeps_the_page(placard, site):
    site.files = {"/": "<form method=post action=/vote><button>Yes</button></form>", "/vote": answer("", 204)}
    browser = placard.browse(site.url)
    assert "Yes" in browser.do("tap-link Yes", "text") and browser.stats["notice"] == "Thank you."


def test_a_server_gets_the_pause_that_it_asks_for(placard, site):
    site.files["/"] = answer("", 503, Retry_After=600)
    browser = placard.browse(site.url)
    browser.do("wait 590000")
    assert site.paths() == ["/"]
    site.files["/"] = "Back"
    assert browser.do("wait 130000", "text") == "Back\n"


def test_a_redirect_may_lead_to_a_fragment(placard, site):
    site.files = {
        "/go": answer("", 302, Location="/long#end"),
        "/long": "<p style=height:3000px>Top<p id=end style=height:900px>End",
    }
    assert placard.browse(f"{site.url}/go").scroll() > 2900


def test_a_refused_redirect_names_the_address_to_allow(placard, sites):
    site, other = sites(), sites()
    site.files["/"] = answer("", 302, Location=f"{other.url}/file?key=hunter2")
    messages = placard.run("dump", "text", site.url, status=1).stderr
    assert other.url in messages and "hunter2" not in messages and not other.requests


def test_a_dropped_handshake_is_not_blamed_on_the_certificate(placard):
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=lambda: server.accept()[0].close(), daemon=True).start()
        messages = placard.run("dump", "text", f"https://127.0.0.1:{server.getsockname()[1]}/", status=1).stderr
    assert "error" in messages and "certificate" not in messages


@pytest.mark.parametrize(
    "path, kind", [("/menu.xlsx", "application/zip"), ("/export?id=K3Y", SHEET_TYPE), ("/get?id=K3Y", "application/octet-stream")]
)
def test_a_workbook_at_a_url_is_a_table_and_its_key_no_heading(placard, site, path, kind):
    site.files[path] = answer(workbook(["Dish", "Price"], ["Soup", 4]), Content_Type=kind)
    text = placard.browse(site.url + path).do("text")
    assert "Soup" in text and "K3Y" not in text


@pytest.mark.parametrize(
    "name, content",
    [("a.csv", "Dish,Price\nSoup,4\n"), ("a.ics", calendar("SUMMARY:Soup|DTSTART:20260604T120000|DTEND:20260604T130000"))],
    ids=["table", "calendar"],
)
def test_a_view_outlasts_a_restart_and_says_how_old_it_is(placard, site, name, content):
    site.files[f"/{name}"] = answer(content, Cache_Control="no-store")
    assert "As of" not in placard.browse(f"{site.url}/{name}", *CLOCK).do("wait 1000", "text")
    placard.stop_sessions()
    site.files[f"/{name}"] = answer("", 503)
    text = placard.browse(f"{site.url}/{name}", "--clock", "2026-06-03T09:30").do("wait 3000", "text")
    assert "Soup" in text and "As of" in text


def test_a_data_links_password_goes_to_its_own_origin_alone(placard, sites):
    site, other = sites(), sites()
    site.files["/a.csv"] = answer("", 302, Location=f"{other.url}/b.csv")
    other.files["/b.csv"] = "Dish,Price\nSoup,4\n"
    page = placard.write("a.html", linked(site.url.replace("//", "//ada:s%40me@") + "/a.csv", body="{{#d}}{{Dish}}{{/d}}"))
    assert placard.dump("text", page, "--allow", site.url, "--allow", other.url) == "Soup\n"
    assert [own.requests[0][1]["Authorization"] for own in (site, other)] == ["Basic YWRhOnNAbWU=", None]
