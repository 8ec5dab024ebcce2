"""Compares Placard's boxes and text with Chromium's on documentation packages and on kiosk pages.

Usage: python3 -m tools.conformance.real_pages BUILD [PACKAGE...]
"""

import html
import json
import re
import subprocess
import sys
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tools.conformance.chromium import Chromium
from tools.conformance.known import as_known
from tools.conformance.packages import package_files

PACKAGES = """python3-doc debian-handbook mkdocs-doc postgresql-doc git-doc debian-reference-en sqlite3-doc
apache2-doc""".split()
PAGES_EACH = 14
LARGEST_PAGE = 400_000
# Pages that leave at once, and those with sheets at "/", which is the set's root to Placard and the disk's to Chromium.
NOT_COMPARABLE = re.compile(rb'http-equiv="refresh|href="/[^/"][^"]*\.css"', re.I)
SIZES = [(800, 480), (1280, 720)]
KIOSK_PAGES = Path(__file__).parent / "kiosk"
BOOTSTRAP = Path("/usr/share/javascript/bootstrap5/css/bootstrap.min.css")

MEASURE = """(() => {
  const words = [], range = document.createRange();
  for (const walker = document.createTreeWalker(document, NodeFilter.SHOW_TEXT); walker.nextNode();) {
    const parent = walker.currentNode.parentElement;
    range.selectNodeContents(walker.currentNode);
    if (range.getClientRects().length && parent.checkVisibility({visibilityProperty: true}) && !parent.closest("svg"))
      words.push(walker.currentNode.data);
  }
  const boxes = [];
  document.querySelectorAll("*").forEach((element, n) => {
    const r = element.getBoundingClientRect();
    if (/^(block|list-item|flow-root|table|flex|grid|table-(row|cell|caption))$/.test(getComputedStyle(element).display)
        && element.checkVisibility() && !element.parentElement?.closest("svg"))
      boxes.push([n, element.localName + "." + (element.getAttribute("class") || ""), r.x, r.y, r.width, r.height]);
  });
  return {text: words.join(""), boxes};
})()"""


@dataclass
class Result:
    page: Path
    size: str
    boxes: int
    faults: list[str] = field(default_factory=list)
    placed: int = 0
    drifts: list[str] = field(default_factory=list)
    lost_text: str = ""

    def name(self) -> str:
        """With its count, so that a known page fails anew when it gets worse."""
        lost = ", and text lost" if self.lost_text else ""
        return f"{self.page.parent.name}/{self.page.name} at {self.size}: {self.boxes - self.placed} boxes astray{lost}"


def pages_of(package: str, work: Path) -> list[Path]:
    """Evenly spread over the package's files, in the order of their names."""
    if package == "kiosk":
        for page in KIOSK_PAGES.glob("*.html"):
            (work / page.name).write_bytes(page.read_bytes())
        (work / BOOTSTRAP.name).write_bytes(BOOTSTRAP.read_bytes())
        return [work / page.name for page in sorted(KIOSK_PAGES.glob("*.html"))]
    pages = [
        file
        for file in package_files(package)
        if file.suffix == ".html" and not file.is_symlink() and file.stat().st_size <= LARGEST_PAGE
        if not NOT_COMPARABLE.search(file.read_bytes())
    ]
    return sorted({pages[i * len(pages) // PAGES_EACH] for i in range(PAGES_EACH)})


def letters(text: str) -> Counter[str]:
    return Counter(c for c in text.upper() if unicodedata.category(c)[0] not in "ZC")


def compare(binary: Path, page: Path, size: str, reference: dict[str, Any]) -> Result:
    def dump(what: str) -> str:
        return subprocess.run(
            [str(binary), "dump", what, str(page), "--size", size, "--javascript", "off"], capture_output=True
        ).stdout.decode()

    ours = {row["n"]: row for row in map(json.loads, dump("layout").splitlines())}
    result = Result(page, size, len(reference["boxes"]))
    drift = 0.0
    for n, name, x, y, width, height in reference["boxes"]:
        box = ours.get(n)
        if box and abs(box["y"] - y - drift) > 0.5:
            result.drifts.append(f"{n} {name} at y {y:.0f}: {box['y'] - y - drift:+.1f} down")
            drift = box["y"] - y
        if not box or max(abs(box["x"] - x), abs(box["w"] - width)) > 2 or abs(box["h"] - height) > max(4, height / 20):
            found = "{x:.0f} {w:.0f}x{h:.0f}".format(**box) if box else "none"
            result.faults.append(f"{n} {name} at y {y:.0f}: {found}, not {x:.0f} {width:.0f}x{height:.0f}")
        elif abs(box["y"] - y) <= 2:
            result.placed += 1
    result.lost_text = "".join((letters(reference["text"]) - letters(dump("text"))).elements())
    return result


def references(pages: list[Path], width: int, height: int, work: Path) -> list[dict[str, Any]]:
    kept = [work / f"{str(page).replace('/', '_')[-200:]}.{page.stat().st_size}.{width}.json" for page in pages]
    if not all(file.exists() for file in kept):
        chromium = Chromium(work, width, height)
        try:
            for page, file in zip(pages, kept):
                file.write_text(json.dumps(chromium.evaluate(page, MEASURE)))
        finally:
            chromium.close()
    return [json.loads(file.read_text()) for file in kept]


def summary(results: list[Result]) -> str:
    boxes, wrong = sum(result.boxes for result in results), sum(len(result.faults) for result in results)
    losing = sum(bool(result.lost_text) for result in results)
    placed = sum(result.placed for result in results)
    return (
        f"{len(results) // len(SIZES)} pages; of {boxes} boxes, {1 - wrong / boxes:.1%} agree in x and size, "
        f"and {placed / boxes:.1%} in y too; {losing} lose text"
    )


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    work = build / "conformance/real"
    work.mkdir(parents=True, exist_ok=True)
    results: list[Result] = []
    for package in sys.argv[2:] or [*PACKAGES, "kiosk"]:
        pages = pages_of(package, work)
        own = [
            compare(build / "placard", page, f"{width}x{height}", reference)
            for width, height in SIZES
            for page, reference in zip(pages, references(pages, width, height, work))
        ]
        print(f"  {package}: {summary(own)}")
        results += own
    text = summary(results)
    sections = [
        f"{result.page} at {result.size}: {len(result.faults)} of {result.boxes} differ; lost: {result.lost_text[:80]}\n"
        + "".join(f"    {fault}\n" for fault in result.faults[:40])
        + "".join(f"    drifts: {drift}\n" for drift in result.drifts[:10])
        for result in sorted(results, key=lambda result: (not result.lost_text, result.placed - result.boxes))
    ]
    (work / "report.html").write_text(f"<!DOCTYPE html><h1>{text}</h1><pre>\n{html.escape(''.join(sections))}</pre>")
    print(f"real pages: {text}; see {work / 'report.html'}")
    if not sys.argv[2:]:
        failing = (result for result in results if result.placed < result.boxes or result.lost_text)
        sys.exit(not as_known("real-pages", (result.name() for result in failing)))


if __name__ == "__main__":
    main()
