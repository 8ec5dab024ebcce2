"""<video> and <audio> in pages, and clips that a visitor opens."""

import pytest

from support.clips import BARE, clip, run_of, seen, tone, watch, with_tone
from support.harness import BLACK, BLUE, GREEN, RED, WHITE, at
from support.pictures import is_near

LARGE = ("--size", "800x480", "--toolbar", "off")
PLAY, SEEK_START, SEEK_END, BAR = 77, 201, 627, 458


def page(placard, body, *options, count=50):
    placard.write("clip.mp4", clip(count))
    placard.picture("poster.png", BLUE, (160, 96))
    style = "<style>body { margin: 0 } video { display: block }</style>"
    return placard.browse(placard.write("page.html", f"<!doctype html>{style}{body}"), *(options or BARE))


def test_autoplay_plays_once_and_loop_again(placard):
    assert watch(page(placard, "<video src=clip.mp4 autoplay></video>", count=4), 6) == run_of("red", 4) + 2 * [("red", 3)]
    assert watch(page(placard, "<video src=clip.mp4 autoplay loop></video>", count=4), 6) == run_of("red", 4) + run_of("red", 2)


def test_without_autoplay_it_shows_its_first_frame_or_its_poster(placard):
    assert seen(page(placard, "<video src=clip.mp4></video>").screen("wait 1000")) == ("red", 0)
    assert seen(page(placard, "<video src=clip.mp4#t=1.2></video>").screen("wait 1000")) == ("red", 30)
    picture = page(placard, "<video src=clip.mp4 poster=poster.png></video>").screen("wait 1000")
    assert [at(picture, 158, 94), at(picture, 162, 94)] == [BLUE, WHITE]


def test_the_first_source_that_plays_is_taken(placard):
    placard.write("broken.webm", b"\x1a\x45\xdf\xa3 and no more")
    placard.write("wide.mp4", clip(color=GREEN))
    sources = "<source src=gone.mp4><source src=broken.webm><source src=wide.mp4 media='(min-width: 900px)'>"
    session = page(placard, f"<video autoplay>{sources}<source src=clip.mp4>Your browser is too old.</video>")
    assert seen(session.screen("wait 80")) == ("red", 2)
    assert "too old" not in session.do("text")
    assert 'cannot play "gone.mp4": no such file' in session.messages()
    assert 'cannot play "broken.webm"' in session.messages()


@pytest.mark.parametrize(
    "element, size",
    [
        ("<video src=clip.mp4>", (320, 192)),
        ("<video src=clip.mp4 width=160>", (160, 96)),
        ("<video src=clip.mp4 poster=poster.png>", (160, 96)),
        ("<video src=gone.mp4>", (300, 150)),
        ("<audio src=clip.mp4 controls>", (300, 54)),
    ],
)
def test_its_size(placard, element, size):
    page(placard, element)
    box = placard.elements("layout", "page.html")[element[1:6]]
    assert (box["w"], box["h"]) == size


@pytest.mark.parametrize("fit, place", [("contain", (80, 0, 160, 96)), ("fill", (0, 0, 320, 96))])
def test_object_fit(placard, fit, place):
    session = page(placard, f"<video src=clip.mp4 autoplay style='width: 320px; height: 96px; object-fit: {fit}'></video>")
    picture = session.screen("wait 1000")
    assert seen(picture, place) == ("red", 25)
    assert (at(picture, 70, 80) == WHITE) == (fit == "contain")


HERO = """<div style="position: relative; height: 120px; overflow: hidden; border-radius: 40px">
<video src=clip.mp4 autoplay muted loop style="position: absolute; width: 100%; height: 100%; object-fit: cover"></video>
<p style="position: absolute; left: 100px; top: 80px; width: 50px; height: 20px; margin: 0; background: blue"></div>
<div style="height: 2000px"></div>"""


def test_it_lies_under_text_is_clipped_and_scrolls(placard):
    session = page(placard, HERO)
    picture = session.screen("wait 400")
    assert [at(picture, 120, 90), at(picture, 2, 118), at(picture, 200, 122)] == [BLUE, WHITE, WHITE]
    assert is_near(at(picture, 200, 90), RED)
    picture = session.screen("scroll 70", "wait 3000")
    assert at(picture, 120, 20) == BLUE and is_near(at(picture, 200, 20), RED)
    assert (picture == session.screen("repaint")).all()


@pytest.mark.parametrize("style", ["opacity: .5", "transform: rotate(10deg)", "filter: grayscale(1)"])
def test_it_moves_under_an_effect(placard, style):
    session = page(placard, f"<div style='{style}'><video src=clip.mp4 autoplay></video></div>")
    before, after = session.screen("wait 200"), session.screen("wait 200")
    assert (before != after).any()
    assert (after == session.screen("repaint")).all()


def test_only_its_own_rectangle_is_repainted(placard):
    session = page(placard, "<video src=clip.mp4 autoplay width=160></video><p>Words")
    assert session.painted("wait 400") == 10 * 160 * 96


def test_it_rests_out_of_view(placard):
    session = page(placard, "<video src=clip.mp4 autoplay></video><div style='height: 2000px'></div>")
    session.do("wait 400", "scroll 1000", "wait 5000")
    assert session.painted("wait 5000") == 0
    assert seen(session.screen("scroll -1000", "wait 40")) == ("red", 11)


def test_more_stills_than_can_play_at_once(placard):
    session = page(placard, 10 * "<video src=clip.mp4 width=64 style='float: left'></video>")
    assert all(is_near(at(session.screen(), 32 + 64 * (i % 5), 30 + 39 * (i // 5)), RED) for i in range(10))


@pytest.mark.parametrize("tag", ["embed", "iframe"])
def test_in_a_frame(placard, tag):
    element = f"<{tag} src=clip.mp4 width=320 height=192 style='border: 0'>"
    assert seen(page(placard, element).screen("tap 160 20", "wait 400")) == ("red", 10)


def exhibit(placard, *options):
    placard.write("set/index.html", "<a href=film.mp4>Film</a> <a href=guide.mp3>Guide</a>")
    placard.write("set/film.mp4", clip(500, options=with_tone(20)))
    placard.write("set/guide.mp3", tone(3, "mp3"))
    return placard.browse("set", *LARGE, *options)


def frame_of(session, *commands):
    return seen(session.screen(*commands), (0, 0, 800, 480))[1]


def test_a_finger_pauses_seeks_and_plays(placard):
    session = exhibit(placard)
    assert frame_of(session, "tap-link Film", "wait 1000", f"tap {PLAY} {BAR}", "wait 20000") == 25
    for share in (0.5, 0.1, 0.93):
        assert abs(frame_of(session, f"tap {round(SEEK_START + share * (SEEK_END - SEEK_START))} {BAR}") - 500 * share) <= 1
    start = frame_of(session, f"drag 500 {BAR} {SEEK_START + 85} {BAR - 60}")
    assert abs(start - 100) <= 1
    assert frame_of(session, "tap 400 100", "wait 2000") == start + 50


def test_controls_go_and_a_touch_only_brings_them_back(placard):
    session = exhibit(placard)
    assert not is_near(at(session.screen("tap-link Film"), 60, 440), RED)
    assert is_near(at(session.screen("wait 5000"), 60, 440), RED)
    assert not is_near(at(session.screen("tap 400 100"), 60, 440), RED)
    assert frame_of(session, "wait 1000") == 150


@pytest.mark.parametrize("link, length", [("Film", 20000), ("Guide", 3000)])
def test_it_returns_to_its_page_and_idleness_waits_for_it(placard, link, length):
    placard.write("set/room.html", "<a href=film.mp4>Film</a> <a href=guide.mp3>Guide</a>")
    session = exhibit(placard, "--idle-home", "2", "--idle-blank", "2")
    assert session.page("open room.html", f"tap-link {link}", f"wait {length - 100}").startswith(link.lower())
    assert not session.stats["blank"]
    assert session.page("wait 1500") == "room.html"
    assert session.page("wait 1000") != "room.html"


def test_idleness_does_not_wait_for_a_paused_one(placard):
    session = exhibit(placard, "--idle-home", "2")
    assert session.page("tap-link Film", "key space", "wait 2100") != "film.mp4"


def test_a_tile_has_a_thumbnail_and_the_length(placard):
    placard.write("set/about.html", "About")
    placard.write("set/Harbour.mp4", clip(65, GREEN, rate=1))
    session = placard.browse("set", *LARGE)
    assert session.do("text").split()[-2:] == ["1:05", "Harbour"]
    assert is_near(at(session.screen(), 240, 150), GREEN)


VTT = "WEBVTT\n\nNOTE unseen\n\nfirst\n00:00.400 --> 00:01.000 line:0\n<v Guide>Caf\u00e9 &amp; <i>more</i>\n"
SRT = "1\n00:00:00,400 --> 00:00:01,000\nCaf\u00e9 & <i>more</i>\n"


@pytest.mark.parametrize(
    "name, content, track",
    [
        ("words.vtt", VTT.encode(), "<track kind=chapters src=no.vtt><track src=words.vtt>"),
        ("clip.vtt", VTT.encode("utf-8-sig"), ""),
        ("CLIP.SRT", SRT.replace("\n", "\r\n").encode("cp1252"), ""),
        ("clip.en.srt", SRT.encode("utf-16"), ""),
    ],
    ids=["track", "vtt", "windows", "utf-16"],
)
def test_subtitles(placard, name, content, track):
    placard.write(name, content)
    session = page(placard, f"<video src=clip.mp4 autoplay>{track}</video>")
    assert [session.do("wait 380", "text").strip() for _ in range(3)] == ["", "Caf\u00e9 & more", ""]
    session = page(placard, f"<video src=clip.mp4 autoplay>{track}</video>")
    assert (session.screen("wait 500")[160:] == WHITE).all(axis=2).any()
    assert not session.messages()


def test_a_faulty_subtitle_is_named_and_the_rest_are_kept(placard):
    placard.write("clip.srt", "1\n00:00:xx --> 00:00:01,000\nLost\n\n" + SRT)
    session = page(placard, "<video src=clip.mp4 autoplay></video>")
    assert "more" in session.do("wait 500", "text")
    assert "clip.srt:2:" in session.messages()


def test_render_shows_the_first_frame(placard):
    picture = placard.render(placard.write("clip.mp4", clip()), "--size", "400x192")
    assert seen(picture, (40, 0, 320, 192)) == ("red", 0)
    assert at(picture, 10, 20) == BLACK
