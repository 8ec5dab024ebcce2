"""Scripted pages beside Chromium: the same touches, and then the two DOMs.

Usage: python3 -m tools.conformance.scripted BUILD [--record] [PAGE...]

A page names its steps in <meta name=steps>. With --record, what Chromium shows after each step of the tests' own
pages is written beside them, as their expected results.
"""

import difflib
import json
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

from tests.support.scripted import LIBRARIES, PAGES, PAUSE, copy_library
from tools.conformance.chromium import Chromium

FRAMEWORKS = Path(__file__).with_name("frameworks")
NPM_PACKAGES = "vue@3.4.38", "alpinejs@3.14.1", "react@18.3.1", "react-dom@18.3.1", "reveal.js@5.1.0"
KEYS = {
    "right": ("ArrowRight", 39),
    "left": ("ArrowLeft", 37),
    "down": ("ArrowDown", 40),
    "space": (" ", 32),
    "enter": ("Enter", 13),
}
# A line for each node. A style is given by what its properties read as, since Chromium joins them into shorthands.
# Lengths are rounded, since the two round their boxes differently.
OUTLINE = r"""(function outline(node, depth) {
  const rounded = text => text.replace(/-?\d*\.\d+/g, number => +(+number).toFixed(text.includes("px") ? 0 : 2));
  const properties = `display position top right bottom left width height margin-left padding-left overflow-y opacity
    visibility color z-index transform transition-duration`.split(/\s+/);
  const style = () => properties.map(name => node.style.getPropertyValue(name)).join(";");
  const value = each => each.name == "style" ? rounded(style()) : each.value;
  if (node.nodeType != 1 || node.tagName == "SCRIPT")
    return node.nodeType == 3 && node.data.trim() ? [`${depth} ${JSON.stringify(node.data.trim().replace(/\s+/g, " "))}`] : [];
  const attributes = [...node.attributes].map(each => `${each.name}=${value(each)}`).sort();
  return [[depth, node.tagName, ...attributes].join(" "), ...[...node.childNodes].flatMap(child => outline(child, depth + 1))];
})(document.body, 0).join("\n")"""
# No command dumps a script's DOM, so the page is made to show it. On one line, since pages test their line numbers.
SHOW_OUTLINE = f"""<script>addEventListener("keydown", event => event.key == "PageUp" && document.documentElement.replaceChildren(
  Object.assign(document.createElement("body"), {{innerText: {OUTLINE}}})), true)</script>""".replace("\n", " ")


def press(chromium: Chromium, key: str, code: int) -> None:
    text = {"text": "\r" if key == "Enter" else key} if len(key) == 1 or key == "Enter" else {}
    chromium.call("Input.dispatchKeyEvent", type="keyDown", key=key, windowsVirtualKeyCode=code, **text)
    chromium.call("Input.dispatchKeyEvent", type="keyUp", key=key, windowsVirtualKeyCode=code)


def touch(chromium: Chromium, *points: tuple[int, int]) -> None:
    for place, (x, y) in enumerate(points):
        chromium.call("Input.dispatchTouchEvent", type="touchMove" if place else "touchStart", touchPoints=[{"x": x, "y": y}])
    chromium.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])


def middle_of(chromium: Chromium, selector: str) -> tuple[int, int]:
    box = chromium.value_of(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")
    return round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2)


def take_step(chromium: Chromium, step: str) -> str:
    """Returns the command that does the same in Placard."""
    verb, rest = step.split(" ", 1)
    if verb == "tap":
        x, y = middle_of(chromium, rest)
        touch(chromium, (x, y))
        return f"tap {x} {y}"
    if verb == "drag":
        selector, across, down = rest.rsplit(" ", 2)
        x, y = middle_of(chromium, selector)
        touch(chromium, *((x + int(across) * part // 4, y + int(down) * part // 4) for part in range(5)))
        return f"drag {x} {y} {x + int(across)} {y + int(down)}"
    for key in [KEYS[rest]] if verb == "key" else [(letter, ord(letter.upper())) for letter in rest]:
        press(chromium, *key)
    return step


def visit(chromium: Chromium, page: Path) -> list[tuple[str, str]]:
    """Each command, and the text that shows after it."""
    found = re.search(r'<meta name=steps content="(.*?)"', page.read_text())
    chromium.evaluate(page, "0")
    transcript = []
    for step in ["", *(found[1].split("; ") if found else [])]:
        command = take_step(chromium, step) if step else f"wait {PAUSE}"
        time.sleep(PAUSE / 1000)
        transcript.append((command, chromium.value_of("document.body.innerText")))
    return transcript


def placard_outline(binary: Path, page: Path, commands: list[str]) -> str:
    showing = page.with_suffix(".outlined.html")
    showing.write_text(page.read_text().replace("<meta charset=utf-8>", "<meta charset=utf-8>" + SHOW_OUTLINE, 1))
    script = "".join(f"{command}\nwait {PAUSE}\n" for command in commands) + "key pageup\ntext\n"
    command = [str(binary), "--script", "-", "--toolbar", "off", "--motion", "on", str(showing)]
    return subprocess.run(command, input=script, stdout=subprocess.PIPE, text=True, env={"TZ": "UTC"}).stdout


def prepare(work: Path) -> None:
    for folder in PAGES, FRAMEWORKS:
        shutil.copytree(folder, work, dirs_exist_ok=True)
    for name in LIBRARIES:
        copy_library(name, work)
    if not (work / "npm").exists():
        subprocess.run(["npm", "install", "--silent", "--ignore-scripts", "--prefix", work, *NPM_PACKAGES], check=True)
        (work / "node_modules").rename(work / "npm")


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    work = build / "conformance/scripted"
    wanted = [name for name in sys.argv[2:] if name != "--record"]
    pages = [page for page in sorted([*PAGES.glob("*.html"), *FRAMEWORKS.glob("*.html")]) if page.stem in wanted or not wanted]
    prepare(work)
    chromium = Chromium(work, 800, 480, runs_scripts=True)
    alike = 0
    try:
        for page in pages:
            transcript = visit(chromium, work / page.name)
            if "--record" in sys.argv and page.parent == PAGES:
                page.with_suffix(".txt").write_text("".join(f"> {command}\n{text.strip()}\n" for command, text in transcript))
            ours = placard_outline(build / "placard", work / page.name, [command for command, _ in transcript])
            theirs, shown = [[line.strip() for line in text.splitlines()] for text in (chromium.value_of(OUTLINE), ours)]
            differences = list(difflib.unified_diff(theirs, shown, "Chromium", f"Placard, {page.name}", n=0, lineterm=""))
            print("".join(f"  {line[:300]}\n" for line in differences), end="")
            alike += not differences
    finally:
        chromium.close()
    print(f"Scripted pages: {alike} of {len(pages)} end with the DOM that Chromium has")
    sys.exit(alike < len(pages))


if __name__ == "__main__":
    main()
