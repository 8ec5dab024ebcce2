"""Compares `placard dump tree` with html5lib on real pages, and with the html5lib tests' expected trees.

Usage: python3 -m tools.conformance.trees BUILD
"""

import hashlib
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import html5lib

from tools.conformance.known import as_known
from tools.conformance.packages import package_files

CASES = Path(__file__).resolve().parents[3] / "shared/data/html5lib"
PACKAGES = ["bash-doc", "python3-doc", "debian-handbook"]
PREFIXES = {
    "http://www.w3.org/2000/svg": "svg ",
    "http://www.w3.org/1998/Math/MathML": "math ",
    "http://www.w3.org/1999/xlink": "xlink ",
    "http://www.w3.org/XML/1998/namespace": "xml ",
    "http://www.w3.org/2000/xmlns/": "xmlns ",
}


@dataclass
class Case:
    name: str
    data: str
    tree: str


def read_cases() -> Iterator[Case]:
    """Those that need no scripting, fragment context, template or foreign content."""
    for path in sorted(CASES.glob("*.dat")):
        for number, block in enumerate(("\n\n" + path.read_bytes().decode()).split("\n\n#data\n")[1:], 1):
            data, rest = ("\n" + block).split("\n#errors\n", 1)
            if re.search(r"^#(script-on|document-fragment)", rest, re.M) or re.search(
                "<(template|svg|math)", data, re.I
            ):
                continue
            yield Case(f"{path.name}:{number}", data[1:], rest.split("#document\n", 1)[1].rstrip("\n") + "\n")


def our_tree(binary: Path, page: Path) -> str:
    return subprocess.run([str(binary), "dump", "tree", str(page)], capture_output=True).stdout.decode()


def failing_cases(binary: Path, cases: list[Case]) -> list[Case]:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder) / "case.html"
        return [
            case
            for case in cases
            if page.write_bytes(b"\xef\xbb\xbf" + case.data.encode()) and our_tree(binary, page) != case.tree
        ]


def spelt(name: str) -> str:
    """ElementTree's {namespace}name, as the tests write it."""
    namespace, _, local = name.rpartition("}")
    return PREFIXES.get(namespace[1:], "") + local


def reference_lines(parent: Any, depth: int) -> Iterator[str]:
    indent = "| " + "  " * depth
    if parent.text:
        yield f'{indent}"{parent.text}"'
    for node in parent:
        if callable(node.tag):
            yield f"{indent}<!-- {node.text} -->"
        elif node.tag == "<!DOCTYPE>":
            public, system = node.get("publicId") or "", node.get("systemId") or ""
            yield f"{indent}<!DOCTYPE {node.text}" + (f' "{public}" "{system}">' if public or system else ">")
        else:
            yield f"{indent}<{spelt(node.tag)}>"
            for name, value in sorted(
                (spelt(name).replace("xmlns xmlns", "xmlns"), value) for name, value in node.items()
            ):
                yield f'{indent}  {name}="{value}"'
            yield from reference_lines(node, depth + 1)
        if node.tail:
            yield f'{indent}"{node.tail}"'


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def page_matches(binary: Path, page: Path, cache: Path) -> bool:
    """html5lib is slow, so a digest of its tree is kept."""
    source = page.read_bytes()
    kept = cache / hashlib.sha256(source).hexdigest()
    if not kept.exists():
        parser = html5lib.HTMLParser(html5lib.getTreeBuilder("etree", fullTree=True))
        document = parser.parse(source, default_encoding="utf-8", useChardet=False)
        kept.write_text(digest("\n".join(reference_lines(document, 0)) + "\n"))
    return digest(our_tree(binary, page)) == kept.read_text()


def compare_pages(build: Path) -> bool:
    files = [file for package in PACKAGES for file in package_files(package)]
    pages = sorted({file.resolve() for file in files if file.suffix == ".html" and file.is_file()})
    cache = build / "conformance/html5lib"
    cache.mkdir(parents=True, exist_ok=True)
    with ProcessPoolExecutor() as pool:
        matches = list(
            pool.map(page_matches, [build / "placard"] * len(pages), pages, [cache] * len(pages), chunksize=16)
        )
    print(f"real pages: {sum(matches)} of {len(pages)} trees are html5lib's ({sum(matches) / len(pages):.2%})")
    return as_known("real-trees", (str(page) for page, same in zip(pages, matches) if not same))


def compare_cases(build: Path) -> bool:
    cases = list(read_cases())
    if not cases:
        print(f"html5lib cases: skipped, because {CASES} is missing")
        return True
    failures = failing_cases(build / "placard", cases)
    passed = len(cases) - len(failures)
    print(f"html5lib cases: {passed} of {len(cases)} pass ({passed / len(cases):.1%})")
    return as_known("html5lib", (case.name for case in failures))


if __name__ == "__main__":
    sys.exit(not all([compare_cases(Path(sys.argv[1])), compare_pages(Path(sys.argv[1]))]))
