"""Renders each picture of PngSuite in Placard and in Chromium. 95% of its pixels must be within 4 levels.

Usage: python3 -m tools.conformance.png_suite BUILD
"""

import io
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image

from tools.conformance.chromium import Chromium

DATA = Path(__file__).resolve().parents[3] / "shared/data/pngsuite"
CELL, COLUMNS = 50, 16
LEVELS, SHARE = 4, 0.95


def corner_of(index: int) -> tuple[int, int]:
    return index % COLUMNS * CELL, index // COLUMNS * CELL


def write_page(pictures: list[Path], folder: Path) -> Path:
    tags = [
        '<img src="{}" style="position: absolute; left: {}px; top: {}px">'.format(picture.name, *corner_of(index))
        for index, picture in enumerate(pictures)
    ]
    for picture in pictures:
        shutil.copyfile(picture, folder / picture.name)
    (folder / "index.html").write_text('<!DOCTYPE html><body style="background: #c878dc">' + "\n".join(tags))
    return folder / "index.html"


def main(build: Path) -> bool:
    pictures = sorted(DATA.glob("*.png"))
    if not pictures:
        print(f"PngSuite: skipped, because {DATA} is missing")
        return True
    folder = build / "conformance/pngsuite"
    folder.mkdir(parents=True, exist_ok=True)
    page = write_page(pictures, folder)
    chromium = Chromium(folder, 800, 480)
    try:
        theirs = Image.open(io.BytesIO(chromium.capture(page)[0])).convert("RGB")
    finally:
        chromium.close()
    subprocess.run([build / "placard", "render", page, "-o", folder / "placard.png"], check=True)
    errors = abs(np.asarray(Image.open(folder / "placard.png").convert("RGB")).astype(int) - np.asarray(theirs))
    failures = 0
    for index, picture in enumerate(pictures):
        (left, top), (width, height) = corner_of(index), Image.open(picture).size
        own = errors[top:top + height, left:left + width].max(axis=2)
        if (own <= LEVELS).mean() < SHARE:
            print(f"  {picture.name}: {(own <= LEVELS).mean():.0%} within {LEVELS} levels, and the worst {own.max()}")
            failures += 1
    print(f"PngSuite: {len(pictures) - failures} of {len(pictures)} match Chromium; the worst pixel is {errors.max()} off")
    return not failures


if __name__ == "__main__":
    sys.exit(not main(Path(sys.argv[1])))
