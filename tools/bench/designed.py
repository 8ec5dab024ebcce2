"""Designed pages: their scroll frames, frames of motion, and their finished screen beside Chromium's."""

import re
from itertools import product
from pathlib import Path
from statistics import median

from tools.bench.measure import measure, verdict
from tools.bench.race import GIVES_UP_AFTER, MARKER as PLAIN_MARKER, PEERS, race
from tools.conformance.corpus import designed_pages

ON_TOP = "position: fixed; top: 0; left: 0; width: 100%; height: 60px; z-index: 99999"
MARKER = f'<div style="{ON_TOP}; background: #f0f">{PLAIN_MARKER}</div>'
TICKER = """<!DOCTYPE html><style>@keyframes run { to { transform: translateX(-100%) } }</style>
<body style="margin: 0; background: #123"><div style="overflow: hidden; background: #fd4; font: 64px/100px sans-serif">
<div style="width: max-content; animation: run 60s linear infinite">""" + "The lift to platform 4 is out of order. " * 9
FADE = """<!DOCTYPE html><style>@keyframes fade { to { opacity: 0 } }
div { position: fixed; inset: 0; font: 200px/1080px sans-serif; text-align: center }</style>
<div style="background: linear-gradient(45deg, #fd4, #f43)">Open</div>
<div style="background: radial-gradient(#4df, #14a); animation: fade 2s linear">Welcome</div>"""


def frame_cost(build: Path, kind: str, page: Path, root: Path) -> float:
    """In memmoves of the screen."""
    times = measure([build / "frame-speed", kind, page, root])
    return times["frame"] / times["memmove"]


def frames(build: Path, work: Path) -> bool:
    corpus = build / "corpus"
    costs = sorted((frame_cost(build, "scroll", page, corpus), page) for page in designed_pages(corpus))
    costs = [(cost, page) for cost, page in costs if cost]
    print(f"\nFrames at 1920x1080, in memmoves of the screen; {len(costs)} designed pages can scroll")
    print("".join(f"         {cost:5.1f} {page.relative_to(corpus)}\n" for cost, page in costs[-12:]), end="")
    middle = median(cost for cost, _ in costs)
    met = verdict(f"the median scroll frame: {middle:.1f}", middle <= 1.5)
    met &= verdict(f"the worst: {costs[-1][0]:.1f}", costs[-1][0] <= 6)
    for name, kind, text, target in (
        ("ticker", "motion", TICKER, 1), ("fade between slides", "slide", "<h1>Open", 4), ("fade in CSS", "motion", FADE, 4)
    ):
        (work / "moving.html").write_text(text)
        cost = frame_cost(build, kind, work / "moving.html", work)
        met &= verdict(f"a frame of a {name}: {cost:.1f}", 0 < cost <= target)
    return met


def designed(build: Path, work: Path) -> bool:
    """Every sixth page, since Chromium takes seconds for each. A small browser that never shows the marker is left out."""
    races = []
    for page in designed_pages(build / "corpus")[::6]:
        marked = page.with_suffix(".marked.htm")
        marked.write_text(with_marker(without_scripts(page.read_text())))
        results = race(build, marked, ["Placard", *PEERS], 3, ["--root", f"{build}/corpus", "--javascript", "off"])
        races.append({name: result for name, result in results.items() if result["first_screen"] < GIVES_UP_AFTER})
        if not {"Placard", "Cog", "Chromium"} <= races[-1].keys():
            return verdict(f"{page.name} can be timed", False)
    shares, memories = ([own["Placard"][key] / own["Chromium"][key] for own in races] for key in ("finished", "pss"))
    figures = f"{median(shares):.2f} of Chromium's time at the median, and {max(shares):.2f} at worst"
    met = verdict(f"designed pages finish in {figures}", median(shares) <= 1 / 8)
    figures = f"1/{1 / median(memories):.1f} of Chromium's at the median, and 1/{1 / max(memories):.1f} at worst"
    met &= verdict(f"their PSS is {figures}", median(memories) <= 1 / 20 and max(memories) <= 1 / 16)
    for peer, key in product(PEERS, ("finished", "cpu")):
        leads = [own["Placard"][key] < own[peer][key] for own in races if peer in own]
        met &= verdict(f"{key} below {peer}'s on {sum(leads)} of {len(leads)}", all(leads))
    return met


def without_scripts(text: str) -> str:
    """For the peers, which have no one way to switch them off."""
    return re.sub(r"<script\b.*?</script>", "", text, flags=re.S | re.I)


def with_marker(text: str) -> str:
    """At the start of the body, whose tag a page may leave out."""
    start = re.search(r"<body[^>]*>|(?=<main|<section)", text)
    assert start
    return text[: start.end()] + MARKER + text[start.end() :]
