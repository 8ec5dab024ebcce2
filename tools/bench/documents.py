"""PDFs: the first screen beside other viewers', page turns, and how time and memory follow the number of pages."""

import io
import json
import os
import subprocess
import time
from pathlib import Path

import numpy as np
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from tests.support.processes import children_of
from tools.bench.measure import ROUNDS, verdict
from tools.bench.race import race

MANUAL = Path("/usr/share/debian-reference/debian-reference.en.pdf")
VIEWERS = ["mupdf", "zathura", "Chromium"]
PAPER, SLIDE = (595, 842), (1280, 720)


def mark(canvas: Canvas, size: tuple[int, int]) -> None:
    canvas.setFillColorRGB(1, 0, 1)
    canvas.rect(0, size[1] - 60, size[0], 60, fill=1, stroke=0)


def manual(work: Path, copies: int) -> Path:
    """The marker is laid over its first page."""
    canvas = Canvas(str(work / "marker.pdf"), pagesize=PAPER)
    mark(canvas, PAPER)
    canvas.save()
    path = work / f"manual-{copies}.pdf"
    more = [str(work / f"manual-copy-{copy}.pdf") for copy in range(1, copies)]
    for name in more:
        Path(name).write_bytes(MANUAL.read_bytes())
    pages = ["--pages", ".", *more, "--"]
    overlay = ["--overlay", str(work / "marker.pdf"), "--to=1", "--"]
    subprocess.run(["qpdf", MANUAL, *pages, *overlay, "--object-streams=generate", path], check=True)
    return path


def deck(work: Path, count: int) -> Path:
    """A photo of 3 megapixels on each slide."""
    path = work / f"deck-{count}.pdf"
    if path.exists():
        return path
    canvas = Canvas(str(path), pagesize=SLIDE)
    for number in range(count):
        noise = np.random.default_rng(number).integers(0, 256, (90, 160, 3), dtype=np.uint8)
        photo = io.BytesIO()
        Image.fromarray(noise).resize((2304, 1296), Image.BICUBIC).save(photo, "JPEG", quality=80)
        canvas.drawImage(ImageReader(photo), 0, 0, *SLIDE)
        mark(canvas, SLIDE)
        canvas.showPage()
    canvas.save()
    return path


class Screen:
    """Placard with its real clock and loop, on SDL's dummy display."""

    def __init__(self, build: Path, path: Path) -> None:
        self.control = [str(build / "placard"), "ctl", "--socket", str(build / "bench/socket")]
        command = [self.control[0], *self.control[2:], "--output", "sdl", "--size", "1920x1080", "--toolbar", "off"]
        self.process = subprocess.Popen([*command, path], env={**os.environ, "SDL_VIDEODRIVER": "dummy"})
        time.sleep(1)

    def do(self, *words: str) -> str:
        return subprocess.check_output([*self.control, *words], text=True)

    def frames(self) -> int:
        return int(json.loads(self.do("stats"))["frames"])

    def megabytes(self) -> float:
        own = self.process.pid
        processes = [own, *children_of(own)]
        rollups = (Path(f"/proc/{process}/smaps_rollup").read_text() for process in processes)
        return sum(int(rollup.split("Pss:")[1].split()[0]) for rollup in rollups) / 1024

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait()


def turns(build: Path, path: Path) -> bool:
    """The frames are counted before the helper could have drawn the page, and again when all is quiet."""
    screen = Screen(build, path)
    costs = []
    for _ in range(10):
        before = screen.frames()
        screen.do("key", "right")
        at_once = screen.frames()
        time.sleep(0.5)
        costs.append((at_once - before, screen.frames() - before))
    screen.stop()
    return verdict(f"a page turn that was drawn ahead costs one frame, at once: {sorted(set(costs))}", set(costs) == {(1, 1)})


def paging(build: Path, path: Path, count: int) -> bool:
    screen = Screen(build, path)
    readings = []
    for page in range(1, count + 1):
        screen.do("open", f"#page={page}")
        screen.do("screenshot", "/dev/null")
        if page % (count // 5) == 0:
            time.sleep(0.5)
            readings.append(screen.megabytes())
    screen.stop()
    figures = ", ".join(f"{reading:.1f}" for reading in readings)
    return verdict(f"PSS after each fifth of {path.name}: {figures} MB", max(readings) <= 1.1 * readings[0])


def documents(build: Path, work: Path) -> bool:
    met = True
    for short, long in (manual(work, 1), manual(work, 10)), (deck(work, 20), deck(work, 200)):
        results = race(build, short, ["Placard", *VIEWERS], ROUNDS)
        ours = results["Placard"]
        met &= verdict("finished before all three", all(ours["finished"] < results[name]["finished"] for name in VIEWERS))
        met &= verdict("PSS below the last two's", all(ours["pss"] < results[name]["pss"] for name in VIEWERS[1:]))
        growth = race(build, long, ["Placard"], ROUNDS)["Placard"]["finished"] / ours["finished"]
        met &= verdict(f"ten times the pages take {growth:.2f} times as long", growth <= 2)
    met &= turns(build, deck(work, 20))
    return met & paging(build, manual(work, 1), 260) & paging(build, deck(work, 200), 200)
