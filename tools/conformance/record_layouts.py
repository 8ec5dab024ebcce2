"""Records where Chromium puts the boxes of each page in tests/engine/layout/cases/, as the tests' expected results.

Usage: python3 -m tools.conformance.record_layouts
"""

from pathlib import Path

from tools.conformance.chromium import Chromium

CASES = Path(__file__).resolve().parents[2] / "tests/engine/layout/cases"


def main() -> None:
    chromium = Chromium(CASES, 800, 480)
    try:
        for page in sorted(CASES.glob("*.html")):
            boxes = chromium.capture(page)[1]["boxes"]
            lines = [f"{n} {x:g} {y:g} {w:g} {h:g}\n" for n, (_, x, y, w, h) in enumerate(boxes) if w and h]
            page.with_suffix(".boxes").write_text("".join(lines))
    finally:
        chromium.close()


if __name__ == "__main__":
    main()
