"""`make cross-bench`: the arm64 instructions of a load, a scroll frame and a video frame, counted under qemu-user.

Usage: python3 -m tools.board.instructions BUILD
"""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from tools.bench.measure import BASHREF, ROOT, STDTYPES, verdict
from tools.board.cross import DEMO, neon_loops, wrap

FRAMES = 30
FILM = "-f lavfi -i testsrc2=s=1920x1080:r=30:d=4 -vf noise=alls=12:allf=t -pix_fmt yuv420p -b:v 8M"


class Millions(NamedTuple):
    own: float
    helpers: float


def wrap_with_counters(build: Path) -> Path:
    """Each program counts into a file of its own."""
    folder = wrap(build, "arm64")
    for program in folder.glob("placard*"):
        counted = f"export QEMU_PLUGIN='{build}/count-instructions.so' INSTRUCTIONS='{program}.count'\nexec "
        program.write_text(program.read_text().replace("exec ", counted))
    return folder


def count(folder: Path, document: Path, size: str, script: str = "") -> Millions:
    files = [folder / f"placard{helper}.count" for helper in ("", "-pictures", "-pdf", "-video")]
    for file in files:
        file.write_bytes(bytes(8))
    command = [str(folder / "placard"), "--script", "-", "--size", size, "--toolbar", "off", "--root", "/", str(document)]
    subprocess.run(command, input=script, text=True, check=True, stderr=subprocess.DEVNULL, env={"PATH": os.environ["PATH"]})
    own, *helpers = (int.from_bytes(file.read_bytes(), sys.byteorder) / 1e6 for file in files)
    return Millions(own, sum(helpers))


def count_frame(folder: Path, document: Path, command: str) -> Millions:
    """The first frames fill the caches, and are taken off with the load."""
    shorter, longer = (count(folder, document, "1920x1080", f"{command}\n" * FRAMES * times) for times in (1, 2))
    return Millions((longer.own - shorter.own) / FRAMES, (longer.helpers - shorter.helpers) / FRAMES)


def report(what: str, millions: Millions) -> None:
    print(f"  {what:44}{millions.own:9.2f}{millions.helpers:9.2f}", flush=True)


def main(build: Path) -> bool:
    folder = wrap_with_counters(build)
    subprocess.run(["ffmpeg", "-v", "error", *FILM.split(), folder / "film.mp4"], check=True)
    print(f"{'Millions of arm64 instructions':46}  Placard  helpers")
    for page in DEMO / "index.html", ROOT / "assets/signs/cafe/index.html", BASHREF, STDTYPES:
        report(f"loading {page.parent.name}/{page.name} at 1280x720", count(folder, page, "1280x720"))
    for page in BASHREF, STDTYPES:
        report(f"a scroll frame of {page.name} at 1920x1080", count_frame(folder, page, "scroll 20"))
    report("a frame of 1080p30 H.264", count_frame(folder, folder / "film.mp4", "wait 33"))
    return all([verdict(*claim) for claim in neon_loops(build, "arm64", "aarch64-linux-gnu").items()])


if __name__ == "__main__":
    sys.exit(not main(Path(sys.argv[1]).resolve()))
