"""`make bench`: Placard beside other browsers and parsers, and how its time grows with its input.

Usage: python3 -m tools.bench.run BUILD [browsers|photos|parsers|growth|search...]
"""

import json
import os
import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import Callable

import numpy as np
from PIL import Image

from tools.conformance.chromium import FLAGS

BASHREF = Path("/usr/share/doc/bash/bashref.html")
PYTHON_DOCS = Path("/usr/share/doc/python3.11/html")
ROUNDS = 7
# links2 has no CSS, so the marker is a table.
MARKER = '<table width="100%" bgcolor="#ff00ff"><tr><td bgcolor="#ff00ff" height="40">&nbsp;</td></tr></table>'


def verdict(claim: str, holds: bool) -> bool:
    print(f"  {'met   ' if holds else 'MISSED'} {claim}")
    return holds


def measure(command: list[str], environment: dict[str, str] | None = None) -> dict[str, float]:
    figures: dict[str, float] = json.loads(subprocess.check_output(command, env=environment))
    return figures


def with_marker(source: Path, page: Path) -> Path:
    text = source.read_text()
    body = text.index(">", text.index("<body")) + 1
    page.write_text(text[:body] + MARKER + text[body:])
    return page


def race(build: Path, page: Path, peers: str, rounds: int) -> tuple[dict[str, float], dict[str, dict[str, float]]]:
    """Opens the page in each browser in turn. Returns the medians: Placard's, and the others' by name."""
    work = build / "bench"
    chromium = [flag for flag in FLAGS if flag.startswith(("--disable", "--no-"))] + ["--no-sandbox"] * (
        os.geteuid() == 0
    )
    commands = {
        "Placard": [str(build / "placard"), str(page)],
        "Dillo": ["dillo", "-g", "1280x720", str(page)],
        "NetSurf": ["netsurf-fb", "-f", "x", "-w", "1280", "-h", "720", page.as_uri()],
        "links2": ["links2", "-g", "-driver", "x", "-mode", "1280x720", str(page)],
        "Chromium": [
            "chromium",
            *chromium,
            "--kiosk",
            "--window-size=1280,720",
            f"--user-data-dir={work}/chromium",
            str(page),
        ],
    }
    commands = {name: commands[name] for name in ["Placard", *peers.split()]}
    # links2 greets a new user with a dialog over the page.
    (work / ".links2").mkdir(exist_ok=True)
    (work / ".links2/links.cfg").touch()
    server = subprocess.Popen("Xvfb -displayfd 1 -screen 0 1280x720x24 -noreset".split(), stdout=subprocess.PIPE)
    assert server.stdout
    environment = {**os.environ, "DISPLAY": ":" + server.stdout.readline().decode().strip(), "HOME": str(work)}
    runs: dict[str, list[dict[str, float]]] = {name: [] for name in commands}
    try:
        for _ in range(rounds):
            for name, command in commands.items():
                runs[name].append(measure([str(build / "first-screen"), *command], environment))
    finally:
        server.terminate()

    results = {name: {key: median(run[key] for run in own) for key in own[0]} for name, own in runs.items()}
    print(f"\n{page.name} at 1280x720, median of {rounds}\n{'':10}first screen      CPU      PSS      peak   wake-ups")
    for name, result in results.items():
        print(
            "{:10}{first_screen:9.0f} ms{cpu:6.0f} ms{pss:6.1f} MB{peak:7.1f} MB{wakeups:8.1f} /s".format(
                name, **result
            )
        )
    return results.pop("Placard"), results


def photos(build: Path, work: Path) -> bool:
    if not (work / "photo-199.jpg").exists():
        noise = np.random.default_rng(1).integers(0, 256, (150, 200, 3), dtype=np.uint8)
        Image.fromarray(noise).resize((4000, 3000), Image.BICUBIC).save(work / "photo.jpg", quality=85)
        for number in range(200):
            os.link(work / "photo.jpg", work / f"photo-{number}.jpg")
    page = work / "photos.html"
    tags = "".join(f'<img src="photo-{number}.jpg" width="600" height="450">\n' for number in range(200))
    page.write_text(f"<!DOCTYPE html><body>{MARKER}{tags}")
    ours, results = race(build, page, "Dillo NetSurf Chromium", 3)
    return all(
        [
            verdict(f"{key} below all three", all(ours[key] < result[key] for result in results.values()))
            for key in ("first_screen", "peak")
        ]
    )


def browsers(build: Path, work: Path) -> bool:
    ours, results = race(build, with_marker(BASHREF, work / "bashref.html"), "Dillo NetSurf links2", ROUNDS)
    return all(
        [
            verdict(
                "first screen before all three", all(ours["first_screen"] < r["first_screen"] for r in results.values())
            ),
            verdict("CPU time at most half of Dillo's", ours["cpu"] <= results["Dillo"]["cpu"] / 2),
            verdict("PSS below all three", all(ours["pss"] < result["pss"] for result in results.values())),
        ]
    )


def parsers(build: Path, work: Path) -> bool:
    met = True
    for page in BASHREF, PYTHON_DOCS / "library/stdtypes.html":
        times = measure([str(build / "parse-speed"), str(page), "placard", "gumbo", "libxml2"])
        speeds = ", ".join(f"{name} {page.stat().st_size / taken / 1000:.0f} MB/s" for name, taken in times.items())
        print(f"\nParsing {page.name}: {speeds}")
        ours = times["placard"]
        met &= verdict(
            "5 times gumbo's speed, and ahead of libxml2", 5 * ours <= times["gumbo"] and ours < times["libxml2"]
        )
    return met


def layout_time(build: Path, page: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(
        [str(build / "placard"), "dump", "text", str(page), "--memory", "1G"], capture_output=True, check=True
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime) * 1000


def growth(build: Path, work: Path) -> bool:
    def parse_time(_: Path, page: Path) -> float:
        return measure([str(build / "parse-speed"), str(page), "placard"])["placard"]

    def rules(count: int) -> str:
        sheet = "".join(f".c{i} b{{color:red}}.c{i}{{margin:1px}}" for i in range(count))
        return f"<style>{sheet}</style>" + "".join(f"<p class=c{i}>x" for i in range(count))

    def nested(depth: int) -> str:
        return ("<table><tr><td>cell <td>" * depth + "</table>" * depth) * 300

    cases: list[tuple[str, Callable[[Path, Path], float], Callable[[int], str], int]] = [
        ("parsing 1 and 10 copies of bashref.html", parse_time, lambda count: BASHREF.read_text() * count, 1),
        ("parsing 10,000 and 100,000 unclosed <div>", parse_time, lambda count: "<div>x" * count, 10_000),
        ("parsing 10,000 and 100,000 unclosed <b>", parse_time, lambda count: "<b>x" * count, 10_000),
        ("laying out 2,000 and 20,000 elements and rules", layout_time, rules, 2_000),
        ("laying out tables nested 3 and 30 deep", layout_time, nested, 3),
    ]
    print("\nTen times the input (the empty page's time taken off)")
    pages, met = [work / f"growth-{i}.html" for i in range(3)], True
    for name, timer, make, size in cases:
        for page, text in zip(pages, ("", make(size), make(10 * size))):
            page.write_text(text)
        # In turn, so that a drift in the machine's speed affects all three alike.
        rounds = [[timer(build, page) for page in pages] for _ in range(ROUNDS)]
        times = [median(column) for column in zip(*rounds)]
        small, large = times[1] - times[0], times[2] - times[0]
        met &= verdict(f"{name}: {small:.1f} and {large:.1f} ms, {large / small:.1f} times", large <= 13 * small)
    return met


def search(build: Path, work: Path) -> bool:
    archive = work / "python-docs.zip"
    if not archive.exists():
        shutil.make_archive(str(archive.with_suffix("")), "zip", PYTHON_DOCS)
    met = True
    print("\nSearching python3.11-doc, from the command to the painted results")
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
    parts = [
        part
        for part in (browsers, photos, parsers, growth, search)
        if part.__name__ in sys.argv[2:] or not sys.argv[2:]
    ]
    sys.exit(not all([part(build, work) for part in parts]))


if __name__ == "__main__":
    main()
