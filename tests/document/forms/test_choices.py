"""What is recorded is what the visitor chose."""

import io
import zipfile
from urllib.parse import parse_qsl

import pytest

from support.data import calendar
from support.server import answer

BOOKING = '<form action="placard:record/book">{}<button>Book</button></form>'
CONTROLS = {
    "radio": ("{{#d}}<label><input type=radio name=What value='{{title}}'>{{title}}</label>{{/d}}", ["tap-link Tour at 12"]),
    "checkbox": (
        "{{#d}}<label><input type=checkbox name=What value='{{title}}'>{{title}}</label>{{/d}}",
        ["tap-link Tour at 12"],
    ),
}


def recorded(placard):
    return "".join(path.read_text("utf-8-sig") for path in sorted((placard.folder / "state").glob("book*.csv")))


def tours(placard, control):
    events = (f"SUMMARY:Tour at {hour}|DTSTART:20260601T{hour}0000|DTEND:20260601T{hour}3000" for hour in (11, 12, 13))
    placard.write("set/tours.ics", calendar(*events))
    placard.write("set/index.html", "<link rel=data name=d href=tours.ics>" + BOOKING.format(CONTROLS[control][0]))
    return placard.browse("set", "--state-dir", "state", "--clock", "2026-06-01T11:29", "--idle-home", "7200")


@pytest.mark.parametrize("control", CONTROLS)
def test_a_choice_stays_with_its_value_when_an_earlier_one_goes(placard, control):
    browser = tours(placard, control)
    assert "Tour at 11" not in browser.do(*CONTROLS[control][1], "wait 120000", "text")
    browser.do("tap-link Book")
    assert recorded(placard).splitlines()[1].endswith(',"Tour at 12"')


@pytest.mark.parametrize("control", CONTROLS)
def test_a_choice_that_has_gone_is_named_and_nothing_is_sent(placard, control):
    browser = tours(placard, control)
    browser.do(*CONTROLS[control][1], "wait 3720000", "tap-link Book")
    assert "Tour at 12" in browser.stats["notice"] and "nothing was sent" in browser.stats["notice"]
    assert not recorded(placard)


def test_a_choice_stays_with_its_row_when_the_table_is_saved_again(placard):
    placard.write("set/menu.csv", "title\nTour at 11\nTour at 12\nTour at 13\n")
    placard.write("set/index.html", "<link rel=data name=d href=menu.csv>" + BOOKING.format(CONTROLS["radio"][0]))
    browser = placard.browse("set", "--state-dir", "state")
    browser.do("tap-link Tour at 12")
    placard.write("set/menu.csv", "title\nTour at 12\nTour at 13\n")
    assert "Tour at 11" not in browser.do("wait 10", "wait 1000", "text")
    browser.do("tap-link Book")
    assert recorded(placard).splitlines()[1].endswith(',"Tour at 12"')


def zipped(heading):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("index.html", f"<h1>{heading}</h1>" + BOOKING.format("<input name=Name autofocus>"))
    return content.getvalue()


def test_a_new_zip_waits_until_the_form_has_been_sent(placard, site):
    site.files["/set.zip"] = zipped("Spring")
    browser = placard.browse(f"{site.url}/set.zip", "--refresh", "20", "--state-dir", "state")
    browser.do("type Ada")
    site.files["/set.zip"] = zipped("Summer")
    assert "Spring" in browser.do("wait 45000", "text")
    assert "Summer" in browser.do("tap-link Book", "wait 45000", "text")
    assert "Ada" in recorded(placard)


def test_a_scanned_code_is_whole_though_it_woke_the_screen(placard):
    placard.write("set/index.html", BOOKING.format("<input name=Code autofocus inputmode=none>"))
    browser = placard.browse("set", "--state-dir", "state", "--idle-blank", "10")
    browser.do("wait 20000")
    assert browser.stats["blank"]
    browser.do("type 4006381333931", "key enter")
    assert recorded(placard).splitlines()[1].endswith(',"4006381333931"')


@pytest.mark.parametrize("mode, has_keys", [("none", False), ("text", True)])
def test_a_field_may_ask_for_no_keyboard(placard, mode, has_keys):
    browser = placard.browse(placard.write("a.html", f"<label>Code <input inputmode={mode}></label>"))
    before = browser.screen()
    assert (browser.screen("tap-link Code")[300:] != before[300:]).any() == has_keys


@pytest.mark.parametrize("head, kind", [("<meta charset=windows-1250>", "text/html"), ("", "text/html; charset=windows-1250")])
def test_a_form_goes_in_its_pages_charset(placard, site, head, kind):
    site.files = {
        "/": answer(f"{head}<form method=post action=/in><input name=n autofocus></form>", Content_Type=kind),
        "/in": "ok",
    }
    placard.browse(site.url).do("type Dvořák 日", "key enter")
    assert parse_qsl(site.posts[0][2].decode(), encoding="cp1250") == [("n", "Dvořák &#26085;")]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_rows_that_an_editor_has_saved_are_kept(placard, ending):
    placard.write("set/index.html", BOOKING.format("<input name=Name autofocus>"))
    placard.browse("set", "--state-dir", "state").do("type First", "key enter")
    with open(placard.folder / "state/book.csv", "a", newline="") as file:
        file.write(ending.join(f"2026-06-01 09:00:00,Guest {number}" for number in range(5)) + ending)
    placard.browse("set", "--state-dir", "state").do("type Last", "key enter")
    assert all(name in recorded(placard) for name in ("First", "Guest 0", "Guest 4", "Last"))


def test_a_link_may_turn_the_slide(placard):
    for name in "a", "b":
        placard.write(f"set/{name}.html", "<a href=placard:next>On</a> <a href=placard:previous>Back</a>")
    placard.write("set/playlist.txt", "a.html\nb.html\n")
    browser = placard.browse("set")
    assert [browser.page("tap-link On"), browser.page("tap-link Back")] == ["b.html", "a.html"]
