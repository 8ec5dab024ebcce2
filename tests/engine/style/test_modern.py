"""Selectors, at-rules and painting beyond CSS 2.1."""

import pytest

from support.harness import BLACK, BLUE, GREEN, RED, WHITE, at, ink


def draw(placard, body):
    return placard.render(placard.write("a.html", f"<!DOCTYPE html><body style='margin:0'>{body}"))


def box(style, inside=""):
    return f"<div style='width:100px;height:100px;{style}'>{inside}</div>"


# As Chromium paints them on white. The last five are invalid.
COLOURS = {
    "oklch(62.3% 0.214 259.815)": "2b7fff",
    "oklab(0.7 -0.1 25%)": "77b253",
    "lab(50 40 -60)": "8c5edf",
    "lab(3 2 1)": "100909",
    "lch(70% 40 0.25turn)": "bdaa61",
    "hwb(0 80% 80%)": "808080",
    "hsl(calc(100 + 20) 100% calc(50% / 2))": "008000",
    "color(srgb-linear 0.5 0.2 none)": "bc7c00",
    "color-mix(in srgb, 25% red, blue)": "4000bf",
    "color-mix(in oklab, #36c 40%, transparent)": "adc2eb",
    "color-mix(in oklch, teal, white 60%)": "a8cbca",
    "color-mix(in hsl, red 20%, blue 30%)": "e57fff",
    "light-dark(navy, white)": "000080",
    "rgb(1, 2%, 3)": "ffffff",
    "oklch(0.5, 0.1, 20)": "ffffff",
    "color-mix(in srgb, red 0%, blue 0%)": "ffffff",
    "hsl(10% 50% 50%)": "ffffff",
    "rgb(1px 2 3)": "ffffff",
}


def test_colour_functions_give_chromiums_colours(placard):
    picture = draw(placard, "".join(box(f"height:1px;background:{colour}") for colour in COLOURS))
    assert {colour: bytes(at(picture, 5, y)).hex() for y, colour in enumerate(COLOURS)} == COLOURS


@pytest.mark.parametrize(
    "css",
    [
        "div { & > p { color: lime } } p { color: red }",
        "div { color: red; p { color: lime } }",
        "p { color: red; .a & { color: lime } }",
        "p { color: red; @media (width > 100px) { color: lime } }",
        "p { color: lime } @layer a { #x { color: red } }",
        "@layer b, a; @layer a { p { color: lime } } @layer b { #x { color: red } }",
        "@layer a { p { color: lime } @layer b { #x { color: red } } }",
        "@layer a { p { color: lime !important } } @layer b { p { color: red !important } } p { color: red !important }",
        "@supports (display: grid) and (not (display: nonsense)) { p { color: lime } }",
        "p { color: lime } @supports (nonsense: 1) or (color: 1) { p { color: red } }",
        "@supports selector(:has(a)) { div:has(> p:lang(en)) p { color: lime } } div:has(b) p { color: red }",
        "@media (500px <= width < 801px) and (min-aspect-ratio: 4/3) { p { color: lime } }",
        "@media (hover) or (scripting: none) { p { color: lime } } @media not all and (color) { p { color: red } }",
        "p { color: red; animation: 2s ease in forwards } @keyframes in { 50% { color: blue } to { color: lime } }",
        "p { color: lime; animation: in 2s } @keyframes in { to { color: red } }",
        "div { color: lime } p { color: red } #x { color: revert }",
    ],
)
def test_nesting_layers_conditions_and_animations_pick_the_winner(placard, css):
    page = placard.write("a.html", f"<!DOCTYPE html><style>{css}</style><div class=a><p id=x lang=en>text</div>")
    assert placard.elements("style", page)["x"]["color"] == "#00ff00"


def test_counters_and_quotes_follow_their_scopes(placard):
    css = """ol { counter-reset: n; list-style: none } li::before { counter-increment: n; content: counters(n, ".") " " }
        q { quotes: "<" ">" "[" "]" } b::after { content: counter(n, lower-alpha) counter(missing) }"""
    body = "<ol><li>a<ol><li>b<li><q>c<q>d</q></q></ol><li><b></b></ol>"
    text = placard.dump("text", placard.write("a.html", f"<!DOCTYPE html><style>{css}</style>{body}"))
    assert text.splitlines() == ["1 a", "1.1 b", "1.2 <c[d]>", "2 b0"]


def test_gradients_layers_and_sizes(placard):
    picture = draw(
        placard,
        box("background: linear-gradient(to right, red 30px, blue 0)")
        + box(
            "background: radial-gradient(circle closest-side, lime 99%, transparent 0) 0 0 / 50px 50px no-repeat, black"
        )
        + box("background: linear-gradient(#000, #fff)"),
    )
    assert (ink(picture, RED), ink(picture, BLUE)) == ((0, 0, 30, 100), (30, 0, 100, 100))
    assert (at(picture, 25, 125), at(picture, 2, 102), at(picture, 75, 175)) == (GREEN, BLACK, BLACK)
    assert at(picture, 50, 250) == pytest.approx((128, 128, 128), abs=2)


def test_opacity_fades_a_group_as_one(placard):
    picture = draw(placard, box("opacity: 0.5; background: red", box("width: 50px; background: blue")))
    assert at(picture, 20, 20) == pytest.approx((127, 127, 255), abs=1)
    assert at(picture, 70, 20) == pytest.approx((255, 127, 127), abs=1)


def test_rounded_corners_clip_what_is_inside_smoothly(placard):
    picture = draw(placard, box("border-radius: 50%; overflow: hidden", box("background: blue")))
    assert (at(picture, 8, 8), at(picture, 50, 50)) == (WHITE, BLUE)
    assert len({at(picture, x, 5) for x in range(50)}) > 3


def test_shadows_and_outlines_lie_outside_the_box(placard):
    picture = draw(placard, box("margin: 20px; outline: 2px solid blue; outline-offset: 5px; box-shadow: 40px 0 red"))
    assert (ink(picture, BLUE), ink(picture, RED)) == ((13, 13, 127, 127), (120, 20, 160, 120))
    edge = draw(placard, box("box-shadow: 100px 0 20px black"))[50, 180:230, 0].tolist()
    assert sorted(edge) == list(edge) and edge[20] == pytest.approx(132, abs=6)


@pytest.mark.parametrize(
    "text, shown",
    [
        ("aa bbbbbbb cc", "aa bbbbbbb…"),
        ("aa bbbbbbbb cc", "aa bbbbbbb…"),
        ("aaaaaaa bb cccccc", "aaaaaaa bb…"),
        ("aaaaaaa bb", "aaaaaaa bb"),
    ],
)
def test_a_line_clamp_ends_the_last_line_in_an_ellipsis(placard, text, shown):
    style = "height: auto; overflow: hidden; font: 20px monospace; background: lime"
    clamp = "display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2"
    cut = draw(placard, box(f"{style}; {clamp}", text))
    assert (cut == draw(placard, box(style, shown))).all()


def test_text_that_overflows_ends_in_an_ellipsis(placard):
    style = "white-space: nowrap; overflow: hidden; font: 20px monospace"
    cut = draw(placard, box(f"{style}; text-overflow: ellipsis", "abcdefghijklmnop"))
    assert (cut == draw(placard, box(style, "abcdefg…"))).all()
