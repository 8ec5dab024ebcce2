import pytest

from support.harness import BASHREF, ROOT

START = "<html>\n  <head>\n  </head>\n  <body>\n"


def test_hello_world_gets_a_paragraph(placard):
    result = placard.run("tidy", "-", "--no-added-tag-comment", stdin="Hello, world\n")
    assert result.stdout == START + "    <p>\n      Hello, world\n    </p></body>\n</html>\n"


def test_hello_world_is_cruft_without_that_ruby(placard):
    strict = (ROOT / "assets/grammars/strict.txt").read_text()
    change = "@inline_rubies = @block_rubies <tbody> <tr> <td>"
    for grammar in strict.replace(change + " <p>", change), change, "PCDATA -> <html> <head> <body> <tbody> <tr> <td>":
        options = "--grammar", placard.write("reject_pcdata.txt", grammar), "--no-added-tag-comment"
        result = placard.run("tidy", placard.write("hello.html", "Hello, world\n"), *options)
        assert (
            result.stdout == START + "    <!-- html_fmt: Next line is cruft -->\n    Hello, world\n</body>\n</html>\n"
        )


def test_each_added_tag_and_piece_of_cruft_gets_a_comment(placard):
    output = placard.run("tidy", placard.write("a.html", "<html><head></head><body>x</i></body></html>")).stdout
    assert [output.count(word) for word in ("Following start tag", "Following end tag", "is cruft")] == [1, 1, 1]


@pytest.mark.parametrize(
    "name, text",
    [
        ("manual.html", BASHREF.read_text()[:200_000]),
        (
            "a.html",
            "<title>T</title>un<b>believ</b>able &lt;&amp;&nbsp;<pre>\n\n a\n  b</pre><ul><li>one<li>two<br>three</ul>end",
        ),
        ("b.html", "<table><tr><td>a<td><i>b</table><dl><dt>t<dd>d</dl><textarea>\n\nx</textarea><h1>h<p>p"),
        ("c.xml", "<doc>\n<item>one <b>two</b></item>\n<item/>\n</doc>"),
    ],
)
def test_tidying_keeps_the_visible_text_and_twice_changes_nothing(placard, name, text):
    once = placard.run("tidy", placard.write(name, text)).stdout
    assert placard.run("tidy", placard.write("tidy-" + name, once)).stdout == once
    assert placard.dump("text", "tidy-" + name) == placard.dump("text", name)
