"""A playlist of every format, for a virtual year and for a real hour; and an hour of visitors among the same files."""

import json
import os
import random
import shutil
import signal
import subprocess
import time
import zipfile
from datetime import datetime, timedelta, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

from PIL import Image

from tests.support.decks import deck
from tests.support.processes import children_of
from tools.bench.measure import BASHREF, ROOT, verdict
from tools.trials.soak import random_commands, usage_of

FILM = "-f lavfi -i testsrc=d=3:s=160x120:r=10 -f lavfi -i sine=d=3 -pix_fmt yuv420p film.mp4"
CALENDAR = (
    "BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\nSUMMARY:Tour\nDTSTART:20200101T100000\nDTEND:20200101T110000\n"
    "RRULE:FREQ=DAILY\nEND:VEVENT\nEND:VCALENDAR\n"
)
DUMMIES = {"SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"}
FEED = "<rss version='2.0'><channel><title>News</title><item><title>The lift is mended</title></item></channel></rss>"


def make_show(folder: Path, seconds: int) -> int:
    """Returns the number of files. Every fifth has a schedule of its own."""
    shutil.copytree(ROOT / "assets/demo", folder)
    shutil.copytree(ROOT / "assets/signs", folder / "signs")
    noise = Image.effect_noise((640, 480), 60).convert("RGB")
    for kind in "jpg", "png", "gif", "webp", "tiff", "bmp":
        noise.save(folder / f"noise.{kind}")
    subprocess.run(f"ffmpeg -v error {FILM}".split(), cwd=folder, check=True)
    for name, text in ("a.ics", CALENDAR), ("a.rss", FEED), ("a.csv", "Dish,Price\nSoup,4\n"), ("a.txt", "Plain words"):
        (folder / name).write_text(text)
    (folder / "talk.odp").write_bytes(deck("One", "Two"))
    kinds = ".html .sml .md .xml .txt .jpg .png .gif .webp .tiff .bmp .svg .pdf .odp .mp4 .ics .rss .csv .xlsx".split()
    files = sorted(path.relative_to(folder) for path in folder.rglob("*.*") if path.suffix in kinds)
    lines = (
        f"{path} {'' if path.suffix == '.mp4' else seconds} {'Mon-Fri' * (index % 5 == 4)}" for index, path in enumerate(files)
    )
    (folder / "playlist.txt").write_text("\n".join(lines))
    return len(files)


def is_level(figures: list[tuple[float, int]]) -> bool:
    """Each reading meets another slide, so the later ones are held against the highest of the first third."""
    early, late = figures[: len(figures) // 3], figures[len(figures) // 3 :]
    return max(late)[0] <= max(early)[0] + 1 and max(count for _, count in late) <= max(count for _, count in early) + 2


def summary(figures: list[tuple[float, int]]) -> str:
    thirds = (figures[len(figures) * third // 3 : len(figures) * (third + 1) // 3] for third in range(3))
    return f"{len(figures)} looks; by thirds at most " + ", ".join(
        f"{max(part)[0]:.1f} MB/{max(count for _, count in part)}" for part in thirds
    )


def year(placard: Path, work: Path) -> bool:
    count, zone = make_show(work / "year", 7200), ZoneInfo("Europe/Berlin")
    (work / "year/placard.conf").write_text("timezone = Europe/Berlin\nhours = Mon-Sat 08:00-18:00\n")
    command = [
        str(placard),
        "--script",
        "-",
        "--clock",
        "2027-01-01T00:30",
        "--cache-dir",
        str(work / "cache"),
        str(work / "year"),
    ]
    now, figures, wrong = datetime(2026, 12, 31, 23, 30, tzinfo=timezone.utc), [], 0
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdin and process.stdout
        for _ in range(365 * 24 // 5):
            print("wait 18000000\nstats", file=process.stdin, flush=True)
            now += timedelta(hours=5)
            local = now.astimezone(zone)
            wrong += json.loads(process.stdout.readline())["blank"] == (local.weekday() < 6 and 8 <= local.hour < 18)
            figures.append(usage_of(process.pid))
    text = f"a virtual year of {count} files: lit or dark wrongly at {wrong} of {summary(figures)}"
    return verdict(text, not wrong and is_level(figures))


def meddle(chance: random.Random, process: int, stick: Path, spare: Path) -> str:
    helpers = children_of(process)
    if helpers and chance.random() < 0.7:
        os.kill(chance.choice(helpers), signal.SIGKILL)
        return "kills"
    if stick.exists():
        stick.rename(spare)
        return "pulls"
    spare.rename(stick)
    return "plugs"


def hour(placard: Path, work: Path) -> bool:
    """A stick is a folder under --media. While it is out, a zip of the same show plays."""
    count, stick, chance = make_show(work / "media/stick", 5), work / "media/stick", random.Random(24)
    with zipfile.ZipFile(work / "home.zip", "w") as archive:
        for path in stick.rglob("*.*"):
            archive.write(path, path.relative_to(stick))
    options = f"--output sdl --size 800x480 --shuffle --socket {work}/s --media {work}/media"
    options += f" --cache-dir {work}/cache {work}/home.zip"
    figures, blanks, done = [], 0, {"kills": 0, "pulls": 0, "plugs": 0}
    with subprocess.Popen([placard, *options.split()], env=os.environ | DUMMIES, stderr=subprocess.DEVNULL) as process:
        try:
            end = time.monotonic() + 3600
            while time.monotonic() < end:
                time.sleep(chance.uniform(2, 12))
                done[meddle(chance, process.pid, stick, work / "spare")] += 1
                time.sleep(2)
                subprocess.run([placard, "ctl", "--socket", work / "s", "screenshot", work / "look.png"], check=True)
                if Image.open(work / "look.png").getcolors(1):
                    blanks += 1
                    subprocess.run([placard, "ctl", "--socket", work / "s", "location"])
                figures.append(usage_of(process.pid))
        finally:
            process.terminate()
    text = f"a real hour of {count} files with {done}: of one colour at {blanks} of {summary(figures)}"
    return verdict(text, not blanks and is_level(figures))


def is_indexing(process: int) -> bool:
    """Only the thread that reads the set for search has the idle policy."""
    try:
        return any(os.sched_getscheduler(int(thread)) == os.SCHED_IDLE for thread in os.listdir(f"/proc/{process}/task"))
    except ProcessLookupError:
        return is_indexing(process)


def visitors(placard: Path, work: Path) -> bool:
    """Random touches and keys in real time. Each visit starts at a random file.

    Memory is read at the home page, since a long page holds 9 MB more for as long as it shows. It is read between
    two indexings, each of which holds up to 5 MB more while it lasts.
    """
    folder, chance = work / "visited", random.Random(38)
    figures: list[tuple[float, int]] = []
    make_show(folder, 5)
    files = [line.split()[0] for line in (folder / "playlist.txt").read_text().splitlines()] + [BASHREF.name]
    (folder / "playlist.txt").unlink()
    shutil.copy(BASHREF, folder)
    options = f"--output sdl --size 800x480 --socket {work}/v --cache-dir {work}/cache --state-dir {work}/state {folder}"
    control = [str(placard), "ctl", "--socket", f"{work}/v"]
    with subprocess.Popen([placard, *options.split()], env=os.environ | DUMMIES, stderr=subprocess.DEVNULL) as process:
        try:
            end = time.monotonic() + 3600
            while time.monotonic() < end:
                visit = random_commands(40, chance.getrandbits(32))
                for command in f"open {folder / chance.choice(files)}", *visit, "release 0 0":
                    subprocess.run([*control, *command.split()], capture_output=True)
                subprocess.run([*control, "home"], check=True)
                if not is_indexing(process.pid):
                    figures.append(usage_of(process.pid))
        finally:
            process.terminate()
    return verdict(f"a real hour of visitors among {len(files)} files: {summary(figures)}", is_level(figures))
