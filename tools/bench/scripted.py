"""Scripted signs beside Chromium and Cog, and the cost of a frame that a script makes."""

import resource
import shutil
import subprocess
from pathlib import Path
from statistics import median

from tests.support.scripted import copy_library
from tools.bench.designed import with_marker
from tools.bench.measure import verdict
from tools.bench.race import race

SIGNS = Path(__file__).with_name("signs")
MOVING_BOX = """<div id=box style="position: absolute; top: 400px; width: 200px; height: 200px; background: #e63946"></div>
<script>(function step(time) { box.style.%s; requestAnimationFrame(step) })(0)</script>"""
MOVES = "left = time / 10 % 1700 + 'px'", "transform = `translateX(${time / 10 % 1700}px)`"
FRAMES_IN_A_SECOND = 60


def processor_time(build: Path, page: Path, seconds: int) -> float:
    """In milliseconds, of every thread and helper."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [str(build / "placard"), "--script", "-", "--size", "1920x1080", "--toolbar", "off", "--motion", "on", str(page)]
    subprocess.run(command, input=f"wait {1000 * seconds}\n", text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1000 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def moving_box(build: Path, folder: Path) -> bool:
    met, seconds = True, 20
    print("\nA script moves a box over the departures at 1920x1080")
    for move in MOVES:
        page = folder / "moving.htm"
        page.write_text((folder / "departures.html").read_text() + MOVING_BOX % move)
        cost = (processor_time(build, page, seconds) - processor_time(build, page, 0)) / seconds / FRAMES_IN_A_SECOND
        met &= verdict(f"by its {move.split()[0]}: {cost:.2f} ms a frame", cost < 2)
    return met


def scripted(build: Path, work: Path) -> bool:
    folder = shutil.copytree(SIGNS, work / "signs", dirs_exist_ok=True)
    for library in "jquery", "vue", "chart.js":
        copy_library(library, folder)
    met, races = moving_box(build, folder), []
    for page in sorted(folder.glob("*.html")):
        page.write_text(with_marker(page.read_text()))
        races.append(race(build, page, ["Placard", "Cog", "Chromium"], 3, counts_wakeups=True))
    time, memory = (median(own["Placard"][key] / own["Chromium"][key] for own in races) for key in ("finished", "pss"))
    met &= verdict(f"scripted signs finish in {time:.2f} of Chromium's time at the median", time <= 1 / 5)
    met &= verdict(f"their PSS is 1/{1 / memory:.1f} of Chromium's", memory <= 1 / 12)
    return met & verdict("none wakes", not any(own["Placard"]["wakeups"] for own in races))
