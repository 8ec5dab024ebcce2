"""What can be checked of the outputs without a display. `make board-test` does the rest."""

import pytest


@pytest.mark.parametrize(
    "output, cause",
    [
        ("fbdev:missing", "fbdev: missing: No such file"),
        ("fbdev:plain", "fbdev: plain: it is not a framebuffer"),
        ("kms:missing", "kms: missing: No such file"),
        ("kms:plain", "kms: plain: it has no connectors"),
    ],
)
def test_an_unusable_output_is_named_with_its_cause(placard, output, cause):
    plain = placard.write("plain", "not a device")
    assert cause in placard.run("--output", output, status=1).stderr
    assert plain.read_text() == "not a device"


def test_an_unknown_output_is_bad_usage(placard):
    assert "fbdev" in placard.run("--output", "directfb", status=2).stderr


def test_home_replaces_the_demo_but_not_a_named_document(placard):
    for name in "home", "named":
        placard.write(f"{name}/{name}.txt", "words")
    placard.write("system.conf", "home = home/home.txt")
    assert placard.browse("--config", "system.conf").page() == "home.txt"
    assert placard.browse("--config", "system.conf", "named/named.txt").page() == "named.txt"


def test_a_calibration_that_cannot_start_keeps_the_old_one(placard):
    old = placard.write("matrix", "old")
    placard.run("calibrate", "--output", "fbdev:missing", "--calibration", "matrix", status=1)
    assert old.read_text() == "old" and list(placard.folder.iterdir()) == [old]
