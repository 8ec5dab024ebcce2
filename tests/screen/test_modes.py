"""The mode that a 4K television gets, on a stand-in for a card whose memory is limited."""

import json

import pytest

from support.pictures import plain_only


@plain_only
@pytest.mark.parametrize(
    "options, megabytes, size, is_told",
    [
        ((), 200, "1920x1080", False),
        (("--mode", "4k"), 200, "3840x2160", False),
        (("--mode", "4k"), 48, "1920x1080", True),
        ((), 10, "1280x720", True),
    ],
)
def test_it_is_1080p_unless_told_otherwise_and_smaller_when_memory_is_short(placard, build, options, megabytes, size, is_told):
    output = "--output", f"kms:{placard.write('card', '')}", *options
    screen = placard.show(
        placard.write("a.txt", "A"), *output, LD_PRELOAD=str(build / "fake-card.so"), POOL_MEGABYTES=str(megabytes)
    )
    status = json.loads(screen.do("status"))
    assert status["size"] == size and ("too little memory" in str(status["faults"])) == is_told
