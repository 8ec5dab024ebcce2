import pytest

from support.harness import BLACK, BLUE, GREEN, RED, WHITE, at, ink
from tools.conformance import compare
from PIL import Image


def style_of(placard, css, body="<div class='a b'><p id=x lang=en>text</p></div>", *options):
    page = placard.write("a.html", f"<!DOCTYPE html><style>{css}</style>{body}")
    return placard.elements("style", page, *options)["x"]


@pytest.mark.parametrize(
    "css",
    [
        "p { color: red } p { color: lime }",
        "#x { color: lime } div.a.b p { color: red }",
        "DIV P { color: lime } p { color: red }",
        "p { color: lime ! important } #x { color: red }",
        "div { color: lime }",
        "h1, .b > [lang|=en]:first-child:not(.c) { color: lime } p + p { color: red }",
        r"\70  { c\olor: \6c ime }",
        "<!-- p { color: lime } -->",
        "p { color: lime; color: 'red'; color: red blue; color: #12; rotation: 70deg }",
        "p { color: lime } p, p % q { color: red } p:unknown { color: red } #1 { color: red }",
        "@three-dee { @x { a: b } p { color: red } } p { color: lime }",
        "p { a: {b; color: red}; c: ';color: red'; color: lime }",
        "p { content: 'broken\n; color: lime }",
        "p { color: lime } @import 'red.css';",
        "@media print { p { color: red !important } } @media screen and (min-width: 50em) { p { color: lime } }",
        "div { --c: lime } p { color: var(--c, red) }",
        "p { color: rgb(0%, 120%, -5%)",
    ],
)
def test_the_cascade_and_forward_compatible_parsing(placard, css):
    placard.write("red.css", "p { color: red !important }")
    assert style_of(placard, css)["color"] == "#00ff00"


@pytest.mark.parametrize(
    "declarations, expected",
    [
        (
            "margin: 1in 2.54cm 25.4mm 72pt; padding: 6pc 0",
            {
                "margin-top": "96px",
                "margin-right": "96px",
                "margin-bottom": "96px",
                "margin-left": "96px",
                "padding-bottom": "96px",
            },
        ),
        (
            "font: italic small-caps bold 200%/1.5em 'A b', serif",
            {
                "font-style": "italic",
                "font-variant": "small-caps",
                "font-weight": "700",
                "font-size": "32px",
                "line-height": "48px",
                "font-family": "a b,serif",
            },
        ),
        ("font-family: monospace", {"font-size": "13px"}),
        (
            "border: thick double; border-left: none",
            {"border-top-width": "5px", "border-top-style": "double", "border-left-width": None},
        ),
        (
            "background: url(a.png) bottom right no-repeat fixed #f00",
            {
                "background-image": 'url("a.png")',
                "background-position-x": "100%",
                "background-position-y": "100%",
                "background-repeat": "no-repeat",
                "background-attachment": "fixed",
                "background-color": "#ff0000",
            },
        ),
        ("list-style: inside upper-roman", {"list-style-position": "inside", "list-style-type": "upper-roman"}),
        (
            "width: calc(50% - 2 * 1em); padding: -1px; height: 10",
            {"width": "calc(50% + -32px)", "padding-top": None, "height": None},
        ),
    ],
)
def test_values_and_shorthands(placard, declarations, expected):
    style = style_of(placard, f"p {{ {declarations} }}")
    assert {name: style.get(name) for name in expected} == expected


def test_imports_are_relative_to_their_sheet_and_cycles_end(placard):
    placard.write("css/a.css", "@import url(b.css); p { color: lime }")
    placard.write("css/b.css", "@import 'a.css'; p { color: red; font-size: 9px; background: url(p.png) }")
    placard.picture("css/p.png", BLUE)
    style = style_of(placard, "@import 'css/a.css';")
    assert (style["color"], style["font-size"]) == ("#00ff00", "9px") and ink(placard.render("a.html"), BLUE)


def test_the_user_sheet_takes_its_place(placard):
    user = placard.write("user.css", "#x { color: red; font-size: 30px !important; margin-top: 3px }")
    style = style_of(placard, "p { color: lime; font-size: 9px !important }", "<p id=x>", "--user-style", user)
    assert (style["color"], style["font-size"], style["margin-top"]) == ("#00ff00", "30px", "3px")


def test_link_states(placard):
    placard.write("b.html", "b")
    browser = placard.browse(
        placard.write(
            "a.html",
            """<style>a { font: 90px sans-serif } a:link { color: blue }
        a:visited { color: lime } a:active { color: red }</style><a href=b.html>Link</a>""",
        )
    )
    assert ink(browser.screen(), BLUE)
    pressed = browser.screen("press 50 50").astype(int)
    assert (pressed[..., 0] - pressed[..., 2] > 100).any() and not ink(pressed, BLUE)
    assert ink(browser.screen("release 50 50", "back"), GREEN)


def test_first_line_and_first_letter(placard):
    picture = placard.render(
        placard.write(
            "a.html",
            """<!DOCTYPE html><style>p { font: bold 40px/50px serif; margin: 0; width: 200px }
        p:first-line { color: blue } p:first-letter { color: red }</style><p>Head line and more""",
        )
    )
    assert ink(picture, RED)[2] <= ink(picture, BLUE)[0] and ink(picture, BLUE)[3] <= 58 <= ink(picture, BLACK)[1]


@pytest.mark.parametrize(
    "style, inked", [("solid", 1), ("double", 2 / 3), ("dashed", 2 / 3), ("dotted", 0.4), ("none", 0)]
)
def test_border_styles_cover_their_share(placard, style, inked):
    picture = placard.render(
        placard.write("a.html", f"<body style='margin:0'><div style='border-top: 9px {style} black'></div>")
    )
    assert 1 - picture[:9].mean() / 255 == pytest.approx(inked, abs=0.04)


@pytest.mark.parametrize(
    "style, outer_is_dark, inner_is_dark", [("inset", 1, 1), ("outset", 0, 0), ("groove", 1, 0), ("ridge", 0, 1)]
)
def test_carved_borders_are_shaded(placard, style, outer_is_dark, inner_is_dark):
    picture = placard.render(
        placard.write("a.html", f"<body style='margin:0'><div style='border: 10px {style} gray'></div>")
    )
    assert (at(picture, 50, 1)[0] < 128, at(picture, 50, 8)[0] < 128) == (outer_is_dark, inner_is_dark)


def test_presentational_markup(placard):
    page = placard.write(
        "a.html",
        """<body text=blue bgcolor=ff0000><table cellpadding=7 width=50%><td align=right bgcolor="#0f0">
        <font size=5 face="Arial, sans-serif" color=white>x</font></table>""",
    )
    styles = placard.elements("style", page)
    assert (styles["td"]["padding-left"], styles["td"]["background-color"], styles["table"]["width"]) == (
        "7px",
        "#00ff00",
        "50%",
    )
    assert (styles["font"]["font-size"], styles["body"]["color"]) == ("24px", "#0000ff") and at(
        placard.render(page), 799, 479
    ) == RED


def test_an_attribute_cannot_smuggle_css(placard):
    page = placard.write("a.html", """<font face='x";color:red;a:"' color="" lang='";color:red;'>x""")
    assert placard.elements("style", page)["font"]["color"] == "#000000"


def test_gamma_changes_colours_and_pictures_alike(placard):
    placard.picture("p.png", (128, 64, 255))
    picture = placard.render(placard.write("a.html", "<body bgcolor=#8040ff><img src=p.png>"), "--gamma", "2.2")
    assert (
        at(picture, 0, 0)
        == at(picture, 20, 15)
        == tuple(int(0.5 + (level / 255) ** 2.2 * 255) for level in (128, 64, 255))
    )


@pytest.mark.parametrize("kind", ["png", "jpg", "gif", "bmp", "webp"])
def test_picture_formats_are_recognised_by_content(placard, kind):
    placard.picture(f"p.{kind}", BLACK, (33, 17)).rename(placard.folder / "p.dat")
    page = placard.write("a.html", "<!DOCTYPE html><img src=p.dat>")
    assert ink(placard.render(page) // 16, BLACK) == (8, 8, 41, 25)


def test_a_picture_that_cannot_be_shown_gives_its_text_and_a_message(placard):
    placard.write("huge.gif", b"GIF89a\x60\xea\x60\xea" + bytes(30))
    result = placard.run(
        "dump", "text", placard.write("a.html", "<img src=no.png alt=One>\n<img src=huge.gif alt=Two>")
    )
    assert (
        result.stdout == "One Two\n"
        and "a.html:2:10: warning" in result.stderr
        and "400 million pixels" in result.stderr
    )


def test_themes_dress_plain_documents_only(placard):
    plain, designed = placard.write("a.html", "<p>text"), placard.write(
        "b.html", "<style>p { color: #111 }</style><p>text"
    )
    papers = [at(placard.render(plain, "--theme", theme), 0, 0) for theme in ("light", "dark", "contrast")]
    assert min(papers[0]) > 230 and 0 < max(papers[1]) < 60 and papers[2] == BLACK
    assert float(placard.elements("style", plain, "--theme", "light")["p"]["font-size"][:-2]) >= 20
    assert at(placard.render(designed, "--theme", "dark"), 0, 0) == WHITE


@pytest.mark.parametrize(
    "change, passes",
    [
        ("", True),
        ("letter-spacing: 0.02px", True),
        ("border-bottom-color: transparent", False),
        ("background: #f0e080", False),
        ("color: maroon", False),
        ("margin-left: 4px", False),
    ],
)
def test_the_conformance_comparison_forgives_only_antialiasing(placard, change, passes):
    def picture(extra):
        box = f"width: 200px; padding: 9px; border: 1px solid gray; background: yellow; color: green; {extra}"
        return Image.fromarray(
            placard.render(placard.write("a.html", f"<!DOCTYPE html><div style='{box}'>Some green words</div>"))
        )

    assert compare.passes(compare.differences(picture(change), picture(""), [[18, 18, 120, 17]])) == passes


def test_an_attribute_suffix_must_end_the_value(placard):
    css = "[title$=b] { color: lime } [title$=a] { color: red }"
    assert style_of(placard, css, "<p id=x title=cab>") == style_of(placard, "p { color: lime }", "<p id=x>")


def test_a_disabled_fieldset_disables_its_controls(placard):
    body = "<style>:disabled + b { background: lime }</style><fieldset {}><input><b>text</b></fieldset>"
    assert ink(placard.render(placard.write("a.html", body.replace("{}", "disabled"))), GREEN)
    assert not ink(placard.render(placard.write("a.html", body.replace("{}", ""))), GREEN)


def test_a_reversed_list_counts_down(placard):
    by_hand = placard.render(placard.write("a.html", "<ol><li value=3>a<li value=2>b<li value=1>c"))
    assert (placard.render(placard.write("a.html", "<ol reversed><li>a<li>b<li>c")) == by_hand).all()


def test_lowercase_reaches_beyond_ascii(placard):
    page = placard.write("a.html", "<meta charset=utf-8><p style='text-transform: lowercase'>ÄÖ ΩΔ ЖЯ")
    assert placard.dump("text", page) == "äö ωδ жя\n"


@pytest.mark.parametrize("repeat, bounds", [("repeat-x", (0, 0, 200, 20)), ("repeat-y", (0, 0, 40, 100))])
def test_a_background_repeats_one_way(placard, repeat, bounds):
    placard.picture("a.png", RED)
    box = f"<body style='margin: 0'><div style='width: 200px; height: 100px; background: url(a.png) {repeat}'>"
    assert ink(placard.render(placard.write("a.html", box)), RED) == bounds


def test_an_alternate_sheet_is_not_applied(placard):
    placard.write("a.css", "body { background: red }")
    page = placard.write("a.html", "<link rel='alternate stylesheet' title=Other href=a.css>text")
    assert not ink(placard.render(page), RED)
