"""What the other cores save: each wait with one core, and with all."""

import os
import subprocess
from pathlib import Path
from statistics import median

from tools.bench.measure import ROUNDS, measure, verdict
from tools.bench.race import display, pages

FILM = "-f lavfi -i testsrc2=s=1920x1080:d=1 -pix_fmt yuv420p"
SHADED = "<html style='height: 100%; background: linear-gradient(45deg, #fd4, #f43)'>"
FRAMES = ("a video frame", "whole", "still.mp4"), ("a gradient", "whole", "shaded.html"), ("a fade", "slide", "shaded.html")


def compare(what: str, command: list[str | Path], key: str, environment: dict[str, str] | None = None) -> bool:
    confined: list[str | Path] = ["taskset", "-c", str(min(os.sched_getaffinity(0))), *command]
    rounds = [(measure(confined, environment), measure(command, environment)) for _ in range(ROUNDS)]
    alone, shared = (median(pair[side][key] for pair in rounds) for side in (0, 1))
    return verdict(f"{what}: {alone:.2f} ms, and {shared:.2f} ms", shared < alone)


def cores(build: Path, work: Path) -> bool:
    print(f"\nWith one core, and with {len(os.sched_getaffinity(0))}")
    subprocess.run(["ffmpeg", "-y", "-v", "error", *FILM.split(), work / "still.mp4"], check=True)
    (work / "shaded.html").write_text(SHADED)
    results = [
        compare(f"{what} at 1920x1080", [build / "frame-speed", kind, work / name, work], "wait")
        for what, kind, name in FRAMES
    ]
    with display(work) as environment:
        command: list[str | Path] = [build / "first-screen", build / "placard", pages(work)[1]]
        return compare("the picture page, to the finished screen", command, "finished", environment) and all(results)
