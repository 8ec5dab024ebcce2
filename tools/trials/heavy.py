"""A deck that converts beside 4K clips, with the helpers' limit of a 512 MB board, on a real clock."""

import os
import subprocess
import time
from pathlib import Path

from tests.support.decks import deck
from tests.support.processes import children_of
from tools.bench.measure import verdict

CLIP = "-f lavfi -i testsrc2=s=3840x2160:r=25:d=4 -c:v libx264 -preset veryfast -pix_fmt yuv420p"
MOST_MEGABYTES, SECONDS = 400, 60


def family_of(process: int) -> list[int]:
    try:
        children = children_of(process)
    except OSError:
        return []
    return [process, *(member for child in children for member in family_of(child))]


def megabytes_of(process: int) -> float:
    """Its proportional share, so that what several of them map counts once."""
    try:
        lines = Path(f"/proc/{process}/smaps_rollup").read_text().splitlines()
    except OSError:
        return 0
    return sum(int(line.split()[1]) for line in lines if line.startswith("Pss:")) * 1024 / 1e6


def make_set(folder: Path) -> list[str]:
    folder.mkdir()
    subprocess.run(f"ffmpeg -v error {CLIP} 1.mp4".split(), cwd=folder, check=True)
    for name in "2.mp4", "4.mp4":
        (folder / name).write_bytes((folder / "1.mp4").read_bytes())
    (folder / "3.odp").write_bytes(deck(*(f"Slide {number}" for number in range(3))))
    (folder / "5.odp").write_bytes(deck(*(f"Page {number}" for number in range(2))))
    return sorted(path.name for path in folder.iterdir())


def heavy(placard: Path, work: Path) -> bool:
    names, socket, seen, peak = make_set(work / "heavy"), work / "socket", set(), 0.0
    options = f"--output sdl --size 1920x1080 --helper-memory 128M --slide-time 3 --cache-dir {work}/cache --socket {socket}"
    environment = {**os.environ, "SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"}
    screen = subprocess.Popen([placard, *options.split(), work / "heavy"], env=environment, stderr=subprocess.PIPE, text=True)
    end, next_look = time.monotonic() + SECONDS, 0.0
    while (now := time.monotonic()) < end:
        peak = max(peak, sum(map(megabytes_of, family_of(screen.pid))))
        if now >= next_look:
            told = subprocess.run([placard, "ctl", "--socket", socket, "location"], capture_output=True, text=True).stdout
            # A deck has come to its second page only if it has been converted.
            seen |= {name for name in names if told.strip().endswith((name, f"{name}#page=2"))}
            next_look = now + 0.5
        time.sleep(0.02)
    screen.terminate()
    messages = screen.communicate()[1]
    refused = {name for name in names if name in messages}
    claim = f"a deck beside 4K clips: {peak:.0f} MB at most; shown {sorted(seen)}, refused at some time {sorted(refused)}"
    return verdict(claim, peak < MOST_MEGABYTES and seen | refused == set(names))
