"""Each limit, tried at its value and past it."""

import json
import shutil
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


@dataclass
class Limit:
    name: str
    make: Maker
    at: int
    past: tuple[int, int]  # just past it, and far past
    message: str
    is_told_by_check: bool = False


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
]


def attempt(placard: Path, limit: Limit, size: int, folder: Path) -> tuple[bool, float]:
    """Whether the limit's message came, and the seconds until the page had been shown and scrolled."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    document = limit.make(folder, size)
    start = time.monotonic()
    shown = run_confined(placard, "--script", "-", document, script="stats\nkey end\n")
    seconds = time.monotonic() - start
    if shown.returncode not in (0, 1) or not json.loads(shown.stdout)["frames"]:
        raise RuntimeError(f"{size} {limit.name}: status {shown.returncode}, {shown.stderr}")
    said = run_confined(placard, "check", document).stderr if limit.is_told_by_check else shown.stderr
    return limit.message in said.replace(str(folder), ""), seconds
