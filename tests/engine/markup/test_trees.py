import pytest

from support.harness import BASHREF
from tools.conformance import trees
from tools.conformance.known import known_failures


def outline(placard, name, text, *options):
    """The tree on one line, with a dot for each level."""
    lines = placard.dump("tree", placard.write(name, text), *options).splitlines()
    return " ".join("." * ((len(line) - len(line[1:].lstrip()) - 2) // 2) + line[1:].lstrip() for line in lines)


@pytest.mark.parametrize(
    "text, body",
    [
        ("<p>a<p>b<br/>c", '..<p> ..."a" ..<p> ..."b" ...<br> ..."c"'),
        (
            "<a href=http://x/?a&copy=1 width=50%>&copy &notin;",
            '..<a> ...href="http://x/?a&copy=1" ...width="50%" ..."© ∉"',
        ),
        ("<b>1<p>2</b>3", '..<b> ..."1" ..<p> ...<b> ...."2" ..."3"'),
        ("<table>stray<td>cell", '.."stray" ..<table> ...<tbody> ....<tr> .....<td> ......"cell"'),
        (
            "<ul><li>a<li>b</ul><textarea><b>&lt;</textarea>",
            '..<ul> ...<li> ...."a" ...<li> ...."b" ..<textarea> ..."<b><"',
        ),
        ("<svg viewbox=1><path/></svg>x", '..<svg svg> ...viewBox="1" ...<svg path> .."x"'),
    ],
)
def test_html_is_read_as_browsers_read_it(placard, text, body):
    assert outline(placard, "a.html", text) == "<html> .<head> .<body> " + body


def test_the_html5lib_cases_pass(placard):
    cases = list(trees.read_cases())
    if not cases:
        pytest.skip("the html5lib tests are not in ../shared/data")
    # The sanitized binary starts slowly, so it gets a sample.
    cases = cases[::10] if "sanitized" in str(placard.binary) else cases
    known = known_failures("html5lib") & {case.name for case in cases}
    assert {case.name for case in trees.failing_cases(placard.binary, cases)} == known


def test_a_real_manual_gives_html5libs_tree(placard):
    assert trees.page_matches(placard.binary, BASHREF.with_name("bash.html"), placard.folder)


def test_other_vocabularies_get_only_end_tags(placard):
    assert outline(placard, "a.xml", "<Doc><p>a<P>b</p><td/>c") == '<Doc> .<p> .."a" ..<P> ..."b" .<td> ."c"'
    assert outline(placard, "a.sgml", "<MEMO><To>a</memo>") == '<memo> .<to> .."a"'


def test_xhtml_has_empty_element_tags(placard):
    assert (
        outline(placard, "a.xhtml", "<html><script/><body><div/>x") == '<html> .<head> ..<script> .<body> ..<div> .."x"'
    )


def test_endless_nesting_keeps_its_text_and_says_so(placard):
    result = placard.run("dump", "text", placard.write("a.html", "<div>x" * 5000))
    assert result.stdout.count("x") == 5000 and "nested more than 512 deep" in result.stderr


def test_a_grammar_of_ones_own_has_lists_that_refer_to_lists(placard):
    grammar = placard.write(
        "memo.txt",
        """\
DOCUMENT contains <memo>
<memo> contains <p> WHITESPACE
<p> contains PCDATA
@inner = @outer <p>
@outer = <memo>
PCDATA -> @inner
""",
    )
    assert outline(placard, "a.sgml", "Hello<p>again", "--grammar", grammar) == '<memo> .<p> .."Hello" .<p> .."again"'


@pytest.mark.parametrize(
    "text, message",
    [
        ("# comment\nPCDATA -> @nowhere", ':2:11: error: no such list: "@nowhere"'),
        ("@a = @b\n@b = @a", ":2:6: error: this list refers to itself"),
        ("\n\n<p> holds <b>", ":3:5: error: expected"),
        ("<p> is shiny", ':1:8: error: unknown trait: "shiny"'),
        ("PCDATA -> <p", ":1:11: error: malformed tag"),
    ],
)
def test_a_faulty_grammar_names_its_line(placard, text, message):
    result = placard.run("tidy", placard.write("a.html", "x"), "--grammar", placard.write("g.txt", text), status=1)
    assert "g.txt" + message in result.stderr
