"""Renders first screens beside Chromium's: pages of one feature each, Web Platform Tests, and designed pages.

Usage: python3 -m tools.conformance.looks BUILD [looks|wpt|designed...]
"""

import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image, ImageFilter

from tools.conformance.chromium import Chromium
from tools.conformance.corpus import designed_pages
from tools.conformance.known import as_known

DATA = Path(__file__).resolve().parents[3] / "shared/data"
FONTS = DATA / "w3c/fonts"
LEVELS = 16


@dataclass
class Suite:
    root: Path
    pages: list[Path]
    pictures: Path
    width: int = 800
    height: int = 600
    most_strays: int = 20

    def name_of(self, page: Path) -> str:
        parts = page.relative_to(self.root).with_suffix("").parts
        return "-".join(part for part in parts if part not in ("css", "dist")).removeprefix("startbootstrap-")

    def picture(self, page: Path, browser: str) -> Path:
        return self.pictures / f"{self.name_of(page)}.{browser}.png"


def count_strays(first: Image.Image, second: Image.Image) -> int:
    """Spots of either, softened and halved, whose colour the other has nowhere within a spot of there."""
    spots = [picture.convert("RGB").filter(ImageFilter.BoxBlur(1)).reduce(2) for picture in (first, second)]
    count = 0
    for own, other in spots, spots[::-1]:
        padded = np.pad(np.asarray(other).astype(np.int16), ((1, 1), (1, 1), (0, 0)), mode="edge")
        near = np.stack([padded[y:y + other.height, x:x + other.width] for y in range(3) for x in range(3)])
        levels = np.asarray(own)
        count += int(((levels < near.min(axis=0) - LEVELS) | (levels > near.max(axis=0) + LEVELS)).any(axis=2).sum())
    return count


def find_suite(build: Path, name: str) -> Suite:
    root, pictures = DATA / name, build / "conformance" / name
    if name == "designed":
        return Suite(build / "corpus", designed_pages(build / "corpus"), pictures, 1280, 720, 60)
    if (root / "pages.txt").exists():
        return Suite(root, [root / page for page in (root / "pages.txt").read_text().split()], pictures)
    return Suite(root, sorted(root.glob("*.html")), pictures)


def capture_references(suite: Suite) -> None:
    missing = [page for page in suite.pages if not suite.picture(page, "chromium").exists()]
    if not missing:
        return
    chromium = Chromium(FONTS, suite.width, suite.height)
    try:
        for page in missing:
            suite.picture(page, "chromium").write_bytes(chromium.capture_screen(page))
    finally:
        chromium.close()


def judge(binary: Path, suite: Suite, page: Path) -> int:
    ours = suite.picture(page, "placard")
    options = ["--size", f"{suite.width}x{suite.height}", "--font-dir", str(FONTS), "--root", str(suite.root)]
    options += ["--javascript", "off"]
    if subprocess.run([str(binary), "render", str(page), "-o", str(ours), *options], capture_output=True).returncode:
        return suite.width * suite.height
    return count_strays(Image.open(ours), Image.open(suite.picture(page, "chromium")))


def write_report(suite: Suite, ranked: list[tuple[int, str]]) -> None:
    rows = (
        f"<h2>{name}: {count} strays</h2><img src='{name}.placard.png'> <img src='{name}.chromium.png'>\n"
        for count, name in ranked
    )
    heading = "<!DOCTYPE html><style>img { width: 49%; outline: 1px solid }</style><h1>Placard, and Chromium</h1>\n"
    (suite.pictures / "index.html").write_text(heading + "".join(rows))


def run_suite(build: Path, name: str) -> bool:
    suite = find_suite(build, name)
    count = len(suite.pages)
    if not count:
        print(f"{name}: skipped, because {suite.root} is missing")
        return True
    suite.pictures.mkdir(parents=True, exist_ok=True)
    capture_references(suite)
    with ProcessPoolExecutor() as pool:
        strays = list(pool.map(judge, [build / "placard"] * count, [suite] * count, suite.pages, chunksize=8))
    ranked = sorted(zip(strays, map(suite.name_of, suite.pages)), reverse=True)
    write_report(suite, ranked)
    failures = [page for found, page in ranked if found > suite.most_strays]
    print(f"{name}: {count - len(failures)} of {count} pages match Chromium; see {suite.pictures / 'index.html'}")
    return as_known(name, failures)


if __name__ == "__main__":
    names = sys.argv[2:] or ["looks", "wpt", "designed"]
    sys.exit(not all([run_suite(Path(sys.argv[1]).resolve(), name) for name in names]))
