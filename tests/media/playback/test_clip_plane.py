"""Video on a KMS card's YUV plane. The card is a stand-in, so this shows only what a driver is asked to do."""

import json

import pytest

from support.clips import H264, clip, seen
from support.harness import GREEN
from support.pictures import is_near, plain_only
from support.waiting import wait_until

RED_601, GREEN_709 = (81, 90, 240), (173, 42, 26)


class Card:
    def __init__(self, placard, build, **environment):
        self.log = placard.write("plane.log", "")
        environment |= {"LD_PRELOAD": str(build / "fake-card.so"), "PLANE_LOG": str(self.log)}
        self.screen = placard.show("set", "--output", f"kms:{placard.write('card', '')}", **environment)

    def lines(self):
        return [[int(word) for word in line.split()] for line in self.log.read_text().split("\n")[:-1]]

    def stats(self):
        return json.loads(self.screen.do("stats"))


@plain_only
@pytest.mark.parametrize("plane", ["YU12", "NV12"])
def test_frames_go_to_the_plane_and_are_not_painted(placard, build, plane):
    placard.write("set/a.mp4", clip(25))
    placard.write("set/b.mp4", clip(250, GREEN, f"-vf scale=160:192:out_color_matrix=bt709,setsar=1 {H264} -colorspace bt709"))
    card = Card(placard, build, PLANE_FORMAT=plane)
    wait_until(lambda: len(card.lines()) > 40)
    first, last = card.lines()[0], card.lines()[40]
    assert first[:6] == [0, 0, 320, 192, 601, 219] and is_near(first[6:], RED_601, 2)
    assert last[:6] == [80, 0, 160, 192, 709, 219] and is_near(last[6:], GREEN_709, 2)
    assert [] not in card.lines()
    assert card.stats()["frames"] < 8
    assert seen(card.screen.screen(), (80, 0, 160, 192))[1] >= 10


@plain_only
def test_what_lies_over_it_takes_it_off_the_plane(placard, build):
    placard.write("set/a.mp4", clip(250))
    card = Card(placard, build, PLANE_FORMAT="YU12")
    wait_until(card.lines)
    card.screen.do("tap 100 50")
    wait_until(lambda: card.lines()[-1] == [])


@plain_only
@pytest.mark.parametrize("environment", [{"PLANE_FORMAT": "XR24"}, {"PLANE_FORMAT": "YU12", "PLANE_REFUSES": "1"}])
def test_without_one_that_works_they_are_painted(placard, build, environment):
    placard.write("set/a.mp4", clip(250))
    card = Card(placard, build, **environment)
    wait_until(lambda: card.stats()["frames"] > 15)
    assert len(card.lines()) <= 2
