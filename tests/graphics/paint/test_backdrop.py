"""A fixed backdrop is kept as a layer while the page scrolls, and that must never show."""

import numpy as np
import pytest
from PIL import Image

PANE = "position: fixed; inset: 0; z-index: -1"
TEXT = "<p>Words that scroll over it" * 60


@pytest.mark.parametrize(
    "back",
    [
        "<html style='background: url(a.png) center/cover fixed'>",
        "<html style='background: white'><body style='background: linear-gradient(#0008, #0000) fixed, url(a.png) fixed'>",
        "<html style='background: white'><body style='margin: 0; background: url(a.png) fixed; border-radius: 90px'>",
        f"<html style='background: url(a.png)'><div style='{PANE}; background: linear-gradient(#f008, #0000)'></div>",
        f"<div style='{PANE}; opacity: 0.5'><img src=a.png style='scale: 3'><p style='rotate: 9deg'>Still</div>",
        f"<style>@keyframes a {{ to {{ rotate: 1turn }} }}</style><img src=a.png style='{PANE}; animation: a 3s infinite'>",
    ],
)
def test_scrolling_equals_a_full_repaint(placard, back):
    Image.fromarray(np.random.default_rng(1).integers(0, 256, (150, 200, 3), np.uint8)).save(placard.folder / "a.png")
    session = placard.browse(placard.write("a.html", f"<!DOCTYPE html>{back}{TEXT}"), "--size", "320x240", "--motion", "on")
    for distance in 3, 40, 100, 7, 5000, -9, -300, -5000:
        assert np.array_equal(session.screen("wait 100", f"scroll {distance}"), session.screen("repaint"))
