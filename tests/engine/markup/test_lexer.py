"""The examples of Connolly's paper, through `dump tokens`."""

import pytest

VALID = [
    "<!doctype foo>",
    "<!DOCTYPE foo SYSTEM>",
    '<!doctype bar system "abcdef">',
    '<!doctype BaZ public "-//owner//DTD description//EN">',
    '<!doctype BAZ Public "-//owner//DTD desc//EN" "sysid">',
    "<!-- xyz -->",
    "<!-- xyz -- --def-->",
    "<!---- ---- ---->",
    "<!------------>",
    '<!doctype foo --my document type-- system "abc">',
    # Errors in SGML that the paper's lexer does not report.
    "<!doctype foo foo foo>",
    "<!doctype foo 23 17>",
    "<!junk decl>",
    "<x> yyy </X>",
    "<abc.DEF   > ggg </abc.def >",
    "<abc123.-23>",
    "<A>abc def <b>xxx</b>def</a>",
    "<A>abc def <b>xxxdef</a>",
    '<x attr="val">',
    '<x ATTR ="val" val>',
    '<y aTTr1= "val1">',
    """<yy attr1='xyz' attr2="def" attr3='xy"z' attr4="abc'def">""",
    "<xx abc='abc&#34;def'>",
    '<xx aBC="fred &amp; barney">',
    "<z attr1 = val1 attr2 = 23 attr3 = 'abc'>",
    "<xx val1 val2 attr3=.76meters>",
    "<a href=foo.html> ..</a> <a href=foo-bar.html>..</a>",
    "&#38; &#200;",
    "&amp; &ouml;",
    "&#38 &#200,xxx",
    "&amp &abc() &xy12/..\\",
    "To illustrate the X tag, write &lt;X&gt;",
    "<?>",
    "<?style tt = font courier>",
    "<?page break>",
    "<?experiment> ... <?/experiment>",
    '<!doctype memo system>\n<Memo>\n<Date numeric="1994-06-12">\n<To>Third Floor\n<Closing>The Management\n</Memo>',
]
NOT_MARKUP = [
    "<! doctype> <!,doctype> <!23>",
    "<!- xxx -> <!-> <!-!>",
    "< x > <324 </234>",
    "<==> < b>",
    "<%%%> <---> <...> <--->",
    "a & b, a &# b",
    "a &, b &. c",
    "a &#-xx &100",
]
ERRORS = [
    "<!doctype xxx,yyy>",
    "<!usemap map1>",
    "<!-- comment-- xxx>",
    "<!-- comment -- ->",
    "<!----->",
    "<xyz!>",
    "<abc/>",
    "</xxx/>",
    "<xyz&def>",
    "<abc_def>",
    "<x attr = abc$#@>",
    "<y attr1,attr2>",
    "<tt =xyz>",
    "<z attr += 2>",
    "<xx attr=50%>",
    "<a href=http://foo/bar/>",
    '<xx "abc">',
    "<xxx abc=>",
    "&#2000000;",
    "&#20.7",
    "&#20-35",
    "&#23x;",
]
PROHIBITED = [
    "<!doctype doc [ <!element doc - - ANY> ]>",
    "<![ IGNORE [ lkjsdflkj sdflkj sdflkj  ]]>",
    "<![ CDATA [ lskdjf lskdjf lksjdf ]]>",
    "<> xyz",
    "xyz </>",
    "<xxx<yyy>",
    "</yyy</xxx>",
    "<xxx/content/",
    "&#SPACE;",
    "&#RE;",
    "<!doctype %name;>",
]


def trace(placard, text):
    return placard.dump("tokens", placard.write("sample.sgml", text))


@pytest.mark.parametrize("text", VALID)
def test_valid_markup_is_reported_without_complaint(placard, text):
    tokens = trace(placard, text)
    assert "[Err/Lim]" not in tokens and tokens != f"[Tag/Data]\nData: `{text}'\n" and tokens


@pytest.mark.parametrize("text", NOT_MARKUP)
def test_what_is_not_markup_is_one_piece_of_data(placard, text):
    assert trace(placard, text) == f"[Tag/Data]\nData: `{text}'\n"


@pytest.mark.parametrize("text", ERRORS + PROHIBITED)
def test_errors_and_limitations_are_told_apart(placard, text):
    tokens = trace(placard, text)
    assert ("!!Error!!" in tokens, "!!Limitation!!" in tokens) == (text in ERRORS, text in PROHIBITED)


def test_the_empty_comment_escapes_and_is_not_reported(placard):
    assert trace(placard, "<!>") == ""
    data = ["another way to escape < and &: <", "xxx &", "abc;"]
    assert trace(placard, "<!>".join(data)) == "\n".join(f"[Tag/Data]\nData: `{text}'\n" for text in data)


def test_attributes_are_traced_as_the_prose_says(placard):
    assert trace(placard, '<xX val1 val2 aTTr3=".76meters">').splitlines() == [
        "[Tag/Data]",
        "Start Tag: `<xx'",
        "  Attr Name: `'",
        "  Name Token: `val1'",
        "  Attr Name: `'",
        "  Name Token: `val2'",
        "  Attr Name: `attr3'",
        '  Literal: `".76meters"\'',
    ]


def test_a_comment_is_reported_before_its_declaration(placard):
    assert trace(placard, '<!Doctype Foo --my document type-- System "abc">').splitlines() == [
        "[Aux Markup]",
        "Comment: `--my document type--'",
        "",
        "[Aux Markup]",
        "Markup Decl: `<!doctype'",
        "  Name: `foo'",
        "  Name: `system'",
        '  Literal: `"abc"\'',
    ]


def test_the_six_callbacks(placard):
    assert trace(placard, "<tag xxx=yyy ?>xxx <![IGNORE[ a<b>c]]> zzz").split("\n\n") == [
        "[Err/Lim]\n!!Error!!: `bad character in tag'\n  Data: `?'",
        "[Tag/Data]\nStart Tag: `<tag'\n  Attr Name: `xxx'\n  Name Token: `yyy'",
        "[Tag/Data]\nData: `xxx '",
        "[Err/Lim]\n!!Limitation!!: `marked sections not supported'\n  Data: `<!['",
        "[Err/Lim]\n!!Limitation!!: `declaration subset: skipping'\n  Data: `IGNORE[ a<b>c'",
        "[Tag/Data]\nData: ` zzz'\n",
    ]


def test_references_keep_their_case_and_nothing_has_a_length_limit(placard):
    assert trace(placard, "&#65;&Ouml;") == "[Tag/Data]\nData: `A'\n\n[Aux Markup]\nEntity Ref: `&Ouml'\n"
    name = "n" * 100_000
    assert f"`<{name}'" in trace(placard, f"<{name.upper()} {'a=b ' * 5000}>")
