"""A file saved again in another encoding, or with other line ends, gives the same page."""

import zipfile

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


@pytest.mark.parametrize(
    "text, codec, guess", [("Музей", "cp1251", "windows-1251"), ("café ", "cp1252", None), ("박물관 안내 시간표", "cp949", "euc-kr")]
)
def test_text_that_is_not_western_is_guessed_at_and_the_guess_is_named(placard, text, codec, guess):
    result = placard.run("dump", "text", placard.write("a.html", text.encode(codec)))
    assert result.stdout.strip() == text.strip()
    assert f"read as {guess}" in result.stderr if guess else not result.stderr


# The language, the code pages in which its Windows writes text and a zip's names, and a dish.
WINDOWS = [
    ("cs", "cp1250", "cp852", "Řízek"),
    ("pl-PL", "cp1250", "cp852", "Śledź"),
    ("ru", "cp1251", "cp866", "Щи"),
    ("el", "cp1253", "cp737", "Άρτος"),
    ("tr", "cp1254", "cp857", "Şiş"),
    ("lv", "cp1257", "cp775", "Zirņi"),
    ("ja", "cp932", "cp932", "天丼"),
    ("zh-CN", "gbk", "gbk", "水饺"),
    ("zh-TW", "big5", "big5", "水餃"),
    ("ko", "cp949", "cp949", "김치"),
    ("fr", "cp1252", "cp850", "Été à Paris"),
]


@pytest.mark.parametrize("language, of_text, of_names, dish", WINDOWS, ids=[row[0] for row in WINDOWS])
def test_a_set_from_windows_is_read_in_its_own_language(placard, language, of_text, of_names, dish):
    """Its settings, its playlist, a table and the names in its zip, all too short to guess at."""
    name, stand_in = dish.encode(of_names), "#" * len(dish.encode(of_names))
    with zipfile.ZipFile(path := placard.write("set.zip", ""), "w") as archive:
        archive.writestr("placard.conf", f"key F1 = open {dish}.csv\nlanguage = {language}\n".encode(of_text))
        archive.writestr("playlist.txt", f"{dish}.csv 5\r\nother.txt 5\r\n".encode(of_text))
        archive.writestr(f"{stand_in}.csv", f"Dish;Price\r\n{dish};4\r\n".encode(of_text))
        archive.writestr("other.txt", "other")
    path.write_bytes(path.read_bytes().replace(stand_in.encode(), name))
    session = placard.browse(path)
    assert session.do("text").splitlines() == [dish, "Dish", "Price", dish, "4"]
    assert session.do("wait 5000", "text", "key F1", "title") == f"other\n{dish}\n" and not session.messages()


def test_a_table_is_read_in_the_language_of_the_page_that_links_it(placard):
    placard.write("a.csv", "Dish\nŘízek".encode("cp1250"))
    page = placard.write("a.html", "<html lang=cs><link rel=data name=d href=a.csv>{{#d}}{{Dish}}{{/d}}")
    assert placard.dump("text", page) == "Řízek\n"


def test_plain_text_is_wrapped_and_stays_text(placard):
    text = "<b>&amp; " + "word " * 100 + "\n\n  indented\n" + "x" * 300 + "\n"
    page = placard.write("notes.TXT", text.replace("\n", "\r\n").encode("utf-16"))
    assert placard.dump("text", page) == text
    assert placard.browse(page).stats["page_width"] == 800
