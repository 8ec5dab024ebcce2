"""What reaches the sound device, through a driver of SDL's or ALSA's that writes it to a file."""

import time

import numpy as np
import pytest

from support.clips import BARE, clip, ffmpeg, seen, tone, with_tone
from support.harness import GREEN, WHITE
from support.pictures import native, plain_only
from support.waiting import wait_until

SECOND, LOUD = 48000, 16384
pytestmark = native


class Listener:
    def __init__(self, placard, *arguments):
        self.path = placard.folder / "heard.raw"
        self.screen = placard.show(*arguments, SDL_AUDIODRIVER="disk", SDL_DISKAUDIOFILE=str(self.path))

    def samples(self):
        data = self.path.read_bytes() if self.path.exists() else b""
        return np.frombuffer(data[: len(data) // 4 * 4], np.int16)[::2].astype(int)

    def sound(self, seconds):
        """So much, from the first that is not silent."""
        wait_until(lambda: len(np.trim_zeros(self.samples(), "f")) >= seconds * SECOND)
        return np.trim_zeros(self.samples(), "f")[: int(seconds * SECOND)]

    def latest(self):
        """The next fifth of a second, after what was already on its way."""
        start = len(self.samples()) + SECOND // 5
        wait_until(lambda: len(self.samples()) >= start + SECOND // 5)
        return self.samples()[start : start + SECOND // 5]


class BoardListener(Listener):
    """On a stand-in for a KMS card. ALSA has the devices given, by its name for them and the one for people."""

    def __init__(self, placard, build, devices, *arguments):
        self.path = placard.folder / "heard.raw"
        slave = "type file format raw slave.pcm { type null }"
        entries = (f'pcm.{key} {{ {slave} file "{self.path}" hint.description "{name}" }}' for key, name in devices.items())
        self.screen = placard.show(
            *arguments,
            "--output",
            f"kms:{placard.write('card', '')}",
            LD_PRELOAD=str(build / "fake-card.so"),
            ALSA_CONFIG_PATH=str(placard.write("alsa.conf", "\n".join(entries))),
            SDL_AUDIODRIVER="",
        )


def pitch_of(samples):
    return round(abs(np.fft.rfft(samples)).argmax() * SECOND / len(samples))


def assert_is_unbroken(samples):
    """A gap would be a flat stretch, and a click a sudden bend."""
    steps = np.diff(samples[1000:])
    assert abs(np.diff(steps)).max() < 400
    assert np.convolve(abs(steps), np.ones(48), "valid").min() > 48 * 100


@plain_only
@pytest.mark.parametrize("names", [["a.mkv"], ["a.mkv", "b.mkv"], ["a.wav"]])
def test_no_gap_and_no_click_at_a_seam(placard, names):
    for name in names:
        film = clip(25, options=f"{with_tone(1)} -c:a flac", extension="mkv")
        placard.write(f"set/{name}", tone(1) if name.endswith("wav") else film)
    placard.write("set/playlist.txt", "\n".join(names))
    samples = Listener(placard, "set", *BARE).sound(2.3)
    for seam in (1, 2):
        assert_is_unbroken(samples[int((seam - 0.1) * SECOND) : int((seam + 0.1) * SECOND)])


@plain_only
def test_a_wave_that_is_cut_off_does_not_click(placard):
    placard.write("set/a.wav", ffmpeg("-f lavfi -i aevalsrc=0.5*cos(2*PI*101*t):s=48000:d=0.5", "wav"))
    samples = Listener(placard, "set/a.wav").sound(1.2)
    assert abs(samples).max() > LOUD / 2
    assert abs(np.diff(samples)).max() < 1000


@plain_only
def test_a_wave_that_starts_at_its_crest_is_no_louder_for_it(placard):
    placard.write("set/a.wav", ffmpeg("-f lavfi -i aevalsrc=0.5*cos(2*PI*440*t):s=48000:d=2 -ac 2", "wav"))
    assert abs(Listener(placard, "set/a.wav").sound(0.3)).max() == pytest.approx(LOUD * 0.707, rel=0.03)


def test_sounds_play_behind_photos_one_after_the_other(placard):
    placard.picture("set/a.png", WHITE)
    placard.picture("set/b.png", GREEN)
    placard.write("set/1.mp3", tone(0.6, "mp3"))
    placard.write("set/2.flac", b"broken")
    placard.write("set/3.ogg", tone(0.6, "ogg", 880))
    listener = Listener(placard, "set", "--slide-time", "0.3")
    wait_until(lambda: pitch_of(listener.latest()) == 880)
    wait_until(lambda: pitch_of(listener.latest()) == 440)
    assert listener.screen.do("location").strip().endswith(".png")
    assert listener.screen.messages().count("2.flac") == 1


@plain_only
@pytest.mark.parametrize("settings, share", [("", 1), ("volume = 50", 0.25), ("volume = 90\nmax-volume = 50%", 0.25)])
def test_the_settings_give_the_volume(placard, settings, share):
    placard.write("set/a.mkv", clip(100, options=f"{with_tone(4)} -ac 2 -c:a flac", extension="mkv"))
    placard.write("set/placard.conf", settings)
    assert abs(Listener(placard, "set").sound(0.3)).max() == pytest.approx(LOUD * 0.707 * share, rel=0.03)


@plain_only
def test_a_finger_changes_the_volume_up_to_its_ceiling(placard):
    placard.write("a.mkv", clip(500, options=f"{with_tone(20)} -ac 2 -c:a flac", extension="mkv"))
    listener = Listener(placard, "a.mkv", "--toolbar", "off", "--volume", "25", "--max-volume", "50")
    quiet = abs(listener.sound(0.3)).max()
    listener.screen.do("tap 400 100", "tap 790 458")
    assert abs(listener.latest()).max() == pytest.approx(4 * quiet, rel=0.05)
    listener.screen.do("tap 660 458")
    assert not listener.latest().any()


def test_a_muted_clip_opens_no_device(placard):
    placard.write("a.mp4", clip(50, options=with_tone(2)))
    listener = Listener(placard, placard.write("a.html", "<body style=margin:0><video src=a.mp4 autoplay muted>"), *BARE)
    wait_until(lambda: (seen(listener.screen.screen()) or (0, 0))[1] > 5)
    assert not listener.path.exists()


def test_without_a_device_it_plays_on(placard):
    screen = placard.show(placard.write("a.mp4", clip(50, options=with_tone(2))), *BARE, SDL_AUDIODRIVER="none")
    wait_until(lambda: (seen(screen.screen()) or (0, 0))[1] > 10)
    assert screen.messages().count("clips are silent") == 1


def test_a_device_that_is_not_there_is_named_and_another_is_taken(placard):
    listener = Listener(placard, placard.write("a.wav", tone(3)), "--sound-device", "Trumpet")
    assert pitch_of(listener.sound(0.5)) == 440
    assert 'no device is called "Trumpet"; there is "' in listener.screen.messages()


@plain_only
def test_a_board_plays_through_alsa(placard, build):
    started = time.monotonic()
    listener = BoardListener(placard, build, {"default": "Jack"}, placard.write("a.wav", tone(9)))
    assert pitch_of(listener.sound(1)) == 440
    assert len(listener.samples()) < (time.monotonic() - started + 1) * SECOND


@plain_only
def test_on_a_board_a_device_is_found_by_a_part_of_its_name(placard, build):
    listener = BoardListener(placard, build, {"tv": "The HDMI port"}, placard.write("a.wav", tone(9)), "--sound-device", "hdmi")
    assert pitch_of(listener.sound(0.5)) == 440 and "sound-device" not in listener.screen.messages()


@plain_only
def test_on_a_board_without_the_device_the_others_are_named_and_clips_play_on(placard, build):
    film = placard.write("a.mp4", clip(250, options=with_tone(10)))
    screen = BoardListener(placard, build, {"tv": "The HDMI port"}, film, "--sound-device", "Trumpet", "--toolbar", "off").screen
    wait_until(lambda: (seen(screen.screen()) or (0, 0))[1] > 10)
    assert 'no device is called "Trumpet"; there is "The HDMI port"; it cannot be opened' in screen.messages()
