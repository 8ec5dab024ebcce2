"""A camera's stream in an <img>."""

import json
import queue
import time
from contextlib import suppress

import pytest
from PIL import Image

from support.harness import BLUE, GREEN, RED, at
from support.pictures import is_near, page, saved
from support.server import answer
from support.waiting import wait_until


def part(color, states_length=True):
    frame = saved(Image.new("RGB", (64, 48), color), "JPEG") if color else b"\xff\xd8 not a picture \xff\xd9"
    length = b"Content-Length: %d\r\n" % len(frame) if states_length else b""
    return b"--frame\r\nContent-Type: image/jpeg\r\n" + length + b"\r\n" + frame + b"\r\n"


def camera(parts, boundary="frame"):
    """Sends what is put in the queue, and hangs up at None."""

    def stream(handler):
        handler.answer(Content_Type=f"multipart/x-mixed-replace; boundary={boundary}", Content_Length=None)
        while data := parts.get(timeout=60):
            handler.wfile.write(data)

    return stream


@pytest.mark.parametrize("states_length, boundary", [(True, "frame"), (False, '"--frame"')])
def test_it_shows_the_newest_frame_and_reconnects(placard, site, states_length, boundary):
    parts = queue.Queue()
    site.files.update({"/": page("camera"), "/camera": camera(parts, boundary)})
    parts.put(part(RED, states_length))
    screen = placard.show(site.url)

    def shows(color):
        wait_until(lambda: is_near(at(screen.screen(), 9, 9), color))

    shows(RED)
    painted = json.loads(screen.do("stats"))["pixels_painted"]
    parts.put(part(None, states_length))
    parts.put(part(BLUE, states_length) + part(GREEN, states_length))
    shows(GREEN)
    assert json.loads(screen.do("stats"))["pixels_painted"] - painted <= 3 * 64 * 48
    parts.put(None)
    parts.put(part(BLUE, states_length))
    shows(BLUE)
    assert site.paths() == ["/", "/camera", "/camera"]
    parts.put(None)


def test_a_camera_that_is_away_keeps_its_last_frame_and_comes_back(placard, site):
    def once(color):
        return answer(part(color), Content_Type="multipart/x-mixed-replace;boundary=frame")

    site.files.update({"/": page("moved"), "/moved": answer("", 302, Location="/camera"), "/camera": once(RED)})
    session = placard.browse(site.url)
    del site.files["/camera"]
    assert is_near(at(session.screen("wait 5000"), 9, 9), RED)
    site.files["/camera"] = once(GREEN)
    assert is_near(at(session.screen("wait 3000"), 9, 9), GREEN)


@pytest.mark.parametrize("count", [16, 17])
def test_cameras_past_the_limit_show_all_the_same(placard, site, count):
    def steady(handler):
        handler.answer(Content_Type="multipart/x-mixed-replace; boundary=frame", Content_Length=None)
        with suppress(OSError):
            for _ in range(300):
                handler.wfile.write(part(GREEN))
                time.sleep(0.2)

    names = [f"camera{number}" for number in range(count)]
    site.files.update({"/": "".join(f"<img src={name}>" for name in names), **{f"/{name}": steady for name in names}})
    screen = placard.show(site.url)
    wait_until(lambda: (abs(screen.screen().astype(int) - GREEN).max(axis=2) < 9).sum() == count * 64 * 48)


def test_a_frame_that_never_ends_has_the_stream_opened_again(placard, site):
    parts = queue.Queue()
    site.files.update({"/": page("camera"), "/camera": camera(parts)})
    parts.put(part(RED))
    screen = placard.show(site.url)
    wait_until(lambda: is_near(at(screen.screen(), 9, 9), RED))
    parts.put(b"--frame\r\n\r\n" + bytes(17_000_000))
    parts.put(b"\0")
    wait_until(lambda: site.paths().count("/camera") == 2)
    assert is_near(at(screen.screen(), 9, 9), RED)
    parts.put(None)
    parts.put(None)
