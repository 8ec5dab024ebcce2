"""A page is never worse off for its scripts."""

import shutil

import pytest

from support.harness import sleeps_for_a_while
from support.waiting import wait_until

MINUTE = 60_000
COUNTS_STARTS = "localStorage.starts = Number(localStorage.starts ?? 0) + 1; n.textContent = localStorage.starts;"


def test_an_error_names_its_file_and_line_and_later_scripts_run(placard):
    placard.write("a.js", "\n\nmissing.length")
    page = placard.write(
        "a.html", "<p id=p>old<script src=a.js></script>\n<script>console.log('so', 1); p.append(' new')</script>"
    )
    result = placard.run("dump", "text", page)
    assert result.stdout == "old new\n"
    assert "a.js:3:1: warning: Uncaught ReferenceError: 'missing' is not defined" in result.stderr
    assert "a.html:2:" in result.stderr and "so 1" in result.stderr


def test_the_log_is_written_at_a_bounded_rate(placard):
    session = placard.browse(placard.write("a.html", "<p>x<script>setInterval(() => console.log('again'), 10)</script>"))
    session.do(f"wait {MINUTE}")
    assert 10 < session.messages().count("again") < 50


@pytest.mark.parametrize("script", ["document.body.innerHTML = ''; oops()", "document.body.style.opacity = 0; oops()"])
def test_scripts_that_fail_and_leave_less_are_left_out(placard, script):
    page = placard.write("a.html", f"<h1>Open from nine</h1><noscript>Ask us</noscript><script>{script}</script>")
    assert placard.dump("text", page).split("\n")[:2] == ["Open from nine", "Ask us"]


def test_an_empty_page_says_why_and_a_playlist_skips_it(placard):
    placard.write("broken.html", "<main></main><script>oops()</script>")
    placard.write("a.html", "<h1>Ay")
    placard.write("b.html", "<main id=m></main><script>m.append('Bee')</script>")
    session = placard.browse("broken.html")
    assert "scripts have failed" in session.stats["notice"]
    placard.write("playlist.txt", "a.html\nbroken.html\nb.html\n")
    assert placard.browse(".").do("wait 10500", "text") == "Bee\n"


def test_without_its_package_a_page_shows_as_before_and_names_it(placard, build, tmp_path_factory):
    alone = tmp_path_factory.mktemp("alone")
    (alone / "build").mkdir()
    placard.binary = shutil.copy(build / "placard", alone / "build")
    for folder in "assets", "styles":
        (alone / folder).symlink_to(next(each for each in build.parents if (each / folder).is_dir()) / folder)
    result = placard.run("dump", "text", placard.write("a.html", "<p id=p>old<script>p.append('new')</script>"))
    assert result.stdout == "old\n" and "placard-script" in result.stderr
    assert "placard-script" in placard.browse(placard.write("b.html", "<script>document.write(1)</script>")).stats["notice"]


def test_with_javascript_off_nothing_runs(placard):
    page = placard.write("index.html", "<noscript>without</noscript><script>document.write('with')</script>")
    assert placard.dump("text", page, "--javascript", "off") == "without\n"
    assert placard.dump("text", page) == "with\n"
    assert '"with"' not in placard.dump("tree", page)
    placard.write("placard.conf", "javascript = off\n")
    assert placard.browse(".").do("text") == "without\n"


def test_an_endless_loop_is_stopped_and_scrolling_does_not_wait_for_it(placard):
    page = placard.write(
        "a.html", "<p id=n style='height: 2000px'>shown<script>\nsetTimeout(() => { for (;;) n.id }, 10)</script>"
    )
    screen = placard.show(page)
    assert screen.do("scroll 300", "stats").count('"scroll_y":300')
    assert "stopped" not in screen.messages()
    wait_until(lambda: "a.html:2:" in screen.messages() and "more than 5 seconds" in screen.messages(), 30)
    assert screen.do("text") == "shown\n"


def test_a_leak_is_stopped_and_the_page_starts_again_ever_more_slowly(placard):
    leak = "setTimeout(() => { for (const all = [];;) try { all.push(new Array(1e6).fill(0)) } catch {} }, 10)"
    session = placard.browse(
        placard.write("a.html", f"<p id=n></p><script>{COUNTS_STARTS} {leak}</script>"), "--helper-memory", "32M"
    )
    assert session.do("wait 40000", "text") == "6\n"
    assert "too much memory" in session.messages()


def test_a_page_that_grows_for_ever_starts_again_and_keeps_the_time(placard):
    grow = (
        "setInterval(() => { t.textContent = new Date().getMinutes(); for (let i = 0; i < 600; i++)"
        " pile.append(document.createElement('div')) }, 10000)"
    )
    page = placard.write("a.html", f"<p id=n></p><p id=t></p><div id=pile></div><script>{COUNTS_STARTS} {grow}</script>")
    starts, minutes = placard.browse(page, "--clock", "2026-06-01T09:00").do(f"wait {20 * MINUTE + 30000}", "text").split()
    assert 3 <= int(starts) <= 5 and minutes == "20"


def test_a_page_that_replaces_its_content_does_not_grow(placard):
    script = (
        "setInterval(() => list.innerHTML = `<li class=a${++count} style='margin: ${count % 9}px'><b>${count}</b>`.repeat(50),"
        " 1000); var count = 0"
    )
    session = placard.browse(placard.write("a.html", f"<ul id=list></ul><script>{script}</script>"), "--memory", "16M")
    assert session.do(*["wait 1000"] * 1500, "text").split() == ["1500"] * 50
    assert not session.messages()


def test_pages_that_lead_to_each_other_are_stopped(placard):
    placard.write("b.html", "<p>Bee<script>location = 'a.html'</script>")
    session = placard.browse(placard.write("a.html", "<p>Ay<script>location = 'b.html'</script>"))
    assert session.do("text") in ("Ay\n", "Bee\n") and "without end" in session.messages()


def test_check_names_what_a_page_threw_and_lacked(placard):
    placard.write(
        "index.html",
        "<p>x<script>if (window.WebSocket) go()\ndocument.createElement('canvas').getContext('webgl').clear()</script>",
    )
    result = placard.run("check", ".", status=(0, 1))
    report = result.stdout + result.stderr
    assert "no WebSocket" in report and "webgl" in report and "index.html:2:" in report and "TypeError" in report


def test_an_idle_page_never_wakes(placard):
    screen = placard.show(placard.write("a.html", "<p id=p><script>p.append('idle'); onclick = onkeydown = () => {}</script>"))
    wait_until(lambda: screen.do("text") == "idle\n")
    wait_until(lambda: sleeps_for_a_while(screen.process))
