"""Screens that share nothing but the time."""

import datetime
import random
import zoneinfo

import numpy as np
import pytest
from PIL import Image
from reportlab.pdfgen import canvas

from support.clips import clip, ffmpeg, seen
from support.harness import BLUE, GREEN, RED, at
from support.pictures import plain_only

BERLIN = zoneinfo.ZoneInfo("Europe/Berlin")
# Summer time starts three hours later.
EVE = datetime.datetime(2026, 3, 28, 23, 0, tzinfo=BERLIN).timestamp()
MOVING = """<style>@keyframes a { to { translate: 250px } } @keyframes b { from { opacity: 0 } }</style>
<p style="animation: a 7s linear infinite">Round<p style="animation: b 9s linear">Once<marquee>Soup of the day</marquee>"""
LIST = "<link rel=data name=rows href=rows.csv turn=4>{{#rows}}<p>{{Dish}}{{/rows}}"


class Screen:
    def __init__(self, placard, folder, minutes, *options):
        self.now = 60000 * minutes
        clock = datetime.datetime.fromtimestamp(EVE + 60 * minutes, BERLIN).strftime("%Y-%m-%dT%H:%M")
        usual = "--in-step", "--sign", "on", "--size", "320x192", "--timezone", "Europe/Berlin", "--clock", clock
        self.session = placard.browse(folder, *usual, *options)

    def picture_at(self, milliseconds):
        wait, self.now = milliseconds - self.now, milliseconds
        return self.session.screen(f"wait {wait}")


def assert_together(screens, moments):
    """Returns how many different pictures there were."""
    pictures = set()
    for moment in sorted(moments):
        first, *others = (screen.picture_at(moment) for screen in screens)
        assert all(np.array_equal(first, other) for other in others), f"apart at {moment} ms"
        pictures.add(first.tobytes())
    return len(pictures)


def moments(count, first_minute, last_minute):
    return random.Random(37).sample(range(60000 * first_minute, 60000 * last_minute), count)


def colours(placard, folder, **named):
    for name, colour in named.items():
        placard.picture(f"{folder}/{name}.png", colour, (320, 192))


def dishes(placard):
    placard.write("set/rows.csv", "Dish\n" + "".join(f"Dish {n} {'with more ' * (n % 4 * 3)}\n" for n in range(14)))


def test_a_day_with_schedules_and_summer_time(placard):
    colours(placard, "set", red=RED, green=GREEN, blue=BLUE, grey=(99, 99, 99), gold=(255, 200, 0))
    deck = canvas.Canvas(str(placard.folder / "set/deck.pdf"), pagesize=(320, 192))
    for number in range(3):
        deck.drawString(50, 100, f"Page {number}")
        deck.showPage()
    deck.save()
    lines = (
        "red.png 7 min",
        "green.png 11 min 01:30-03:20",
        "blue.png 5 min Sun 09:00-17:00",
        "deck.pdf 3 min",
        "grey.png 13 min",
    )
    placard.write("set/playlist.txt", "\n".join((*lines, "gold.png 2 min every third slide")))
    early = Screen(placard, "set", 0, "--shuffle")
    screens = [early, Screen(placard, "set", 17, "--shuffle")]
    assert assert_together(screens, moments(25, 17, 250)) >= 6
    assert assert_together([*screens, Screen(placard, "set", 251, "--shuffle")], moments(50, 251, 1500)) == 7


@pytest.mark.parametrize(
    "files",
    [
        {"index.html": MOVING},
        {"index.html": LIST},
        {"a.html": MOVING, "b.html": LIST, "playlist.txt": "a.html 11\nb.html 6"},
        {"a.html": "<iframe src=zone-playlist.txt></iframe>", "playlist.txt": "a.html 13\nred.png 4"},
        {"a.html": "<p>Line" * 40, "playlist.txt": "a.html 17\nred.png 2"},
        {"playlist.txt": "a.mp4\nred.png 3\na.mp4 7"},
        {"index.html": "<video src=a.mp4 autoplay loop muted></video>"},
    ],
    ids=["animations", "a list", "those on slides", "a zone", "a long page", "videos", "a video in a page"],
)
def test_what_moves_follows_the_clock(placard, files):
    colours(placard, "set", red=RED, green=GREEN, blue=BLUE)
    dishes(placard)
    placard.write("set/a.mp4", clip())
    placard.write("set/zone-playlist.txt", "red.png 3\ngreen.png 5\nblue.png 2")
    for name, text in files.items():
        placard.write(f"set/{name}", text)
    screens = [Screen(placard, "set", minute, "--motion", "on") for minute in (0, 1)]
    # Each is more than a fade after a turn, since all those fall on whole seconds.
    assert assert_together(screens, [60000 + 1000 * second + 730 for second in range(0, 40, 3)]) >= 3


def test_a_turning_list_loses_no_row(placard):
    dishes(placard)
    placard.write("set/index.html", LIST)
    session = Screen(placard, "set", 0).session
    shown = {line.split()[1] for _ in range(14) for line in session.do("wait 4000", "text").splitlines()}
    assert len(shown) == 14 and session.stats["page_height"] <= 192


def test_a_slide_s_zone_goes_on_from_where_it_was(placard):
    colours(placard, "set", red=RED, green=GREEN, blue=BLUE)
    placard.write("set/a.html", "<iframe src=zone-playlist.txt></iframe>")
    placard.write("set/zone-playlist.txt", "red.png 5\ngreen.png 5")
    placard.write("set/playlist.txt", "a.html 5\nblue.png 5")
    screen = Screen(placard, "set", 0)
    assert {at(screen.picture_at(moment), 150, 80) for moment in (2000, 12000)} == {RED, GREEN}


@pytest.mark.parametrize(
    "fault", [None, b"\x89PNG\r\n\x1a\n damaged", b"8BPS\0\1" + bytes(20)], ids=["missing", "damaged", "foreign"]
)
def test_other_files_turn_together_and_one_that_cannot_be_shown_keeps_its_time(placard, fault):
    colours(placard, "left", a=RED, b=GREEN, c=BLUE)
    colours(placard, "right", x=RED, z=BLUE)
    if fault:
        placard.write("right/y.png", fault)
    placard.write("left/playlist.txt", "a.png 4\nb.png 7\nc.png 5")
    placard.write("right/playlist.txt", "x.png 4\ny.png 7\nz.png 5")
    left, right = Screen(placard, "left", 0), Screen(placard, "right", 1)
    right.session.do("tap 9 9", "repaint")
    pairs = {(at(left.picture_at(moment), 9, 9), at(right.picture_at(moment), 9, 9)) for moment in range(180500, 200000, 1000)}
    assert pairs == {(RED, RED), (GREEN, RED), (BLUE, BLUE)}


def test_a_screen_that_was_touched_or_turned_rejoins(placard):
    colours(placard, "set", red=RED, green=GREEN, blue=BLUE)
    alone, touched = (Screen(placard, "set", 0, "--sign", "off", "--slide-time", "7") for _ in range(2))
    touched.session.do("next", "tap 99 99")
    assert assert_together([alone, touched], range(31000, 60000, 2000)) == 3
    touched.session.do("next")
    assert assert_together([alone, touched], range(67000, 90000, 2000)) == 3


def test_new_content_that_comes_at_different_moments_brings_them_back(placard):
    for folder in "left", "right":
        colours(placard, folder, a=RED, b=GREEN)
    screens = [Screen(placard, folder, 0) for folder in ("left", "right")]
    for screen, folder, moment in zip(screens, ("left", "right"), (13000, 41000)):
        screen.picture_at(moment)
        colours(placard, folder, c=BLUE)
        screen.session.do("refresh")
    assert assert_together(screens, range(45000, 90000, 4000)) == 3


def joined(placard, columns, rows, size, gap, moment, *options):
    whole = Screen(placard, "set", 0, "--size", f"{columns * (size[0] + gap) - gap}x{rows * (size[1] + gap) - gap}", *options)
    picture = whole.picture_at(moment)
    for index in range(columns * rows):
        wall = "--wall", f"{columns}x{rows}:{index + 1}", "--bezel", str(gap), "--size", f"{size[0]}x{size[1]}"
        part = Screen(placard, "set", 1, *wall, *options)
        x, y = index % columns * (size[0] + gap), index // columns * (size[1] + gap)
        yield part, part.picture_at(moment), picture[y : y + size[1], x : x + size[0]]
        placard.sessions.pop().stop()


def noise(size):
    return Image.fromarray(np.random.default_rng(1).integers(0, 256, (24, 40, 3), np.uint8)).resize(size, Image.BICUBIC)


@pytest.mark.parametrize("name", ["index.html", "long.html", "a.png", "a.mp4"])
def test_the_parts_of_a_wall_join_into_one_large_screen(placard, name):
    page = "<body style='background: linear-gradient(30deg, red, blue); font-size: 70px'>" + MOVING
    noise((1000, 400)).save(placard.folder / "a.png")
    content = {
        "index.html": page,
        "long.html": "<p>Line" * 90,
        "a.png": (placard.folder / "a.png").read_bytes(),
        "a.mp4": clip(),
    }
    placard.write(f"set/{name}", content[name])
    for part, picture, expected in joined(placard, 3, 2, (200, 120), 10, 64730, "--motion", "on"):
        assert np.array_equal(picture, expected)
        assert part.session.painted("repaint") == 200 * 120


@plain_only
@pytest.mark.parametrize("name", ["a.jpg", "a.mp4"])
def test_a_large_wall_is_as_sharp_as_its_file(placard, name):
    placard.write("set/.keep", "")
    size = (3840, 2160) if name == "a.jpg" else (1920, 1080)
    stripes = np.asarray(noise(size)) // 2 + (np.arange(size[0]) // 6 % 2 * 100).astype(np.uint8)[None, :, None]
    Image.fromarray(stripes).save(still := placard.folder / "a.jpg", quality=95)
    placard.write(
        f"set/{name}",
        still.read_bytes() if name == "a.jpg" else ffmpeg(f"-loop 1 -i {still} -r 2 -t 2 -pix_fmt yuv420p", "mp4"),
    )
    for _, picture, expected in joined(placard, 2, 2, (1280, 720), 0, 60500, "--memory", "128M"):
        assert np.abs(picture.astype(int) - expected).mean() < 4


def test_a_turned_screen_shows_its_part_upright(placard):
    placard.write("set/index.html", "<body style='background: linear-gradient(30deg, red, blue)'>" + "Words " * 40)
    upright, turned = (
        Screen(placard, "set", 0, "--wall", "2x1:2", *options).picture_at(0)
        for options in (("--size", "192x320"), ("--rotate", "90"))
    )
    assert np.array_equal(np.rot90(turned), upright)


def test_the_pattern_names_the_screen_and_goes_again(placard):
    colours(placard, "set", red=RED)
    first, second = (Screen(placard, "set", 0, "--wall", f"2x1:{part}").session for part in (1, 2))
    assert at(first.screen("pattern"), 1, 1) == (255, 255, 255)
    assert not np.array_equal(first.screen()[60:130, 130:190], second.screen("pattern on")[60:130, 130:190])
    assert at(first.screen("pattern off"), 300, 99) == RED


@pytest.mark.parametrize("wall", ["3x2", "3x2:7", "0x1:1", "9x1:1"])
def test_a_wall_that_cannot_be_is_refused(placard, wall):
    assert "COLUMNSxROWS:PART" in placard.run("--wall", wall, status=2).stderr


def test_a_late_screen_joins_in_mid_video(placard):
    placard.write("set/a.mp4", clip(count=175))
    late = Screen(placard, "set", 1)
    assert seen(late.picture_at(60000))[1] == int((EVE + 60) % 7 * 25)
