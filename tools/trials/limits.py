"""Each limit, tried at its value and past it."""

import json
import os
import re
import shutil
import subprocess
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from PIL import Image

from tools.bench.measure import BASHREF
from tools.trials.confined import run_confined

# Fills a folder for a size, and returns what to open.
Maker = Callable[[Path, int], Path]


def page(markup: Callable[[int], str]) -> Maker:
    def make(folder: Path, size: int) -> Path:
        (folder / "index.html").write_text(f"<!DOCTYPE html>{markup(size)}")
        return folder / "index.html"

    return make


def manual(size: int) -> str:
    text = BASHREF.read_text()
    text = text[text.index("<body") :].replace('href="', 'title="')
    return (text * (size // len(text) + 1))[:size]


def imports(folder: Path, depth: int) -> Path:
    for level in range(depth):
        (folder / f"{level}.css").write_text(f"@import '{level + 1}.css';" * (level + 1 < depth) + "p { color: red }")
    return page(lambda _: "<style>@import '0.css';</style><p>text")(folder, 0)


def frames(folder: Path, count: int) -> Path:
    (folder / "inner.html").write_text("inner")
    return page(lambda _: "<iframe src=inner.html></iframe>" * count)(folder, 0)


def picture(folder: Path, pixels: int) -> Path:
    Image.new("1", (20000, pixels // 20000), 1).save(folder / "large.png")
    return page(lambda _: "<img src=large.png width=400 alt=large>")(folder, 0)


def zipped(name: str, start: bytes) -> Maker:
    def make(folder: Path, size: int) -> Path:
        with zipfile.ZipFile(folder / "set.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            if name != "index.html":
                archive.writestr("index.html", f"<!DOCTYPE html><img src={name} alt=picture>")
            with archive.open(name, "w") as entry:
                entry.write(start)
                for done in range(len(start), size, 1 << 20):
                    entry.write(b" " * min(1 << 20, size - done))
        return folder / "set.zip"

    return make


def table(text: Callable[[int], str], name: str = "a.csv") -> Maker:
    def make(folder: Path, size: int) -> Path:
        (folder / name).write_text(text(size))
        return page(lambda _: f"<link rel=data name=a href={name} limit=3>" + "{{a.count}}")(folder, 0)

    return make


def data_links(folder: Path, count: int) -> Path:
    (folder / "a.csv").write_text("A,B\n1,2\n")
    return page(lambda _: "".join(f"<link rel=data name=a{i} href=a.csv>" for i in range(count)) + "{{a0.count}}")(folder, 0)


def settings(name: str, text: Callable[[int], str]) -> Maker:
    def make(folder: Path, size: int) -> Path:
        page(lambda _: "text")(folder, 0)
        (folder / name).write_text(text(size))
        return folder

    return make


def long_pdf(folder: Path, count: int) -> Path:
    kids = b" ".join(b"%d 0 R" % (3 + number) for number in range(count))
    objects = [b"/Type /Catalog /Pages 2 0 R", b"/Type /Pages /MediaBox [0 0 200 300] /Count %d /Kids [%s]" % (count, kids)]
    objects += [b"/Type /Page /Parent 2 0 R"] * count
    body = b"".join(b"%d 0 obj\n<< %s >>\nendobj\n" % pair for pair in enumerate(objects, 1))
    (folder / "a.pdf").write_bytes(b"%PDF-1.4\n" + body + b"trailer\n<< /Root 1 0 R /Size " + b"%d" % (count + 3) + b" >>\n")
    return folder / "a.pdf"


def styled(declaration: str, part: str) -> Maker:
    return page(lambda count: f"<p style='{declaration.format(part * (count - 1))}'>text")


def clips(folder: Path, count: int) -> Path:
    return page(lambda _: "<audio src=a.mp3></audio>" * count)(folder, 0)


def subtitles(folder: Path, size: int) -> Path:
    subprocess.run(["ffmpeg", "-v", "error", *"-f lavfi -i color=s=64x64:d=1".split(), folder / "a.mp4"], check=True)
    (folder / "a.srt").write_text(("00:00:00,000 --> 00:00:01,000\nWords\n\n" * (size // 30))[:size])
    return folder / "a.mp4"


def fonts(folder: Path, count: int) -> Path:
    (folder / "fonts").mkdir()
    shutil.copy("/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf", folder / "fonts/0.ttf")
    for number in range(1, count):
        os.link(folder / "fonts/0.ttf", folder / f"fonts/{number}.ttf")
    return page(lambda _: "<p style='font-family: Other'>text")(folder, 0).parent


def zones(folder: Path, count: int) -> Path:
    (folder / "a.txt").write_text("words")
    (folder / "a-playlist.txt").write_text("a.txt")
    return page(lambda _: "<iframe src=a-playlist.txt></iframe>" * count)(folder, 0).parent


def template(markup: Callable[[int], str], values: Callable[[int], str]) -> Maker:
    def make(folder: Path, size: int) -> Path:
        (folder / "a.json").write_text(values(size))
        return page(lambda _: "<link rel=data name=a href=a.json>" + markup(size))(folder, 0)

    return make


def repeated_event(count: int) -> str:
    rule = f"DTSTART:20200101T000000Z\nRRULE:FREQ=MINUTELY;COUNT={count}"
    return f"BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\nSUMMARY:a\n{rule}\nEND:VEVENT\nEND:VCALENDAR\n"


def large_pdf(folder: Path, size: int) -> Path:
    """What follows its page is a hole, which takes no room on the disk."""
    start = long_pdf(folder, 1).read_bytes().split(b"trailer")[0]
    places = [match.start() for match in re.finditer(rb"\d 0 obj", start)]
    index = b"xref\n0 4\n0000000000 65535 f \n" + b"".join(b"%010d 00000 n \n" % place for place in places)
    with open(folder / "a.pdf", "wb") as file:
        file.write(start + index + b"trailer\n<< /Root 1 0 R /Size 4 >>\n")
        end = b"\nstartxref\n%d\n%%%%EOF\n" % len(start)
        file.seek(size - len(end))
        file.write(end)
    return folder / "a.pdf"


@dataclass
class Limit:
    name: str
    make: Maker
    at: int
    past: tuple[int, int]  # just past it, and far past
    message: str
    is_told_by_check: bool = False
    script: Callable[[int], str] = lambda _: "key end\n"


SVG = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
GRID = "<div style='display: grid; grid-template-columns: repeat({}, 1fr)'><i></i></div>"
# The first three, and a page in a zip, are bounded by the default --memory.
LIMITS = [
    Limit("bytes of HTML", page(manual), 5_000_000, (7_000_000, 100_000_000), "--memory"),
    Limit("elements", page(lambda count: "<p>x" * count), 20_000, (400_000, 5_000_000), "--memory"),
    Limit(
        "rules",
        page(lambda count: "<style>" + "".join(f"c{i}{{top:0}}" for i in range(count)) + "</style>text"),
        10_000,
        (20_000, 1_000_000),
        "--memory",
    ),
    Limit("levels of elements", page(lambda depth: "<div>" * (depth - 2) + "text"), 511, (512, 100_000), "512"),
    Limit("levels of tables", page(lambda depth: "<table><tr><td>" * (depth // 4) + "text"), 510, (516, 50_000), "512"),
    Limit("columns spanned", page("<table><td colspan={}>text".format), 1000, (1001, 10**9), "1000", True),
    Limit("table columns", page(lambda count: "<table><tr>" + "<td>" * count), 4096, (4097, 20_000), "4096"),
    Limit("grid tracks", page(GRID.format), 1000, (1001, 10**9), "1000", True),
    Limit("levels of imports", imports, 16, (17, 1000), "16"),
    Limit("sheets", page(lambda count: "<style>p{}</style>" * count), 254, (257, 50_000), "256"),
    Limit("frames", frames, 16, (17, 5000), "16"),
    Limit("pixels in a picture", picture, 400_000_000, (400_020_000, 800_000_000), "400 million"),
    Limit("bytes of a page in a zip", zipped("index.html", b"text"), 1_500_000, (30_000_000, 500_000_000), "--memory"),
    Limit("bytes of a picture in a zip", zipped("a.svg", SVG), 64_000_000, (64_000_001, 500_000_000), "64 MB"),
    Limit("data links", data_links, 32, (33, 10_000), "32"),
    Limit(
        "columns of data", table(lambda count: ",".join(f"c{i}" for i in range(count)) + "\n1,2\n"), 1024, (1025, 500_000), "1024"
    ),
    Limit("levels of JSON", table(lambda depth: "[" * depth + "]" * depth, "a.json"), 64, (65, 2000), "64"),
    Limit("pages of a PDF", long_pdf, 10_000, (10_001, 50_000), "000 pages"),
    Limit("slides", settings("playlist.txt", lambda count: "index.html\n" * count), 10_000, (10_001, 100_000), "10000"),
    Limit(
        "bound keys",
        settings("placard.conf", lambda count: "".join(f"key {chr(0x4E00 + i)} = home\n" for i in range(count))),
        32,
        (33, 20_000),
        "32",
    ),
    Limit(
        "bytes of a key's command",
        settings("placard.conf", lambda size: f"key a = search {'a' * (size - len('search '))}"),
        255,
        (256, 4000),
        "255",
    ),
    Limit(
        "parts of a schedule",
        settings("playlist.txt", lambda count: "index.html " + "; ".join(["Mon-Sun"] * count)),
        64,
        (65, 10_000),
        "64",
    ),
    Limit("steps of a transform", styled("transform: scale(1){}", " scale(1)"), 16, (17, 100_000), "transform", True),
    Limit("filters", styled("filter: invert(1){}", " invert(1)"), 12, (13, 100_000), "filter", True),
    Limit("points of a polygon", styled("clip-path: polygon(0 0{})", ", 9px 9px"), 128, (129, 100_000), "clip-path", True),
    Limit("clips", clips, 32, (33, 5000), "32"),
    Limit("bytes of subtitles", subtitles, 2_000_000, (2_000_001, 100_000_000), "2000000"),
    Limit("fonts in a folder", fonts, 32, (33, 5000), "32"),
    Limit("zones", zones, 8, (9, 5000), "8 "),
    Limit("bytes of data", table(lambda size: "[]".ljust(size), "a.json"), 16_000_000, (16_000_001, 200_000_000), "16000000"),
    Limit("repeats of an event", table(repeated_event, "a.ics"), 199_999, (200_000, 10**9), "200000"),
    Limit("levels of a template", template(lambda n: "{{#a}}" * n + "{{/a}}" * n, "[{}]".format), 64, (65, 50_000), "64"),
    Limit(
        "rows of a list inside itself",
        template(lambda _: "{{#a}}{{#a}}{{b}}{{/a}}{{/a}}", lambda count: str([1] * count)),
        1000,
        (5000, 100_000),
        "20000000",
    ),
    Limit("bytes of an alert", page(lambda _: "text"), 1000, (1001, 4000), "1000", script=lambda size: f"alert {'a' * size}\n"),
    Limit("bytes of a PDF", large_pdf, 2_000_000_000, (2_000_000_001, 100_000_000_000), "larger"),
]


def attempt(placard: Path, limit: Limit, size: int, folder: Path) -> tuple[bool, float]:
    """Whether the limit's message came, and the seconds until the page had been shown and scrolled."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    document = limit.make(folder, size)
    start = time.monotonic()
    shown = run_confined(placard, "--script", "-", document, script=f"stats\n{limit.script(size)}")
    seconds = time.monotonic() - start
    if shown.returncode not in (0, 1) or not json.loads(shown.stdout)["frames"]:
        raise RuntimeError(f"{size} {limit.name}: status {shown.returncode}, {shown.stderr}")
    said = run_confined(placard, "check", document).stderr if limit.is_told_by_check else shown.stderr
    return limit.message in said.replace(str(folder), ""), seconds
