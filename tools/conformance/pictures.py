"""Renders the W3C's test pages in Placard and in Chromium, and reports them side by side, worst first.

Usage: python3 -m tools.conformance.pictures BUILD [SUITE...]
"""

import html
import json
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from tools.conformance.chromium import Chromium
from tools.conformance.compare import differences, passes
from tools.conformance.known import as_known

DATA = Path(__file__).resolve().parents[3] / "shared/data/w3c"
WIDTH, HEIGHT = 800, 600
SUITES = ["css1", "css21", "flex"]


@dataclass
class Result:
    name: str
    wrong_pixels: int
    passed: bool


def capture_references(pages: list[Path], folder: Path) -> None:
    missing = [page for page in pages if not (folder / f"{page.stem}.json").exists()]
    if not missing:
        return
    chromium = Chromium(DATA / "fonts", WIDTH, HEIGHT)
    try:
        for page in missing:
            picture, measures = chromium.capture(page)
            (folder / f"{page.stem}.chromium.png").write_bytes(picture)
            (folder / f"{page.stem}.json").write_text(json.dumps(measures))
    finally:
        chromium.close()


def judge(binary: Path, page: Path, folder: Path) -> Result:
    ours = folder / f"{page.stem}.placard.png"
    options = ["--full-page", "--size", f"{WIDTH}x{HEIGHT}", "--font-dir", str(DATA / "fonts"), "--javascript", "off"]
    if subprocess.run([str(binary), "render", str(page), "-o", str(ours), *options], capture_output=True).returncode:
        return Result(page.stem, WIDTH * HEIGHT, False)
    text = json.loads((folder / f"{page.stem}.json").read_text())["text"]
    wrong = differences(Image.open(ours), Image.open(folder / f"{page.stem}.chromium.png"), text)
    Image.fromarray(~wrong).save(folder / f"{page.stem}.difference.png")
    return Result(page.stem, int(wrong.sum()), passes(wrong))


def write_report(results: list[Result], summary: str, path: Path) -> None:
    rows = [
        f"<h2>{html.escape(result.name)}: {'passes' if result.passed else 'FAILS'}, "
        f"{result.wrong_pixels} pixels differ</h2>"
        + "".join(
            f'<img loading="lazy" title="{kind}" src="{html.escape(result.name)}.{kind}.png">'
            for kind in ("placard", "chromium", "difference")
        )
        for result in results
    ]
    style = (
        "<style>body{font:14px sans-serif}img{width:32%;margin:0 2px;border:1px solid gray;vertical-align:top}</style>"
    )
    heading = f"<h1>{summary}</h1><p>Placard, Chromium, and where they differ.</p>"
    path.write_text("\n".join(["<!DOCTYPE html>", style, heading, *rows]))


def run_suite(build: Path, suite: str) -> bool:
    pages = sorted((DATA / suite).glob("*.htm*"))
    if not pages:
        print(f"{suite}: skipped, because {DATA / suite} is missing")
        return True
    folder = build / "conformance" / suite
    folder.mkdir(parents=True, exist_ok=True)
    capture_references(pages, folder)
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(judge, [build / "placard"] * len(pages), pages, [folder] * len(pages), chunksize=8))
    results.sort(key=lambda result: -result.wrong_pixels)
    passed = sum(result.passed for result in results)
    summary = f"{suite}: {passed} of {len(results)} pages match Chromium ({passed / len(results):.1%})"
    write_report(results, summary, folder / "index.html")
    failures = [result for result in results if not result.passed]
    print(f"{summary}; see {folder / 'index.html'}")
    return as_known(suite, (result.name for result in failures))


if __name__ == "__main__":
    sys.exit(not all([run_suite(Path(sys.argv[1]), name) for name in sys.argv[2:] or SUITES]))
