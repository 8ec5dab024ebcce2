"""Clips whose frames carry their numbers, made by the ffmpeg program."""

import functools
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from support.harness import BLUE, GREEN, RED

SIZE, BITS, RATE = (320, 192), 16, 25
FRAME = 1000 // RATE
BARE = ("--size", "320x192", "--toolbar", "off")
H264 = "-c:v libx264 -preset veryfast -g 12 -pix_fmt yuv420p"
COLORS = {"red": RED, "green": GREEN, "blue": BLUE}


def ffmpeg(arguments, extension, stdin=None):
    """The bytes of the file that it writes."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / f"out.{extension}"
        subprocess.run(["ffmpeg", "-v", "error", *arguments.split(), out], input=stdin, check=True)
        return out.read_bytes()


def encoded(frames, options=H264, extension="mp4", rate=RATE):
    height, width = frames[0].shape[:2]
    raw = b"".join(np.ascontiguousarray(frame).tobytes() for frame in frames)
    return ffmpeg(f"-f rawvideo -pix_fmt rgb24 -s {width}x{height} -r {rate} -i - {options}", extension, raw)


def numbered_frame(number, color):
    """Its top half is its number, in black and white bits, and its bottom half says which clip it is of."""
    width, height = SIZE
    frame = np.full((height, width, 3), color, np.uint8)
    frame[: height // 2] = np.repeat([255 * (number >> bit & 1) for bit in range(BITS)], width // BITS)[:, None]
    return frame


@functools.cache
def clip(count=50, color=RED, options=H264, extension="mp4", rate=RATE):
    return encoded([numbered_frame(number, color) for number in range(count)], options, extension, rate)


@functools.cache
def tone(seconds, extension="wav", frequency=440, options=""):
    return ffmpeg(f"-f lavfi -i aevalsrc=0.5*sin(2*PI*{frequency}*t):s=48000:d={seconds} {options}", extension)


def with_tone(seconds):
    """Options for `clip`."""
    return f"-f lavfi -i aevalsrc=0.5*sin(2*PI*440*t):s=48000:d={seconds} {H264}"


def seen(picture, place=(0, 0, *SIZE)):
    """The colour's name and the number of the frame at that place, or None if there is none."""
    x, y, width, height = place
    bits = [int(picture[y + height // 8, x + (2 * bit + 1) * width // (2 * BITS), 1]) for bit in range(BITS)]
    ground = picture[y + height * 9 // 16, x + width // 8].astype(int)
    names = [name for name, color in COLORS.items() if abs(ground - color).max() < 60]
    if not names or any(70 < bit < 185 for bit in bits):
        return None
    return names[0], sum(1 << place for place, bit in enumerate(bits) if bit > 128)


def watch(session, count):
    """What is seen now, and after each of the next frames' times."""
    return [seen(session.screen(*([f"wait {FRAME}"] if step else []))) for step in range(count)]


def run_of(name, count, first=0):
    return [(name, number) for number in range(first, first + count)]
