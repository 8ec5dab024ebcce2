"""A file is the same thing in a frame as it is alone, since one table says what it is."""

import base64

import pytest

from support.harness import BLUE, RED, ink


def saved_page(words, color, picture):
    return (
        'Content-Type: multipart/related; boundary="x"\n\n--x\nContent-Type: text/html\nContent-Location: http://a/\n\n'
        f"<link rel=stylesheet href=a.css><p>{words}<img src=a.png>\n"
        f"--x\nContent-Type: text/css\nContent-Location: http://a/a.css\n\np {{ border: 4px solid {color} }}\n"
        "--x\nContent-Type: image/png\nContent-Location: http://a/a.png\nContent-Transfer-Encoding: base64\n\n"
        f"{base64.b64encode(picture.read_bytes()).decode()}\n--x--\n"
    )


def framing(placard, *names):
    return placard.write("set/index.html", "".join(f"<iframe src='{name}'></iframe>" for name in names))


def test_saved_pages_in_frames_each_keep_their_own_parts(placard):
    placard.write("set/one.mht", saved_page("First", "#0f0", placard.picture("red.png", RED)))
    placard.write("set/two.mht", saved_page("Second", "#0ff", placard.picture("blue.png", BLUE)))
    page = framing(placard, "one.mht", "two.mht")
    picture = placard.render(page)
    assert placard.dump("text", page).split() == ["First", "Second"]
    assert ink(picture, RED)[2] < 300 < ink(picture, BLUE)[0]
    assert ink(picture, (0, 255, 0))[2] < 310 < ink(picture, (0, 255, 255))[0]


def test_a_picture_without_an_extension_is_a_picture_in_a_frame(placard):
    placard.write("set/scan", placard.picture("red.png", RED).read_bytes())
    page = framing(placard, "scan")
    assert ink(placard.render(page), RED) == (10, 10, 50, 30) and placard.dump("text", page).strip() == ""


@pytest.mark.parametrize(
    "name, content, source, words",
    [
        ("notes", "a <b> c", "notes", "a <b> c"),
        ("page", "<p>a <b>c", "page", "a c"),
        ("a.md", "*a* c", "a.md", "a c"),
        ("a.xhtml", "<html><script/><body>a c</body></html>", "a.xhtml", "a c"),
        ("rooms/hall.html", "<title>Great hall</title>", "rooms", "Great hall"),
    ],
)
def test_text_markup_and_folders_show_in_a_frame(placard, name, content, source, words):
    placard.write(f"set/{name}", content)
    assert words in placard.dump("text", framing(placard, source)).splitlines()


def test_what_cannot_be_shown_leaves_its_frame_empty_and_is_named(placard):
    placard.write("set/program", b"\x7fELF\x02\x01\x01" + bytes(40))
    result = placard.run("dump", "text", framing(placard, "program"))
    assert result.stdout.strip() == "" and 'cannot show "program" in its frame' in result.stderr


def test_target_parent_replaces_only_the_frame_above(placard):
    placard.write("set/index.html", "Outer<iframe src=middle.html height=300></iframe>")
    placard.write("set/middle.html", "Middle<iframe src=inner.html></iframe>")
    placard.write("set/inner.html", "<a href=next.html target=_parent>Go</a>")
    placard.write("set/next.html", "Next")
    assert placard.browse("set").do("tap-link Go", "text").split() == ["Outer", "Next"]
