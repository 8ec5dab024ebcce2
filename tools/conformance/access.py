"""Compares the names and roles of links, headings and controls with Chromium's accessibility tree, on the real pages.

Usage: python3 -m tools.conformance.access BUILD [PACKAGE...]
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tools.conformance.chromium import Chromium
from tools.conformance.real_pages import PACKAGES, pages_of

ROLES = set("link heading button checkbox radio switch textbox searchbox combobox listbox slider spinbutton tab menuitem".split())
LEAST_SHARE = 0.95
Entry = tuple[str, str]


def elements(node: dict[str, Any]) -> Iterator[int]:
    """In the order that `dump` counts them."""
    if node["nodeType"] == 1:
        yield node["backendNodeId"]
    for child in node.get("children", []):
        yield from elements(child)


def entry(role: str, name: str) -> Entry:
    return role, " ".join(name.split())


def theirs(chromium: Chromium, page: Path) -> dict[int, Entry]:
    chromium.evaluate(page, "0")
    numbers = {node: number for number, node in enumerate(elements(chromium.call("DOM.getDocument", depth=-1)["root"]))}
    return {
        numbers[node["backendDOMNodeId"]]: entry(node["role"]["value"], node.get("name", {}).get("value", ""))
        for node in chromium.call("Accessibility.getFullAXTree")["nodes"]
        if not node["ignored"] and node.get("backendDOMNodeId") in numbers and node["role"]["value"] in ROLES
    }


def ours(binary: Path, page: Path) -> dict[int, Entry]:
    output = subprocess.run([str(binary), "dump", "access", str(page), "--javascript", "off"], capture_output=True).stdout
    return {row["n"]: entry(row["role"], row["name"]) for row in map(json.loads, output.splitlines()) if row["role"] in ROLES}


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    work = build / "conformance/access"
    work.mkdir(parents=True, exist_ok=True)
    pages = [page for package in sys.argv[2:] or [*PACKAGES, "kiosk"] for page in pages_of(package, work)]
    count, differences = 0, []
    chromium = Chromium(work, 800, 480)
    try:
        for page in pages:
            expected, found = theirs(chromium, page), ours(build / "placard", page)
            numbers = sorted(expected.keys() | found.keys())
            count += len(numbers)
            differences += [
                f"{page} {n}: {found.get(n)}, not {expected.get(n)}\n" for n in numbers if found.get(n) != expected.get(n)
            ]
    finally:
        chromium.close()
    (work / "report.txt").write_text("".join(differences))
    share = 1 - len(differences) / count
    print(f"access: {len(pages)} pages; of {count} links, headings and controls, {share:.1%} agree; see {work / 'report.txt'}")
    sys.exit(share < LEAST_SHARE)


if __name__ == "__main__":
    main()
