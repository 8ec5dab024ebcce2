"""The limits past which a page only does with less: each must still be shown, and soon."""

import shutil
import subprocess
import time
from io import BytesIO
from pathlib import Path

from PIL import Image

from tools.trials.confined import run_confined
from tools.trials.limits import Maker, page


def copies(name: str, content: bytes, folder: Path, count: int) -> list[str]:
    names = [f"{number}{name}" for number in range(count)]
    for own in names:
        (folder / own).write_bytes(content)
    return names


def png(size: tuple[int, int]) -> bytes:
    out = BytesIO()
    Image.new("RGB", size, "blue").save(out, "PNG")
    return out.getvalue()


def playing_clips(folder: Path, count: int) -> Path:
    subprocess.run(["ffmpeg", "-v", "error", *"-f lavfi -i testsrc=s=64x64:d=1".split(), folder / "a.mp4"], check=True)
    names = copies(".mp4", (folder / "a.mp4").read_bytes(), folder, count)
    return page(lambda _: "".join(f"<video src={name} autoplay></video>" for name in names))(folder, 0)


def broken_pictures(folder: Path, count: int) -> Path:
    names = copies(".png", png((4, 4))[:40], folder, count)
    return page(lambda _: "text" + "".join(f"<img src={name} width=4 height=4>" for name in names))(folder, 0)


def stacked_pictures(folder: Path, count: int) -> Path:
    """Together they are far larger than the cache."""
    names = copies(".png", png((800, 400)), folder, count)
    return page(lambda _: "".join(f"<img src={name} style='position: fixed'>" for name in names))(folder, 0)


def menu(folder: Path, count: int) -> Path:
    copies(".html", b"<h1>A page", folder, count)
    return folder


def font_settings(count: int) -> str:
    return "<p style='font-feature-settings: " + ", ".join(f'"{number:04}"' for number in range(count)) + "'>text"


def outline(folder: Path, depth: int) -> Path:
    objects = ["/Type /Catalog /Pages 2 0 R /Outlines 4 0 R", "/Type /Pages /MediaBox [0 0 200 300] /Count 1 /Kids [3 0 R]"]
    objects += ["/Type /Page /Parent 2 0 R"]
    for number in range(4, depth + 5):
        child = f"/First {number + 1} 0 R /Last {number + 1} 0 R /Count 1" * (number < depth + 4)
        objects += [f"/Title (a) /Dest [3 0 R /Fit] {child}"]
    body = "".join(f"{number} 0 obj\n<< {text} >>\nendobj\n" for number, text in enumerate(objects, 1))
    (folder / "a.pdf").write_text(f"%PDF-1.4\n{body}trailer\n<< /Root 1 0 R /Size {len(objects) + 1} >>\n")
    return folder / "a.pdf"


# At the limit, just past it and far past.
CROWDS: dict[str, tuple[Maker, tuple[int, int, int]]] = {
    "clips that play": (playing_clips, (6, 7, 32)),
    "broken pictures": (broken_pictures, (4096, 4097, 6000)),
    "pictures held for one frame": (stacked_pictures, (32, 33, 100)),
    "thumbnails": (menu, (1000, 1001, 10_000)),
    "font settings": (page(font_settings), (16, 17, 9000)),
    "levels of an outline": (outline, (6, 7, 1000)),
}


def seconds_to_show(placard: Path, make: Maker, size: int, folder: Path) -> float:
    """Infinite unless something is on the screen."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    document, picture, cache = make(folder, size), folder.with_suffix(".png"), folder.with_suffix(".cache")
    start = time.monotonic()
    script = f"wait 500\nkey end\nscreenshot {picture}\n"
    shown = run_confined(placard, "--script", "-", "--toolbar", "off", "--cache-dir", cache, document, script=script)
    return float("inf") if shown.returncode or Image.open(picture).getcolors(1) else time.monotonic() - start
