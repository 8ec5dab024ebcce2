"""`make trials`: limits, small budgets and long runs.

Usage: python3 -m tools.trials.run BUILD [PART...]
Parts: limits slow_limits budgets failures replies commands year hour visitors sync step correction heavy fleet
"""

import json
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import chain
from pathlib import Path

from tools.bench.measure import PYTHON_DOCS, ROOT, STDTYPES, verdict
from tools.trials.confined import run_confined
from tools.trials.crowded import CROWDS, seconds_to_show
from tools.trials.failures import failures, replies
from tools.trials.fleet import fleet
from tools.trials.heavy import heavy
from tools.trials.limits import LIMITS, attempt
from tools.trials.quiet_limits import QUIET_LIMITS, attempt_quiet
from tools.trials.show import FILM, hour, visitors, year
from tools.trials.slow_limits import slow_limits
from tools.trials.soak import is_flat, random_commands, read_through, usage_after_each
from tools.trials.step import correction, step
from tools.trials.sync import sync


def judge_limit(name: str, sizes: tuple[int, ...], attempts: list[tuple[bool, float]]) -> bool:
    is_passed, seconds = zip(*attempts)
    figures = ", ".join(f"{size:,} in {taken:.2f} s" for size, taken in zip(sizes, seconds))
    return verdict(f"{name}: {figures}; passed {is_passed}", is_passed == (False, True, True) and max(seconds[1:]) <= 2)


def limits(placard: Path, work: Path) -> bool:
    met = True
    for limit in LIMITS:
        sizes = limit.at, *limit.past
        met &= judge_limit(limit.name, sizes, [attempt(placard, limit, size, work / "limit") for size in sizes])
    for quiet in QUIET_LIMITS:
        sizes = quiet.at, *quiet.past
        met &= judge_limit(quiet.name, sizes, [attempt_quiet(placard, quiet, size, work / "limit") for size in sizes])
    for name, (make, sizes) in CROWDS.items():
        seconds = [seconds_to_show(placard, make, size, work / "limit") for size in sizes]
        figures = ", ".join(f"{size:,} in {taken:.2f} s" for size, taken in zip(sizes, seconds))
        met &= verdict(f"{name}: {figures}", max(seconds) <= 10)
    return met


def budgets(placard: Path, work: Path) -> bool:
    met = True
    script = "stats\nscroll 300\ntap 100 100\nkey end\nkey plus\nback\nkey folder\nsearch the\n"
    subprocess.run(f"ffmpeg -v error -y {FILM}".split(), cwd=work, check=True)
    own = (
        "tests/shell/browser/pages/planes.html",
        "assets/demo/index.html",
        "assets/signs/lobby/index.html",
        "assets/demo/leaflet.pdf",
    )
    for page in *(ROOT / name for name in own), STDTYPES, work / "film.mp4":
        outcomes: Counter[str] = Counter()
        for notch in range(129):
            shown = run_confined(placard, "--script", "-", "--memory", f"{256 * 2 ** (notch / 16):.0f}K", page, script=script)
            is_alive = shown.returncode in (0, 1) and shown.stdout
            outcomes[
                (
                    "crashes"
                    if not is_alive
                    else "notices" if json.loads(shown.stdout)["notice"] else "error pages" if shown.returncode else "pages"
                )
            ] += 1
        met &= verdict(f"{page.parent.name}/{page.name} from 256K to 64M: {dict(outcomes)}", not outcomes["crashes"])
    return met


def report(name: str, figures: list[tuple[float, int]]) -> bool:
    return verdict(
        f"{name}: " + ", ".join(f"{megabytes:.1f} MB/{descriptors}" for megabytes, descriptors in figures),
        is_flat(figures),
    )


def commands(placard: Path, work: Path) -> bool:
    """The longest page borrows the caches' memory. It ends each stretch, so that they are as empty at each reading."""
    stretches = [chain(random_commands(100_000, seed), [f'open "{PYTHON_DOCS}/contents.html"']) for seed in range(10)]
    stretches[0] = chain(read_through(PYTHON_DOCS), stretches[0])
    return report("memory and descriptors, each 100,000 commands", usage_after_each([placard, PYTHON_DOCS], stretches))


def main() -> None:
    every = [limits, slow_limits, budgets, failures, replies, commands, year, hour, visitors]
    every += [sync, step, correction, heavy, fleet]
    parts = [part for part in every if part.__name__ in sys.argv[2:] or not sys.argv[2:]]
    with tempfile.TemporaryDirectory() as work:
        sys.exit(not all([part(Path(sys.argv[1]).resolve() / "placard", Path(work)) for part in parts]))


if __name__ == "__main__":
    main()
