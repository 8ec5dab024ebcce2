"""The owner's page: its memory idle and under a large upload, and the time from publishing to the screen."""

import http.client
import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import urlsplit

from tests.support.broker import free_port
from tests.support.processes import children_of
from tests.support.waiting import wait_until
from tools.bench.measure import verdict


def megabytes(process: int, file: str, field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path(f"/proc/{process}/{file}").read_text())[0]) / 1000


def switches(process: int) -> list[str]:
    return [
        line for path in Path(f"/proc/{process}/task").glob("*/status") for line in re.findall(".*ctxt.*", path.read_text())
    ]


def owner(build: Path, work: Path) -> bool:
    state, port, cookie = work / "owner-state", free_port(), ""
    shutil.rmtree(state, ignore_errors=True)
    placard = [str(build / "placard"), "--socket", str(work / "owner.socket")]

    def control(command: str) -> str:
        return subprocess.run([*placard, "ctl", command], capture_output=True, text=True).stdout

    def ask(method: str, path: str, body: bytes | Iterable[bytes] = b"") -> http.client.HTTPResponse:
        connection = http.client.HTTPConnection("127.0.0.1", port)
        connection.request(method, path, body, {"Cookie": cookie, "Connection": "close"})
        response = connection.getresponse()
        assert response.status < 400, response.read()
        return response

    print("\nThe owner's page")
    flags = ["--output", "sdl", "--size", "1280x720", "--manage", f"127.0.0.1:{port}", "--state-dir", str(state)]
    with subprocess.Popen(placard + flags, env=os.environ | {"SDL_VIDEODRIVER": "dummy"}) as screen:
        wait_until(lambda: control("pair"))
        cookie = ask("GET", urlsplit(control("pair").strip()).path).headers["Set-Cookie"].split(";")[0]
        server = next(child for child in children_of(screen.pid) if "manage" in os.readlink(f"/proc/{child}/exe"))
        before = megabytes(server, "status", "VmHWM")
        ask("PUT", "/files/film.mp4", (bytes(1000000) for _ in range(2000)))
        peak = megabytes(server, "status", "VmHWM")
        met = verdict(f"its peak RSS is {before:.1f} MB before an upload of 2 GB, and {peak:.1f} MB after", peak < before + 1)
        ask("DELETE", "/files/film.mp4")
        ask("PUT", "/files/index.html", b"It is published.")
        start = time.monotonic()
        ask("POST", "/command", b"publish")
        wait_until(lambda: "It is published." in control("text"))
        taken = time.monotonic() - start
        met &= verdict(f"a small file shows {taken:.2f} s after publishing", taken < 2)
        time.sleep(1)
        asleep = switches(server)
        time.sleep(70)
        memory, has_woken = megabytes(server, "smaps_rollup", "Pss"), switches(server) != asleep
        met &= verdict(
            f"idle, it has {memory:.1f} MB of PSS and {'wakes' if has_woken else 'never wakes'}", memory < 5 and not has_woken
        )
        screen.terminate()
    return met
