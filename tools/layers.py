"""Checks that includes point one way. `make lint` runs it.

Usage: python3 -m tools.layers [ROOT]

- A folder of src/ includes only those above it in the table of docs/architecture.md.
- Outside the core no files include each other in a circle. A source file and its header count as one.
- There each function is declared in its own file's header, so that the includes show who calls whom.
"""

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Iterator

CORE = {"markup", "style", "scene", "layout"}
INCLUDE = re.compile(r'\s*#\s*include\s*"([^"]+)"')
DEFINITION = re.compile(r"^(?!static|typedef)[A-Za-z][^=;(\n]*\b(\w+)\([^;{]*\{$", re.M)


def folders_in_order(root: Path) -> list[str]:
    return re.findall(r"^\| `(\w+)/` \|", (root / "docs/architecture.md").read_text(), re.M)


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


def faults(root: Path) -> Iterator[str]:
    source = root.resolve() / "src"
    order = folders_in_order(root)
    uses: dict[str, set[str]] = {}
    for file in sorted(source.glob("*/*.[ch]")):
        own = file.relative_to(source)
        folder, module = own.parts[0], str(own.with_suffix(""))
        if folder not in order:
            yield f"src/{own}: error: its folder is not in the table of docs/architecture.md"
            continue
        for line, included in includes_of(file, source):
            if included.parts[0] not in order[: order.index(folder) + 1]:
                yield f"src/{own}:{line}: error: {folder} may not include {included}, which is below it in the table"
            elif folder not in CORE and str(included.with_suffix("")) != module:
                uses.setdefault(module, set()).add(str(included.with_suffix("")))
        if folder not in CORE and file.suffix == ".c":
            for name in foreign_definitions(file):
                yield f"src/{own}: error: {name} is neither static nor declared in {own.stem}.h"
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as cycle:
        circle = cycle.args[1][::-1]
        yield f"src/{circle[0]}: error: these include each other in a cycle: {' -> '.join(circle)}"


if __name__ == "__main__":
    found = list(faults(Path(sys.argv[1] if sys.argv[1:] else ".")))
    sys.exit("\n".join(found) or 0)
