"""Clips from a server."""

import io
import struct
import time
import zipfile

import pytest

from support.clips import BARE, clip, run_of, seen, watch
from support.harness import GREEN
from support.pictures import plain_only, status_of
from support.server import answer
from support.waiting import wait_until

PAGE = "<body style='margin: 0'><video src=film.mp4 autoplay></video>"


def padded(content, megabytes):
    return content + struct.pack(">I4s", 8 + megabytes * 10**6, b"free") + bytes(megabytes * 10**6)


def copies(placard):
    return sorted((placard.folder / ".cache/placard").iterdir())


@pytest.mark.parametrize("megabytes", [0, 9])
def test_it_plays_and_then_plays_offline(placard, site, megabytes):
    site.files.update({"/": PAGE, "/film.mp4": padded(clip(), megabytes)})
    assert watch(placard.browse(site.url, *BARE), 3) == run_of("red", 3)
    placard.stop_sessions()
    site.stop()
    assert seen(placard.browse(site.url, *BARE).screen("wait 400")) == ("red", 10)
    assert [path.suffix for path in copies(placard)] == [".copy", ".copy"]


@plain_only
def test_a_large_one_never_lies_in_memory(placard, site):
    site.files["/film.mp4"] = padded(clip(), 150)
    session = placard.browse(f"{site.url}/film.mp4", *BARE)
    assert seen(session.screen("wait 400")) == ("red", 10)
    assert int(status_of(session.process.pid, "VmHWM")) < 50_000


def test_one_that_may_not_be_stored_plays_and_leaves_nothing(placard, site):
    site.files["/film.mp4"] = answer(padded(clip(), 9), **{"Cache-Control": "no-store"})
    assert seen(placard.browse(f"{site.url}/film.mp4", *BARE).screen("wait 400")) == ("red", 10)
    assert not copies(placard)


def test_one_that_does_not_fit_in_the_cache_is_refused(placard, site):
    site.files["/film.mp4"] = padded(clip(), 9)
    assert "too large" in placard.browse(f"{site.url}/film.mp4", "--cache-size", "6M").do("text")


def test_a_download_that_breaks_off_keeps_the_last_good_copy(placard, site):
    site.files["/film.mp4"] = padded(clip(), 9)
    session = placard.browse(f"{site.url}/film.mp4", *BARE)

    def break_off(handler):
        handler.send_response(200)
        handler.send_header("Content-Length", str(20 * 10**6))
        handler.end_headers()
        handler.wfile.write(padded(clip(color=GREEN), 9))

    site.files["/film.mp4"] = break_off
    assert seen(session.screen("reload", "wait 400"))[0] == "red"
    site.files["/film.mp4"] = padded(clip(color=GREEN), 9)
    assert seen(session.screen("reload", "wait 400"))[0] == "green"


def test_in_a_large_zip(placard, site):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("a.mp4", padded(clip(5), 9))
        archive.writestr("b.mp4", clip(5, GREEN))
    site.files["/set.zip"] = packed.getvalue()
    assert watch(placard.browse(f"{site.url}/set.zip", *BARE), 7) == run_of("red", 5) + run_of("green", 2)


def test_slides_from_a_server_have_no_seam(placard, site):
    site.files.update({"/a.mp4": clip(5), "/b.mp4": clip(5, GREEN)})
    placard.write("set/playlist.txt", f"{site.url}/a.mp4\n{site.url}/b.mp4\n")
    session = placard.browse("set", *BARE, "--allow", site.url)
    assert watch(session, 22) == 2 * (run_of("red", 5) + run_of("green", 5)) + run_of("red", 2)


def test_a_slow_one_goes_on_coming_while_other_slides_show(placard, site):
    content = padded(clip(), 1)

    def trickle(handler):
        handler.send_response(200)
        handler.send_header("Content-Length", str(len(content)))
        handler.send_header("Cache-Control", "max-age=3600")
        handler.end_headers()
        for start in range(0, len(content), 100_000):
            handler.wfile.write(content[start : start + 100_000])
            time.sleep(0.2)

    site.files.update({"/film.mp4": trickle, "/other.html": "Other"})
    placard.write("set/playlist.txt", f"{site.url}/film.mp4 0.7\n{site.url}/other.html 0.7\n")
    screen = placard.show("set", *BARE, "--allow", site.url)
    wait_until(lambda: seen(screen.screen()))
    assert site.paths().count("/film.mp4") == 1
