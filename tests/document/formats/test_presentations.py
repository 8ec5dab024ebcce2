"""A presentation plays as it was made: its times, buttons, builds, films and transitions."""

import io
import zipfile

import pytest
from PIL import Image

from support import clips
from support.documents import COLORS, filled, needs_libreoffice, pdf, raw_pdf, saved_as, WIDE
from support.harness import BLUE, GREEN, RED, WHITE, at, ink
from support.pictures import is_near, native, plain_only, saved

from support.presentations import (
    KIOSK, LOOPS, SCREEN, action, box, effect, group, jump, paragraph, picture, playing, presentation, sequence, slide,
)  # fmt: skip

YELLOW, CYAN = COLORS[3:]
NAMES = {RED: "R", GREEN: "G", BLUE: "B", YELLOW: "Y", CYAN: "C", WHITE: "W"}
LEFT, MIDDLE, RIGHT = (50, 150, 200, 100), (300, 150, 200, 100), (550, 150, 200, 100)
TAP_LEFT, TAP_MIDDLE, TAP_RIGHT, TAP_GROUND = "tap 60 160", "tap 310 160", "tap 560 160", "tap 400 60"
FILM = (240, 100, *clips.SIZE)
FADE, PUSH = "<p:fade/>", '<p:push dir="u"/>'
STILL = saved(Image.new("RGB", (32, 20), CYAN), "PNG")

pytestmark = needs_libreoffice
both_kinds = pytest.mark.parametrize("kind", ["pptx", "odp"])


def converting(test):
    return native(plain_only(test))


def play(placard, deck, *options, kind="pptx"):
    path = placard.write("made/deck.pptx", deck)
    placard.write(f"stick/deck.{kind}", (path if kind == "pptx" else saved_as(path, kind)).read_bytes())
    return placard.browse("stick", *SCREEN, *options)


def colors(session, *steps, where=((20, 100),)):
    """After each step, a letter for the colour at each place."""
    screens = (session.screen(*step.split("; ")) for step in steps)
    return " ".join(
        "".join(next((name for color, name in NAMES.items() if is_near(at(screen, *point), color)), "?") for point in where)
        for screen in screens
    )


def boxes(session, *steps):
    return colors(session, *steps, where=((60, 160), (310, 160), (560, 160)))


@converting
@both_kinds
def test_each_slide_has_its_own_time(placard, kind):
    slides = slide(RED, "", 3, transition=FADE), slide(GREEN), slide(BLUE, "", 20, transition=FADE)
    session = play(placard, presentation(*slides), kind=kind)
    assert colors(session, "wait 2900", "wait 200", "wait 9800", "wait 200", "wait 19000", "wait 1000") == "R G G B B R"


@converting
def test_a_playlists_time_comes_before_the_decks(placard):
    placard.write("stick/playlist.txt", "deck.pptx 5")
    session = play(placard, presentation(slide(RED, seconds=1), slide(GREEN, seconds=60)))
    assert colors(session, "wait 4900", "wait 200", "wait 5000") == "R G R"


@converting
def test_opened_from_a_menu_it_keeps_its_times_and_loops(placard):
    placard.write("stick/other.txt", "More")
    session = play(placard, presentation(slide(RED, seconds=2), slide(GREEN, seconds=2), show=LOOPS))
    assert colors(session, "tap-link Deck", "wait 2100", "wait 2000") == "R G R"


@converting
def test_a_tap_advances_unless_the_slide_says_not(placard):
    session = play(placard, presentation(slide(RED), slide(GREEN, on_click=False), slide(BLUE)))
    assert colors(session, TAP_GROUND, TAP_GROUND, "key right") == "G G B"


@converting
@both_kinds
def test_every_kind_of_button(placard, kind):
    placard.write("stick/playlist.txt", f"deck.{kind}")
    placard.write("stick/Two words.pdf", pdf(1, WIDE))
    menu = box(2, LEFT, click=action("slide4")) + box(3, MIDDLE, click=jump("nextslide"))
    menu += box(4, RIGHT, text=paragraph("Secret", action("slide2")))
    last = box(2, LEFT, click=jump("firstslide")) + box(3, MIDDLE, click=jump("previousslide"))
    last += box(4, RIGHT, click=action("file", "hlinkfile"))
    slides = (
        slide(CYAN, menu),
        slide(YELLOW, box(2, LEFT, click=jump("firstslide")), hidden=True),
        slide(GREEN),
        slide(BLUE, last),
    )
    session = play(placard, presentation(*slides, links={"file": "file:///C:/Users/me/Two%20words.pdf"}), kind=kind)
    assert colors(session, TAP_LEFT, TAP_LEFT, "tap-link Secret", TAP_LEFT, TAP_MIDDLE) == "B C Y C G"
    assert colors(session, "key right", TAP_MIDDLE, "key right") == "B G B"
    assert session.page(TAP_RIGHT) == "Two%20words.pdf"


@converting
def test_buttons_in_groups_and_on_the_master_and_back(placard):
    grouped = group(5, box(6, LEFT), action("slide3"))
    slides = slide(RED, grouped), slide(GREEN), slide(BLUE, box(2, LEFT, click=jump("lastslideviewed")))
    session = play(placard, presentation(*slides, show=KIOSK, on_master=box(9, RIGHT, click=jump("nextslide"))))
    assert colors(session, TAP_LEFT, TAP_LEFT, TAP_RIGHT) == "B R G"


@converting
def test_an_exhibit_moves_only_by_its_buttons_and_times_and_starts_again(placard):
    slides = slide(RED, box(2, LEFT, click=action("slide2"))), slide(GREEN, seconds=4), slide(BLUE), slide(YELLOW)
    placard.write("stick/deck.pptx", presentation(*slides, show=KIOSK))
    session = placard.browse("stick", "--size", "800x450")
    assert colors(session, "wait 600000", TAP_GROUND, "drag 600 60 200 60 200", "key right") == "R R R R"
    assert colors(session, TAP_LEFT, "wait 4100", "wait 20000", "wait 10000") == "G B B R"
    assert ink(session.screen(TAP_GROUND), RED) == (0, 0, 800, 450), "it has no toolbar"


@converting
def test_on_a_sign_an_exhibit_plays_through(placard):
    session = play(placard, presentation(slide(RED), slide(GREEN), show=KIOSK), "--sign", "on")
    assert colors(session, "wait 5000", "wait 10000") == "R G"


@converting
@both_kinds
def test_builds_come_and_go_step_by_step(placard, kind):
    shapes = box(2, LEFT, RED, "Question") + box(3, MIDDLE, GREEN, "Answer") + box(4, RIGHT, BLUE)
    builds = sequence([effect("entr", 3), effect("exit", 2, "with"), effect("entr", 4, "after", delay=1500)])
    session = play(placard, presentation(slide(WHITE, shapes, timing=builds), slide(YELLOW)), kind=kind)
    assert session.do("text").split() == ["Question"]
    assert boxes(session, "wait 0", TAP_GROUND, "wait 1400", "wait 200", "wait 20000", TAP_GROUND) == "RWW WGW WGW WGB WGB YYY"
    assert boxes(session, "wait 30100", "wait 5000", "wait 1500", "wait 5000") == "RWW WGW WGB YYY", "and by themselves"


@converting
@both_kinds
def test_paragraphs_come_in_their_places(placard, kind):
    lines = box(2, (100, 50, 600, 350), text=paragraph("One") + paragraph("Two") + paragraph("Three"))
    builds = sequence([effect("entr", 2, line=1), effect("entr", 2, line=2)])
    session = play(placard, presentation(slide(WHITE, lines, timing=builds), slide(RED)), kind=kind)
    first = session.screen()
    assert session.do("text").split() == ["One"]
    assert session.do("key right", "text").split() == ["One", "Two"]
    drawn = (first != WHITE).any(axis=2)
    assert drawn.any() and (session.screen("key right")[:400][drawn[:400]] == first[:400][drawn[:400]]).all()


@converting
@both_kinds
def test_a_trigger_opens_a_panel_and_another_closes_it(placard, kind):
    shapes = box(2, LEFT, RED) + box(3, MIDDLE, GREEN) + box(4, RIGHT, BLUE)
    triggers = sequence([effect("entr", 3)], 2) + sequence([effect("exit", 3)], 4)
    session = play(placard, presentation(slide(WHITE, shapes, timing=triggers), slide(YELLOW)), kind=kind)
    assert boxes(session, "wait 0", TAP_LEFT, TAP_RIGHT, TAP_LEFT) == "RWB RGB RWB RGB"


@converting
def test_more_triggers_than_can_be_drawn_in_every_order_all_work(placard):
    shapes = "".join(box(10 + n, (80 * n, 0, 70, 90), RED) + box(30 + n, (80 * n, 100, 70, 90), GREEN) for n in range(8))
    triggers = "".join(sequence([effect("entr", 30 + n)], 10 + n) for n in range(8))
    session = play(placard, presentation(slide(WHITE, shapes, timing=triggers), show=KIOSK))
    for n in range(8):
        assert colors(session, f"tap {80 * n + 10} 10", where=[(80 * n + 10, 110)]) == "G"


def with_film(*slides, seconds=2):
    return presentation(*slides, media={"film.mp4": clips.clip(25 * seconds, RED), "still.png": STILL})


@converting
def test_a_film_waits_for_a_touch_and_plays_in_its_place(placard):
    session = play(placard, with_film(slide(WHITE, picture(2, FILM, "still.png", "film.mp4")), slide(GREEN)))
    assert ink(session.screen("wait 1000"), CYAN) == pytest.approx((240, 100, 560, 292), abs=2)
    assert clips.seen(session.screen("tap 400 150", "wait 1000"), FILM) == ("red", 25)


@converting
@pytest.mark.parametrize("place", ["stick", "zip", "server"])
def test_a_film_starts_alone_plays_through_a_build_and_holds_its_slide(placard, site, place):
    timing = sequence([effect("mediacall", 2, "after"), effect("entr", 3, "with", delay=1000)])
    shapes = picture(2, FILM, "still.png", "film.mp4") + box(3, (0, 0, 100, 200), BLUE)
    deck = with_film(slide(WHITE, shapes, 2, timing), slide(GREEN), seconds=4)
    placard.write("stick/deck.pptx", deck)
    with zipfile.ZipFile(placard.folder / "set.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("deck.pptx", deck)
    site.files["/deck.pptx"] = deck
    session = placard.browse({"stick": "stick", "zip": "set.zip", "server": site.url + "/deck.pptx"}[place], *SCREEN)
    assert clips.seen(session.screen("wait 1600"), FILM) == ("red", 40)
    assert colors(session, "wait 2000", "wait 600") == "B G"


@converting
def test_impress_plays_its_film_by_itself(placard):
    session = play(placard, with_film(slide(WHITE, picture(2, FILM, "still.png", "film.mp4")), slide(GREEN)), kind="odp")
    assert clips.seen(session.screen("wait 1000"), FILM) == ("red", 25)


@converting
def test_music_goes_on_through_its_slides(placard):
    timing = sequence([effect("mediacall", 2, "after")]) + playing(2, "audio", slides=2)
    slides = slide(RED, picture(2, MIDDLE, "still.png", sound="tune.wav"), 1, timing), slide(GREEN), slide(BLUE)
    session = play(placard, presentation(*slides, media={"tune.wav": clips.tone(20), "still.png": STILL}))
    assert colors(session, "wait 1100") == "G", "its slide does not wait for it"
    playing_on = ["audio" in placard.dump("tree", f"stick/deck.pptx#page={page}") for page in (1, 2, 3)]
    assert playing_on == [True, True, False]


@converting
@both_kinds
def test_an_animated_picture_moves(placard, kind):
    gif = io.BytesIO()
    frames = [Image.new("RGB", (40, 20), color) for color in (RED, BLUE)]
    frames[0].save(gif, "GIF", save_all=True, append_images=frames[1:], duration=500, loop=0)
    deck = presentation(slide(WHITE, picture(2, MIDDLE, "moving.gif")), slide(GREEN), media={"moving.gif": gif.getvalue()})
    assert boxes(play(placard, deck, kind=kind), "wait 200", "wait 500") == "WRW WBW"


@converting
@both_kinds
def test_a_push_a_fade_and_a_cut(placard, kind):
    slides = slide(RED, "", 2, transition="<p:cut/>"), slide(GREEN, "", 2, transition=PUSH), slide(BLUE, "", 2, transition=FADE)
    session = play(placard, presentation(*slides), "--motion", "on", kind=kind)
    assert ink(session.screen("wait 2500"), GREEN) == pytest.approx((0, 225, 800, 450), abs=15)
    assert is_near(at(session.screen("wait 2000"), 20, 100), (0, 128, 128))
    session.do("wait 1400")
    frames = session.stats["frames"]
    assert colors(session, "wait 110") == "R"
    assert session.stats["frames"] == frames + 1


@pytest.mark.parametrize(
    "degrees, bounds", [(0, (0, 0, 400, 450)), (90, (0, 225, 800, 450)), (180, (400, 0, 800, 450)), (270, (0, 0, 800, 225))]
)
def test_a_pdf_has_its_own_times_and_pushes(placard, degrees, bounds):
    wide = b"/MediaBox[0 0 800 450]"
    pages = [(filled(RED), wide + b"/Dur 3"), (filled(GREEN), wide + b"/Trans<</S/Push/D 1/Di %d>>" % degrees)]
    placard.write("stick/deck.pdf", raw_pdf(pages))
    session = placard.browse("stick", *SCREEN, "--motion", "on")
    assert ink(session.screen("wait 3500"), GREEN) == pytest.approx(bounds, abs=25)


@converting
def test_check_names_what_is_lost(placard):
    shapes = box(2, LEFT, text=paragraph("Words", font="Calibri Light")) + box(3, RIGHT, click=action("", "macro?name=Go"))
    placard.write("deck.pptx", presentation(slide(RED), slide(RED, shapes, 1, sequence([effect("emph", 2)]), "<p:wheel/>")))
    assert [line.split("warning: ")[1] for line in placard.run("check", "deck.pptx").stderr.splitlines()] == [
        "on slide 2, the transition becomes a fade",
        "on slide 2, emphasis and motion paths are not played",
        "on slide 2, a button that runs a program, a macro or a custom show does nothing",
        "the font Calibri Light is not installed, so Carlito stands in",
    ]
