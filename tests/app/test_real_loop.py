"""An owner's main jobs, with the real clock and event loop, where nothing waits for a helper."""

import shutil

from support.clips import clip
from support.documents import filled, raw_pdf
from support.harness import BLUE, GREEN, RED, at
from support.pictures import area, is_near, native
from support.waiting import wait_until

BARE = "--toolbar", "off"


def test_a_stick_comes_changes_and_goes(placard):
    placard.write("home/index.html", "No stick")
    (placard.folder / "media").mkdir()
    screen = placard.show("--media", "media", "home")
    placard.write("media/sda1/index.html", "<a href=more.html>Visit</a>")
    placard.write("media/sda1/more.html", "Open daily")
    wait_until(lambda: screen.do("text") == "Visit\n")
    assert screen.do("tap-link Visit", "text") == "Open daily\n"
    placard.write("media/sda1/more.html", "Closed today")
    wait_until(lambda: screen.do("text") == "Closed today\n")
    shutil.rmtree(placard.folder / "media/sda1")
    wait_until(lambda: screen.do("text") == "No stick\n")


def test_a_playlist_turns_and_its_zone_goes_on_where_it_was(placard):
    placard.write("set/playlist.txt", "hall.html 3\nnotice.html 1")
    placard.write("set/hall.html", "<iframe src=side/playlist.txt></iframe>")
    placard.write("set/notice.html", "Notice")
    placard.write("set/side/playlist.txt", "a.html 2\nb.html 2\nc.html 2")
    for name in "abc":
        placard.write(f"set/side/{name}.html", f"Zone {name}")
    screen = placard.show(*BARE, "set")
    for words in "Notice", "Zone b", "Zone c", "Notice":
        wait_until(lambda: words in screen.do("text"))


def test_a_form_is_filled_in_and_recorded(placard):
    form = "<form action=placard:record/guests><input name=Name autofocus><input type=hidden name=next value=thanks.html>"
    placard.write("set/index.html", form + "<button>Sign</button></form>")
    placard.write("set/thanks.html", "Thank you")
    screen = placard.show("--state-dir", "state", "set")
    assert screen.do("type Zoé", "tap-link Sign", "text") == "Thank you\n"
    assert placard.run("records", "guests", "--state-dir", "state").stdout.endswith('"Zoé"\n')


@native
def test_a_pdf_is_drawn_and_turned(placard):
    pages = [(filled(color), b"/MediaBox [0 0 800 480]") for color in (RED, BLUE)]
    screen = placard.show(*BARE, placard.write("a.pdf", raw_pdf(pages)))
    wait_until(lambda: at(screen.screen(), 400, 100) == RED)
    screen.do("key right")
    wait_until(lambda: at(screen.screen(), 400, 100) == BLUE)


@native
def test_a_clip_plays_to_its_end_and_the_next_slide_comes(placard):
    placard.write("set/a.mp4", clip(75, GREEN))
    placard.picture("set/b.png", BLUE, (800, 480))
    screen = placard.show(*BARE, "--slide-time", "3", "set")
    wait_until(lambda: area(screen.screen(), GREEN, 40) > 10_000)
    wait_until(lambda: is_near(at(screen.screen(), 400, 240), BLUE))


def test_an_alert_covers_the_page_takes_its_touches_and_is_lifted(placard):
    placard.write("set/index.html", "<body bgcolor=blue><a href=b.html style='display:block;height:99vh'>Go</a>")
    placard.write("set/b.html", "Gone")
    screen = placard.show(*BARE, "--state-dir", "state", "set")
    assert screen.do("alert Leave now", "tap 400 200", "text") == "Leave now\n" and not area(screen.screen(), BLUE)
    assert screen.do("alert off", "text") == "Go\n" and at(screen.screen(), 400, 200) == BLUE
