"""Forms that record a row, with no server."""

import csv
import io
import random
import subprocess
import time

import pytest

FORM = """<!DOCTYPE html><meta charset=utf-8><form action="placard:record/book"><input type=hidden name=next value=thanks.html>
<label>Name <input name=Name autofocus required></label>{}<button>Sign</button></form>"""


def browse(placard, more="", state="state"):
    placard.write("set/thanks.html", "Thanks")
    return placard.browse("--size", "800x480", "--state-dir", state, placard.write("set/index.html", FORM.format(more)).parent)


def rows(placard):
    text = placard.run("records", "book", "--state-dir", "state").stdout
    return [row[1:] for row in csv.reader(io.StringIO(text.lstrip("\ufeff")))]


def test_a_row_is_kept_and_the_form_is_empty_afterwards(placard):
    browser = browse(placard, "<label>Pin <input type=password name=Pin></label>")
    assert browser.page("type Zoé, Jr", "tap-link Pin", "type 1234", "key enter") == "thanks.html"
    assert rows(placard) == [["Name"], ["Zoé, Jr"]]
    assert "Zoé" not in browser.do("back", "text")


def test_a_constraint_stops_it(placard):
    assert browse(placard).page("tap-link Sign") == "index.html"
    assert not (placard.folder / "state/book.csv").exists()


def test_a_formula_stays_text_and_a_new_field_is_a_new_column(placard):
    browse(placard).do("type =1+1", "key enter")
    browse(placard, "<input name=Age value=-4><input name=Age value='&quot;'>").do("type B", "key enter")
    assert rows(placard) == [["Name", "Age"], ["'=1+1", ""], ["B", '-4; "']]


@pytest.mark.parametrize(
    "control, taps, value",
    [
        ("<select name=v><option>a<option value=2>b<option>c</select>", ["tap 300 395"], "2"),
        ("<input name=v type=date value=2024-01-31>", ["tap 320 335", "tap 720 450"], "2024-02-29"),
        ("<input name=v type=time value=00:00>", ["tap 100 450", "tap 720 450"], "23:00"),
        ("<input name=v list=l><datalist id=l><option>Lyon<option>Nice</datalist>", ["type IC", "tap 100 225"], "Nice"),
    ],
)
def test_lists_and_wheels(placard, control, taps, value):
    browse(placard, f"<p><label>Pick from these<br>{control}</label>").do("type A", "tap 20 55", *taps, "tap-link Sign")
    assert rows(placard)[1] == ["A", value]


def test_a_disk_that_takes_nothing_leaves_the_form_filled_in(placard):
    placard.write("file", "")
    browser = browse(placard, state="file/state")
    assert browser.page("type Zoé", "key enter") == "index.html" and "Zoé" in browser.do("text")


def test_a_page_from_a_server_cannot_record(placard, site):
    site.files["/"] = FORM.format("")
    assert "Zoé" in placard.browse("--state-dir", "state", site.url + "/").do("type Zoé", "key enter", "text")
    assert not (placard.folder / "state/book.csv").exists()


def test_no_page_reads_the_rows(placard):
    browser = browse(placard, "<a href=state/book.csv>Rows</a>", state="set/state")
    assert "Zoé" not in browser.do("type Zoé", "key enter", "back", "tap-link Rows", "text")
    assert "Zoé" in (placard.folder / "set/state/book.csv").read_text()


def test_a_torn_row_is_dropped(placard):
    browser = browse(placard)
    browser.do("type A", "key enter")
    with open(placard.folder / "state/book.csv", "a") as file:
        file.write('2026-06-01 09:30:00,"tor')
    browser.do("back", "type B", "key enter")
    assert rows(placard) == [["Name"], ["A"], ["B"]]


def test_kills_lose_no_acknowledged_row(placard):
    placard.write("set/thanks.html", "Thanks")
    placard.write("set/index.html", FORM.format(""))
    chance, acknowledged = random.Random(1), set()
    for kill in range(200):
        (placard.folder / "script").write_text("".join(f"type {kill}x{n}\nkey enter\nlocation\nback\n" for n in range(999)))
        # A new set each time, so that no page is left out for these deaths.
        (placard.folder / "set").rename(folder := placard.folder / f"set{kill}")
        command = [placard.binary, "--size", "320x240", "--state-dir", "state", "--script", "script", folder]
        with subprocess.Popen(command, cwd=placard.folder, env=placard.environment, stdout=subprocess.PIPE) as process:
            first = process.stdout.readline()
            time.sleep(chance.random() / 100)
            process.kill()
            acknowledged |= {f"{kill}x{n}" for n in range((first + process.stdout.read()).count(b"thanks.html"))}
        folder.rename(placard.folder / "set")
    kept = rows(placard)
    assert len(acknowledged) >= 200 and acknowledged <= {name for name, in kept}


def test_a_slider_follows_the_finger(placard):
    browser = browse(placard, "<input type=range name=v max=10 style='position: fixed; left: 0; top: 90px; width: 400px'>")
    browser.do("type A", "drag 200 100 318 140", "tap-link Sign")
    assert rows(placard)[1] == ["A", "8"]


def test_the_demo_takes_feedback(placard):
    browser = placard.browse("--state-dir", "state")
    browser.do("open visit.html", "tap-link Tell us how it was", "tap-link Good", "tap-link Your town", "type Lyon", "key enter")
    assert '"good","","Lyon"' in placard.run("records", "feedback", "--state-dir", "state").stdout


def test_a_file_at_its_limit_takes_no_more_and_the_screen_says_so(placard):
    content = b"Time,Name\r\n," + b"x" * (16_000_000 - 20) + b"\r\n"
    path = placard.write("state/book.csv", content)
    browser = browse(placard)
    before = browser.screen("type Zoé")[300:420]
    assert browser.screen("key enter")[300:420].tobytes() != before.tobytes()
    assert browser.page() == "index.html" and path.read_bytes() == content
