"""Small pages that give random elements random declarations. Changing bytes seldom makes such a page."""

import random
import re
from collections import defaultdict

from tools.fuzz.seeds import ROOT

CONTAINERS = "div span p a ul li table tr td caption button label fieldset legend details summary ruby rt marquee dialog".split()
LEAVES = [
    *"word|two words|a much longer line of text|\u05d0\u05d1 c|\u6f22\u5b57|&shy;| |<br>|<hr>|<col span=2>".split("|"),
    *(f"<input @ type={kind}>" for kind in "text checkbox range date".split()),
    "<textarea @>a</textarea>",
    "<select @><option>a<option>b</select>",
    "<progress @ value=0.5></progress>",
    "<img @ src=plan.png>",
    "<img @ src=none alt=a>",
    "<svg @ viewBox='0 0 9 9'><a href=#><rect width=9 height=9 /></a></svg>",
    "<iframe @ src=small.html></iframe>",
    "<video @ controls></video>",
]
PSEUDOS = ["", "", "", "", " > *", ":focus", ":active", "::before", "::after", "::marker", "::first-line", "::first-letter"]
# These change what kind of box an element gets, so they are drawn more often.
DECISIVE = "display display display position float overflow writing-mode content columns direction width height".split()


def known_values(texts: list[bytes]) -> dict[str, list[str]]:
    """For each property, its keywords and what `texts` give it."""
    table = re.sub(r'"\s+"', "", (ROOT / "src/engine/style/properties.c").read_text())
    values: dict[str, set[str]] = defaultdict(set)
    for name, keywords in re.findall(r'ROW\("([\w-]+)", keyword,[^)]*"([^"]*)"\)', table):
        values[name] |= set(keywords.split())
    for text in texts:
        for name, value in re.findall(r"[{;]\s*([a-z-]+): *([^;{}<>\"\n]{1,60})[;}]", text.decode(errors="replace")):
            values[name].add(value)
    return {name: sorted(own) for name, own in values.items()}


def make_markup(chance: random.Random, depth: int) -> str:
    own = f"class={chance.choice('abcd')}"
    if not depth or chance.random() < 0.3:
        return chance.choice(LEAVES).replace("@", own)
    tag = chance.choice(CONTAINERS)
    inside = "".join(make_markup(chance, depth - 1) for _ in range(chance.randint(1, 3)))
    return f"<{tag} {own}{' href=#' * (tag == 'a')}>{inside}</{tag}>"


def make_sheet(chance: random.Random, values: dict[str, list[str]]) -> str:
    names, sheet = sorted(values), ""
    for selector in ".a", ".b", ".c", ".d", chance.choice([".a", ".b", "html", "body", "*"]):
        chosen = [*chance.sample(DECISIVE, 2), *chance.sample(names, chance.randint(0, 4))]
        declarations = ";".join(f"{name}:{chance.choice(values[name])}" for name in chosen)
        sheet += f"{selector}{chance.choice(PSEUDOS)}{{{declarations}}}"
    return sheet


def mixed_pages(texts: list[bytes], count: int, seed: int = 0) -> list[bytes]:
    chance, values = random.Random(seed), known_values(texts)
    return [f"<!DOCTYPE html><style>{make_sheet(chance, values)}</style>{make_markup(chance, 3)}".encode() for _ in range(count)]
