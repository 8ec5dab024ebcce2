"""Whether two pictures of a page match up to text antialiasing.

Outside text, each pixel must lie within the range of the 3x3 pixels at the same place in the other
picture, so an edge may be one pixel off but nothing may be missing or of another colour. Inside
the reference's text rectangles, the pictures are compared after a 5x5 blur, which evens out how
glyphs are antialiased and keeps how much ink there is, where, and of what colour.
"""

import math
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[np.int16]
Mask = NDArray[np.bool_]

SHAPE_TOLERANCE = 12
TEXT_TOLERANCE = 36
STRAY_PIXELS = 12


def pixels_of(image: Image.Image, height: int) -> Pixels:
    """A shorter page is continued with its last row."""
    pixels = np.asarray(image.convert("RGB"), dtype=np.int16)
    return np.pad(pixels, ((0, height - image.height), (0, 0), (0, 0)), mode="edge")


def around(pixels: Pixels, reach: int, combine: Callable[[Any, Any], Any]) -> Pixels:
    """Combines each pixel's square neighbourhood, first down and then across."""
    for _ in range(2):
        padded = np.pad(pixels, ((reach, reach), (0, 0), (0, 0)), mode="edge")
        result = padded[: len(pixels)]
        for shift in range(1, 2 * reach + 1):
            result = combine(result, padded[shift : shift + len(pixels)])
        pixels = result.swapaxes(0, 1)
    return pixels


def unexplained(pixels: Pixels, other: Pixels) -> Mask:
    low, high = around(other, 1, np.minimum), around(other, 1, np.maximum)
    return np.asarray(((pixels < low - SHAPE_TOLERANCE) | (pixels > high + SHAPE_TOLERANCE)).any(axis=2))


def differences(ours: Image.Image, reference: Image.Image, text: list[list[float]]) -> Mask:
    height = max(ours.height, reference.height)
    first, second = pixels_of(ours, height), pixels_of(reference, height)
    wrong = unexplained(first, second) | unexplained(second, first)
    blurred_apart = (abs(around(first - second, 2, np.add)) > 25 * TEXT_TOLERANCE).any(axis=2)
    in_text = np.zeros_like(wrong)
    for x, y, width, tall in text:
        top, left = max(0, math.floor(y) - 1), max(0, math.floor(x) - 2)
        in_text[top : max(0, math.ceil(y + tall) + 1), left : max(0, math.ceil(x + width) + 2)] = True
    return np.asarray(wrong & (blurred_apart | ~in_text))


def passes(wrong: Mask) -> bool:
    return int(wrong.sum()) <= STRAY_PIXELS
