"""`make trials`: limits, small budgets and long runs.

Usage: python3 -m tools.trials.run BUILD [limits|budgets|commands|month|sync|fleet...]
"""

import json
import shutil
import sys
import tempfile
from collections import Counter
from itertools import chain
from pathlib import Path

from tools.bench.measure import PYTHON_DOCS, ROOT, STDTYPES, verdict
from tools.trials.confined import run_confined
from tools.trials.fleet import fleet
from tools.trials.limits import LIMITS, attempt
from tools.trials.soak import is_flat, random_commands, read_through, usage_after_each
from tools.trials.sync import sync


def limits(placard: Path, work: Path) -> bool:
    met = True
    for limit in LIMITS:
        sizes = limit.at, *limit.past
        told, seconds = zip(*(attempt(placard, limit, size, work / "limit") for size in sizes))
        figures = ", ".join(f"{size:,} in {taken:.2f} s" for size, taken in zip(sizes, seconds))
        met &= verdict(f"{limit.name}: {figures}; told {told}", told == (False, True, True) and max(seconds[1:]) <= 2)
    return met


def budgets(placard: Path, work: Path) -> bool:
    met = True
    script = "stats\nscroll 300\ntap 100 100\nkey end\nkey plus\nback\nkey folder\nsearch the\n"
    for page in ROOT / "tests/browser/pages/planes.html", ROOT / "assets/demo/index.html", STDTYPES:
        outcomes: Counter[str] = Counter()
        for step in range(129):
            shown = run_confined(
                placard, "--script", "-", "--memory", f"{256 * 2 ** (step / 16):.0f}K", page, script=script
            )
            is_alive = shown.returncode in (0, 1) and shown.stdout
            outcomes[
                "crashes"
                if not is_alive
                else "notices"
                if json.loads(shown.stdout)["notice"]
                else "error pages"
                if shown.returncode
                else "pages"
            ] += 1
        met &= verdict(f"{page.name} from 256K to 64M: {dict(outcomes)}", not outcomes["crashes"])
    return met


def report(name: str, figures: list[tuple[float, int]]) -> bool:
    return verdict(
        f"{name}: " + ", ".join(f"{megabytes:.1f} MB/{descriptors}" for megabytes, descriptors in figures),
        is_flat(figures),
    )


def commands(placard: Path, work: Path) -> bool:
    stretches = [random_commands(100_000, seed) for seed in range(10)]
    stretches[0] = chain(read_through(PYTHON_DOCS), stretches[0])
    return report("memory and descriptors, each 100,000 commands", usage_after_each([placard, PYTHON_DOCS], stretches))


def month(placard: Path, work: Path) -> bool:
    shutil.copytree(ROOT / "assets/demo", work / "set")
    slides = sorted(
        path for path in (work / "set").rglob("*.*") if path.suffix in (".html", ".sml", ".md", ".jpg", ".png", ".svg")
    )
    (work / "set/playlist.txt").write_text("".join(f"{path.relative_to(work / 'set')} 60\n" for path in slides))
    stretches = (["wait 3600000"] * 72 for _ in range(10))
    return report(
        f"{len(slides)} slides of a minute, each 3 days", usage_after_each([placard, work / "set"], stretches)
    )


def main() -> None:
    parts = [part for part in (limits, budgets, commands, month, sync, fleet) if part.__name__ in sys.argv[2:] or not sys.argv[2:]]
    with tempfile.TemporaryDirectory() as work:
        sys.exit(not all([part(Path(sys.argv[1]).resolve() / "placard", Path(work)) for part in parts]))


if __name__ == "__main__":
    main()
