"""The simple browser's specification."""

import pytest

from support.harness import BLUE, RED, at, ink

SAMPLE = """<article>
  <author>James Brown</author>
  <title>Sample doc</title>
  <para>First sample paragraph. It contains <em>some
\tmarked text</em> inside.</para>
  <para>Second very simple paragraph.</para>
  <para>Last paragraph contains link to
  \t<link><target>second.sml</target>other file</link>.
\tParagraph then continues.</para>
</article>
"""


def sheet(**elements):
    def definition(name, display, size=None, color=None):
        channels = "".join(f"<{c}>{v}</{c}>" for c, v in zip(("red", "green", "blue"), color or ()))
        parts = f"<display>{display}</display>" + (f"<size>{size}</size>" if size else "")
        return f"<{name}>{parts}{f'<color>{channels}</color>' if color else ''}</{name}>\n"

    return "<style>\n" + "".join(definition(name, *values) for name, values in elements.items()) + "</style>"


@pytest.fixture
def sample(placard):
    placard.write(
        "article.sty",
        sheet(
            article=("block", 12, (0, 0, 0)),
            author=("block", 11, (0, 255, 0)),
            title=("block", 20, BLUE),
            para=("block",),
            em=("inline", None, RED),
            link=("inline", None, BLUE),
            target=("fileref", None, BLUE),
            figure=("picture",),
        ),
    )
    placard.write("second.sml", "<article>3 &lt; 5 &amp; so on</article>")
    return placard.write("first.sml", SAMPLE)


def test_the_sample_has_its_sizes_and_colours(placard, sample):
    styles = {name: (row["font-size"], row["color"]) for name, row in placard.elements("style", sample).items()}
    assert styles == {
        "article": ("12px", "#000000"),
        "author": ("11px", "#00ff00"),
        "title": ("20px", "#0000ff"),
        "para": ("12px", "#000000"),
        "em": ("12px", "#ff0000"),
        "link": ("12px", "#0000ff"),
    }
    title, drawn = placard.elements("layout", sample)["title"], ink(placard.render(sample), BLUE)
    assert title["y"] <= drawn[1] < title["y"] + title["h"]


def test_spaces_collapse_and_the_file_name_is_not_shown(placard, sample):
    assert placard.dump("text", sample).splitlines() == [
        "James Brown",
        "Sample doc",
        "First sample paragraph. It contains some marked text inside.",
        "Second very simple paragraph.",
        "Last paragraph contains link to other file. Paragraph then continues.",
    ]


def test_tapping_the_link_opens_the_second_file(placard, sample):
    link, browser = placard.elements("layout", sample)["link"], placard.browse(sample)
    assert browser.page(f"tap {link['x'] + 5} {link['y'] + 5}") == "second.sml"
    assert browser.do("text") == "3 < 5 & so on\n"


def test_links_go_up_and_down_folders_and_the_name_may_come_last(placard, sample):
    placard.write("a/b/article.sty", (placard.folder / "article.sty").read_text())
    page = placard.write(
        "a/b/c.sml", "<article><link><em>Up</em><target> ../../a/../second.sml </target></link></article>"
    )
    assert placard.browse(page).page("tap-link Up") == "second.sml"


def test_pictures_are_shown(placard, sample):
    placard.picture("p/red.png", RED)
    assert ink(placard.render(placard.write("p.sml", "<article><figure>p/red.png</figure></article>")), RED) == (
        8,
        8,
        48,
        28,
    )


def test_the_style_folder_comes_before_the_documents_own(placard, sample):
    placard.write("styles/article.sty", sheet(article=("block", 33)))
    assert placard.elements("style", sample, "--style-dir", "styles")["article"]["font-size"] == "33px"
    assert placard.elements("style", sample, "--style-dir", "elsewhere")["article"]["font-size"] == "12px"


@pytest.mark.parametrize(
    "text, message",
    [
        ("<article>\n<para>a</Para></article>", "2:8: error: expected </para> but found </Para>"),
        ("<article>\n\n<para>", "3:1: error: <para> is never closed"),
        ("<article/>\n<article/>", "2:1: error: <article> is a second root element"),
        ("<article/>text", "1:11: error: text outside the root element"),
        ("<article>a & b</article>", '1:12: error: "&" starts no known reference'),
        ("<article>3 < 5</article>", '1:12: error: "<" starts no tag'),
        ("<article><h1/></article>", '1:12: error: the element name "h1" may hold only the letters'),
        ("<article id='a'/>", "1:10: error: SML tags have no attributes"),
        ("", "1:1: error: the document has no root element"),
        ("<other/>", "1:1: error: the style sheet other.sty is neither"),
    ],
)
def test_a_malformed_document_names_file_line_and_cause(placard, sample, text, message):
    assert "bad.sml:" + message in placard.run("dump", "text", placard.write("bad.sml", text), status=1).stderr


@pytest.mark.parametrize(
    "definition, message",
    [
        ("<display>sideways</display>", "<display> must be block"),
        ("<size>big</size>", "<size> must be a whole number"),
        ("<color><red>256</red></color>", "<red> must be a whole number from 0 to 255"),
        ("<font/>", "expected <display>"),
    ],
)
def test_a_faulty_sheet_names_its_own_line(placard, definition, message):
    placard.write("doc.sty", f"<style>\n<doc>\n{definition}</doc></style>")
    stderr = placard.run("dump", "text", placard.write("a.sml", "<doc/>"), status=1).stderr
    assert stderr.startswith("doc.sty:3:") and message in stderr


def test_the_error_page_has_a_way_back_and_keeps_markup_as_text(placard, sample):
    placard.write("second.sml", "<article>\n<b>x</i></article>")
    browser = placard.browse(sample)
    text = browser.do("tap-link other file", "text")
    assert "second.sml, line 2, column 5" in text and "xpected </b> but found </i>" in text
    assert browser.page("tap-link Back") == "first.sml"
    assert at(placard.render("second.sml", status=1), 0, 0) != (255, 255, 255)


def test_another_file_can_be_picked_from_the_toolbar(placard, sample):
    browser = placard.browse(sample)
    assert "Sample doc" in browser.do("tap 550 455", "text")
    assert browser.page("tap-link second.sml") == "second.sml"
