"""Boots the images in QEMU: run.py BUILD [PART...]"""

import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

from tools.image.card import Report

PARTS = ("updates", "cuts", "setup", "devices", "pi", "trees", "race")


def passes(build: Path, part: str) -> bool:
    folder = build / "image-test" / part
    shutil.rmtree(folder, ignore_errors=True)
    try:
        import_module(f"tools.image.{part}").trial(build, folder, Report(part))
    except (OSError, RuntimeError) as error:
        print(f"{part}: FAILED: {error}; see {folder}", flush=True)
        return False
    (folder / "card.img").unlink()
    return True


def main(build: Path, parts: list[str]) -> int:
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda part: passes(build, part), [part for part in parts if part != "race"]))
    # It is timed, so it has the processor to itself.
    if "race" in parts:
        results.append(passes(build, "race"))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:] or list(PARTS)))
