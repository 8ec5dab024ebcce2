"""A picture by itself: zooming, panning, its neighbours, and slides' looks."""

import numpy as np
import pytest
from PIL import Image

from support.harness import BLACK, BLUE, GREEN, RED, WHITE, at, ink
from support.pictures import area, quartered, saved, svg

each = pytest.mark.parametrize


def middle_of(bounds):
    return (bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2


def target(placard):
    """On the screen, its red spot is 20 pixels wide and lies around (600, 120)."""
    image = Image.new("RGB", (3200, 1920), BLUE)
    image.paste(RED, (2360, 440, 2440, 520))
    return placard.browse(placard.write("a.png", saved(image, "PNG")), "--toolbar", "off")


@each("gesture", [["pinch 600 120 60 180"], ["tap 600 120", "wait 100", "tap 600 120"]])
def test_it_zooms_about_the_fingers_and_back(placard, gesture):
    session = target(placard)
    before = session.screen()
    spot = ink(session.screen(*gesture), RED)
    assert middle_of(spot) == pytest.approx((600, 120), abs=2) and spot[2] - spot[0] == pytest.approx(60, abs=2)
    assert (session.screen("wait 1000", "tap 300 300", "tap 300 300", "wait 2000") == before).all()


def test_two_slow_taps_do_not_zoom_and_the_keys_do(placard):
    session = target(placard)
    assert area(session.screen("tap 600 120", "wait 600", "tap 600 120"), RED) == 400
    assert area(session.screen("key plus", "key minus", "key plus"), RED) > 500


def test_it_pans_both_ways_and_flings(placard):
    session = target(placard)
    session.do("pinch 600 120 60 180", "drag 400 200 380 300 2000", "wait 3000")
    assert middle_of(ink(session.screen(), RED)) == pytest.approx((580, 220), abs=12)
    dragged = session.scroll("drag 400 300 400 200 100")
    assert session.scroll("wait 3000") > dragged + 50
    assert (session.screen() == session.screen("repaint")).all()


@each("kind, options", [("PNG", {}), ("JPEG", {"quality": 98}), ("JPEG", {"quality": 98, "progressive": True}),
                        ("WEBP", {"lossless": True}), ("TIFF", {}), ("BMP", {}), ("GIF", {})])
def test_magnified_it_shows_the_files_own_pixels(placard, kind, options):
    noise = np.random.default_rng(1).integers(0, 2, (1440, 2400), dtype=np.uint8) * 255
    stored, exif = Image.fromarray(noise), Image.Exif()
    exif[0x112] = 6
    if kind in ("JPEG", "PNG"):
        stored, options = stored.transpose(Image.ROTATE_90), {**options, "exif": exif.tobytes()}
    session = placard.browse(placard.write(f"a.{kind}", saved(stored, kind, **options)), "--toolbar", "off")
    image = session.screen("tap 500 150", "tap 500 150", "wait 2000")
    assert abs(image[:, :, 0].astype(int) - noise[300:780, 1000:1800]).max() < 20


def test_a_drawing_is_sharp_without_end(placard):
    drawing = svg('<rect width="800" height="480" fill="blue"/><rect x="400" width="400" height="480" fill="red"/>',
                  'viewBox="0 0 800 480"')
    session = placard.browse(placard.write("a.svg", drawing), "--toolbar", "off")
    image = session.screen(*["pinch 400 240 40 320"] * 3, "wait 2000")
    assert session.stats["page_height"] == 480 * 512 and area(image, RED) + area(image, BLUE) >= 799 * 480


def test_a_pages_pinch_keeps_the_spot(placard):
    words = "<p>" + "Some words to wrap. " * 30
    session = placard.browse(placard.write("a.html", f"{words * 20}<p id=here style='background: red'>Here{words * 9}"))
    session.do("open #here", "scroll -300", "wait 2000")
    before = middle_of(ink(session.screen(), RED))[1]
    after = middle_of(ink(session.screen(f"pinch 400 {before:.0f} 100 200"), RED))[1]
    assert after == pytest.approx(before, abs=4)


@pytest.fixture
def album(placard):
    for name, color in ("1.png", RED), ("2.jpg", GREEN), ("10.png", BLUE):
        placard.picture(f"set/{name}", color, (800, 480))
    placard.write("set/3.txt", "Not a picture")
    return placard.write("set/index.html", "<a href=2.jpg>Photo</a>").parent


def test_swipes_and_arrows_go_round_the_folder_and_back_leaves_it(placard, album):
    session = placard.browse(album)
    assert session.page("tap-link Photo", "key right") == "10.png"
    assert session.page("drag 600 200 200 200") == "1.png"
    assert [session.page("key left"), session.page("drag 200 200 600 200")] == ["10.png", "2.jpg"]
    assert session.page("drag 5 200 400 200") == "index.html"


def test_without_the_folder_button_there_are_no_neighbours(placard, album):
    assert placard.browse(album, "--buttons", "back").page("tap-link Photo", "key right") == "2.jpg"


def test_a_paused_slide_zooms_and_turns_in_the_playlists_order(placard, album):
    placard.write("set/playlist.txt", "10.png\n2.jpg\n1.png")
    session = placard.browse(album)
    assert session.page("key right") == "2.jpg"
    session.do("tap 400 200", "tap 400 200")
    assert session.stats["page_height"] > 1000 and session.page("drag 600 200 200 200") == "2.jpg"
    assert session.page("wait 31000") == "1.png" and session.stats["page_height"] == 480


@each("color, is_seen_on", [(BLACK, lambda level: level > 200), (WHITE, lambda level: level == 0)])
def test_a_drawing_on_a_transparent_ground_is_visible(placard, color, is_seen_on):
    placard.write("a.svg", svg(f'<circle cx="160" cy="96" r="50" fill="rgb{color}"/>'))
    image = placard.render("a.svg")
    assert at(image, 400, 240) == color and is_seen_on(at(image, 100, 240)[0])


def test_slides_fit_or_fill(placard):
    placard.write("set/a.png", saved(quartered((300, 400)), "PNG"))
    assert ink(placard.browse("set").screen(), RED)[:2] == (220, 0)
    placard.write("set/placard.conf", "slide-fit = fill")
    session = placard.browse("set")
    assert area(session.screen(), BLACK) == 0 and at(session.screen("wait 9000"), 10, 230) == RED


def test_shuffled_slides_all_come_once_a_round_and_never_twice_in_a_row(placard):
    names = [placard.picture(f"set/{number}.png", RED).name for number in range(7)]
    session = placard.browse("set", "--shuffle", "--clock", "2026-06-01T09:00")
    seen = [session.page(), *(session.page("wait 10000") for _ in range(41))]
    rounds = [seen[start:start + 7] for start in range(0, 42, 7)]
    assert all(sorted(own) == names for own in rounds) and len({tuple(own) for own in rounds}) > 4
    assert all(a != b for a, b in zip(seen, seen[1:]))


@each("line", ["a.png 5 caption: Tea & <cake>, hot", 'a.png,5,"Caption: Tea & <cake>, hot"',
               '"a.png 5 caption: Tea & <cake>, hot"', "a.png;5;caption:Tea & <cake>, hot;;"])
def test_a_caption_comes_from_the_playlist_or_the_name(placard, line):
    placard.picture("set/a.png", RED)
    placard.picture("set/02_old-mill.png", GREEN)
    placard.write("set/playlist.txt", f"{line}\n02_old-mill.png")
    assert placard.browse("set").do("text", "wait 5000", "text") == "Tea & <cake>, hot\n"
    assert placard.browse("set", "--captions").do("wait 5000", "text") == "Old mill\n"
