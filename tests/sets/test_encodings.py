"""A file saved again in another encoding, or with other line ends, gives the same page."""

import pytest

# label, Python's codec, and text that it can hold
LABELLED = [
    ("latin1", "cp1252", "café “€”"),
    ("iso-8859-2", "iso8859-2", "Łódź"),
    ("iso-8859-5", "iso8859-5", "Музей"),
    ("iso-8859-7", "iso8859-7", "Μουσείο"),
    ("iso-8859-15", "iso8859-15", "œuf €"),
    ("windows-1250", "cp1250", "Příliš"),
    ("windows-1251", "cp1251", "Музей"),
    ("windows-1255", "cp1255", "שלום"),
    ("windows-1257", "cp1257", "Rīga"),
    ("koi8-r", "koi8-r", "Музей"),
    ("koi8-u", "koi8-u", "Київ"),
    ("shift_jis", "cp932", "博物館①表"),
    ("euc-jp", "euc-jp", "博物館"),
    ("gb2312", "gbk", "博物馆"),
    ("big5", "big5", "博物館"),
    ("ks_c_5601-1987", "cp949", "박물관똠"),
    ("utf8", "utf-8", "é😀"),
]
UNLABELLED = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
COLOR = "<color><red>200</red><green>0</green><blue>0</blue></color>"


def files(text, label):
    xml = f'<?xml version="1.0" encoding="{label}"?>\n' if label else ""
    meta = f'<meta http-equiv="Content-Type" content="text/html; charset={label}">' if label else "<meta>"
    charset = f'@charset "{label}";\n' if label else ""
    links = "<link rel=stylesheet href=a.css><link rel=stylesheet href=b.sty>"
    return {
        "a.html": f"<!DOCTYPE html>{meta}{links}\n<pre>{text}\nline</pre>",
        "a.css": f'{charset}pre::after {{\n content: "{text}" }}\n',
        "b.sty": f"{charset}*PRE.insertbefore: {text}\n*PRE.bold: true\n",
        "a.sml": f"{xml}<!-- {text} -->\n<doc>{text}\nline</doc>\n",
        "doc.sty": f"{xml}<style><!-- {text} -->\n<doc><size>\n20\n</size>{COLOR}</doc></style>",
    }


def pages(placard, texts, encode):
    for name, text in texts.items():
        placard.write(name, encode(text))
    return [placard.dump(what, page) for page in ("a.html", "a.sml") for what in ("text", "style")]


@pytest.mark.parametrize("label, codec, text", LABELLED)
def test_labelled_encodings(placard, label, codec, text):
    clean = pages(placard, files(text, None), str.encode)
    assert clean[0].count(text) == 3 and text in clean[2]
    assert pages(placard, files(text, label), lambda content: content.encode(codec)) == clean


@pytest.mark.parametrize("codec", UNLABELLED)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_unlabelled_encodings_and_line_ends(placard, codec, line_end):
    texts = files("café “€”", None)
    assert pages(placard, texts, lambda text: text.replace("\n", line_end).encode(codec)) == pages(
        placard, texts, str.encode
    )


def test_a_byte_order_mark_beats_the_label(placard):
    assert placard.dump("text", placard.write("a.html", "<meta charset=koi8-r>é".encode("utf-8-sig"))) == "é\n"


def test_a_false_or_unknown_label_is_named(placard):
    assert (
        "a.html:2:4: warning: the file says that it is UTF-8"
        in placard.run("dump", "text", placard.write("a.html", b"<meta charset=utf-8>\ncaf\xe9 au lait")).stderr
    )
    assert (
        'unknown encoding "klingon"'
        in placard.run("dump", "text", placard.write("b.html", "<meta charset=klingon>")).stderr
    )


def test_a_doubtful_guess_is_named(placard):
    for text, is_doubtful in (
        ("Музей".encode("cp1251"), True),
        ("café".encode() + b" \xeb ", True),
        (b"caf\xe9 ", False),
    ):
        assert (
            "read as Windows-1252" in placard.run("dump", "text", placard.write("a.html", text)).stderr
        ) == is_doubtful


def test_plain_text_is_wrapped_and_stays_text(placard):
    text = "<b>&amp; " + "word " * 100 + "\n\n  indented\n" + "x" * 300 + "\n"
    page = placard.write("notes.TXT", text.replace("\n", "\r\n").encode("utf-16"))
    assert placard.dump("text", page) == text
    assert placard.browse(page).stats["page_width"] == 800
