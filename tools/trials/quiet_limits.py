"""The limits that no message names. Each page is lime somewhere for as long as it is within its limit."""

import shutil
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from PIL import Image

from tools.trials.confined import run_confined

LIME = "@keyframes lime { from, to { background: lime } } @keyframes other { to { color: red } }"
BAR = "b { display: block; height: 2px }"
LAMP = "<b style='position: fixed; inset: 0 0 auto auto; width: 9px'></b>"


@dataclass
class QuietLimit:
    name: str
    markup: Callable[[int], str]
    at: int
    past: tuple[int, int]  # just past it, and far past
    script: Callable[[int], str] = lambda _: ""


def moving(count: int) -> str:
    boxes = "<i style='position: fixed; animation: other 9s infinite'>a</i>" * (count - 1)
    return f"{boxes}<b style='animation: lime 9s infinite'></b>"


def keyframes(count: int) -> str:
    early = "".join(f"{index / count:.6f}% {{ background: red }}" for index in range(count - 1))
    return f"<style>@keyframes many {{ {early} to {{ background: lime }} }}</style><b style='animation: many 1ms both'></b>"


def pressed(count: int) -> str:
    sheet = "a + b { background: lime; height: 0 } a:active + b { height: 9px }"
    return f"<style>{sheet}</style><a href=#>Press</a><b></b>" + "<br>" * (count - 10)


def ticks(count: int) -> str:
    return "<style>:checked + b { background: lime }</style>" + "<input type=checkbox>" * count + LAMP


def fields(count: int) -> str:
    return "<style>:valid + b { background: lime }</style>" + "<input required size=1>" * count + LAMP


def long_field(size: int) -> str:
    """It lacks its last letter, which is the only one that shows."""
    return f"<input style='font: bold 60px serif; color: lime; caret-color: red' value='{' ' * (size - 1)}'>"


def scrollers(count: int) -> str:
    area = "<div style='float: left; width: 20px; height: 20px; overflow: auto'><p style='height: 30px; margin: 0'>{}</div>"
    return "<body style='margin: 0'>" + area.format("</p><b style='background: lime'></b>") + area.format("") * (count - 1)


def scroll_each(count: int) -> str:
    places = ((index % 40 * 20 + 10, index // 40 * 20) for index in range(count))
    return "".join(f"drag {x} {y + 19} {x} {y - 60} 2000\n" for x, y in places) + "reload\n"


QUIET_LIMITS = [
    QuietLimit("animated boxes", moving, 128, (129, 10_000)),
    QuietLimit("animations of a box", lambda n: f"<b style='animation: {'other 9s, ' * (n - 1)} lime 9s'>", 4, (5, 10_000)),
    QuietLimit("keyframes", keyframes, 128, (129, 10_000)),
    QuietLimit("boxes that a press lays out again", pressed, 8000, (8010, 50_000), lambda _: "press 12 12\nwait 200\n"),
    QuietLimit("ticks kept through a zoom", ticks, 1024, (1025, 2000), lambda n: "key tab\nkey enter\n" * n + "key plus\n"),
    QuietLimit("fields typed into", fields, 256, (257, 300), lambda count: "key tab\ntype a\n" * count),
    QuietLimit("bytes in a field", long_field, 131_072, (131_073, 400_000), lambda _: "key tab\nkey home\ntype b\ntap 700 200\n"),
    QuietLimit("scrolled areas kept", scrollers, 32, (33, 400), scroll_each),
]


def attempt_quiet(placard: Path, limit: QuietLimit, size: int, folder: Path) -> tuple[bool, float]:
    """Whether the limit has had its effect, and the seconds that it all took."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / "a.html").write_text(f"<!DOCTYPE html><style>{LIME} {BAR}</style>{limit.markup(size)}")
    script = f"{limit.script(size)}wait 50\nscreenshot {folder}/a.png\n"
    start = time.monotonic()
    run_confined(placard, "--script", "-", "--motion", "on", folder / "a.html", script=script).check_returncode()
    return (0, 255, 0) not in Image.open(folder / "a.png").convert("RGB").getdata(), time.monotonic() - start
