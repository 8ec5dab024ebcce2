"""Whatever becomes of a helper costs one file, and it can reach nothing."""

import os
import resource
import signal
import subprocess

import pytest

from support.clips import clip, with_tone
from support.harness import BLUE, GREEN, RED, at
from support.pictures import (
    ENDLESS_SVG, GREEDY_SVG, area, helpers_of, native, page, peak_megabytes, plain_only, quartered,
    red_over_blue_png, saved, status_of, svg,
)
from support.waiting import wait_until


def meddle(placard, build, helper="placard-pictures", **variables):
    """Puts a script in the helper's place, which starts the real one with meddle.so inside it."""
    settings = " ".join(f"{name}='{value}'" for name, value in variables.items())
    script = f"#!/bin/sh\n{settings} LD_PRELOAD={build}/meddle.so exec {build}/{helper} \"$@\" 9>told\n"
    placard.write(f"helpers/{helper}", script).chmod(0o755)
    placard.environment["PLACARD_HELPERS"] = str(placard.folder / "helpers")


def slow_page(placard, *others):
    placard.write("slow.svg", ENDLESS_SVG)
    placard.picture("next.png", GREEN)
    return placard.write("index.html", page("slow.svg", "next.png") + "".join(others))


def seconds_worked(process_id):
    user_ticks = open(f"/proc/{process_id}/stat").read().rsplit(")", 1)[1].split()[11]
    return int(user_ticks) / os.sysconf("SC_CLK_TCK")


def busy_helper(screen):
    wait_until(lambda: helpers_of(screen.process))
    helper = helpers_of(screen.process)[0]
    wait_until(lambda: seconds_worked(helper) > 0.3)
    return helper


@plain_only
def test_from_inside_it_reaches_no_file_socket_or_program(placard, build):
    private = placard.write("private.txt", "secret")
    meddle(placard, build, MEDDLE="try", PRIVATE_FILE=private, NEW_FILE=placard.folder / "new")
    messages = placard.run("render", placard.picture("a.png", RED), "-o", "out.png").stderr
    told = dict(line.split() for line in (placard.folder / "told").read_text().splitlines())
    assert told.pop("library") == "done"
    read = told.pop("read")
    assert told == dict.fromkeys("write create remove network socket signal fork run".split(), "refused")
    if "Landlock" in messages:
        pytest.skip("this kernel has no Landlock, so reading is not confined")
    assert read == "refused"


@plain_only
def test_it_inherits_no_descriptor_and_no_secret(placard):
    session = placard.browse(placard.picture("a.png", RED), TOKEN="hush")
    (helper,) = helpers_of(session.process)
    wait_until(lambda: sorted(os.listdir(f"/proc/{helper}/fd")) == list("0123"))
    assert "hush" not in open(f"/proc/{helper}/environ").read()


@plain_only
def test_a_reply_that_does_not_fit_its_output_is_refused(placard, build):
    meddle(placard, build, MEDDLE="lie")
    placard.picture("a.png", RED)
    session = placard.browse(placard.write("index.html", page("a.png")))
    assert session.do("text") == "Missing\n" and "a.png: warning: the picture could not be" in session.messages()


@plain_only
@pytest.mark.parametrize("is_live", [False, True])
def test_a_helper_whose_frames_are_never_of_use_counts_as_stuck(placard, build, is_live):
    meddle(placard, build, "placard-video", MEDDLE="stall")
    film = placard.write("a.mp4", clip(25, options=with_tone(1)))
    screen = placard.show(film) if is_live else placard.browse(film)
    wait_until(lambda: "its decoder got stuck" in screen.do("wait 100", "text") + screen.messages())


@plain_only
@pytest.mark.parametrize(
    "kind, library, package",
    [("PNG", "libpng", "libpng16-16"), ("JPEG", "libjpeg", "libjpeg62-turbo"), ("GIF", "libgif", "libgif7"),
     ("WEBP", "libwebp", "libwebp7"), ("TIFF", "libtiff", "libtiff6"), ("BMP", "libSDL2_image", "libsdl2-image-2.0-0"),
     ("SVG", "librsvg", "librsvg2-2")],
)
def test_a_missing_library_is_named_by_its_package(placard, build, kind, library, package):
    meddle(placard, build, MEDDLE="hide", HIDDEN=library)
    placard.write(f"set/a.{kind}", svg("") if kind == "SVG" else saved(quartered(), kind))
    result = placard.run("check", "set", status=(0, 1))
    assert f"needs the package {package}" in result.stdout + result.stderr


def test_without_its_program_pictures_show_their_text(placard):
    placard.picture("a.png", RED)
    session = placard.browse(placard.write("index.html", page("a.png")), PLACARD_HELPERS=str(placard.folder))
    assert session.do("text") == "Missing\n" and "placard-pictures" in session.messages()


def test_it_starts_on_first_use_and_ends_when_long_idle(placard):
    placard.picture("a.png", RED)
    placard.picture("b.png", BLUE)
    session = placard.browse(placard.write("index.html", "Words"))
    assert not helpers_of(session.process)
    session.do("open a.png", "wait 20000")
    assert len(helpers_of(session.process)) == 1
    session.do("wait 20000")
    assert not helpers_of(session.process)
    assert at(session.screen("open b.png"), 400, 200) == BLUE


def test_one_that_has_drawn_ends_at_the_first_pause_unless_drawings_keep_coming(placard):
    for name, color in ("a", "#f00"), ("b", "#00f"):
        shape = f"<path d='M0 0h5v3H0' fill='{color}'/>"
        placard.write(f"{name}.svg", f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 5 3'>{shape}</svg>")
    session = placard.browse(placard.write("index.html", "Words"))
    session.do("open a.svg")
    assert helpers_of(session.process)
    session.do("wait 1000")
    assert not helpers_of(session.process)
    assert at(session.screen("open b.svg", "wait 1000"), 400, 200) == BLUE and helpers_of(session.process)


def test_one_that_dies_while_idle_costs_nothing(placard):
    placard.picture("b.png", BLUE)
    session = placard.browse(placard.picture("a.png", RED))
    (helper,) = helpers_of(session.process)
    os.kill(helper, signal.SIGKILL)
    wait_until(lambda: status_of(helper, "State") == "Z")
    assert at(session.screen("open b.png"), 400, 200) == BLUE


def test_a_killed_helper_costs_that_file_once_and_until_it_changes(placard):
    screen = placard.show(slow_page(placard))
    os.kill(busy_helper(screen), signal.SIGKILL)
    wait_until(lambda: screen.do("text") == "Missing\n")
    assert area(screen.screen("reload"), GREEN) == 800 and screen.do("text") == "Missing\n"
    assert screen.messages().count("slow.svg") == 1 and "crashed or was killed" in screen.messages()
    placard.write("slow.svg", svg('<rect width="10" height="10" fill="red"/>'))
    wait_until(lambda: area(screen.screen(), RED) == 100)


@plain_only
def test_a_stopped_helper_holds_up_neither_touch_nor_other_pictures(placard):
    screen = placard.show(slow_page(placard, "<p style='height: 2000px'>"))
    helper = busy_helper(screen)
    os.kill(helper, signal.SIGSTOP)
    assert '"scroll_y":0' not in screen.do("drag 400 300 400 280 1000", "stats").replace(" ", "")
    assert area(screen.screen(), GREEN) == 800 and screen.do("text") == ""
    wait_until(lambda: screen.do("text") == "Missing\n")
    assert "limit of 18 seconds" in screen.messages() and helper not in helpers_of(screen.process)


@plain_only
def test_a_starved_helper_costs_that_file_and_names_the_limit(placard):
    placard.write("large.jpg", saved(quartered((4000, 3000)), "JPEG", progressive=True))
    placard.picture("next.png", GREEN)
    session = placard.browse(placard.write("index.html", page("large.jpg", "next.png")), "--helper-memory", "16M")
    assert session.do("text") == "Missing\n" and area(session.screen(), GREEN) == 800
    assert "large.jpg: warning: the picture needs more memory than the limit of 16 MB" in session.messages()


@plain_only
def test_a_helper_starved_in_mid_picture_costs_that_file(placard):
    screen = placard.show(slow_page(placard))
    resource.prlimit(busy_helper(screen), resource.RLIMIT_DATA, (1, 1))
    wait_until(lambda: screen.do("text") == "Missing\n")
    assert area(screen.screen(), GREEN) == 800


@native
def test_sigterm_ends_it_and_its_helper_in_mid_picture(placard):
    screen = placard.show(slow_page(placard))
    helper = busy_helper(screen)
    os.kill(helper, signal.SIGSTOP)
    screen.process.terminate()
    assert screen.process.wait(10) == 0 and not os.path.exists(f"/proc/{helper}")


@plain_only
def test_sigterm_ends_it_even_while_it_is_stuck(placard):
    os.mkfifo(placard.folder / "never-read.png")
    screen = placard.show(placard.write("index.html", "Words"))
    command = [placard.binary, "ctl", "--socket", screen.socket, "screenshot", placard.folder / "never-read.png"]

    def is_deaf():
        probe = ["timeout", "1", placard.binary, "ctl", "--socket", screen.socket, "location"]
        return subprocess.run(probe, cwd=placard.folder, capture_output=True).returncode == 124

    with subprocess.Popen(command, cwd=placard.folder, stderr=subprocess.DEVNULL):
        wait_until(is_deaf)
        screen.process.terminate()
        assert screen.process.wait(10) == 0


@plain_only
def test_a_slideshow_with_a_huge_and_a_greedy_picture_runs_on_in_little_memory(placard):
    placard.write("set/1.png", red_over_blue_png(7016, 9000))
    placard.write("set/2.svg", GREEDY_SVG)
    placard.picture("set/3.png", GREEN)
    session = placard.browse("set", "--helper-memory", "64M")
    assert [session.page("wait 10000") for _ in range(4)] == ["3.png", "1.png"] * 2
    assert area(session.screen(), RED) > 50000 and peak_megabytes(session.process) < 60
    assert session.messages().count("2.svg") == 1


def test_a_slide_stays_on_the_screen_until_the_next_has_been_decoded(placard):
    placard.picture("set/1.png", RED, (800, 480))
    placard.write("set/2.svg", ENDLESS_SVG)
    placard.write("set/playlist.txt", "1.png 3\n2.svg 60")
    screen = placard.show("set")
    wait_until(lambda: screen.do("location").endswith("2.svg\n"))
    assert at(screen.screen(), 400, 240) == RED
