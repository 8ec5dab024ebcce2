"""From a key to the first sound of what is said, as it reaches the sound device."""

import os
import socket
import subprocess
import time
from pathlib import Path
from statistics import median

import numpy as np

from tests.support.waiting import wait_until
from tools.bench.measure import ROOT, verdict


def speech(build: Path, work: Path) -> bool:
    print("\nSpeech, on the demo's first page")
    heard, address = work / "speech.raw", work / "speech.socket"
    heard.write_bytes(b"")
    address.unlink(missing_ok=True)
    environment = {"SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "disk", "SDL_DISKAUDIOFILE": str(heard)}
    command = [
        str(build / "placard"),
        "--output",
        "sdl",
        "--size",
        "800x480",
        "--socket",
        str(address),
        str(ROOT / "assets/demo"),
    ]

    def delay(control: socket.socket, key: str) -> float:
        start, pressed = heard.stat().st_size // 4 * 4, time.monotonic()
        control.sendall(f"key {key}\n".encode())
        while not (np.fromfile(heard, np.int16, offset=start if heard.stat().st_size >= start else 0) > 300).any():
            assert time.monotonic() < pressed + 10, "nothing was said"
            time.sleep(0.002)
        milliseconds = (time.monotonic() - pressed) * 1000
        control.sendall(b"key space\n")
        time.sleep(0.6)
        return milliseconds

    with subprocess.Popen(command, env=os.environ | environment, stderr=subprocess.DEVNULL) as screen:
        wait_until(address.exists)
        with socket.socket(socket.AF_UNIX) as control:
            control.connect(str(address))
            time.sleep(1)
            first = delay(control, "headphones")
            later = [delay(control, "down") for _ in range(15)]
        screen.terminate()
    figures = f"{median(later):.0f} ms from a key to sound, {max(later):.0f} at most; {first:.0f} ms with the helper's start"
    return verdict(figures, max(later) < 150)
