"""Bos's stream style sheets. A line of the default font is 18 px, and its em 16 px."""

import re
import textwrap

import pytest

from support.harness import BLACK, BLUE, RED, ROOT, SHARED, ink


def document(placard, sheet, body="<a>one <b>two</b></a>"):
    placard.picture("red.png", RED)
    placard.write("doc.sty", textwrap.dedent(sheet))
    return placard.write("doc.xml", f"<doc>{body}</doc>")


# A property, the other lines that it needs, and what `dump style` then says of <a> and of the <b> inside it.
STYLES = [
    ("size: 2", "*B.size: -1", {"font-size": "24px"}, {"font-size": "18px"}),
    ("size: +1", "*B.size: 0", {"font-size": "18px"}, {"font-size": "16px"}),
    ("family: tt", "*B.family: alt", {"font-family": "monospace"}, {"font-family": "sans-serif"}),
    ("familyname: Gill Sans", "*A.family: tt", {}, {"font-family": "gill sans,monospace"}),
    ("emphasis: 1", "*B.emphasis: 2", {"font-style": "italic"}, {"font-weight": "700", "font-style": None}),
    ("slant: false", "*A.emphasis: 1\n*B.slant: True", {"font-style": None}, {"font-style": "italic"}),
    ("bold: true", "*B.bold: perhaps", {"font-weight": "700"}, {"font-weight": "700"}),
    ("strikeout: true", "", {"text-decoration-line": "line-through"}, {}),
    ("textcolor: gray80", "", {"color": "#cccccc"}, {"color": "#cccccc"}),
    (
        "textbackground: rgb:ff/ff/00",
        "*B.textbackground: transparent",
        {"background-color": "#ffff00"},
        {"background-color": None},
    ),
    ("language: de", "", {}, {"-placard-language": '"de"'}),
]
# Lines, a document, and where the boxes then are.
BLOCKS = "<a>one</a><b>two</b>"
TABLE = "*A.table: true\n*R.tablerow: true\n*B.tablecell: true\n*C.tablecell: true\n"
LAYOUTS = [
    ("*A.leading: 1.0\n*A.justify: left", None, {"a": {"h": 36}}),
    ("*B.raise: 1", None, {"a": {"y": 12}, "b": {"y": 8, "h": 15}}),
    ("*A.postbreak: 2\n*B.prebreak: 1.0", BLOCKS, {"doc": {"h": 18 + 36 + 18}}),
    ("*A.prebreak: 0\n*B.postbreak: 0", BLOCKS, {"doc": {"h": 18}}),
    ("*A.rulebefore: 1\n*A.ruleafter: 0.5\n*A.rulethickness: 0.25", None, {"a": {"h": 4 + 18 + 18 + 9 + 4}}),
    ("*A.leftindent: 2\n*A.rightindent: 1\n*B.leftindent: -0.5", None, {"a": {"x": 40, "w": 736}, "b": {"x": 32}}),
    ("*A.textwidth: 10\n*A.rightindent: 45", None, {"a": {"w": 160}}),
    ("*A.justify: right", "<a><b>two</b></a>", {"b": {"x": 768}}),
    ("*A.track: right\n*A.textwidth: 5", BLOCKS, {"a": {"x": 712, "y": 8}, "b": {"x": 8, "y": 8}}),
    ("*A.track: left\n*B.flush: left\n*B.justify: left", BLOCKS, {"b": {"x": 8, "y": 26}}),
    ("*A.parindent: 2\n*A.justify: left", "<a><b>one</b></a>", {"b": {"x": 40}}),
    ("*A.nowrap: true\n*A.textwidth: 1", None, {"a": {"h": 18}}),
    ("*A.obeyspaces: true\n*A.textwidth: 20", "<a>x\n   <b>y</b></a>", {"b": {"x": 20, "y": 26}}),
    ("*A.obeyspaces: true\n*A.nowrap: true\n*A.textwidth: 1", "<a>x\n   <b>y</b></a>", {"b": {"x": 32, "y": 8}}),
    ("*A.empty: true\n*A.leftindent: 5", "<a><b>two</b>", {"b": {"x": 8}}),
    (TABLE + "*B.rowspan: 2", "<a><r><b>x</b><c>y</c></r><r><c>z</c></r></a>", {"b": {"h": 44}}),
    (TABLE + "*B.colspan: 2", "<a><r><b>x</b></r><r><c>y</c><c>y</c></r></a>", {"b": {"w": 40}}),
    (TABLE + "*B.tablerow: true", "<a><b>x</b><b id='next'>y</b></a>", {"next": {"x": 8, "y": 30}}),
    ("*B.tablecell: true\n*B.tablerow: true", None, {"b": {"y": 8, "h": 17}}),
    (TABLE + "*D.caption: bottom", "<a><d>name</d><r><b>x</b></r></a>", {"d": {"y": 30}, "b": {"y": 8}}),
]
# Lines that go with "*A.inline: red.png", and where the picture then is.
PICTURES = [
    ("*A.inline: !SRC", (8, 8, 48, 28)),
    ("*A.width: 20\n*A.height: 30", (8, 8, 28, 38)),
    ("*A.hmargin: 1\n*A.vmargin: 1", (24, 26, 64, 46)),
    ("*A.valign: top\n*A.height: 4\n*A.width: 4", (8, 8, 12, 12)),
    ("*A.depth: 3\n*A.valign: top\n*A.height: 4\n*A.width: 4", (8, 21, 12, 25)),
    ("*B.caption: top\n*B.hide: false\n*A.hide: true", (8, 26, 48, 46)),
    ("*B.caption: left\n*B.hide: false\n*A.hide: true", (40, 8, 80, 28)),
]


@pytest.mark.parametrize("line, others, outer, inner", STYLES)
def test_text_properties(placard, line, others, outer, inner):
    styles = placard.elements("style", document(placard, f"*A.{line}\n{others}"))
    assert [{key: styles[tag].get(key) for key in keys} for tag, keys in (("a", outer), ("b", inner))] == [outer, inner]


@pytest.mark.parametrize("sheet, body, expected", LAYOUTS)
def test_layout_properties(placard, sheet, body, expected):
    boxes = placard.elements("layout", document(placard, sheet, *filter(None, [body])))
    for tag, measures in expected.items():
        assert {key: boxes[tag][key] for key in measures} == pytest.approx(measures, abs=0.9), tag


@pytest.mark.parametrize("lines, expected", PICTURES)
def test_picture_properties(placard, lines, expected):
    page = document(placard, "*A.inline: red.png\n" + lines, "<a src='red.png'>one <b>two</b></a>")
    assert ink(placard.render(page), RED) == expected


def test_noindent_spares_the_next_paragraph_only(placard):
    sheet = "*P.parindent: 2\n*P.postbreak: 0\n*A.noindent: true\n*A.postbreak: 0"
    boxes = placard.elements("layout", document(placard, sheet, "<a>x</a><p><b>y</b></p><p><c>z</c></p>"))
    assert (boxes["b"]["x"], boxes["c"]["x"]) == (8, 40)


def test_underscore_counts_lines_and_frame_draws_sides(placard):
    picture = placard.render(document(placard, "*A.underscore: 2\n*A.textcolor: blue", "<a>&#160;&#160;</a>"))
    assert (picture[:, 10] == BLUE).all(axis=1).sum() == 2
    picture = placard.render(document(placard, TABLE + "*A.frame: left top\n*A.hide: true", "<a><r><b>x</b></r></a>"))
    left, top, right, bottom = ink(picture, BLACK)
    assert (picture == BLACK).all(axis=2).sum() == right - left + bottom - top - 1 > 8


@pytest.mark.parametrize(
    "label, css",
    [
        ("1", "decimal"),
        ("A", "upper-alpha"),
        ("a", "lower-alpha"),
        ("I", "upper-roman"),
        ("i", "lower-roman"),
        ("bullet", "disc"),
        ("square", "square"),
    ],
)
def test_labels_are_list_markers(placard, label, css):
    body = "<b>one</b><b>two</b>"
    stream = placard.render(document(placard, f"DOC.leftindent: 3\n*B.label: {label}", body))
    assert ink(stream[:, :48] // 200, BLACK)
    assert (
        stream
        == placard.render(
            document(placard, f"doc {{margin-left: 48px}} b {{display: list-item; list-style: {css}}}", body)
        )
    ).all()


def test_hide_title_insertbefore_and_insertafter(placard):
    sheet = "*A.hide: true\n*A.title: true\n*B.hide: false\n*B.insertbefore: `\n*B.insertafter: '\\ \\041"
    assert placard.browse(document(placard, sheet)).do("text", "title") == "`two' !\none two\n"


def test_hyphenate_is_on_unless_turned_off(placard):
    heights = [
        placard.elements("layout", document(placard, f"*A.textwidth: 4\n{line}", "<a>hyphenation</a>"))["a"]["h"]
        for line in ("", "*A.hyphenate: false", "*A.language: zz")
    ]
    assert heights == [36, 18, 18]


def test_minimized_unfolds_on_a_tap(placard):
    browser = placard.browse(document(placard, "*A.minimized: true"))
    assert browser.do("text") == "+\n"
    assert "one two" in browser.do("tap 20 18", "text")
    assert browser.do("tap 20 18", "text") == "+\n"


def test_anchor_and_target_link_any_vocabulary(placard):
    sheet = "*REF.anchor: !TO\n*target: !KEY\n*GAP.prebreak: 100\n*GAP.postbreak: 100"
    browser = placard.browse(
        document(placard, sheet, "<ref to='#far'><b>Go</b></ref><gap>x</gap><a key='far'>y</a><gap>z</gap>")
    )
    assert browser.scroll("tap-link Go") == 8 + 18 + 1800 + 18 + 1800


def test_hotspots_and_server_maps(placard):
    sheet = "*A.inline: red.png\n*A.width: 200\n*anchor: !TO\n*B.anchorshape: circle\n*B.anchorcoords: 50,50,20\n*A.ismap: true"
    browser = placard.browse(document(placard, sheet, "<a to='doc.xml'><b to='#spot'/></a>"))
    assert browser.page("tap 58 58") == "doc.xml#spot"
    assert browser.page("tap 158 38") == "doc.xml?150,30"


@pytest.mark.parametrize(
    "sheet",
    [
        "*B.textcolor: blue\n*textcolor: red",
        "*A*B.textcolor: blue\n*B.textcolor: red",
        "*A.B.textcolor: blue\n*A*B.textcolor: red",
        "*A.B.textcolor: blue\n*?.B.textcolor: red",
        "DOC*textcolor: blue\n*A.B.textcolor: red",
        "DOC.A.B.textcolor: blue\nDOC.B.textcolor: red\nA.B.textcolor: red",
        "*B.textcolor: red\n*B.textcolor: blue",
        "*id: !ID\n@p101.textcolor: blue\nDOC.A.B.textcolor: red",
        "*B.textcolor: !COLOUR",
        "*A.textbackground: blue\n*B.textcolor: $textbackground",
        '*B.textcolor: @ifmatch(!ID, "^p[0-9]+$", blue, red)',
        '*A.textcolor: blue\n*B.textcolor: @ifmatch($textcolor, "green", red)',
        "! a comment\n*B.textcolor: \\\n  blue\n*B.no such line",
    ],
)
def test_precedence_and_references(placard, sheet):
    page = document(placard, sheet, "<a><b id='p101' colour='blue'>x</b></a>")
    assert placard.elements("style", page)["p101"]["color"] == "#0000ff"


@pytest.mark.parametrize(
    "condition, options",
    [
        ("narrow", ["--size", "480x320"]),
        ("wide", ["--size", "1920x1080"]),
        ("b&w", ["--screen-colors", "b&w"]),
        ("monochrome", ["--screen-colors", "monochrome"]),
        ("delay_images", ["--delay-images"]),
    ],
)
def test_conditions_follow_the_screen_and_settings(placard, condition, options):
    page = document(placard, f"{condition}*B.textcolor: blue\nDOC.A.B.textcolor: red")
    assert [placard.elements("style", page, *given)["b"]["color"] for given in ([], options)] == ["#ff0000", "#0000ff"]


@pytest.mark.parametrize(
    "mode, expected",
    [
        ("merge", ("#ff0000", "700", "italic")),
        ("override", ("#0000ff", "700", "italic")),
        ("replace", ("#0000ff", None, "italic")),
    ],
)
def test_a_stylesheet_element_styles_the_rest(placard, mode, expected):
    body = "<b id='before'>x</b><s>*B.textcolor: blue\n*B.slant: true</s><b id='after'>y</b>"
    page = document(placard, f"*S.stylesheet: {mode}\n*B.textcolor: red\n*B.bold: true", body)
    styles = placard.elements("style", page)
    assert tuple(styles["after"].get(key) for key in ("color", "font-weight", "font-style")) == expected
    assert "font-style" not in styles["before"] and placard.dump("text", page) == "xy\n"


def test_every_way_to_attach_a_sheet(placard):
    placard.write("s.sty", "*B.insertafter: !\ndocument: plain.html")
    placard.write("plain.html", "<b>x</b>")
    placard.write("link.html", "<link rel=stylesheet href=s.sty><b>x</b>")
    placard.write("pi.xml", "<?xml-stylesheet href='s.sty'?><b>x</b>")
    assert [placard.dump("text", name) for name in ("link.html", "pi.xml", "s.sty", "plain.html")] == ["x!\n"] * 3 + [
        "x\n"
    ]
    assert (
        placard.browse(placard.write("a.html", "<a href=plain.html style=s.sty>Go</a>")).do("tap-link Go", "text")
        == "x!\n"
    )


def test_a_faulty_line_is_named_and_the_rest_holds(placard):
    result = placard.run("dump", "text", document(placard, "*A.colour: red\n*A.size: huge\n*B.hide: true"))
    assert (
        result.stdout == "one\n"
        and "doc.sty:1:4: warning: unknown property" in result.stderr
        and "doc.sty:2:10" in result.stderr
    )


def test_the_three_languages_give_the_same_pixels(placard):
    page = placard.write(
        "a.sml", "<doc><head>Title</head><para>" + "Some <em>marked</em> text. " * 20 + "</para></doc>"
    )
    color = "<color><red>{}</red><green>0</green><blue>{}</blue></color>".format
    pictures = [
        placard.write("doc.sty", sheet) and placard.render(page)
        for sheet in (
            f"<style><head><display>block</display><size>24</size>{color(0, 255)}</head>"
            f"<para><display>block</display></para><em><display>inline</display>{color(255, 0)}</em></style>",
            "head { display: block; font-size: 24px; color: blue } para { display: block } em { color: red }",
            "DOC.justify: left\n*hyphenate: false\n*HEAD.size: 2\n*HEAD.textcolor: blue\n*HEAD.postbreak: 0\n*EM.textcolor: red",
        )
    ]
    assert ink(pictures[0], BLUE) and (pictures[0] == pictures[1]).all() and (pictures[0] == pictures[2]).all()


def test_the_proposals_example_sheet(placard):
    proposal = SHARED / "specs/stream-style-sheets.txt"
    if not proposal.exists():
        pytest.skip("the stream style sheet proposal is not in ../shared/specs")
    placard.write("example.sty", re.search(r"! Style sheet for HTML.*label: bullet\n", proposal.read_text(), re.S)[0])
    page = placard.write(
        "a.html",
        """<!DOCTYPE html><link rel=stylesheet href=example.sty><h1><b id=one>One</b></h1>
        <p><b id=first>First</b><p><b id=second>Second</b> <q>quoted</q><h2>Two</h2><h3>Three</h3><h5>Five</h5> <p>runs in
        <dl><dt><b id=term>Term</b><dd>meaning</dl><ol><li>a<ol><li id=inner>b</ol></ol><ul><li id=item>c</ul>""",
    )
    result = placard.run("dump", "text", page)
    assert (
        not result.stderr
        and {"Five runs in", "Term meaning"} <= set(result.stdout.splitlines())
        and "`" in result.stdout
    )
    boxes, styles = placard.elements("layout", page), placard.elements("style", page)
    margin = boxes["first"]["x"]
    assert (margin, boxes["second"]["x"], boxes["h2"]["x"], boxes["term"]["x"]) == (
        56,
        margin + 32,
        margin - 48,
        margin,
    )
    assert boxes["one"]["x"] + boxes["one"]["w"] / 2 == pytest.approx(boxes["h1"]["x"] + boxes["h1"]["w"] / 2, abs=1)
    assert [styles["h1"][key] for key in ("font-size", "border-top-width", "border-bottom-width")] == [
        "24px",
        "1px",
        "1px",
    ]
    assert (styles["h3"]["font-style"], styles["h3"].get("font-weight")) == ("italic", None)
    assert [styles[key].get("list-style-type", "disc") for key in ("li", "inner", "item")] == [
        "decimal",
        "upper-alpha",
        "disc",
    ]


def test_every_property_is_tested_here_and_listed_in_the_manual():
    table = (ROOT / "src/engine/style/sheets/stream.h").read_text()
    names = re.findall(r"X\((\w+),", table)
    manual, tests = (ROOT / "docs/stream-sheets.md").read_text(), open(__file__).read()
    assert len(names) == 57
    assert [name for name in names if f"`{name}`" not in manual or not re.search(rf'[.*"]{name}: ', tests)] == []


def test_a_long_page_is_hyphenated_as_a_short_one_is(placard):
    start = "<p style='hyphens: auto; width: 60px; margin-bottom: 2000px'>hyphenation"
    screens = [
        placard.browse(placard.write(f"{size}.html", f"{start}<!--{' ' * size}-->")).screen() for size in (0, 100_000)
    ]
    assert (screens[0] == screens[1]).all()
