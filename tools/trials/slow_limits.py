"""The limits that take minutes or gigabytes to reach."""

import os
import signal
import struct
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

from PIL import Image

from tests.support.processes import children_of
from tests.support.waiting import wait_until
from tools.bench.measure import verdict
from tools.trials.confined import run_confined

MEGABYTE = 10**6


def film(work: Path) -> bytes:
    command = ["ffmpeg", "-y", "-v", "error", *"-f lavfi -i color=lime:s=64x64:d=9".split(), str(work / "film.mp4")]
    subprocess.run(command, check=True)
    return (work / "film.mp4").read_bytes()


def download(placard: Path, work: Path, size: int) -> str:
    """Returns the messages. The server does not tell the length ahead."""
    start = film(work)

    class Padded(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Type: video/mp4\r\nCache-Control: no-store\r\n\r\n")
            self.wfile.write(start + struct.pack(">I4s", size - len(start), b"free"))
            for done in range(len(start) + 8, size, MEGABYTE):
                self.wfile.write(bytes(min(MEGABYTE, size - done)))

    options = "--script", "-", "--cache-size", "8G", "--cache-dir", str(work / "downloads")
    with HTTPServer(("127.0.0.1", 0), Padded) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        shown = run_confined(placard, *options, f"http://127.0.0.1:{server.server_port}/film.mp4", script="wait 400\n")
        server.shutdown()
    return shown.stderr


def downloaded_bytes(placard: Path, work: Path) -> bool:
    at, past = (download(placard, work, 4000 * MEGABYTE + more) for more in (0, 1))
    return verdict("a clip of 4,000 MB from a server opens, and one byte more is refused", not at and "too large" in past)


def known_clips(placard: Path, work: Path) -> bool:
    content, folder = film(work), work / "clips"
    folder.mkdir()
    for number in range(4097):
        (folder / f"{number}.mp4").write_bytes(content)
    shots = [work / f"clip-{place}.png" for place in range(4)]
    script = "".join(f"open {number}.mp4\n" for number in range(4095))
    script += "".join(f"open {number}.mp4\nwait 400\nscreenshot {shot}\n" for number, shot in zip((4095, 4096, 0), shots[1:]))
    first = f"wait 400\nscreenshot {shots[0]}\n"
    shown = run_confined(placard, "--script", "-", "--toolbar", "off", folder / "0.mp4", script=first + script, patience=900)
    plays = not shown.stderr and all(is_lime(shot) for shot in shots)
    return verdict("the 4,096th clip plays, the next one too, and the first again", plays)


def is_lime(picture: Path) -> bool:
    with Image.open(picture) as image:
        red, green, blue = image.convert("RGB").getpixel((image.width // 2, image.height // 4))
    return bool(green > 240 and red + blue < 30)


def convert_late(placard: Path, work: Path, seconds: int) -> str:
    """Holds LibreOffice still for so long, and returns all that Placard then says. A presentation would get a second try."""
    document = work / f"{seconds}.doc"
    document.write_text("One")
    command = [str(placard), "dump", "text", str(document), "--cache-dir", str(work / f"converted-{seconds}")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:

        def converters() -> list[int]:
            return [child for helper in children_of(process.pid) for child in children_of(helper)]

        wait_until(converters)
        time.sleep(0.1)
        # LibreOffice may start again once it has made its profile.
        wait_until(converters)
        converter = converters()[0]
        os.kill(converter, signal.SIGSTOP)
        time.sleep(seconds)
        os.kill(converter, signal.SIGCONT)
        return process.communicate()[0]


def office_seconds(placard: Path, work: Path) -> bool:
    with ThreadPoolExecutor() as pool:
        within, past = pool.map(lambda seconds: convert_late(placard, work, seconds), (170, 181))
    holds = within == "One\n" and "the limit of 180 seconds" in past
    return verdict("a conversion that is held up for 170 s ends well, and one of 181 s is refused", holds)


def slow_limits(placard: Path, work: Path) -> bool:
    return all([trial(placard, work) for trial in (downloaded_bytes, known_clips, office_seconds)])
