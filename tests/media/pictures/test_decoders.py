"""Every format: large, turned, with a profile, animated and half copied."""

import random
import struct
import subprocess

import numpy as np
import pytest
from PIL import Image

from support.harness import BLUE, GREEN, RED, SHARED, at
from support.pictures import (
    GROUND, QUARTERS, YELLOW, area, assert_quarters, chunk, is_near, page, peak_megabytes, plain_only, png,
    quartered, red_over_blue_png, saved, shown, svg,
)

each = pytest.mark.parametrize
# From upright to stored, for each value of Exif's orientation.
STORING = [None, Image.FLIP_LEFT_RIGHT, Image.ROTATE_180, Image.FLIP_TOP_BOTTOM, Image.TRANSPOSE, Image.ROTATE_90,
           Image.TRANSVERSE, Image.ROTATE_270]


def converted(placard, image, kind, *command):
    """What another program makes of it."""
    source, target = placard.write(f"source.{kind}", saved(image, kind)), placard.folder / "target"
    subprocess.run([*command, source, target], check=True, capture_output=True)
    return target.read_bytes()


def avif(placard, image, *options):
    return converted(placard, image, "png", "avifenc", "--speed", "10", "--min", "0", "--max", "4", *options)


def tiff(placard, image, *options):
    return converted(placard, image, "tiff", "tiffcp", *options)


def profile(space, tags):
    table, data, start = struct.pack(">I", len(tags)), b"", 132 + 12 * len(tags)
    for name, tag in tags.items():
        table += struct.pack(">4sII", name, start + len(data), len(tag))
        data += tag
    head = struct.pack(">I4xI4s4s4s12x4s28x", start + len(data), 0x02100000, b"mntr", space, b"XYZ ", b"acsp")
    return head + xyz(0.9642, 1, 0.8249)[8:] + bytes(48) + table + data


def xyz(*numbers):
    return b"XYZ \0\0\0\0" + struct.pack(">3i", *(round(number * 65536) for number in numbers))


LINEAR = b"curv" + bytes(8)
# sRGB's primaries, but red's are blue's and blue's are red's.
SWAPPED = profile(b"RGB ", {
    b"rXYZ": xyz(0.1431, 0.0606, 0.7139), b"gXYZ": xyz(0.3851, 0.7169, 0.0971), b"bXYZ": xyz(0.4361, 0.2225, 0.0139),
    b"rTRC": LINEAR, b"gTRC": LINEAR, b"bTRC": LINEAR, b"wtpt": xyz(0.9642, 1, 0.8249)})


@each("options", ["-c none", "-c lzw -r 1000", "-c zip -t -w 64 -l 48", "-p separate", "-c jpeg -r 16", "-8 -B"])
def test_tiff_in_every_layout(placard, options):
    assert_quarters(shown(placard, "a.tif", tiff(placard, quartered(), *options.split())))


@each("kind, mode", [("TIFF", "P"), ("TIFF", "CMYK"), ("BMP", "P"), ("BMP", "RGB"), ("BMP", "RGBA"), ("GIF", "P")])
def test_other_kinds_of_pixel(placard, kind, mode):
    assert_quarters(shown(placard, f"a.{kind}", saved(quartered().convert(mode), kind)))


@each("inside", ["png", "bmp"])
def test_an_icon_shows_its_largest_picture(placard, inside):
    icon = saved(quartered((64, 64)), "ICO", sizes=[(16, 16), (64, 64), (32, 32)], bitmap_format=inside)
    assert_quarters(shown(placard, "a.ico", icon), size=(64, 64))


def test_heic(placard):
    source = SHARED / "faults/pictures/quarters.heic"
    if not source.exists():
        pytest.skip(f"{source} is missing")
    colors = [(220, 30, 30), (30, 170, 60)]
    image = shown(placard, "a.heic", source.read_bytes())
    assert is_near(at(image, 100, 60), colors[0]) and is_near(at(image, 300, 60), colors[1])


@each("value", range(1, 9))
@each("kind", ["PNG", "WEBP", "TIFF"])
def test_orientation(placard, kind, value):
    exif = Image.Exif()
    exif[0x112] = value
    stored = quartered().transpose(STORING[value - 1]) if value > 1 else quartered()
    options = {"tiffinfo": {0x112: value}} if kind == "TIFF" else {"exif": exif.tobytes(), "lossless": True}
    assert_quarters(shown(placard, f"a.{kind}", saved(stored, kind, **options)))


@each("grid", [(), ("--grid", "5x3")])
@each("turn, colors, size", [
    ((), QUARTERS, (320, 192)),
    (("--irot", "1"), [GREEN, YELLOW, RED, BLUE], (192, 320)),
    (("--irot", "3"), [BLUE, RED, YELLOW, GREEN], (192, 320)),
])
def test_avif_whole_or_in_tiles_is_turned(placard, grid, turn, colors, size):
    assert_quarters(shown(placard, "a.avif", avif(placard, quartered(), *grid, *turn)), colors, size)


@each("kind", ["JPEG", "PNG", "WEBP", "TIFF", "AVIF"])
def test_a_colour_profile_is_obeyed(placard, kind):
    if kind == "AVIF":
        content = avif(placard, quartered(), "--icc", placard.write("swapped.icc", SWAPPED))
    else:
        content = saved(quartered(), kind, icc_profile=SWAPPED, lossless=True)
    assert_quarters(shown(placard, f"a.{kind}", content), [color[::-1] for color in QUARTERS], slack=30)


def test_a_grey_profile_a_gamma_and_named_primaries_are_obeyed(placard):
    grey = Image.new("L", (320, 192), 55)
    linear = profile(b"GRAY", {b"kTRC": LINEAR, b"wtpt": xyz(0.9642, 1, 0.8249)})
    assert is_near(at(shown(placard, "a.jpg", saved(grey, "JPEG", icc_profile=linear)), 9, 9), (128,) * 3, 2)
    gamma_of_one = png((16, 16), [b"\0" + b"\x37" * 16] * 16, kind=0, more=chunk(b"gAMA", struct.pack(">I", 100000)))
    assert is_near(at(shown(placard, "a.png", gamma_of_one), 9, 9), (128,) * 3, 2)
    display_p3 = avif(placard, Image.new("RGB", (64, 64), (100, 180, 90)), "--cicp", "12/13/6")
    assert is_near(at(shown(placard, "a.avif", display_p3), 9, 9), (68, 182, 76), 5)


def test_a_profile_that_is_nonsense_is_ignored(placard):
    assert_quarters(shown(placard, "a.jpg", saved(quartered(), "JPEG", icc_profile=SWAPPED[:140])))


@each("depth, key", [(8, b"\x64"), (16, b"\x64\x01")])
def test_a_grey_key_is_transparent(placard, depth, key):
    rows = [b"\0" + key * 8 + b"\x65\x01"[: len(key)] * 8] * 8
    image = shown(placard, "a.png", png((16, 8), rows, depth=depth, kind=0, more=chunk(b"tRNS", key.rjust(2, b"\0"))))
    assert (at(image, 4, 4), at(image, 12, 4)) == (GROUND, (0x65,) * 3)


@each("kind", ["GIF", "PNG", "WEBP"])
def test_frames_are_patches_and_end_after_their_plays(placard, kind):
    frames = [quartered(colors=[RED, GREEN, BLUE, last]) for last in (YELLOW, RED, GREEN)]
    twice = 1 if kind == "GIF" else 2
    film = saved(frames[0], kind, save_all=True, append_images=frames[1:], duration=500, loop=twice, lossless=True)
    placard.write("film", film)
    session = placard.browse(placard.write("index.html", page("film")))
    for last in YELLOW, RED, GREEN, YELLOW, RED, GREEN, GREEN, GREEN:
        assert_quarters(session.screen(), [RED, GREEN, BLUE, last])
        session.do("wait 500")


def noisy(size=(320, 384)):
    """Red over blue, with noise at the side, so that each row takes about as many bytes."""
    image = quartered(size, [RED, RED, BLUE, BLUE])
    image.paste(Image.fromarray(np.random.default_rng(1).integers(0, 256, (size[1], 128, 3), dtype=np.uint8)), (192, 0))
    return image


@each("kind, options", [("PNG", {}), ("JPEG", {}), ("GIF", {"interlace": False}), ("WEBP", {"lossless": True}),
                        ("WEBP", {"quality": 95}), ("TIFF", {}), ("BMP", {})])
def test_a_half_copied_file_shows_what_is_there(placard, kind, options):
    whole = saved(noisy(), kind, **options)
    image = shown(placard, f"a.{kind}", whole[: len(whole) // 2])
    found = at(image, 50, 30), at(image, 50, 360)
    assert all(map(is_near, found, (GROUND, BLUE) if kind == "BMP" else (RED, GROUND))), found


def test_half_of_an_interlaced_file_shows_all_of_it_coarsely(placard):
    for name, whole in ("a.png", red_over_blue_png(320, 384, 1)), ("a.gif", saved(noisy(), "GIF", interlace=True)):
        image = shown(placard, name, whole[: len(whole) * 2 // 3])
        assert all(is_near(at(image, 50, y), RED if y < 192 else BLUE) for y in range(384))


def test_half_of_a_drawing_a_grid_or_a_film_shows_its_start(placard):
    drawing = svg('<g fill="red"><rect width="320" height="96"/><!-- <g> --><rect y="96" width="320" height="96"/></g>')
    assert_quarters(shown(placard, "a.svg", drawing[:-30]), [RED, RED, GROUND, GROUND])
    grid = avif(placard, noisy(), "--grid", "1x6")
    image = shown(placard, "a.avif", grid[: len(grid) // 2])
    assert is_near(at(image, 50, 30), RED) and at(image, 50, 360) == GROUND
    for kind in "GIF", "PNG", "WEBP":
        film = saved(noisy(), kind, save_all=True, append_images=[noisy().rotate(180)], lossless=True)
        assert is_near(at(shown(placard, "film", film[: len(film) * 3 // 4]), 50, 360), BLUE)


def large(placard, kind):
    if kind.endswith("PNG"):
        return red_over_blue_png(8192, 6144, kind != "PNG")
    image = quartered((8192, 6144), [RED, RED, BLUE, BLUE])
    if kind == "TIFF":
        return saved(image, kind, compression="tiff_adobe_deflate", strip_size=1 << 30)
    if kind in ("GIF", "BMP"):
        image = quartered((2, 2), [RED, RED, BLUE, BLUE]).convert("P").resize(image.size)
    return saved(image, kind, method=0)


@plain_only
@each("kind", ["PNG", "interlaced PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP"])
def test_50_megapixels_are_shown_in_under_60_megabytes(placard, kind):
    session = placard.browse(placard.write("large", large(placard, kind)))
    peak, image = peak_megabytes(session.process), session.screen()
    assert area(image[:220], RED) > 100000 and area(image[220:], BLUE) > 100000
    assert peak < 60


@each("kind", ["PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP", "ICO", "AVIF"])
def test_damage_anywhere_harms_nothing_else(placard, kind):
    image, generator = quartered((128, 128)), random.Random(kind)
    more = {"save_all": True, "append_images": [image.rotate(90)]} if kind in ("PNG", "GIF", "WEBP") else {}
    whole = avif(placard, image, "--grid", "2x2") if kind == "AVIF" else saved(image, kind, **more)
    for number in range(25):
        damaged = bytearray(whole)
        for _ in range(3):
            damaged[generator.randrange(min(len(whole), 500))] = generator.choice([0, 1, 64, 255])
        placard.write(f"{number}.dat", damaged)
    placard.picture("sound.png", GROUND[::-1])
    tags = "".join(f"<img src={number}.dat width=40 height=40>" for number in range(25))
    session = placard.browse(placard.write("index.html", tags + "<img src=sound.png>"))
    assert area(session.screen(), GROUND[::-1], 0) == 800 and "Sanitizer" not in session.messages()
    assert "runtime error" not in session.messages()


def test_a_frame_whose_data_is_misnamed_is_not_read_for_ever(placard):
    animation = chunk(b"acTL", struct.pack(">II", 2, 0)) + chunk(b"fcTL", struct.pack(">5I2H2B", 0, 1, 1, 0, 0, 1, 10, 0, 0))
    placard.write("a.png", png((1, 1), [b"\0\xff\0\0"], more=animation + chunk(b"iDAT", b"none")))
    session = placard.browse(placard.write("index.html", page("a.png")))
    assert area(session.screen(), RED, 0) and "longer" not in session.messages()
