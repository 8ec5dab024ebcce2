"""Clips that take turns by themselves."""

import os
import shutil
import signal
from pathlib import Path

from support.clips import BARE, clip, run_of, seen, tone, watch, with_tone
from support.harness import BLUE, GREEN, RED, WHITE, at
from support.pictures import helpers_of, native, plain_only, status_of
from support.waiting import wait_until


def three_clips(placard, folder="set", count=5):
    for name, color in (("a", RED), ("b", GREEN), ("c", BLUE)):
        placard.write(f"{folder}/{name}.mp4", clip(count, color))


def test_one_clip_follows_another_frame_by_frame(placard):
    three_clips(placard)
    session = placard.browse("set", *BARE)
    assert watch(session, 22) == run_of("red", 5) + run_of("green", 5) + run_of("blue", 5) + run_of("red", 5) + run_of("green", 2)
    assert (session.stats["video_frames_shown"], session.stats["video_frames_dropped"]) == (22, 0)


def test_nothing_else_is_ever_presented_between_them(placard):
    three_clips(placard)
    session = placard.browse("set", *BARE)
    session.do("wait 4000")
    assert session.stats["frames"] == session.stats["video_frames_shown"] == 101


def test_a_lone_clip_with_sound_loops_without_a_held_frame(placard):
    placard.write("set/a.mp4", clip(10, options=with_tone(0.4)))
    assert watch(placard.browse("set", *BARE), 23) == 2 * run_of("red", 10) + run_of("red", 3)


def test_a_lines_duration_cuts_a_clip_short_or_loops_it(placard):
    three_clips(placard, count=10)
    placard.write("set/playlist.txt", "a.mp4 0.6\nb.mp4 0.2\nc.mp4\nc.mp4\n")
    wanted = run_of("red", 10) + run_of("red", 5) + run_of("green", 5) + 2 * run_of("blue", 10) + run_of("red", 1)
    assert watch(placard.browse("set", *BARE), 41) == wanted


def test_videos_and_photos_take_turns_and_sounds_take_none(placard):
    placard.picture("set/a.png", WHITE, (320, 192))
    placard.write("set/b.mp4", clip(50))
    placard.write("set/c.mp3", tone(3, "mp3"))
    session = placard.browse("set", *BARE, "--slide-time", "1")
    assert at(session.screen("wait 900"), 160, 150) == WHITE
    assert seen(session.screen("wait 700")) == ("red", 15)
    assert [session.page("wait 1390"), session.page("wait 20"), session.page("wait 1000")] == ["b.mp4", "a.png", "b.mp4"]


def test_one_that_cannot_be_played_is_skipped_and_named(placard):
    three_clips(placard)
    placard.write("set/b.mp4", b"not a film")
    session = placard.browse("set", *BARE)
    assert watch(session, 11) == run_of("red", 5) + run_of("blue", 5) + run_of("red", 1)
    assert "b.mp4" in session.messages()


def test_a_clip_gives_way_when_anothers_hours_begin(placard):
    three_clips(placard)
    placard.write("set/playlist.txt", "a.mp4\nb.mp4 09:00-17:00\n")
    session = placard.browse("set", *BARE, "--clock", "2026-03-02T08:59")
    session.do("wait 59000")
    assert {session.page("wait 100") for _ in range(9)} == {"a.mp4"}
    assert {session.page("wait 100") for _ in range(6)} == {"a.mp4", "b.mp4"}


def test_it_rests_while_the_screen_is_dark(placard):
    three_clips(placard)
    session = placard.browse("set", *BARE, "--idle-blank", "1")
    session.do("wait 1100")
    shown = session.stats["video_frames_shown"]
    session.do("wait 60000")
    assert session.stats["video_frames_shown"] == shown
    assert seen(session.screen("tap 100 100", "wait 100"))


def test_a_touch_does_not_stop_the_show_for_longer_than_the_clip(placard):
    three_clips(placard, count=25)
    session = placard.browse("set", *BARE)
    assert seen(session.screen("tap 100 50", "wait 1400")) == ("green", 10)


def test_a_scripts_day_passes_at_once(placard):
    for name, color in (("a", RED), ("b", GREEN)):
        placard.write(f"set/{name}.mp4", clip(100, color, rate="1/18"))
    session = placard.browse("set", *BARE)
    assert seen(session.screen(f"wait {24 * 3600_000 + 110 * 18_000}")) == ("green", 10)
    assert session.stats["video_frames_shown"] < 200


@native
def test_killing_the_helper_costs_that_clip_alone(placard):
    three_clips(placard, count=200)
    session = placard.browse("set", *BARE)
    session.do("wait 400")
    for helper in helpers_of(session.process):
        os.kill(helper, signal.SIGKILL)
    assert seen(session.screen("wait 2000"))[0] == "green"
    assert "a.mp4: warning: it stopped playing" in session.messages()
    assert seen(session.screen("wait 21000"))[0] == "red"
    assert seen(session.screen("wait 400"))[1] > 100


@native
def test_pulling_the_stick_costs_that_clip_alone(placard):
    three_clips(placard, "media/stick", 200)
    placard.write("own/a.mp4", clip(200, BLUE))
    screen = placard.show("own", "--media", "media", *BARE)
    wait_until(lambda: (seen(screen.screen()) or "?")[0] == "red")
    for path in (placard.folder / "media/stick").iterdir():
        os.truncate(path, 0)
    shutil.rmtree(placard.folder / "media/stick")
    wait_until(lambda: (seen(screen.screen()) or "?")[0] == "blue")
    three_clips(placard, "media/stick", 200)
    wait_until(lambda: (seen(screen.screen()) or "?")[0] == "red")


def resources_of(process):
    pids = [process.pid, *helpers_of(process)]
    descriptors = len(list(Path(f"/proc/{process.pid}/fd").iterdir()))
    return len(pids), descriptors, sum(int(status_of(pid, "VmRSS")) for pid in pids)


@plain_only
def test_a_thousand_changes_leave_memory_and_descriptors_flat(placard):
    for name, color in (("a", RED), ("b", GREEN)):
        placard.write(f"set/{name}.mp4", clip(2, color, with_tone(0.08)))
    session = placard.browse("set", *BARE)
    session.do("wait 8000")
    *counts, memory = resources_of(session.process)
    session.do("wait 80000")
    *counts_after, memory_after = resources_of(session.process)
    assert session.stats["video_frames_shown"] > 2190
    assert counts_after == counts
    assert memory_after < memory + 2048
