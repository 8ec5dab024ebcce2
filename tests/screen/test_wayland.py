"""The window under Weston, which itself shows on Xvfb, so that it has a pointer."""

import os
import subprocess
import tempfile
from pathlib import Path

import pytest
from PIL import ImageGrab

from support.harness import RED, sleeps_for_a_while
from support.waiting import wait_until
from tools.bench.race import display


@pytest.mark.skipif(bool(os.environ.get("PLACARD_EMULATED")), reason="the other architecture's root has no GL driver")
def test_an_idle_window_sleeps_and_still_hears_a_click(placard):
    placard.write("set/index.html", "<a href=b.html style='position: fixed; inset: 0'>To b</a>")
    placard.write("set/b.html", "<body bgcolor=red>")
    # A socket's path must be short.
    with tempfile.TemporaryDirectory() as folder, display(Path(folder), "800x480") as environment:
        environment["XDG_RUNTIME_DIR"] = folder
        command = "weston --backend=x11-backend.so --use-pixman --width=800 --height=480"
        command += " --socket=w --no-config --shell=kiosk-shell.so"
        with subprocess.Popen(command.split(), env=environment, stderr=subprocess.DEVNULL) as weston:
            try:
                wait_until(Path(folder, "w").exists)
                # Mesa keeps a little for the life of the process.
                wayland = {"SDL_VIDEODRIVER": "wayland", "WAYLAND_DISPLAY": "w", "LSAN_OPTIONS": "detect_leaks=0"}
                screen = placard.show("set", XDG_RUNTIME_DIR=folder, **wayland)
                wait_until(lambda: sleeps_for_a_while(screen.process))
                subprocess.run("xdotool mousemove 300 200 sleep 0.1 click 1".split(), env=environment, check=True)
                wait_until(lambda: ImageGrab.grab(xdisplay=environment["DISPLAY"]).getpixel((600, 300)) == RED)
                placard.stop_sessions()
            finally:
                weston.kill()
