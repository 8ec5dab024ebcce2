"""From the kernel's start to the page, and the memory in use there, beside the same root starting Chromium under Cage."""

import statistics
import time
from contextlib import closing
from pathlib import Path

from tools.board.images import run
from tools.board.machine import wait_until
from tools.image.card import TEAL, TEAL_PAGE, Card, Report, shows

RUNS = 3


def measure(card: Card) -> tuple[float, float]:
    """Seconds, and megabytes that are not available."""
    with closing(card.boot("-device VGA -m 1024 -smp 2")) as machine:
        wait_until(lambda: shows(machine, TEAL), "the page")
        seen_at = time.monotonic()
        machine.shell("true")
        uptime = float(machine.shell("read up _ </proc/uptime; echo $up"))
        seconds = uptime - (time.monotonic() - seen_at)
        time.sleep(20)
        sizes = {line.split(":")[0]: int(line.split()[1]) for line in machine.shell("cat /proc/meminfo").splitlines()}
        machine.shell("sync")
        return seconds, (sizes["MemTotal"] - sizes["MemAvailable"]) / 1024


def trial(build: Path, folder: Path, report: Report) -> None:
    folder.mkdir(parents=True)
    run("tools/image/make-rival", build / "roots/image-amd64", folder / "rival.img")
    times, memories = [], []
    for name, image in ("Placard", build / "placard-amd64.img"), ("Chromium", folder / "rival.img"):
        card = Card(image, folder)
        card.add_shell()
        card.write("content/index.html", TEAL_PAGE)
        seconds, megabytes = zip(*(measure(card) for _ in range(RUNS)))
        times.append(statistics.median(seconds))
        each = ", ".join(f"{value:.1f}" for value in seconds)
        report.say(f"{name}: {times[-1]:.1f} s to the page ({each}), and {statistics.median(megabytes):.0f} MB in use")
        memories.append(statistics.median(megabytes))
    report.check(times[0] / times[1] <= 0.4, f"the share is {times[0] / times[1]:.2f}; the most is 0.4")
    report.check(memories[0] < 110, "Placard's image uses under 110 MB")
    for packed in sorted(build.glob("placard-*.img.xz")):
        report.check(packed.stat().st_size < 600e6, f"{packed.name} has {packed.stat().st_size / 1e6:.0f} MB; the most is 600")
    (folder / "rival.img").unlink()
