"""`make bench`: Placard beside other browsers and parsers, and how its time grows with its input.

Usage: python3 -m tools.bench.run BUILD [PART...]

The parts are browsers, longer, photos, helpers, viewers, documents, designed, scripted, video, data, keys, speech, owner, frames,
cores, instructions, engine, ticks, parsers, growth, records and search.
"""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from tools.bench.cores import cores
from tools.bench.data import data
from tools.bench.designed import designed, frames
from tools.bench.documents import documents
from tools.bench.growth import growth, records
from tools.bench.keys import keys
from tools.bench.measure import BASHREF, PYTHON_DOCS, ROOT, STDTYPES, measure, verdict
from tools.bench.owner import owner
from tools.bench.race import browsers, helpers, instructions, longer, photos, viewers
from tools.bench.scripted import scripted
from tools.bench.speech import speech
from tools.bench.video import video


def engine(build: Path, work: Path) -> bool:
    met = True
    (work / "linked.html").write_text(
        BASHREF.read_text().replace("</body>", f"<a href='{ROOT}/assets/demo/visit.html'>Visit</a>")
    )
    for page, link in (work / "linked.html", "Visit"), (STDTYPES, "previous"):
        ours = measure([build / "engine-speed", page, link])
        theirs = measure([build / "litehtml-speed", page, ROOT / "styles/html.css"])["load"]
        print(f"\n{page.name}, in memory")
        met &= verdict(
            f"laid out in {ours['load']:.1f} ms, and by litehtml in {theirs:.0f} ms", 10 * ours["load"] <= theirs
        )
        met &= verdict(
            "a scroll frame in {scroll:.2f} ms, and memmove in {memmove:.2f} ms".format(**ours),
            ours["scroll"] <= 1.5 * ours["memmove"],
        )
        met &= verdict(f"a tap on {link} to the new pixels in {ours['tap']:.1f} ms", ours["tap"] < 10)
    return met


def ticks(build: Path, work: Path) -> bool:
    """A change of colour must cost next to nothing. One that moves boxes lays the page out, and is only reported."""
    met = True
    print("\nA tap on a checkbox in bashref.html, to the new pixels")
    control = f"<label><input type=checkbox><b>Tick</b></label> <a href='{ROOT}/assets/demo/visit.html'>Visit</a>"
    for declaration, moves_boxes in ("", False), ("color: red", False), ("background: red", False), ("padding: 9px", True):
        style = f"<style>:checked + b {{ {declaration} }}</style>"
        (work / "ticked.html").write_text(BASHREF.read_text().replace("</body>", style + control))
        times = measure([build / "engine-speed", work / "ticked.html", "Visit", "Tick"])
        figures = f"{declaration or 'no rule'}: {times['tick']:.2f} ms, and a load {times['load']:.1f} ms"
        if moves_boxes:
            print(f"         {figures}")
        else:
            met &= verdict(figures, 10 * times["tick"] <= times["load"])
    return met


def parsers(build: Path, work: Path) -> bool:
    met = True
    for page in BASHREF, STDTYPES:
        times = measure([str(build / "parse-speed"), str(page), "placard", "gumbo", "libxml2"])
        speeds = ", ".join(f"{name} {page.stat().st_size / taken / 1000:.0f} MB/s" for name, taken in times.items())
        print(f"\nParsing {page.name}: {speeds}")
        ours = times["placard"]
        met &= verdict(
            "5 times gumbo's speed, and ahead of libxml2", 5 * ours <= times["gumbo"] and ours < times["libxml2"]
        )
    return met


def search(build: Path, work: Path) -> bool:
    archive = work / "python-docs.zip"
    if not archive.exists():
        shutil.make_archive(str(archive.with_suffix("")), "zip", PYTHON_DOCS)
    met = True
    print("\nSearching Python's manual, from the command to the painted results")
    for kind, path in ("folder", PYTHON_DOCS), ("zip", archive):
        command = [str(build / "placard"), "--script", "-", str(path)]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as placard:
            assert placard.stdin and placard.stdout
            times = []
            for query in "index", "the", "dictionary", "context manager", "zipfile", "unicode error", "lambda":
                start = time.monotonic()
                os.write(placard.stdin.fileno(), f"search {query}\nlocation\n".encode())
                placard.stdout.readline()
                times.append((time.monotonic() - start) * 1000)
        figures = (
            f"indexed in {times[0]:.0f} ms; then median {median(times[1:]):.0f} ms, slowest {max(times[1:]):.0f} ms"
        )
        met &= verdict(f"{kind}: {figures}", max(times[1:]) <= 100)
    return met


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    work = build / "bench"
    work.mkdir(exist_ok=True)
    from_outside = [browsers, longer, photos, helpers, viewers, documents, designed, scripted, video, data, keys, speech, owner]
    from_inside = [frames, cores, instructions, engine, ticks, parsers, growth, records, search]
    parts = [part for part in from_outside + from_inside if part.__name__ in sys.argv[2:] or not sys.argv[2:]]
    sys.exit(not all([part(build, work) for part in parts]))


if __name__ == "__main__":
    main()
