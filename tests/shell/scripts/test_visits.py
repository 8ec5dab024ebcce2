"""What scripts do with a visitor: dialogs, history, forms, sound and frames, and forgetting all that."""

import subprocess

from support.harness import BLUE, RED, at
from support.waiting import wait_until

HOUR = 3_600_000


def test_timers_and_dates_follow_the_clock_and_the_time_zone(placard):
    tick = "setInterval(() => p.textContent = new Date().toLocaleTimeString('de') + ' ' + new Date().getHours(), 1000)"
    page = placard.write("a.html", f"<p id=p><script>{tick}</script>")
    session = placard.browse(page, "--clock", "2026-06-01T09:30", "--timezone", "Asia/Tokyo")
    assert session.do(f"wait {HOUR + 5000}", "text") == "10:30:05 10\n"


def test_a_real_screen_runs_timers_frames_and_taps(placard):
    script = "let n = 0; (function step() { box.style.left = (n += 20) + 'px'; if (n < 200) requestAnimationFrame(step) })()"
    box = (
        "<div id=box style='position: absolute; top: 0; width: 50px; height: 50px; background: red' onclick='style.background ="
        " `blue`'></div>"
    )
    screen = placard.show(placard.write("a.html", f"{box}<script>{script}</script>"))
    wait_until(lambda: at(screen.screen(), 245, 25) == RED)
    screen.do("tap 225 25")
    wait_until(lambda: at(screen.screen(), 245, 25) == BLUE)


def test_alert_and_confirm_wait_for_the_visitor(placard):
    ask = "alert('<b>Hello'); p.append(confirm('Sure?'), confirm('Really?'))"
    session = placard.browse(placard.write("a.html", f'<button onclick="{ask}">Go</button><p id=p>'))
    assert "<b>Hello" in session.do("tap-link Go", "text") + session.stats["notice"]
    assert session.do("tap-link OK", "tap-link OK", "tap-link Cancel", "text").split() == ["Go", "truefalse"]


def test_back_walks_through_what_a_script_pushed(placard):
    script = "onpopstate = event => p.textContent = event.state?.at ?? 'start'; onhashchange = () => p.append(location.hash)"
    buttons = (
        "<button onclick='history.pushState({at: `two`}, ``, `?2`); p.textContent = `two`'>Two</button><a href=#three>Three</a>"
    )
    session = placard.browse(placard.write("a.html", f"{buttons}<p id=p>start<script>{script}</script>"))
    shown = [session.do(step, "text").split()[-1] for step in ("tap-link Two", "tap-link Three", "back", "back", "forward")]
    assert shown == ["two", "start#three", "two", "start", "two"]


def test_a_script_leads_to_another_page_with_a_query(placard):
    placard.write("sub/b.html", "<script>document.write(new URLSearchParams(location.search).get('room'))</script>")
    placard.write("index.html", "<div onclick='location.href = `/sub/b.html?room=Caf%C3%A9`'>Go</div>")
    session = placard.browse(".")
    assert session.do("tap-link Go", "text") == "Café\n"
    assert session.do("back", "text") == "Go\n"


def test_what_a_script_has_filled_in_is_recorded(placard):
    form = "<form action='placard:record/orders'><input name=dish><input type=hidden name=price><button>Order</button></form>"
    script = (
        "const {dish, price} = document.forms[0]; dish.value = 'Soup'; document.forms[0].onsubmit = () => { price.value = 4 }"
    )
    session = placard.browse(placard.write("a.html", f"{form}<script>{script}</script>"), "--state-dir", "state")
    session.do("tap-link Order")
    [records] = (placard.folder / "state").rglob("*.csv")
    assert records.read_text().strip().endswith('"Soup","4"')


def test_a_choice_in_a_menu_reaches_the_script(placard):
    page = placard.write("a.html", "<select onchange='p.append(value, selectedIndex)'><option>Soup<option>Pie</select><p id=p>")
    assert placard.browse(page).do("tap 20 15", "tap-link Pie", "text").split()[-1] == "Pie1"


STORING = """<input oninput="localStorage.typed = value; document.cookie = 'c=' + value; console.log(value)"><p id=p></p><script>
localStorage.own ??= 'kept'; p.append(Object.values(localStorage).join(), document.cookie)</script>"""


def test_storage_outlasts_a_restart_but_not_a_visitor(placard):
    page = placard.write("set/index.html", STORING).parent
    session = placard.browse(page, "--state-dir", "state")
    assert "secret" in session.do("tap 20 15", "type secret", "reload", "text").split("\n")[-2]
    assert session.do(f"wait {HOUR}", "text").split() == ["kept"]
    session.do("tap 20 15", "type secret", "wait 120000")
    assert "secret" not in session.messages()
    placard.stop_sessions()
    stored = b"".join(
        path.read_bytes() for folder in ("state", ".cache") for path in (placard.folder / folder).rglob("*") if path.is_file()
    )
    assert b"kept" in stored and b"secret" not in stored
    placard.write("set/index.html", "<script>document.write(localStorage.own)</script>")
    assert placard.browse(page, "--state-dir", "state").do("text") == "kept\n"


def test_forgetting_a_visitor_ends_their_scripts(placard):
    session = placard.browse(
        placard.write("a.html", "<button onclick='textContent = ++window.count'>0</button><script>count = 0</script>")
    )
    assert session.do("tap-link 0", "tap-link 1", "text") == "2\n"
    assert session.do(f"wait {HOUR}", "text") == "0\n"


def test_a_script_plays_a_video_and_a_sound_and_hears_them_end(placard):
    for name, source in ("a.mp4", "color=blue:64x48:d=2"), ("b.wav", "sine=d=1"):
        subprocess.run(["ffmpeg", "-v", "error", "-f", "lavfi", "-i", source, name], cwd=placard.folder, check=True)
    script = """const say = word => () => p.append(word, ' ');
    v.onloadedmetadata = () => p.append(v.duration, 'x', v.videoWidth, ' '); v.onplaying = say('playing');
    v.onended = () => { say('ended')(); const sound = new Audio('b.wav'); sound.onended = say('rung'); sound.play() }"""
    page = placard.write(
        "a.html", f"<video id=v src=a.mp4></video><button onclick=v.play()>Play</button><p id=p></p><script>{script}</script>"
    )
    session = placard.browse(page)
    assert session.do("wait 3000", "text").split()[1:] == ["2x64"]
    assert session.do("tap-link Play", "wait 1000", "text").split()[2:] == ["playing"]
    assert session.do("wait 1500", "text").split()[3:] == ["ended"]
    assert session.do("wait 1500", "text").split()[4:] == ["rung"]


def test_each_frame_runs_its_own_scripts(placard):
    placard.write(
        "city.html",
        "<div onclick='append(`!`)' id=d></div><a href=more.html>More</a><script>d.append(location.search.slice(1))</script>",
    )
    placard.write("more.html", "<script>document.write('Much')</script>")
    session = placard.browse(
        placard.write("a.html", "<iframe src=city.html?Oslo></iframe><iframe src=city.html?Lima></iframe>")
    )
    assert session.do("tap-link Lima", "tap-link More", "text").split() == ["Much", "Lima!", "More"]


def test_a_slide_comes_in_whole_and_starts_afresh_each_time(placard):
    placard.write("a.html", "<h1>Ay")
    placard.write("words.txt", "Bee")
    placard.write(
        "b.html",
        (
            "<p id=p>…<script>fetch('words.txt').then(r => r.text()).then(text => p.textContent = text); setInterval(() =>"
            " p.append('+'), 4000)</script>"
        ),
    )
    placard.write("playlist.txt", "a.html\nb.html\n")
    session = placard.browse(".", "--motion", "on")
    assert [session.do(f"wait {time}", "text").strip() for time in (11000, 8000, 2000, 10000)] == ["Bee", "Bee++", "Ay", "Bee"]
