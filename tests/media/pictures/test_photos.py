"""Pictures as cameras and print shops make them."""

import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from support.harness import BLACK, BLUE, GREEN, RED, at

PAGE = "<body style='margin: 0'><img id=photo src=photo.jpg alt=Lost style='display: block; max-width: 100%'>"
# What a camera does to the upright scene when it writes each value of the EXIF tag.
STORED = {
    2: Image.FLIP_LEFT_RIGHT,
    3: Image.ROTATE_180,
    4: Image.FLIP_TOP_BOTTOM,
    5: Image.TRANSPOSE,
    6: Image.ROTATE_90,
    7: Image.TRANSVERSE,
    8: Image.ROTATE_270,
}


def scene(size):
    return Image.fromarray(np.array([[RED, GREEN], [BLUE, BLACK]], "uint8")).resize(size, Image.NEAREST)


def exif(orientation, order="<"):
    entries = struct.pack(order + "HHII", 0x100, 4, 1, 6) + struct.pack(order + "HHIHH", 0x112, 3, 1, orientation, 0)
    return b"Exif\0\0" + (b"II" if order == "<" else b"MM") + struct.pack(order + "HIH", 42, 8, 2) + entries + bytes(4)


def jpeg(picture, **options):
    file = io.BytesIO()
    picture.save(file, "JPEG", quality=95, **options)
    return file.getvalue()


def assert_shows_the_scene(placard, photo):
    placard.write("photo.jpg", photo)
    picture = placard.render(placard.write("a.html", PAGE), "--size", "160x120").astype(int)
    corners = [at(picture, x, y) for y in (2, 93) for x in (2, 157)] + [at(picture, 80, 97)]
    assert abs(np.array(corners) - [RED, GREEN, BLUE, BLACK, (255, 255, 255)]).max() <= 4


@pytest.mark.parametrize("orientation", range(1, 9))
def test_every_orientation_gives_the_same_upright_picture(placard, orientation):
    for size, order in ((160, 96), "<"), ((800, 480), ">"):
        stored = scene(size).transpose(STORED[orientation]) if orientation > 1 else scene(size)
        assert_shows_the_scene(placard, jpeg(stored, exif=exif(orientation, order)))


@pytest.mark.parametrize("tags", [exif(0), exif(9), exif(6)[:32], exif(6)[:10] + b"\xff" * 4, b"Exif\0\0"])
def test_faulty_exif_leaves_the_picture_as_stored(placard, tags):
    assert_shows_the_scene(placard, jpeg(scene((160, 96)), exif=tags))


def test_progressive_and_cmyk(placard):
    assert_shows_the_scene(placard, jpeg(scene((320, 192)), progressive=True))
    assert_shows_the_scene(placard, jpeg(scene((320, 192)).convert("CMYK")))


def test_a_photo_cut_short_shows_its_start_and_a_ruined_one_harms_nothing(placard):
    whole = jpeg(scene((160, 96)))
    page = placard.write("a.html", PAGE)
    placard.write("photo.jpg", whole[:-100])
    assert at(placard.render(page), 2, 2)[0] > 250 and at(placard.render(page), 2, 2)[1] < 5
    placard.write("photo.jpg", whole[: whole.index(b"\xff\xc4")])
    assert placard.render(page).shape == (480, 800, 3)


def test_a_48_megapixel_photo_is_decoded_at_reduced_scale(placard):
    placard.write("photo.jpg", jpeg(scene((8000, 6000))))
    placard.write("a.html", PAGE)
    placard.write("empty.html", "")

    def peak_megabytes(page):
        browser = placard.browse(page)
        corner = at(browser.screen(), 2, 2)
        status = open(f"/proc/{browser.process.pid}/status").read()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024, corner

    (with_photo, corner), (without, _) = peak_megabytes("a.html"), peak_megabytes("empty.html")
    assert corner[0] > 250 > 5 > corner[1] and with_photo - without < 32


def test_a_header_that_claims_a_huge_picture_is_refused(placard):
    fields = b"IHDR" + struct.pack(">IIBBBBB", 60000, 60000, 8, 2, 0, 0, 0)
    placard.write("photo.jpg", b"\x89PNG\r\n\x1a\n\0\0\0\x0d" + fields + struct.pack(">I", zlib.crc32(fields)))
    result = placard.run("dump", "text", placard.write("a.html", PAGE + "The rest"))
    assert "Lost" in result.stdout and "The rest" in result.stdout and "photo.jpg" in result.stderr


def test_200_twelve_megapixel_photos_scroll_within_the_budget(placard):
    first = placard.write("0.jpg", jpeg(scene((4000, 3000))))
    for number in range(1, 200):
        (placard.folder / f"{number}.jpg").hardlink_to(first)
    tags = "".join(f"<img src={number}.jpg width=400 style='float: left'>" for number in range(200))
    browser = placard.browse(placard.write("a.html", f"<body style='margin: 0'>{tags}"), "--toolbar", "off")
    while browser.stats["scroll_y"] < 100 * 300 - 480:
        browser.do("scroll 480")
        assert browser.stats["memory_used"] < 64 << 20 and not browser.stats["notice"]
    assert at(browser.screen(), 410, 470)[2] > 250 > 5 > at(browser.screen(), 410, 470)[0]
