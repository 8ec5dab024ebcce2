"""Data: how its cost follows its size, and what a clock costs."""

import io
import json
import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import openpyxl

from tools.bench.measure import BASHREF, ROUNDS, verdict
from tools.bench.race import display


def table(count: int) -> bytes:
    return ("Dish,Price,Note\n" + "".join(f'Dish {n},{n}.50,"Hot, fresh"\n' for n in range(count))).encode()


def workbook(count: int) -> bytes:
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in [["Dish", "Price"], *([f"Dish {n}", n / 2] for n in range(count))]:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


def calendar(count: int) -> bytes:
    event = (
        "BEGIN:VEVENT\nUID:{0}\nSUMMARY:Talk {0}\nDTSTART;TZID=Europe/Berlin:20240101T100000\nRRULE:FREQ=WEEKLY\nEND:VEVENT\n"
    )
    return f"BEGIN:VCALENDAR\n{''.join(map(event.format, range(count)))}END:VCALENDAR\n".encode()


def feed(count: int) -> bytes:
    item = "<item><title>News {0}</title><description>&lt;p>Words</description><pubDate>1 Jun 2026</pubDate></item>"
    return f"<rss>{''.join(map(item.format, range(count)))}</rss>".encode()


CASES: list[tuple[str, int, Callable[[int], bytes]]] = [
    ("csv", 10_000, table),
    ("xlsx", 5_000, workbook),
    ("ics", 1_000, calendar),
    ("rss", 4_000, feed),
]


def cost(build: Path, path: Path) -> tuple[float, float]:
    """Milliseconds of CPU time and megabytes at the peak, to show all of it."""
    command = ["/usr/bin/time", "-f", "%M", str(build / "placard"), "dump", "text", "--memory", "2G", str(path)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    assert process.stderr
    kilobytes = int(process.stderr.read())
    usage = os.wait4(process.pid, 0)[2]
    return (usage.ru_utime + usage.ru_stime) * 1000, kilobytes / 1000


def grows_linearly(build: Path, work: Path, extension: str, size: int, make: Callable[[int], bytes]) -> bool:
    paths = [work / f"data-{count}.{extension}" for count in (1, size, 10 * size)]
    for path, count in zip(paths, (1, size, 10 * size)):
        path.write_bytes(make(count))
    rounds = [[cost(build, path) for path in paths] for _ in range(ROUNDS)]
    ratios = []
    for kind in range(2):
        least, small, large = (median(run[i][kind] for run in rounds) for i in range(3))
        ratios.append((large - least) / (small - least))
    return verdict(f"{size:,} in .{extension}: time {ratios[0]:.1f} times, memory {ratios[1]:.1f} times", max(ratios) <= 12)


def wakeups(pid: int) -> int:
    statuses = (task / "status" for task in Path(f"/proc/{pid}/task").iterdir())
    return sum(int(status.read_text().split("\nvoluntary_ctxt_switches:")[1].split()[0]) for status in statuses)


def clock(build: Path, work: Path) -> bool:
    """Presenting waits for the X server, so each burst of switches counts as one wake-up."""
    page, socket = work / "clock.html", str(work / "clock.socket")
    start = BASHREF.read_text()[:60_000].replace("</h1>", "</h1><p>{{now.time}}</p>", 1)
    page.write_text(f"<link rel=data name=now href=placard:clock>{start}")

    def painted() -> int:
        return int(
            json.loads(subprocess.check_output([build / "placard", "ctl", "--socket", socket, "stats"]))["pixels_painted"]
        )

    with display(work) as environment, subprocess.Popen([build / "placard", "--socket", socket, page], env=environment) as own:
        time.sleep(3)
        before = painted()
        time.sleep(0.5)
        counts = [wakeups(own.pid)]
        for _ in range(60):
            time.sleep(1)
            counts.append(wakeups(own.pid))
        pixels = painted() - before
        own.terminate()
    bursts = len(set(counts)) - 1
    claim = f"a minute of a clock on a full page: {bursts} wake-up, {pixels} pixels painted"
    return verdict(claim, bursts == 1 and 0 < pixels < 5000)


def instructions(build: Path, work: Path, page: Path, script: str) -> int:
    counted = work / "tick.callgrind"
    valgrind = ["valgrind", "-q", "--tool=callgrind", f"--callgrind-out-file={counted}"]
    command = [*valgrind, str(build / "placard"), "--script", "-", "--clock", "2026-06-01T09:30", str(page)]
    subprocess.run(command, input=script, text=True, check=True)
    return int(counted.read_text().split("\nsummary:")[1].split()[0])


def tick(build: Path, work: Path) -> bool:
    page = work / "tick.html"
    page.write_text(
        "<link rel=data name=now href=placard:clock>" + BASHREF.read_text().replace("</h1>", "</h1><p>{{now.time}}</p>", 1)
    )
    loaded = instructions(build, work, page, "")
    each = (instructions(build, work, page, "wait 600000") - loaded) // 10
    return verdict(
        f"a clock's tick on the Bash manual: {each:,} instructions, 1/{loaded // each} of loading it", each * 20 < loaded
    )


def data(build: Path, work: Path) -> bool:
    print("\nTen times the rows, events or items, with the cost of one taken off")
    return all([*(grows_linearly(build, work, *case) for case in CASES), clock(build, work), tick(build, work)])
