"""A sheet may give any element any display, inside any other. What layout assumes of a kind of box must hold for them all."""

import itertools

import pytest

DISPLAYS = (
    "inline block inline-block list-item contents flex inline-grid -webkit-box ruby-text table inline-table table-row-group "
    "table-row table-cell table-column-group table-column table-caption"
).split()
ELEMENTS = {
    "field": "<input class=it placeholder=p>",
    "area": "<textarea class=it>a</textarea>",
    "tick": "<input class=it type=checkbox checked>",
    "slider": "<input class=it type=range>",
    "date": "<input class=it type=date>",
    "list": "<select class=it><option>a<option>b</select>",
    "meter": "<progress class=it value=0.5></progress>",
    "button": "<button class=it>a</button>",
    "fieldset": "<fieldset class=it><legend class=it>a</legend>b</fieldset>",
    "details": "<details class=it><summary class=it>a</summary>b</details>",
    "picture": "<img class=it src=a.png><img class=it src=missing.png alt=a>",
    "drawing": "<svg class=it width=9 height=9><a href=#><rect width=9 height=9 /></a></svg>",
    "clip": "<video class=it controls></video>",
    "frame": "<iframe class=it srcdoc=a width=20 height=20></iframe>",
    "ruby": "<ruby class=it>a<rt>b</ruby>",
    "marquee": "<marquee class=it>a</marquee>",
    "break": "<br class=it><hr class=it><wbr class=it>",
    "link": "<a class=it href=#>a<li class=it>b</li></a>",
}
EXTRAS = (
    "",
    "&::before, &::after { content: 'a' url(a.png); display: inherit } &::first-letter, &::first-line { color: red }",
    "writing-mode: vertical-rl; overflow: scroll; outline: solid",
    "position: sticky; top: 0; columns: 2; rotate: 3deg; direction: rtl",
)


@pytest.mark.parametrize("name", ELEMENTS)
def test_the_page_is_shown_and_takes_input(placard, name):
    placard.picture("set/a.png", (0, 0, 255))
    cases = list(itertools.product(DISPLAYS, DISPLAYS))
    rules = "".join(f".in-{display} .it {{ display: {display} }}" for display in DISPLAYS)
    element = ELEMENTS[name]
    body = "".join(f"<section><div class=in-{own} style='display: {around}'>{element}</div></section>" for around, own in cases)
    for extra in EXTRAS:
        sheet = f"section {{ float: left; width: 40px; height: 26px }} {rules} .it {{ {extra} }}"
        page = placard.write("set/index.html", f"<!DOCTYPE html><style>{sheet}</style><p>Start</p>{body}")
        visit = "key tab\nkey space\nkey left\n" * 20 + "text\n"
        assert "Start" in placard.run("--script", "-", page, stdin=visit).stdout


@pytest.mark.parametrize("root", ["html", "body"])
def test_the_page_itself_may_have_any_display(placard, root):
    keys = "".join(f"key {name}\n" for name in "down tab pagedown end right plus enter".split())
    visit = f"{keys}scroll 9\ntap 9 9\ndrag 90 90 9 9\ntext\nlocation\n"
    for display in "none", *DISPLAYS:
        page = placard.write("a.html", f"<style>{root} {{ display: {display} }}</style><a href=#a>a</a><p id=a>b")
        assert "a.html" in placard.run("--script", "-", page, stdin=visit).stdout
