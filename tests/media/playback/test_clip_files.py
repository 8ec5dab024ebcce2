"""Video and sound files as other programs make them."""

import io
import math
import shutil
import struct
import zipfile

import numpy as np
import pytest

from support.clips import BARE, H264, SIZE, clip, encoded, run_of, seen, tone, watch, with_tone
from support.harness import BLACK, ROOT, at
from support.pictures import QUARTERS, is_near, plain_only, quartered

CONTAINERS = {
    "mp4": H264,
    "mov": "-c:v prores_ks",
    "mkv": "-c:v libx265 -preset ultrafast -x265-params log-level=none -pix_fmt yuv420p",
    "webm": "-c:v libvpx-vp9 -deadline realtime -pix_fmt yuv420p",
    "avi": "-c:v mpeg4 -q:v 3 -bf 2",
    "wmv": "-c:v wmv2 -q:v 3",
    "ts": H264,
    "mpg": "-c:v mpeg2video -q:v 3",
}


def play(placard, content, name="clip.mp4", *options):
    return placard.browse(placard.write(name, content), *BARE, *options)


def corners(picture, place=(0, 0, *SIZE)):
    x, y, width, height = place
    return [at(picture, x + i * width // 4, y + j * height // 4) for j in (1, 3) for i in (1, 3)]


def assert_colors(found, wanted, slack=6):
    assert all(is_near(*pair, slack) for pair in zip(found, wanted)), found


def still(options, extension="mp4", size=SIZE, colors=QUARTERS):
    return encoded([np.asarray(quartered(size, colors).convert("RGB"))] * 3, options, extension)


def turned(content, degrees):
    """An MP4 with the track's matrix set, as a phone sets it, to be shown turned anticlockwise."""
    cosine, sine = (round(65536 * function(math.radians(degrees))) for function in (math.cos, math.sin))
    matrix = content.index(b"tkhd") + 44
    return content[:matrix] + struct.pack(">5i", cosine, -sine, 0, sine, cosine) + content[matrix + 20 :]


@pytest.mark.parametrize("extension", CONTAINERS)
def test_every_frame_comes_in_order_and_then_the_first_again(placard, extension):
    session = play(placard, clip(10, options=CONTAINERS[extension], extension=extension), f"clip.{extension}")
    assert watch(session, 13) == run_of("red", 10) + run_of("red", 3)
    assert (session.stats["video_frames_shown"], session.stats["video_frames_dropped"]) == (13, 0)
    assert not session.messages()


@pytest.mark.parametrize("name", ["CLIP.MP4", "clip", "clip.avi"])
def test_the_name_does_not_matter(placard, name):
    assert seen(play(placard, clip(), name).screen("wait 400")) == ("red", 10)


@pytest.mark.parametrize("extension", ["mp3", "aac", "m4a", "ogg", "opus", "flac", "wav"])
def test_a_sound_has_its_length_on_its_tile(placard, extension):
    placard.write(f"set/Guide.{extension}", tone(3, extension))
    assert placard.browse("set").do("text").split()[-2:] == ["0:03", "Guide"]


@pytest.mark.parametrize("matrix", ["bt709", "smpte170m"])
@pytest.mark.parametrize("levels", ["tv", "pc"])
def test_colours_follow_the_matrix_and_the_range(placard, matrix, levels):
    colors = ((200, 60, 40), (40, 180, 90), (20, 20, 20), (235, 235, 235))
    options = f"-vf scale=out_color_matrix={matrix}:out_range={levels} {H264} -colorspace {matrix} -color_range {levels}"
    assert_colors(corners(play(placard, still(options, colors=colors)).screen()), colors, 4)


def test_a_high_definition_clip_that_names_no_matrix_has_that_of_television(placard):
    colors = ((200, 60, 40), (40, 180, 90), (60, 60, 220), (128, 128, 128))
    options = f"-vf scale=out_color_matrix=bt709,setparams=colorspace=unknown {H264}"
    assert_colors(corners(play(placard, still(options, size=(1280, 768), colors=colors)).screen()), colors)


@pytest.mark.parametrize("degrees, order", [(90, (1, 3, 0, 2)), (180, (3, 2, 1, 0)), (270, (2, 0, 3, 1))])
def test_a_phones_rotation_is_undone(placard, degrees, order):
    picture = play(placard, turned(still(H264), degrees)).screen()
    place = (0, 0, *SIZE) if degrees == 180 else (102, 0, 116, 192)
    assert_colors(corners(picture, place), [QUARTERS[index] for index in order])
    assert (at(picture, 95, 50) == BLACK) == (degrees != 180)


def test_pixels_that_are_not_square_are_stretched(placard):
    picture = play(placard, still(f"-vf setsar=2 {H264}", size=(160, 192))).screen()
    assert_colors([at(picture, 2, 2), at(picture, 317, 189)], [QUARTERS[0], QUARTERS[3]])


@pytest.mark.parametrize("pixels", ["yuv420p", "yuv444p", "yuv420p10le", "bgr0"])
def test_odd_sizes_and_other_pixels(placard, pixels):
    content = still(f"-c:v ffv1 -pix_fmt {pixels}", "mkv", size=(161, 97))
    assert_colors(corners(play(placard, content, "clip.mkv").screen()), QUARTERS)


def test_frames_come_at_their_own_times(placard):
    session = play(placard, clip(6, options=f"-vf setpts=N*N -fps_mode vfr {H264}", extension="mkv"), "clip.mkv")
    assert [number for _, number in watch(session, 18)] == [0, *[1] * 3, *[2] * 5, *[3] * 7, 4, 4]


def test_interlaced_frames_have_no_comb(placard):
    frames = [np.zeros((192, 320, 3), np.uint8) for _ in range(16)]
    for number, frame in enumerate(frames):
        frame[:, 16 * number : 16 * number + 60] = 255
    content = encoded(frames, f"-vf tinterlace=interleave_top,setfield=tff {H264} -flags +ildct+ilme", "ts", 50)
    picture = play(placard, content, "clip.ts").screen("wait 130").astype(int)
    assert picture.max() > 240
    assert abs(picture[40:150:2] - picture[41:151:2]).max() < 60


@pytest.mark.parametrize("transfer", ["smpte2084", "arib-std-b67"])
def test_high_dynamic_range_is_not_washed_out(placard, transfer):
    colors = ((200, 30, 30), (30, 160, 30), (0, 0, 0), (255, 255, 255))
    convert = f"zscale=tin=bt709:pin=bt709:t={transfer}:p=bt2020:m=bt2020nc:r=tv:npl=203,format=yuv420p10le"
    tags = f"-color_trc {transfer} -color_primaries bt2020 -colorspace bt2020nc"
    content = still(f"-vf format=gbrp,{convert} -c:v libx265 -x265-params log-level=none {tags}", colors=colors)
    red, green, black, white = corners(play(placard, content).screen())
    assert red[0] > 160 and max(red[1:]) < 60, red
    assert green[1] > 130 and max(green[0], green[2]) < 60, green
    assert max(black) < 6 and min(white) > 200


@pytest.mark.parametrize("extension, more", [("mp4", "-movflags +faststart"), ("mkv", ""), ("ts", "")])
def test_a_half_copied_file_plays_what_is_there(placard, extension, more):
    content = clip(100, options=f"{H264} -bf 0 {more}", extension=extension)
    session = play(placard, content[: len(content) * 2 // 3], f"clip.{extension}")
    assert watch(session, 10) == run_of("red", 10)
    session.do("wait 10000")
    assert session.stats["video_frames_shown"] > 200


def test_one_without_its_index_says_so(placard):
    session = play(placard, clip()[:2000])
    assert "its end is missing" in session.do("text")
    assert "clip.mp4" in session.messages()


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_from_a_zip(placard, method):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        archive.writestr("clip.mp4", clip(10, options=with_tone(0.4)))
    assert watch(play(placard, packed.getvalue(), "set.zip"), 12) == run_of("red", 10) + run_of("red", 2)


@pytest.mark.parametrize(
    "playlist",
    [
        "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n{url}/other.ts\n#EXT-X-ENDLIST\n",
        "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\nfile://{other}\n#EXT-X-ENDLIST\n",
        "ffconcat version 1.0\nfile other.ts\n",
    ],
)
def test_a_playlist_posing_as_a_video_reaches_nothing(placard, site, playlist):
    site.files["/other.ts"] = content = clip(10, extension="ts")
    session = play(placard, playlist.format(url=site.url, other=placard.write("other.ts", content)))
    assert seen(session.screen("wait 100")) is None
    assert "clip.mp4" in session.messages()
    assert not site.paths()


@plain_only
def test_damage_anywhere_stops_nothing(placard):
    random = np.random.default_rng(19)
    for number in range(30):
        extension = ["mp4", "mkv", "avi"][number % 3]
        content = np.frombuffer(clip(10, options=with_tone(0.4), extension=extension), np.uint8).copy()
        content[random.integers(len(content), size=8)] = random.integers(256, size=8)
        placard.write(f"set/{number:02}.{extension}", content.tobytes())
    placard.write("set/playlist.txt", "".join(f"{path.name} 1\n" for path in sorted((placard.folder / "set").iterdir())))
    session = placard.browse("set", *BARE)
    assert len({session.page("wait 500") for _ in range(60)}) > 20


def test_check_names_what_cannot_be_played(placard):
    placard.write("set/index.html", "<video src=good.mp4></video>\n<video src=gone.mp4></video>")
    placard.write("set/good.mp4", clip())
    placard.write("set/half.mp4", clip()[:2000])
    stderr = placard.run("check", "set", status=1).stderr
    assert "half.mp4: error: cannot be shown: its end is missing" in stderr
    assert 'index.html:2:1: error: cannot play "gone.mp4"' in stderr
    assert "good.mp4" not in stderr


@plain_only
def test_without_its_package_a_video_says_what_to_install(placard, build):
    (placard.folder / "bin").mkdir()
    placard.binary = shutil.copy(build / "placard", placard.folder / "bin")
    for name in "assets", "styles":
        (placard.folder / name).symlink_to(ROOT / name)
    placard.write("set/film.mp4", clip())
    assert "film.mp4: install the package placard-video" in placard.browse("set").do("text")
