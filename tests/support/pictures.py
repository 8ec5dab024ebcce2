"""Pictures to test with, and looking at processes."""

import io
import itertools
import struct
import zlib
from pathlib import Path

import pytest
from PIL import Image

from support.harness import BLUE, GREEN, IS_EMULATED, RED, at
from support.processes import children_of

YELLOW, GROUND = (255, 255, 0), (200, 120, 220)
QUARTERS = [RED, GREEN, BLUE, YELLOW]
# The sanitizers take memory of their own, and an emulator has neither our sandbox nor our memory.
native = pytest.mark.skipif(IS_EMULATED, reason="it runs under an emulator")


def plain_only(test):
    return native(pytest.mark.parametrize("build", ["plain"], indirect=True)(test))


def quartered(size=(320, 192), colors=QUARTERS):
    return Image.frombytes("RGB", (2, 2), bytes(itertools.chain(*colors))).resize(size, Image.NEAREST)


def saved(image, kind, **options):
    image.save(out := io.BytesIO(), kind, **options)
    return out.getvalue()


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def png(size, rows, interlace=0, depth=8, kind=2, more=b""):
    """`rows` start with their filter bytes."""
    packer = zlib.compressobj(1)
    head = chunk(b"IHDR", struct.pack(">IIBBBBB", *size, depth, kind, 0, 0, interlace))
    data = b"".join(map(packer.compress, rows)) + packer.flush()
    return b"\x89PNG\r\n\x1a\n" + head + more + chunk(b"IDAT", data) + chunk(b"IEND", b"")


def red_over_blue_png(width, height, interlace=0):
    passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]
    rows = (
        b"\0" + bytes(RED if y < height // 2 else BLUE) * len(range(left, width, across))
        for left, top, across, down in (passes if interlace else [(0, 0, 1, 1)])
        for y in range(top, height, down)
    )
    return png((width, height), rows, interlace)


def svg(content, attributes='width="320" height="192"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {attributes}>{content}</svg>'


# It takes little memory, and longer than any deadline.
ENDLESS_SVG = svg(
    '<filter id="f"><feTurbulence baseFrequency=".1" numOctaves="9"/></filter>'
    '<rect id="r0" width="320" height="192" filter="url(#f)"/>'
    + "".join(f'<g id="r{n + 1}">' + f'<use href="#r{n}"/>' * 10 + "</g>" for n in range(5))
)
# Every named result of a filter is kept until the filter ends, each as large as the drawing.
GREEDY_SVG = svg(
    '<filter id="f">' + "".join(f'<feFlood flood-color="red" result="r{n}"/>' for n in range(2000)) + "</filter>"
    '<rect width="320" height="192" filter="url(#f)"/>'
)


def page(*sources):
    tags = "".join(f'<img src="{source}" alt="Missing" style="display: block">' for source in sources)
    return f'<!DOCTYPE html><body style="margin: 0; background: rgb{GROUND}">{tags}'


def shown(placard, name, content, *options):
    placard.write(name, content)
    return placard.render(placard.write("index.html", page(name)), *options)


def is_near(found, wanted, slack=12):
    return all(abs(int(a) - b) <= slack for a, b in zip(found, wanted))


def area(image, color, slack=12):
    return int((abs(image.astype(int) - color).max(axis=2) <= slack).sum())


def assert_quarters(image, colors=QUARTERS, size=(320, 192), slack=12):
    width, height = size
    spots = [(x * width // 4, y * height // 4) for y in (1, 3) for x in (1, 3)] + [(width + 1, 4), (4, height + 1)]
    found = [at(image, *spot) for spot in spots]
    assert all(is_near(*pair, slack) for pair in zip(found, [*colors, GROUND, GROUND])), found


def helpers_of(process):
    return children_of(process.pid)


def status_of(pid, field):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(line.split()[1] for line in lines if line.startswith(field))


def peak_megabytes(process):
    return sum(int(status_of(pid, "VmHWM")) for pid in [process.pid, *helpers_of(process)]) / 1024
