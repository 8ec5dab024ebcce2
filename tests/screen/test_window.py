"""The real window under Xvfb, driven by xdotool and asked through the control socket."""

import json
import os
import socket
import stat
import subprocess
import time

import numpy
import pytest
from PIL import ImageGrab

from support.clips import clip, seen
from support.harness import ENVIRONMENT, RED
from support.pictures import plain_only
from support.waiting import wait_until
from tools.bench import race


class Window:
    def __init__(self, placard, display, *arguments, **variables):
        self.placard, self.display, self.socket = placard, display, placard.folder / "s"
        # Xlib and D-Bus keep a little for the life of the process.
        self.environment = {**ENVIRONMENT, "DISPLAY": display, "LSAN_OPTIONS": "detect_leaks=0", **variables}
        self.process = subprocess.Popen(
            [placard.binary, "--socket", "s", *arguments], env=self.environment, cwd=placard.folder
        )
        wait_until(lambda: placard.run("ctl", "--socket", "s", "location", status=(0, 1)).stdout)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        assert self.process.wait(30) == 0 and not self.socket.exists()

    def ctl(self, *words):
        return self.placard.run("ctl", "--socket", "s", *words).stdout.strip()

    def xdotool(self, line):
        subprocess.run(["xdotool", *line.split()], env=self.environment, check=True)

    def pixel(self, x, y):
        return ImageGrab.grab(xdisplay=self.display).getpixel((x, y))

    def scroll(self):
        return json.loads(self.ctl("stats"))["scroll_y"]


@pytest.fixture
def display(tmp_path):
    with race.display(tmp_path, "640x480") as environment:
        yield environment["DISPLAY"]


@pytest.fixture
def window(placard, display):
    placard.write("set/index.html", "<a href=b.html style='display: block; height: 300px'>To b</a>" + "<p>words" * 200)
    placard.write("set/b.html", "<body bgcolor=red>B")
    with Window(placard, display, "set") as opened:
        yield opened


@plain_only
def test_a_seek_shows_its_frame_when_the_helper_outruns_placard(placard, build, display):
    def frame():
        return (seen(numpy.asarray(ImageGrab.grab(xdisplay=display))) or ("", -1))[1]

    placard.write("set/a.mp4", clip(250))
    placard.write("set/index.html", "<body style='margin: 0'><video src=a.mp4 controls></video>")
    busy = {"LD_PRELOAD": str(build / "meddle.so"), "MEDDLE": "linger"}
    with Window(placard, display, "set", "--toolbar", "off", **busy) as window:
        wait_until(lambda: frame() == 0)
        window.ctl("tap", "20", "180")
        wait_until(lambda: frame() > 0)
        window.ctl("tap", "20", "180")
        window.xdotool("mousemove 220 180 mousedown 1 sleep 0.5 mousemove 280 180")
        wait_until(lambda: frame() > 200)


def test_photos_fill_in_by_themselves_after_a_scroll(window):
    for number in range(30):
        window.placard.picture(f"set/{number}.png", RED, (1200, 900))
    window.placard.write("set/photos.html", "".join(f"<img src={number}.png width=600>" for number in range(30)))
    window.ctl("open", "photos.html")
    wait_until(lambda: window.pixel(300, 200) == RED)
    window.ctl("scroll", "100000")
    wait_until(lambda: window.pixel(300, 200) == RED)
    assert window.scroll() > 10000


def test_tap_drag_wheel_and_back(window):
    window.xdotool("mousemove 300 250 mousedown 1 mousemove 300 200 mousemove 300 150 sleep 0.3 mouseup 1")
    wait_until(lambda: window.scroll() == 100)
    window.xdotool("mousemove 300 100 click 1")
    wait_until(lambda: window.pixel(639, 400) == RED)
    assert window.ctl("location").endswith("/b.html")
    window.xdotool("mousemove 30 455 click 1")
    wait_until(lambda: window.pixel(300, 5) == (255, 255, 255))
    assert window.scroll() == 100
    window.xdotool("mousemove 300 100 click 5")
    wait_until(lambda: window.scroll() == 160)


def test_an_idle_window_sleeps(window):
    def wakeups():
        status = open(f"/proc/{window.process.pid}/status").read()
        return int(status.split("voluntary_ctxt_switches:")[1].split()[0])

    def is_asleep_for_a_while():
        before = wakeups()
        time.sleep(0.5)
        return wakeups() == before

    wait_until(is_asleep_for_a_while)


def test_ctl_is_private_and_reports_failure(window, placard):
    assert stat.S_IMODE(os.stat(window.socket).st_mode) == 0o600
    window.ctl("scroll", "70"), window.ctl("scroll", "-30")
    assert window.scroll() == 40
    assert window.ctl("tap-link", "To b") == "" and window.ctl("text") == "B"
    window.ctl("screenshot", "shot.png")
    assert (placard.folder / "shot.png").exists()
    assert "unknown command" in placard.run("ctl", "--socket", "s", "dance", status=1).stderr


def test_stalled_clients_stall_nothing(window, placard, monkeypatch):
    monkeypatch.chdir(placard.folder)
    clients = [socket.socket(socket.AF_UNIX) for _ in range(12)]
    for client, sent in zip(clients, [b"", b"tex", b"wait 600000\n", b"text\n" * 800] * 3):
        client.connect("s")
        client.send(sent)
    window.xdotool("mousemove 300 100 click 1")
    wait_until(lambda: window.ctl("location").endswith("/b.html"))


def test_a_changed_file_shows_without_any_input(window, placard):
    placard.write("set/index.html", "<body bgcolor=red>")
    wait_until(lambda: window.pixel(300, 200) == RED)
