"""How time and memory grow with ten times the input."""

import json
import os
import subprocess
from pathlib import Path
from statistics import median
from typing import Callable

from tools.bench.measure import BASHREF, ROUNDS, STDTYPES, verdict


def rules(count: int) -> str:
    sheet = "".join(f".c{i} b{{color:red}}.c{i}{{margin:1px}}" for i in range(count))
    return f"<style>{sheet}</style>" + "".join(f"<p class=c{i}>x" for i in range(count))


def repeated(before: str, each: str) -> Callable[[int], str]:
    return lambda count: before + each * count


# Each size costs 20 ms or so. Smaller ones are lost in the variation of the empty page's cost.
CASES: list[tuple[str, int, Callable[[int], str] | None]] = [
    ("copies of bashref.html", 1, lambda count: BASHREF.read_text() * count),
    ("elements with a rule each", 4_000, rules),
    (
        "table rows",
        8_000,
        repeated("<table style='border-collapse: collapse'>", "<tr><td style='border: solid'>one<td>two\n"),
    ),
    ("links", 10_000, repeated("", "<a href=a.html>link</a> ")),
    ("grid items", 20_000, repeated("<div style='display: grid; grid: auto-flow dense / 1fr 1fr'>", "<p>x")),
    ("unclosed <b>", 20_000, repeated("", "<b>x")),
    (
        "levels of 2,000 nested tables",
        3,
        lambda depth: ("<table><tr><td>cell <td>" * depth + "</table>" * depth) * 2_000,
    ),
    ("files in a folder's menu", 1_000, None),
]


def make_input(folder: Path, count: int, markup: Callable[[int], str] | None) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    for i in range(0 if markup else count):
        (folder / f"{i}.html").write_text(f"<title>Page {i}</title>")
    if markup:
        (folder / "index.html").write_text(markup(count))
    return folder


def cost(build: Path, folder: Path, *options: str) -> tuple[float, float]:
    """Milliseconds of CPU time until the page is shown, and the megabytes of the budget that it uses."""
    command = [str(build / "placard"), "--script", "-", "--memory", "2G", *options, str(folder)]
    process = subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )
    assert process.stdin and process.stdout
    process.stdin.write("stats\n")
    process.stdin.close()
    stats = json.loads(process.stdout.read())
    assert not stats["notice"], stats["notice"]
    usage = os.wait4(process.pid, 0)[2]
    return (usage.ru_utime + usage.ru_stime) * 1000, stats["memory_used"] / 1e6


def growth(build: Path, work: Path) -> bool:
    print("\nTen times the input, with the empty page's cost taken off")
    met = True
    for number, (name, size, markup) in enumerate(CASES):
        folders = [make_input(work / f"growth/{number}-{count}", count, markup) for count in (0, size, 10 * size)]
        # In turn, so that a drift in the machine's speed affects all three alike.
        rounds = [[cost(build, folder) for folder in folders] for _ in range(2 * ROUNDS + 1)]
        figures, is_linear = [], True
        for kind, unit in enumerate(("ms", "MB")):
            empty, small, large = (median(run[i][kind] for run in rounds) for i in range(3))
            figures.append(
                f"{small - empty:.1f} to {large - empty:.1f} {unit} ({(large - empty) / (small - empty):.1f} times)"
            )
            is_linear &= large - empty <= 12 * (small - empty)
        met &= verdict(f"{size:,} {name}: {', '.join(figures)}", is_linear)
    return met


def records(build: Path, work: Path) -> bool:
    """All that a long page takes of the budget, with its source, and without what an empty one takes."""
    print()
    met, empty = True, cost(build, make_input(work / "growth/0-0", 0, CASES[0][2]))[1]
    for page in BASHREF, STDTYPES:
        times = (cost(build, page, "--javascript", "off")[1] - empty) * 1e6 / page.stat().st_size
        met &= verdict(f"{page.name} takes {times:.1f} times its source", times <= 7)
    return met
