"""Checks that includes point one way. `make lint` runs it.

Usage: python3 -m tools.layers [ROOT]

- A folder of src/ includes only those above it in the table of docs/architecture.md. Its own subfolders are part of it.
- Outside the engine no files include each other in a circle. A source file and its header count as one.
- There each function is declared in its own file's header, so that the includes show who calls whom.
- Outside the formats' folder nothing names a row of their table, and so nothing can ask which format it has.
- No folder holds more modules than fit on a screen.
"""

import re
import sys
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Iterator

FORMATS = "document/formats"
MOST_MODULES = 36
INCLUDE = re.compile(r'\s*#\s*include\s*"([^"]+)"')
DEFINITION = re.compile(r"^(?!static|typedef)[A-Za-z][^=;(\n]*\b(\w+)\([^;{]*\{$", re.M)


def folders_in_order(root: Path) -> list[str]:
    return re.findall(r"^\| `([\w/]+)/` \|", (root / "docs/architecture.md").read_text(), re.M)


def place_of(file: Path, order: list[str]) -> int | None:
    return next((place for place, folder in enumerate(order) if file.is_relative_to(folder)), None)


def includes_of(file: Path, source: Path) -> Iterator[tuple[int, Path]]:
    """Each with its line. As for the compiler, a name beside the file comes first."""
    for number, line in enumerate(file.read_text().splitlines(), 1):
        if match := INCLUDE.match(line):
            beside = file.parent / match[1]
            included = (beside if beside.exists() else source / match[1]).resolve()
            if included.is_relative_to(source):
                yield number, included.relative_to(source)


def foreign_definitions(file: Path) -> list[str]:
    header = file.with_suffix(".h")
    declared = header.read_text() if header.exists() else ""
    names = DEFINITION.findall(file.read_text())
    return [name for name in names if name != "main" and not re.search(rf"\b{name}\(", declared)]


def named_formats(source: Path) -> Iterator[str]:
    own = set((source / FORMATS).rglob("*.[ch]"))
    rows = {row for file in own for row in re.findall(r"^const Format (\w+) =", file.read_text(), re.M)}
    for file in sorted(set(source.rglob("*.[ch]")) - own):
        for row in sorted(rows.intersection(re.findall(r"\bformat_\w+", file.read_text()))):
            yield f"src/{file.relative_to(source)}: error: it names {row}; ask the format's row what it can do instead"


def crowded_folders(source: Path) -> Iterator[str]:
    modules = {file.relative_to(source).with_suffix("") for file in source.rglob("*.[ch]")}
    for folder, count in Counter(module.parent for module in modules).items():
        if count > MOST_MODULES:
            yield f"src/{folder}: error: it has {count} modules, and {MOST_MODULES} fit on a screen"


def wrong_includes(source: Path, order: list[str]) -> Iterator[str]:
    uses: dict[str, set[str]] = {}
    for file in sorted(source.rglob("*.[ch]")):
        own = file.relative_to(source)
        place, module = place_of(own, order), str(own.with_suffix(""))
        if place is None:
            yield f"src/{own}: error: its folder is not in the table of docs/architecture.md"
            continue
        is_engine = own.is_relative_to("engine")
        for line, included in includes_of(file, source):
            if place_of(included, order[: place + 1]) is None:
                yield f"src/{own}:{line}: error: {order[place]} may not include {included}, which is below it in the table"
            elif not is_engine and str(included.with_suffix("")) != module:
                uses.setdefault(module, set()).add(str(included.with_suffix("")))
        if not is_engine and file.suffix == ".c":
            for name in foreign_definitions(file):
                yield f"src/{own}: error: {name} is neither static nor declared in {own.stem}.h"
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as cycle:
        circle = cycle.args[1][::-1]
        yield f"src/{circle[0]}: error: these include each other in a cycle: {' -> '.join(circle)}"


def faults(root: Path) -> list[str]:
    source = root.resolve() / "src"
    return [*wrong_includes(source, folders_in_order(root)), *named_formats(source), *crowded_folders(source)]


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if sys.argv[1:] else "."))) or 0)
