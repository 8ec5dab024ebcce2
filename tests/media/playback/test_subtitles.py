"""Which subtitles a clip gets."""

import numpy as np
import pytest

from support.clips import H264, encoded
from support.harness import BLUE, WHITE
from support.pictures import area

FRAMES = [np.full((120, 200, 3), BLUE, np.uint8)] * 75


def cue(words):
    return f"1\n00:00:01,000 --> 00:00:02,000\n{words}\n"


def screen(placard, name, language="en", wait=1500):
    return placard.browse(name, "--language", language, "--toolbar", "off").screen(f"wait {wait}")


@pytest.fixture
def beside(placard):
    """The screen with those words from a file beside the clip."""

    def show(words):
        placard.write("beside/film.srt", cue(words))
        return screen(placard, placard.write("beside/film.mp4", encoded(FRAMES)))

    return show


@pytest.mark.parametrize("language, words", [("pl-PL", "Młyn na łące"), ("de", "Die Mühle"), ("it", "The mill")])
def test_those_beside_it_follow_the_screens_language_and_their_own_code_page(placard, beside, language, words):
    placard.write("set/film.srt", cue("The mill"))
    placard.write("set/film.ger.srt", cue("Die Mühle").encode("cp1252"))
    placard.write("set/film.pl.srt", cue("Młyn na łące").encode("cp1250"))
    assert (screen(placard, placard.write("set/film.mp4", encoded(FRAMES)), language) == beside(words)).all()


def test_a_track_follows_it_too(placard):
    placard.write("film.mp4", encoded(FRAMES))
    tracks = "".join(f"<track srclang={own} src={placard.write(f'{own}.srt', cue(own * 9)).name}>" for own in ("de", "fr"))
    both = screen(placard, placard.write("a.html", f"<video src=film.mp4 autoplay>{tracks}</video>"), "fr")
    assert (
        both == screen(placard, placard.write("b.html", "<video src=film.mp4 autoplay><track src=fr.srt></video>"), "fr")
    ).all()


@pytest.mark.parametrize("extension, codec", [("mp4", "mov_text"), ("mkv", "srt"), ("mkv", "ass")])
def test_those_inside_it_show_at_their_time_and_in_the_screens_language(placard, beside, extension, codec):
    inputs = " ".join(
        f"-i {placard.write(f'{own}.srt', cue(words))}" for own, words in [("en", "The <i>mill</i>, oak"), ("de", "Mühle")]
    )
    marks = "-metadata:s:s:0 language=eng -metadata:s:s:1 language=ger -disposition:s:0 default"
    film = placard.write(
        f"film.{extension}", encoded(FRAMES, f"{inputs} -map 0 -map 1 -map 2 {H264} -c:s {codec} {marks}", extension)
    )
    assert (screen(placard, film, "it") == beside("The mill, oak")).all()
    assert (screen(placard, film, "de") == beside("Mühle")).all()
    assert [area(screen(placard, film, wait=wait), WHITE) > 100 for wait in (500, 2500, 4500)] == [False, False, True]


@pytest.mark.parametrize("name", ["VTS_01_1.VOB", "MOV001.MOD"])
def test_a_program_stream_plays_under_a_discs_or_a_camcorders_name(placard, name):
    placard.write(f"set/{name}", encoded(FRAMES, "-c:v mpeg2video -f vob", "mpg"))
    assert area(screen(placard, "set"), BLUE, 30) > 100000


@pytest.mark.parametrize(
    "name, advice", [("a.h264", "MP4"), ("a.mid", "MP3"), ("a.xls", ".xlsx"), ("a.psd", "JPEG"), ("a.exe", "program")]
)
def test_advice_suits_the_kind_of_file(placard, name, advice):
    assert advice in placard.dump("text", placard.write(f"set/{name}", b"\0\0\0\1").parent)
