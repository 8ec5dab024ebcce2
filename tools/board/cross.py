"""Tests a cross build under qemu-user: cross.py BUILD ARCHITECTURE TRIPLET"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image

DEMO = Path(__file__).resolve().parents[2] / "assets/demo"
EMULATORS = {"arm64": "qemu-aarch64", "armhf": "qemu-arm"}
# A multiplication of eight 16-bit lanes.
NEON = {"arm64": r"\b(mul|mla)\s+v\d+\.8h", "armhf": r"\bv(mul|mla)\.i16\s+q\d+"}
BLEND_LOOPS = ("pixels_blend_color", "pixels_blend_mask", "pixels_blend_over")


def wrap(build: Path, architecture: str) -> Path:
    """A build folder whose programs start the emulator, so that the kernel needs no binfmt set-up."""
    real, folder = build / architecture, build / f"emulated-{architecture}"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "root/usr").mkdir(parents=True)
    # Only the libraries come from the other root: fonts must be the same for pictures to be.
    for name in ("lib", "usr/lib"):
        (folder / "root" / name).symlink_to(build / "roots" / architecture / name)
    for name in ("src", "count-allocations.so"):
        (folder / name).symlink_to(real / name)
    for name in ("placard", "unit-tests"):
        command = shlex.join([EMULATORS[architecture], "-L", str(folder / "root"), str(real / name)])
        (folder / name).write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        (folder / name).chmod(0o755)
    return folder


def has_neon(binary: Path, architecture: str, triplet: str, function: str) -> bool:
    code = subprocess.check_output([f"{triplet}-objdump", f"--disassemble={function}", binary], text=True)
    return re.search(NEON[architecture], code) is not None


def render(binary: Path, page: Path, picture: Path) -> bytes:
    subprocess.run([binary, "render", page, "--root", DEMO, "--full-page", "-o", picture], check=True)
    return np.asarray(Image.open(picture)).tobytes()


def main(build: Path, architecture: str, triplet: str) -> int:
    folder = wrap(build, architecture)
    results = {
        f"{function} uses NEON": has_neon(build / architecture / "placard", architecture, triplet, function)
        for function in BLEND_LOOPS
    }
    for page in sorted(path for path in DEMO.rglob("*") if path.suffix in (".html", ".sml", ".md", ".xml")):
        native, emulated = (render(place / "placard", page, folder / "page.png") for place in (build, folder))
        results[f"{page.name} renders as on this machine"] = native == emulated
    # The sanitizers' shadow memory does not fit under the emulator.
    tests = [sys.executable, "-m", "pytest", "tests", "-n", "auto", "-k", "not sanitized"]
    results["the tests pass"] = subprocess.run(tests, env={**os.environ, "PLACARD_BUILD": str(folder)}).returncode == 0
    for what, is_so in results.items():
        print(f"{architecture}: {'ok    ' if is_so else 'FAILED'} {what}")
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2], sys.argv[3]))
