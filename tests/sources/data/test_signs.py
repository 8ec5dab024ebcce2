"""Screens that keep themselves current: refills, views, zones, servers and QR codes."""

import json
import random
import re
import shutil
import subprocess

import pytest
from PIL import Image

from support.clips import clip, seen
from support.data import CLOCK, calendar, linked, rss, workbook
from support.documents import pdf
from support.harness import BLUE, GREEN, RED, ROOT, at
from support.pictures import plain_only
from support.server import answer
from support.waiting import wait_until

BARE = ("--toolbar", "off", *CLOCK)
TIME = '<link rel="data" name="now" href="placard:clock">'


def sign(placard, page, *options):
    placard.write("set/index.html", page)
    return placard.browse("set", *BARE, *options)


def assert_is_as_repainted(session, *commands):
    assert (session.screen(*commands) == session.screen("repaint")).all()


def test_a_clock_repaints_only_its_digits_once_a_minute(placard):
    session = sign(placard, TIME + "<body style='background: linear-gradient(red, blue)'><h1>{{now.time}}</h1>" + 99 * "<p>Words")
    assert session.painted("wait 59999") == 0
    assert 0 < session.painted("wait 1") < 120 * 60
    session.do("wait 600000")
    assert session.stats["frames"] == 12
    assert session.do("text").startswith("09:41")
    assert_is_as_repainted(session)


def test_it_keeps_the_scroll_position_and_what_is_moving(placard):
    style = "<style>@keyframes go { to { translate: 600px } }"
    style += "i { position: fixed; animation: go 120s linear; border: 9px solid blue }</style>"
    placard.write("set/c.ics", calendar("SUMMARY:Soon over|DTSTART:20260601T090000|DTEND:20260601T093100"))
    body = style + "{{#d}}<b hidden>{{title}}</b>{{/d}}<i style='left: 0; top: 0'></i><p style='height: 2000px'>"
    session = sign(placard, linked("c.ics", body=body), "--motion", "on")
    assert at(session.screen("scroll 500", "wait 90000"), 455, 5) == BLUE
    assert session.stats["scroll_y"] == 500


def test_an_event_starts_and_ends_on_time(placard):
    placard.write("set/c.ics", calendar("SUMMARY:Talk|DTSTART:20260608T100000|DTEND:20260608T110000"))
    session = sign(placard, linked("c.ics", body="[{{#d}}{{title}} {{is_today}} {{is_now}}{{/d}}]"))
    steps = [(0, ""), (31, "Talk false false"), (7 * 1440 - 2, "Talk true false"), (1, "Talk true true"), (60, "")]
    for minutes, text in steps:
        assert session.do(f"wait {minutes * 60000}", "text") == f"[{text}]\n"
    assert session.stats["frames"] == 5


def test_whatever_changes_the_screen_equals_a_full_repaint(placard, site):
    generator = random.Random(20)
    for name, color in ("a", RED), ("b", GREEN):
        placard.picture(f"set/{name}.png", color)

    def rows():
        choices = {"text": ["A", "Bb", "Long words here"], "color": ["red", "blue"], "picture": "ab", "opacity": [1, 0.5]}
        choices["z"] = [1, 2]
        return [{key: generator.choice(values) for key, values in choices.items()} for _ in range(generator.randint(3, 5))]

    body = """{{#d}}<div style="opacity: {{opacity}}; position: relative; z-index: {{z}}; margin-top: -9px; border-radius: 9px;
        overflow: hidden; background: url({{picture}}.png) no-repeat right {{color}}"><img src="{{picture}}.png"> {{text}}
        <progress value="{{opacity}}"></progress></div>{{/d}}"""
    site.files["/d.json"] = json.dumps(rows())
    session = sign(placard, linked(f"{site.url}/d.json", "refresh=5", body), "--allow", site.url)
    for _ in range(25):
        site.files["/d.json"] = json.dumps(rows())
        assert 0 < session.painted("wait 5000") < 800 * 300
        assert_is_as_repainted(session)


def test_a_changed_file_fills_the_page_again(placard):
    placard.write("set/menu.csv", "Dish\nSoup\n")
    placard.write("set/index.html", linked("menu.csv", body="{{#d}}<p>{{Dish}}{{/d}}"))
    screen = placard.show("set")
    before = json.loads(screen.do("stats"))
    placard.write("set/menu.csv", "Dish\nStew\n")
    wait_until(lambda: screen.do("text") == "Stew\n")
    after = json.loads(screen.do("stats"))
    assert after["frames"] == before["frames"] + 1 and after["pixels_painted"] < before["pixels_painted"] + 3000


BAD_ANSWERS = {
    "empty": "",
    "broken": 'Dish\n"Ste',
    "words": "Service unavailable",
    "sign-in": answer("<!doctype html><form>Sign in</form>"),
    "forbidden": answer("", 403),
    "gone": answer("", 404),
    "down": answer("", 503),
    "redirect": answer("", 302, Location="/login"),
}


@pytest.mark.parametrize("bad", BAD_ANSWERS)
def test_a_bad_answer_never_replaces_the_last_good_copy(placard, site, bad):
    site.files.update({"/m.csv": answer("Dish\nSoup\n", **{"Cache-Control": "no-store"}), "/login": "<html>Sign in</html>"})
    page = linked(f"{site.url}/m.csv", 'refresh="1 min"', "{{#d}}{{Dish}}{{/d}} {{d.is_stale}} {{d.age}}")
    session = sign(placard, page, "--allow", site.url)
    assert session.do("wait 130000", "text") == "Soup false 0\n"
    site.files["/m.csv"] = BAD_ANSWERS[bad]
    assert re.fullmatch("Soup true [45]\n", session.do("wait 300000", "text"))
    placard.stop_sessions()
    session = sign(placard, page, "--allow", site.url)
    assert session.do("text").startswith("Soup true")
    site.files["/m.csv"] = "Dish\nStew\n"
    assert session.do("wait 61000", "text") == "Stew false 0\n"


def test_a_server_must_be_allowed_and_webcal_is_one(placard, site):
    site.files["/c.ics"] = calendar("SUMMARY:Talk|DTSTART:20260601T100000")
    page = linked(site.url.replace("http", "webcal") + "/c.ics", body="[{{#d}}{{title}}{{/d}}]")
    assert sign(placard, page).do("text") == "[]\n" and not site.paths()
    assert sign(placard, page, "--allow", site.url).do("text") == "[Talk]\n"


VIEWS = {
    "t.csv": "Name,Number\n" + "".join(f"Item{n} {'long ' * (n % 30)},{n}\n" for n in range(40)),
    "t.xlsx": workbook(["Name", "Number"], *([f"Item{n}", n] for n in range(40))),
    "t.ics": calendar(*(f"SUMMARY:Item{n}|DTSTART:20260602T10{n:02}00" for n in range(40))),
    "t.xml": rss(*(f"<title>Item{n}</title><description>{'Words ' * n}</description>" for n in range(40))),
}


@pytest.mark.parametrize("name", VIEWS)
def test_by_itself_it_turns_through_pages_that_fit(placard, name):
    session = placard.browse(placard.write(name, VIEWS[name]), *BARE)
    items = []
    for _ in range(40):
        if len(items) >= 40:
            break
        items += re.findall(r"Item(\d+)", session.do("text"))
        assert session.stats["page_height"] == 480
        session.do("wait 15000" if name == "t.xml" else "wait 10000")
    assert items == [str(n) for n in range(40)]
    assert "Item0" in session.do("text")
    assert len(re.findall("Item", placard.dump("text", name, *CLOCK))) == 40


def test_in_a_playlist_each_of_its_pages_is_a_slide(placard):
    placard.write("set/t.xlsx", VIEWS["t.xlsx"])
    placard.write("set/other.html", "Other")
    placard.write("set/playlist.txt", "t.xlsx 2\nother.html 2\n")
    session = placard.browse("set", *BARE)
    words = "".join(session.do("text", "wait 2000") for _ in range(8)).split("Other")
    assert len(re.findall("Item", words[0])) == 40 and "Item0" in words[1]


ZONES = """<body style="margin: 0"><style>iframe { float: left; width: 320px; height: 192px; border: 0 }</style>
    <iframe src="main/"></iframe><iframe src="side/playlist.txt"></iframe>"""


def test_each_zone_keeps_its_own_time(placard):
    for folder in "main", "side":
        for name, color in ("a", RED), ("b", GREEN), ("c", BLUE):
            placard.picture(f"set/{folder}/{name}.png", color, (640, 384))
    placard.write("set/main/ab.png", "broken")
    placard.write("set/side/playlist.txt", "a.png 2\nb.png 5 18:00-19:00\nc.png 1\n")
    session = sign(placard, ZONES, "--slide-time", "4")
    pictures = [session.screen("wait 1000" if second else "wait 500") for second in range(13)]
    assert [at(picture, 315, 188) for picture in pictures] == 4 * [RED] + 4 * [GREEN] + 4 * [BLUE] + [RED]
    assert [at(picture, 325, 4) for picture in pictures] == 4 * [RED, RED, BLUE] + [RED]
    assert session.painted("wait 1600") <= 320 * 192
    assert_is_as_repainted(session)


def test_zones_show_clips_and_the_pages_of_a_pdf(placard):
    placard.write("set/main/a.mp4", clip(25))
    placard.write("set/main/b.mp4", clip(25, GREEN))
    placard.write("set/side/d.pdf", pdf(2))
    placard.write("set/side/playlist.txt", "d.pdf 0.7")
    session = sign(placard, ZONES)
    frames, texts = zip(*((seen(session.screen("wait 800")), session.do("text")) for _ in range(3)))
    assert frames == (("red", 20), ("green", 15), ("red", 10))
    assert texts[0] == texts[2] != texts[1]


def scanned(placard, picture):
    Image.fromarray(picture).save(placard.folder / "scan.png")
    command = ["zbarimg", "-q", "--raw", "-Sbinary", "scan.png"]
    return subprocess.run(command, cwd=placard.folder, capture_output=True).stdout.decode()


def test_a_picture_of_a_qr_code_can_be_scanned(placard):
    text = "https://example.org/caf\u00e9?a=1&b=2 #top"
    placard.write("set/d.json", json.dumps(text))
    assert scanned(placard, sign(placard, linked("d.json", body='<img src="placard:qr?text={{d}}" width=333>')).screen()) == text


@pytest.mark.parametrize("href", ["https://example.org/a?b=c#d", "mailto:desk@example.org?subject=Hi", "tel:+44", "gone.html"])
def test_a_link_that_leads_elsewhere_shows_its_code(placard, href):
    session = sign(placard, f"<a href='{href}'>Go</a>")
    before = session.screen()
    assert scanned(placard, session.screen("tap-link Go", "wait 3000")) == (href if ":" in href else "")
    assert (session.screen("tap 400 100", "wait 2000") == before).all()


@plain_only
@pytest.mark.parametrize("name", ["cafe", "door", "departures", "lobby", "weather", "queue"])
@pytest.mark.parametrize("size", ["800x480", "1080x1920"])
def test_the_signs_are_sound_and_fit(placard, name, size):
    shutil.copytree(ROOT / "assets/signs" / name, placard.folder / "set")
    assert not re.search("error|warning", placard.run("check", "set", "--size", size).stderr)
    session = placard.browse("set", "--size", size, *BARE)
    assert f"{session.stats['page_width']}x{session.stats['page_height']}" == size
    assert_is_as_repainted(session, "wait 61000")


def test_a_table_by_itself_has_a_last_good_copy_too(placard, site):
    site.files["/m.csv"] = "Dish\nSoup\n"
    session = placard.browse(f"{site.url}/m.csv", *BARE)
    site.files["/m.csv"] = answer("<!doctype html>Sign in", **{"Content-Type": "text/html"})
    assert "Soup" in session.do("wait 1000000", "text")
    site.files["/m.csv"] = "Dish\nStew\n"
    assert "Stew" in session.do("wait 1000000", "text")


def test_a_page_and_its_data_may_both_be_on_a_server(placard, site):
    page = linked("a/d.json", 'refresh="10"', "{{d.word}} {{>part}}")
    site.files.update({"/": page, "/part.html": "!", "/a/d.json": '{"word": 1}'})
    session = placard.browse(site.url, *BARE)
    assert session.do("text") == "1 !\n"
    site.files["/a/d.json"] = '{"word": 2}'
    assert session.do("wait 10000", "text") == "2 !\n"
    assert placard.dump("data", site.url) == '{"d": {"word": 2}}\n'


def test_a_long_table_turns_inside_a_frame_beside_a_clip_that_plays_on(placard):
    placard.write("set/t.csv", VIEWS["t.csv"])
    placard.write("set/a.mp4", clip(500))
    body = '<body style="margin: 0"><video src=a.mp4 autoplay style="float: left"></video>'
    body += '<iframe src=t.csv width=400 height=400></iframe>'
    session = sign(placard, body)
    first = re.findall(r"Item(\d+)", session.do("text"))
    assert 2 < len(first) < 20
    assert seen(session.screen("wait 10400")) == ("red", 260)
    assert re.findall(r"Item(\d+)", session.do("text"))[0] == str(len(first))


def test_on_a_real_screen_zones_turn_and_a_menu_learns_its_lengths(placard):
    placard.write("set/main/a.mp4", clip(10))
    placard.picture("set/main/b.png", BLUE, (320, 192))
    placard.write("set/index.html", ZONES.replace("side/playlist.txt", "main/?list"))
    screen = placard.show("set", "--slide-time", "0.5")
    for _ in range(2):
        wait_until(lambda: at(screen.screen(), 100, 100) == BLUE)
        wait_until(lambda: seen(screen.screen()))
    assert "0:00" in screen.do("text")
    assert not screen.messages()


def test_a_clock_on_a_slide_does_not_hold_up_the_show(placard):
    placard.write("set/a.html", TIME + "{{now.time}}")
    placard.write("set/b.html", "Other")
    placard.write("set/playlist.txt", "a.html 90\nb.html 10\n")
    session = placard.browse("set", *BARE)
    assert [session.do(f"wait {time}", "text").strip() for time in (61000, 30000, 30000)] == ["09:31", "Other", "09:32"]
