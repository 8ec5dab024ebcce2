"""The cache, and screens that carry on without their server."""

import io
import itertools
import random
import resource
import shutil
import socket
import subprocess
import time
import zipfile
from pathlib import Path

import pytest

from support.harness import BLUE, ENVIRONMENT, RED, ink
from support.server import answer
from support.waiting import wait_until

PYTHON_DOCS = Path("/usr/share/doc/python3-doc/html").resolve()
LONG = "<div style='height: 3000px'></div>"


def copies(placard):
    return {file.name: (file.stat().st_ino, file.stat().st_mtime_ns) for file in placard.folder.rglob("*.copy")}


def test_fresh_copies_are_not_asked_for_and_others_are_revalidated_without_a_write(placard, site):
    date = "Mon, 05 Jan 2026 10:00:00 GMT"
    site.files = {
        "/": "<link rel=stylesheet href=fresh.css><link rel=stylesheet href=dated.css><link rel=stylesheet href=bare.css>page",
        "/fresh.css": answer("p {}", Cache_Control="public, max-age=600"),
        "/dated.css": lambda h: h.answer(
            *(("", 304) if h.headers["If-Modified-Since"] else ("p {}",)), Last_Modified=date
        ),
        "/bare.css": answer("p {}", Cache_Control="max-age=600, no-cache"),
    }
    placard.dump("text", site.url)
    before, site.requests = copies(placard), []
    assert placard.dump("text", site.url) == "page\n" and len(before) == 4 and copies(placard) == before
    asked = dict(site.requests)
    assert set(asked) == {"/", "/dated.css", "/bare.css"}
    assert asked["/"]["If-None-Match"] and asked["/dated.css"]["If-Modified-Since"] == date
    placard.browse(site.url).do("wait 601000", "home")
    assert "/fresh.css" in site.paths()


def test_what_may_not_be_stored_or_is_gone_leaves_the_disk(placard, site):
    for later, status in (answer("private", Cache_Control="no-store"), 0), (None, 1):
        site.files["/"] = "page"
        placard.dump("text", site.url)
        site.files["/"] = later
        placard.run("dump", "text", site.url, status=status)
        assert not copies(placard)


@pytest.mark.parametrize("trouble", ["down", "slow", "500", "cut", "login page"])
def test_the_last_good_copy_shows_after_a_restart(placard, site, trouble):
    site.files = {"/": answer("", 302, Location="/a"), "/a": "<img src=r.png><a href=b>on</a>", "/b": "second"}
    site.files["/r.png"] = placard.picture("r.png", RED).read_bytes()
    placard.run("--script", "-", site.url, stdin="tap-link on")
    answers = {"slow": site.held("new"), "500": answer("oops", 500), "cut": answer("ne", Content_Length=3)}
    site.files = dict.fromkeys(site.files, answers.get(trouble, answer("", 302, Location="http://login.invalid/")))
    if trouble == "down":
        site.stop()
    browser = placard.browse(site.url)
    assert ink(browser.screen(), RED) and browser.do("tap-link on", "text") == "second\n"


def test_without_a_copy_it_waits_backs_off_and_recovers(placard, site):
    site.files["/"] = answer("", 503)
    browser = placard.browse(site.url)
    assert "waiting for the network" in browser.do("wait 300000", "text")
    assert 8 <= len(site.requests) <= 12
    site.files["/"] = "here"
    assert browser.do("wait 60000", "text") == "here\n"
    count = len(site.requests)
    browser.do("wait 600000")
    assert len(site.requests) == count


def test_a_live_screen_recovers_when_its_server_starts(placard, site):
    site.stop()
    screen = placard.show(site.url)
    wait_until(lambda: "cannot be reached" in screen.do("text"))
    site.files["/"] = "here"
    site.start()
    wait_until(lambda: screen.do("text") == "here\n")


def test_refresh_swaps_only_what_has_changed_in_one_frame_at_the_same_position(placard, site):
    site.files = {
        "/": "one<img src=a.png style='position: fixed'>" + LONG,
        "/a.png": placard.picture("r.png", RED).read_bytes(),
    }
    browser = placard.browse(site.url, "--refresh", 10)
    browser.do("scroll 500", "wait 2000")
    assert browser.painted("wait 60000") == 0 and site.paths().count("/a.png") == 7
    frames, site.files["/a.png"] = browser.stats["frames"], placard.picture("b.png", BLUE).read_bytes()
    assert ink(browser.screen("wait 10000"), BLUE)
    assert (browser.stats["frames"], browser.stats["scroll_y"]) == (frames + 1, 500)


def test_refresh_waits_until_the_new_page_is_whole(placard, site):
    site.files = {"/": "old", "/new.png": site.held(placard.picture("r.png", RED).read_bytes())}
    site.files["/new.css"] = answer("", 500)
    screen = placard.show(site.url, "--refresh", 0.2)
    wait_until(lambda: copies(placard))
    site.files["/"] = "<link rel=stylesheet href=new.css>new<div style='background: url(new.png)'></div>"
    wait_until(lambda: "/new.png" in site.paths())
    assert screen.do("wait 2000", "text") == "old\n"
    site.released.set()
    wait_until(lambda: site.paths().count("/new.css") > 1)
    assert screen.do("text") == "old\n"
    site.files["/new.css"] = "p {}"
    wait_until(lambda: screen.do("text") == "new\n")


def zipped(**files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in files.items():
            archive.writestr(name.replace("_", "."), text)
    return content.getvalue()


def test_a_zip_is_a_whole_set_and_is_replaced_only_by_a_sound_one(placard, site):
    url = site.url + "/set.zip"
    site.files["/set.zip"] = zipped(index_html="<a href=a.html>on</a>", a_html="first" + LONG, placard_conf="zoom = 2")
    browser = placard.browse(url, "--refresh", 60)
    assert browser.do("tap-link on", "scroll 300", "location") == url + "/a.html\n" and browser.stats["zoom"] == 2
    newer = zipped(index_html="home", a_html="second" + LONG)
    for damaged in newer[:-30], newer.replace(b"second", b"sec0nd"):
        site.files["/set.zip"] = damaged
        assert browser.do("wait 120000", "text") == "first\n"
    site.files["/set.zip"] = newer
    assert browser.do("wait 120000", "text") == "second\n" and browser.stats["scroll_y"] == 300
    assert "second" in browser.do("search second", "text") and "damaged" in browser.messages()
    site.stop()
    assert placard.browse(url).do("text") == placard.dump("text", url) == "home\n"


def test_the_cache_stays_within_its_size(placard, site):
    site.files = {f"/{i}": f"page {i}<!--{'x' * 100_000}-->" for i in range(12)}
    placard.run(
        "--script", "-", site.url + "/0", "--cache-size", "500K", stdin="\n".join(f"open {i}" for i in range(12))
    )
    assert 300_000 < sum(file.stat().st_size for file in placard.folder.rglob("*.copy")) <= 512_000
    site.stop()
    assert [placard.dump("text", f"{site.url}/{i}") for i in (0, 11)] == ["page 0\n", "page 11\n"]


def test_a_copy_of_format_1_opens_and_a_damaged_or_newer_one_is_passed_over(placard, site):
    def checksum(data):
        total = 0xCBF29CE484222325
        for byte in data.encode():
            total = (total ^ byte) * 0x100000001B3 % 2**64
        return total

    site.stop()
    description = f"{site.url}/\n{checksum('kept'):x}\n0\n0\ntext/html\n\n\n\n\n"
    whole = f"kept{description}placard-cache 1 {len(description):04x}\n"
    for content in whole, whole[:-3], "x" + whole[1:], whole.replace("cache 1", "cache 2"), "":
        placard.write(f"cache/{checksum(site.url + '/'):016x}.copy", content)
        result = placard.run("dump", "text", site.url, "--cache-dir", "cache", status=int(content != whole))
        assert result.stdout == ("kept\n" if content == whole else "")


@pytest.mark.parametrize("disk", ["full", "unwritable"])
def test_a_disk_that_cannot_be_written_leaves_the_copies_in_memory(placard, site, disk):
    site.files = {"/": f"<a href=b>on</a><!--{'x' * 100_000}-->", "/b": "second"}
    browser = placard.browse(
        placard.write("start.html", ""),
        "--allow",
        site.url,
        "--cache-dir",
        "cache" if disk == "full" else "start.html/cache",
    )
    resource.prlimit(browser.process.pid, resource.RLIMIT_FSIZE, (50_000, 50_000))
    assert browser.do(f"open {site.url}", "tap-link on", "text") == "second\n"
    wait_until(lambda: "cache cannot be written" in browser.do("location") + browser.messages())
    site.stop()
    assert browser.do("back", "text") == "on\n"
    # The small page's copy may still be on its way to the disk.
    wait_until(lambda: not list(placard.folder.rglob("*.part")))


def test_being_killed_while_it_writes_never_leaves_a_partial_page(placard, site, build):
    """Each version of the page has a sheet of its own, without which its last word is missing."""
    versions, chance = itertools.count(), random.Random(9)
    padding = f"/*{'x' * 200_000}*/"

    def page(handler):
        n = next(versions)
        site.files[f"/{n}.css"] = answer(f"{padding} p::after {{ content: ' {n}' }}")
        handler.answer(f"<link rel=stylesheet href={n}.css>{n}<!--{padding}--><p>end")

    site.files["/"] = page
    placard.dump("text", site.url)
    seen, interrupted = set(), 0
    for turn in range(200 if build.name != "sanitized" else 10):
        # Now and then a version is let through, however slow the machine is.
        site.files["/"], enough = page, len(site.requests) + (8 if turn % 10 == 5 else 2)
        command = [placard.binary, "--script", "-", "--refresh", "1", "--cache-size", "8M", site.url]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, env=placard.environment
        ) as process:
            process.stdin.write(b"wait 100000000\n")
            process.stdin.flush()
            wait_until(lambda: len(site.requests) >= enough)
            time.sleep(chance.uniform(0, 0.02))
            process.kill()
        interrupted += any(placard.folder.rglob(f"*.{process.pid}.part"))
        site.files = {path: answer("", 503) for path in site.files}
        first, *rest = placard.dump("text", site.url).split()
        assert rest == ["end", first]
        seen.add(first)
    print(f"{interrupted} kills fell inside a write, and {len(seen)} versions were seen")
    assert len(seen) > 1


def test_the_python_manual_from_nginx_is_browsed_again_after_nginx_has_stopped(placard):
    nginx = shutil.which("nginx", path=ENVIRONMENT["PATH"] + ":/usr/sbin")
    if not nginx or not PYTHON_DOCS.exists():
        pytest.skip("nginx-light or python3-doc is not installed")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    folders = "".join(f"{kind}_temp_path {placard.folder};" for kind in "client_body proxy fastcgi uwsgi scgi".split())
    configuration = placard.write(
        "nginx.conf",
        f"""daemon off; master_process off; pid {placard.folder}/pid; events {{}} http {{ include /etc/nginx/mime.types;
        access_log off; gzip on; {folders} server {{ listen 127.0.0.1:{port}; root {PYTHON_DOCS}; }} }}""",
    )

    def tour():
        browser = placard.browse(f"http://127.0.0.1:{port}/")
        steps = "wait 0", "tap-link Tutorial", "open ../library", "tap-link Built-in Functions", "back", "home"
        seen = [(browser.screen(step).tobytes(), browser.do("title", "location")) for step in steps]
        placard.stop_sessions()
        return seen

    with subprocess.Popen([nginx, "-e", "stderr", "-c", configuration]) as server:
        try:
            wait_until((placard.folder / "pid").exists)
            online = tour()
        finally:
            server.terminate()
    assert online[3][1].startswith("Built-in Functions") and len({title for _, title in online}) == 4
    assert tour() == online


def test_a_copy_from_the_future_is_not_fresh(placard, site):
    site.files["/"] = answer("old", Cache_Control="max-age=600")
    placard.run("--script", "-", "--clock", "2030-01-01T00:00", site.url, stdin="")
    site.files["/"] = "new"
    assert placard.browse(site.url, "--clock", "2020-01-01T00:00").do("text") == "new\n"
