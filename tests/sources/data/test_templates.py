"""Mustache, and that a value is always text."""

import html
import json
import re

import pytest

from support.data import CLOCK, linked
from support.harness import BLUE, RED, SHARED, WHITE, at
from support.pictures import plain_only

SPECIFICATION = SHARED / "data/mustache"
# These ask for raw HTML, and get it as text.
RAW = {"Triple Mustache", "Ampersand", "Implicit Iterators - Triple Mustache", "Implicit Iterators - Ampersand"}
RAW |= {"Implicit Iterator - Triple mustache", "Implicit Iterator - Ampersand"}


def filled(placard, body, data, what="text", *options):
    placard.write("d.json", json.dumps(data))
    return placard.dump(what, placard.write("page.html", linked("d.json", body=body)), *options)


def specification_cases():
    return [case for path in sorted(SPECIFICATION.glob("*.json")) for case in json.loads(path.read_text())["tests"]]


@pytest.mark.skipif(not SPECIFICATION.exists(), reason="../shared/data/mustache is not there")
def test_the_specification(placard):
    """Each case is a partial, so that it starts and ends a file. A <textarea> gives back its very characters."""
    for case in specification_cases():
        for name, text in {"case": case["template"], **case.get("partials", {})}.items():
            placard.write(f"{name}.mustache", text)
        tree = filled(placard, "<textarea>[{{#d}}{{>case}}{{/d}}]</textarea>", [case["data"]], "tree")
        wanted = case["expected"] if case["name"] in RAW else html.unescape(case["expected"])
        assert re.search(r'"\[(.*)\]"', tree, re.S)[1] == wanted.replace("\r\n", "\n"), case["name"]
        for path in placard.folder.glob("*.mustache"):
            path.unlink()


def test_a_page_without_a_data_link_is_untouched(placard):
    page = placard.write("page.html", "<!-- <link rel=data name=a href=a.json> --><p>{{a}} {{#b}}")
    assert placard.dump("text", page) == "{{a}} {{#b}}\n"
    assert placard.dump("data", page) == "{}\n"


NASTY = [
    "<b id=x>bold</b>",
    '" id="x',
    "' id='x",
    "a id=x",
    "b id=x>",
    "",
    "--><b id=x>",
    "</style></title></textarea><b id=x>",
    "red; display: none",
    "red } p { display: none",
    "a) ; display: none; (",
    "'; display: none; '",
    "&quot;; display: none; \\",
    "/* \n",
    "red !important",
]
PLACES = [
    "{{d}} {{{d}}} {{&d}}",
    "1 <{{d}}",
    '<i title="{{d}}">',
    "<i title='{{d}}'>",
    "<i title={{d}} lang=en>",
    "<i title=a{{d}} lang=en>",
    "<i {{d}}>",
    "<i{{d}}>",
    "<!-- {{d}} -->",
    "<title>{{d}}</title><textarea>{{d}}</textarea>",
    '<a href="{{d}}"></a><a href="a?b={{d}}"></a>',
    '<iframe srcdoc="{{d}}"></iframe>',
    '<div style="color: {{d}}; margin-left: 7px">',
    "<div style=\"background: url({{d}}); font-family: '{{d}}'; margin-left: 7px\">",
    "<style>div { color: {{d}}; content: '{{d}}'; margin-left: 7px }</style><div>",
    '<font color="{{d}}" face="{{d}}" size="{{d}}"><table bgcolor="{{d}}" background="{{d}}"><td width="{{d}}">',
    '<svg fill="{{d}}" width="{{d}}"></svg>',
]


@plain_only
@pytest.mark.parametrize("place", PLACES)
def test_a_value_adds_no_element_attribute_or_declaration(placard, place):
    def shape(value):
        tree = filled(placard, f"{place}<p id=last>Last", value, "tree")
        boxes = [json.loads(line) for line in placard.dump("layout", "page.html").splitlines()]
        lefts = [box["x"] for box in boxes if box["tag"] == "div"]
        return re.findall(r"^\| +(<\w+>|\w+(?==))", tree, re.M), [(box["tag"], box["id"]) for box in boxes], lefts

    wanted = shape("word")
    assert wanted[1][-1] == ("p", "last")
    for value in NASTY:
        if value or "<{{d}}" not in place:
            assert shape(value) == wanted, value


def test_values_still_do_their_work_in_styles_and_addresses(placard):
    placard.picture("my (new) pic.png", (0, 0, 255))
    data = {"width": 40, "color": "rgb(255 0 0 / 100%)", "file": "my (new) pic.png", "query": "a&b #c", "own": "placard:home"}
    body = """{{#d}}<body style="margin: 0"><div style="height: 9px; width: {{width}}px; background: {{color}}"></div>
        <div style="height: 9px; background: url({{file}})"></div><img src="{{file}}" style="display: block">
        <a href="find?q={{query}}"></a><a href="{{own}}"></a>{{/d}}"""
    assert re.findall('href="(.*)"', filled(placard, body, data, "tree"))[1:] == ["find?q=a%26b%20%23c", ""]
    picture = placard.render("page.html")
    assert [at(picture, *spot) for spot in [(39, 4), (41, 4), (5, 12), (5, 22)]] == [RED, WHITE, BLUE, BLUE]


@pytest.mark.parametrize(
    "body, message",
    [
        ("\n{{#d}}\n{{/e}}", "page.html:2:4: error: this section has no {{/d}}"),
        ("\n\n{{/d}}", "page.html:3:4: error: {{/d}} ends no section"),
        ("\n{{d", "page.html:2:1: error: this tag has no }}"),
        ("{{>page.html}}", "may be only 64 deep"),
        (6 * "{{#d}}" + 6 * "{{/d}}", "may take only 20000000 steps"),
        (3 * "{{#d}}" + 200 * "x" + 3 * "{{/d}}", "the filled page is too big"),
    ],
    ids=["unclosed", "unopened", "tag", "loop", "steps", "swells"],
)
def test_a_faulty_template_is_named(placard, body, message):
    placard.write("d.json", json.dumps(list(range(1, 60))))
    assert message in placard.run("dump", "text", placard.write("page.html", linked("d.json", body=body)), status=1).stderr


@pytest.mark.parametrize(
    "lang, words",
    [
        ("en-US", "9:30 AM|June 1, 2026|Monday"),
        ("de", "09:30|1. Juni 2026|Montag"),
        ("fr-CA", "09 h 30|1 juin 2026|lundi"),
        ("de-overlongsubtag", "09:30|1. Juni 2026|Montag"),
        ("en1em}body{margin:0;padding:0}", "09:30|1 June 2026|Monday"),
        ("ja", "9:30|2026年6月1日|月曜日"),
    ],
)
def test_the_clock_speaks_the_pages_language(placard, lang, words):
    page = placard.write("page.html", linked("placard:clock", body="{{d.time}}|{{d.date}}|{{d.weekday}}", lang=lang))
    assert placard.dump("text", page, *CLOCK, "--timezone", "Asia/Tokyo") == f"{words}\n"
    assert json.loads(placard.dump("data", page, *CLOCK))["d"]["iso"] == "2026-06-01T09:30"


def test_json_is_as_it_is(placard):
    data = {"a": [1, -2.5, 1e21, True, None, "\u00e9\n"], "b": {}, "c": [], "big": 12345678901234567}
    assert json.loads(filled(placard, "", data, "data")) == {"d": data}


def test_check_names_sources_and_names(placard):
    placard.write("set/menu.csv", "Dish,Price\nSoup,4\n")
    placard.write("set/bad.csv", 'a,b\n1,2\n3,"open\n')
    placard.write("set/bad.json", '{"a": 1,\n "b": }')
    placard.write("set/a.html", linked("menu.csv", body="\n{{#d}}{{dish}} {{Prize}}{{/d}} {{^d}}{{Dishh}}{{/d}} {{d.count}}"))
    for name in "bad.csv", "bad.json", "gone.csv":
        placard.write(f"set/{name}.html", linked(name, body="{{#d}}{{a}}{{/d}}"))
    stderr = placard.run("check", "set", status=1).stderr
    assert 'a.html:2:18: error: no source has the name "Prize"; the nearest is "Price"' in stderr
    assert '"Dishh"; the nearest is "Dish"' in stderr
    assert stderr.count("no source has") == 2
    assert "bad.csv:3:3: error: cannot be read: the quote" in stderr
    assert "bad.json:2:7: error: cannot be read" in stderr
    assert 'cannot open the data "gone.csv": no such file' in stderr


def test_a_source_outside_the_set_is_refused(placard):
    placard.write("secret.csv", "a\nSecret\n")
    placard.write("secret.html", "Secret")
    placard.write("set/index.html", linked("../secret.csv", body="[{{#d}}{{a}}{{/d}}{{>../secret.html}}]"))
    assert placard.browse("set").do("text") == "[]\n"
