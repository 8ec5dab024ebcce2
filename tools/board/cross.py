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
# An operation on several lanes. Floating point uses the same registers, one lane at a time.
NEON = {"arm64": r"\sv\d+\.(16b|8h|4s)\b", "armhf": r"\sv\w+\.\w+\s+q\d+"}
# FreeType's own bitmaps differ on 32-bit ARM, in about one byte of a thousand.
GLYPH_ERROR = {"arm64": 0, "armhf": 1}
# By object file. What the compiler has inlined goes under the function that it became a part of.
HOT_LOOPS = {
    "graphics/paint/pixels": (
        "pixels_fill pixels_blend_color pixels_blend_mask pixels_blend_over pixels_blend_faded pixels_restore pixels_fade"
        " pixels_crossfade pixels_keep pixels_convolve pixels_halve pixels_dither pixels_rotate pixel_between pixels_gather"
    ),
    "graphics/paint/frame": "convert_run",
    "graphics/paint/gradients": "gradient_shade",
    "screen/scanout": "scanout_copy",
    "media/pictures/scale": "scaler_add_row",
}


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
    for name in ("placard", "unit-tests", *(helper.name for helper in real.glob("placard-*"))):
        command = shlex.join([f"/usr/bin/{EMULATORS[architecture]}", "-L", str(folder / "root"), str(real / name)])
        lines = ["#!/bin/sh", 'export PLACARD_HELPERS="${PLACARD_HELPERS:-${0%/*}}"']
        # Its first argument is the Placard that it starts in turn.
        if name == "placard-manage":
            lines.append(f'shift; set -- {shlex.quote(str(folder / "placard"))} "$@"')
        (folder / name).write_text("\n".join([*lines, f'exec {command} "$@"\n']))
        (folder / name).chmod(0o755)
    return folder


def neon_loops(build: Path, architecture: str, triplet: str) -> dict[str, bool]:
    results = {}
    for file, names in HOT_LOOPS.items():
        code = subprocess.check_output([f"{triplet}-objdump", "-d", build / architecture / f"src/{file}.o"], text=True)
        functions = dict(re.findall(r"<(\w+)[.\w]*>:\n(.*?)(?:\n\n|$)", code, re.S))
        for name in names.split():
            results[f"{name} uses NEON"] = re.search(NEON[architecture], functions.get(name, "")) is not None
    return results


def difference(binaries: list[Path], page: Path, *options: str | Path) -> int:
    """The most that the two pictures differ in any channel of any pixel."""
    pictures = []
    for binary in binaries:
        path = binaries[-1].with_name("page.png")
        subprocess.run([binary, "render", page, "--root", DEMO, "--full-page", "-o", path, *options], check=True)
        pictures.append(np.asarray(Image.open(path)).astype(int))
    return int(abs(pictures[0] - pictures[1]).max()) if pictures[0].shape == pictures[1].shape else 255


def main(build: Path, architecture: str, triplet: str) -> int:
    folder = wrap(build, architecture)
    results = neon_loops(build, architecture, triplet)
    binaries, no_glyphs = [build / "placard", folder / "placard"], folder / "no-glyphs.css"
    no_glyphs.write_text("*, ::first-letter, ::first-line, ::placeholder { color: transparent !important }")
    for page in sorted(path for path in DEMO.rglob("*") if path.suffix in (".html", ".sml", ".md", ".xml")):
        results[f"{page.name} is identical without glyphs"] = not difference(binaries, page, "--user-style", no_glyphs)
        levels = difference(binaries, page)
        results[f"{page.name} differs by {levels} of 255 with them"] = levels <= GLYPH_ERROR[architecture]
    # The sanitizers' shadow memory does not fit under the emulator.
    tests = [sys.executable, "-m", "pytest", "tests", "-n", "auto", "-k", "not sanitized"]
    environment = {**os.environ, "PLACARD_BUILD": str(folder), "PLACARD_EMULATED": "1"}
    results["the tests pass"] = subprocess.run(tests, env=environment).returncode == 0
    for what, is_so in results.items():
        print(f"{architecture}: {'ok    ' if is_so else 'FAILED'} {what}")
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2], sys.argv[3]))
