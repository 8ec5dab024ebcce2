"""Calendars and feeds."""

import datetime
import html
import json
import re

import feedparser
import icalendar
import pytest
import recurring_ical_events

from support.data import calendar, dumped, linked, rss, value_of
from support.harness import SHARED

BERLIN = ("--timezone", "Europe/Berlin")
OUTLOOK_ZONE = (
    "BEGIN:VTIMEZONE|TZID:Customized Time Zone|BEGIN:STANDARD|DTSTART:16010101T020000|TZOFFSETFROM:-0400|TZOFFSETTO:-0500|"
    "RRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=11|END:STANDARD|BEGIN:DAYLIGHT|DTSTART:16010101T020000|TZOFFSETFROM:-0500|"
    "TZOFFSETTO:-0400|RRULE:FREQ=YEARLY;BYDAY=2SU;BYMONTH=3|END:DAYLIGHT|END:VTIMEZONE|"
)
DAILY = "UID:d|SUMMARY:Daily|DTSTART;TZID=Europe/Berlin:20200106T100000|DURATION:PT1H|RRULE:FREQ=DAILY"


def starts(placard, *events, days=4, head=""):
    value = value_of(placard, "c.ics", calendar(*events, head=head), f"days={days}", *BERLIN)
    return [event["start"]["iso"][5:] for event in value]


def test_what_an_occurrence_has(placard):
    content = calendar(
        "SUMMARY:Over|DTSTART:20260601T080000|DTEND:20260601T093000",
        "SUMMARY:Pay|CLASS:PRIVATE|LOCATION:Secret|DESCRIPTION:Secret|DTSTART;VALUE=DATE:20260602",
        "SUMMARY:Tea\\, and| more|LOCATION:Hall|DESCRIPTION:a\\nb|DTSTART:20260601T070000Z|DTEND:20260601T080000Z",
    )
    now, private = value_of(placard, "c.ics", content, "", *BERLIN)
    moment = {"date": "1 June 2026", "weekday": "Monday"}
    assert now == {
        "title": "Tea, andmore",
        "location": "Hall",
        "description": "a\nb",
        "start": {"iso": "2026-06-01T09:00", "time": "09:00", **moment},
        "end": {"iso": "2026-06-01T10:00", "time": "10:00", **moment},
        "is_now": True,
        "is_today": True,
        "is_all_day": False,
    }
    assert (private["title"], private["is_all_day"], private["is_today"]) == ("Private", True, False)
    assert private["end"]["iso"] == "2026-06-03T00:00" and "Secret" not in str(private)


def test_exceptions_moves_and_cancellations(placard):
    moved = "UID:d|RECURRENCE-ID:20260603T080000Z|DTSTART;TZID=Europe/Berlin:20260601T150000"
    cancelled = "UID:d|RECURRENCE-ID;TZID=Europe/Berlin:20260604T100000|DTSTART:20260604T080000Z|STATUS:CANCELLED"
    excepted = f"{DAILY}|EXDATE;TZID=Europe/Berlin:20260602T100000,20260605T100000|RDATE:20260602T160000Z"
    assert starts(placard, moved, excepted, cancelled, days=6) == ["06-01T10:00", "06-01T15:00", "06-02T18:00", "06-06T10:00"]


@pytest.mark.parametrize(
    "lines, wanted",
    [
        ("DTSTART;TZID=Pacific Standard Time:20260105T090000|RRULE:FREQ=WEEKLY", ["06-01T18:00"]),
        ("DTSTART;TZID=Customized Time Zone:20260105T090000|RRULE:FREQ=WEEKLY", ["06-01T15:00"]),
        ("DTSTART;TZID=/mozilla.org/20050126_1/Asia/Tokyo:20260602T090000", ["06-02T02:00"]),
        ("DTSTART:20260105T090000Z|RRULE:FREQ=WEEKLY", ["06-01T11:00"]),
        ("DTSTART:20200106T120000|RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,WE", ["06-01T12:00", "06-03T12:00"]),
        ("DTSTART:20200113T120000|RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,WE", []),
        ("DTSTART:20260530T120000|RRULE:FREQ=DAILY;COUNT=4", ["06-01T12:00", "06-02T12:00"]),
        ("DTSTART:20260530T120000|RRULE:FREQ=DAILY;UNTIL=20260602", ["06-01T12:00", "06-02T12:00"]),
        ("DTSTART:20260106T120000|RRULE:FREQ=MONTHLY;BYDAY=TU;BYSETPOS=1", ["06-02T12:00"]),
        ("DTSTART;VALUE=DATE:19700603|RRULE:FREQ=YEARLY", ["06-03T00:00"]),
        ("DTSTART;VALUE=DATE:20260520|DTEND;VALUE=DATE:20260602", ["05-20T00:00"]),
        ("DTSTART:20200101T000000|RRULE:FREQ=MINUTELY;BYMONTH=2;BYMONTHDAY=30", []),
    ],
)
def test_rules_and_zones(placard, lines, wanted):
    assert starts(placard, lines, head=OUTLOOK_ZONE) == wanted


@pytest.mark.parametrize(
    "content, message",
    [
        (calendar(DAILY)[:-20], "breaks off"),
        (calendar("DTSTART;TZID=Mars:20260602T090000"), 'c.ics:3:1: warning: the time zone "Mars" is not known'),
        (calendar("DTSTART:tomorrow"), "c.ics:3:1: warning: this event has no DTSTART"),
        (calendar("DTSTART:20200101T000000|RRULE:FREQ=SECONDLY"), "repeat more than 200000 times"),
        (calendar("DTSTART:20200101T000000|RRULE:FREQ=MINUTELY;COUNT=999999999"), "repeat more than 200000 times"),
    ],
    ids=["half", "zone", "start", "seconds", "endless"],
)
def test_a_faulty_calendar_is_named(placard, content, message):
    assert message in dumped(placard, "c.ics", content)[1]


def each_public_file(folder, pattern):
    cases = [pytest.param(path, id=path.stem) for path in sorted((SHARED / "data" / folder).glob(pattern))]
    absent = pytest.param(None, marks=pytest.mark.skip(reason=f"../shared/data/{folder} is not there"))
    return pytest.mark.parametrize("path", cases or [absent])


def in_utc(time):
    if not isinstance(time, datetime.datetime):
        return f"{time}T00:00"
    return (time.astimezone(datetime.timezone.utc) if time.tzinfo else time).strftime("%Y-%m-%dT%H:%M")


@each_public_file("calendars", "*.ics")
def test_public_calendars_agree_with_recurring_ical_events(placard, path):
    parsed = icalendar.Calendar.from_ical(path.read_bytes())
    year = min((event["DTSTART"].dt.year for event in parsed.walk("VEVENT")), default=2020)
    placard.write("c.ics", path.read_bytes())
    page = placard.write("page.html", linked("c.ics", "days=1000"))
    ours = json.loads(placard.dump("data", page, "--clock", f"{year - 1}-12-30T00:00"))["d"]
    start = datetime.datetime(year - 1, 12, 30, tzinfo=datetime.timezone.utc)
    found = recurring_ical_events.of(parsed).between(start, start + datetime.timedelta(1000))
    held = [event for event in found if event.get("STATUS") != "CANCELLED"]
    theirs = {(in_utc(event["DTSTART"].dt), str(event.get("SUMMARY", "")).strip()) for event in held}
    # There, six occurrences have been moved to two times. It keeps one at each, though none was cancelled.
    copies = 3 if path.stem == "same_event_recurring_at_same_time" else 1
    assert sorted((event["start"]["iso"], event["title"]) for event in ours) == sorted(copies * list(theirs))


@each_public_file("feeds", "*.xml")
def test_public_feeds_agree_with_feedparser(placard, path):
    """It gives a title as HTML where the feed has it so."""
    titles = [entry.title_detail for entry in feedparser.parse(path.read_bytes()).entries]
    wanted = [html.unescape(re.sub("<[^>]*>", "", title.value)) if "html" in title.type else title.value for title in titles]
    assert [item["title"] for item in value_of(placard, "f.xml", path.read_bytes())] == wanted


def test_what_an_item_has(placard):
    item = (
        "<title>Fish &amp;amp; chips &lt; 5</title><link> https://example.org/a?b&amp;c </link>"
        "<description><![CDATA[<p>One<p>two&nbsp;<b>th</b>ree<script>no()</script>"
        "<img src='https://example.org/i.png'>]]></description>"
        "<pubDate>Mon, 1 Jun 2026 07:05:00 -0400</pubDate><source url='x'>Other</source>"
    )
    first, second = value_of(placard, "f.rss", rss(item, "<title>AT&T <b>up</b></title>"), "", *BERLIN)
    assert first == {
        "title": "Fish & chips < 5",
        "summary": "One two\u00a0three",
        "link": "https://example.org/a?b&c",
        "image": "https://example.org/i.png",
        "date": {"iso": "2026-06-01T13:05", "time": "13:05", "date": "1 June 2026", "weekday": "Monday"},
    }
    assert (second["title"], second["date"]) == ("AT&T up", None)


def test_an_atom_entry(placard):
    entry = (
        "<source><title>Other</title></source><title>a &lt;b&gt;</title><link rel='self' href='no'/>"
        "<link href='https://example.org/'/>"
        "<updated>2026-06-01T09:00:00.5+02:00</updated><content type='html'>&lt;i>Words&lt;/i></content>"
        "<media:thumbnail url='https://example.org/t.jpg'/>"
    )
    [item] = value_of(placard, "f.xml", f"<feed xmlns='http://www.w3.org/2005/Atom'><entry>{entry}</entry></feed>")
    assert (item["title"], item["summary"], item["link"]) == ("a <b>", "Words", "https://example.org/")
    assert (item["image"], item["date"]["iso"]) == ("https://example.org/t.jpg", "2026-06-01T07:00")


def test_an_edit_may_hold_for_all_later_occurrences(placard):
    later = "UID:d|SUMMARY:Later|RECURRENCE-ID;RANGE=THISANDFUTURE:20260603T080000Z|DTSTART:20260603T120000Z|DURATION:PT2H"
    events = value_of(placard, "c.ics", calendar(DAILY, later), "days=4", *BERLIN)
    assert [(event["title"], event["start"]["iso"][8:], event["end"]["time"]) for event in events] == [
        ("Daily", "01T10:00", "11:00"),
        ("Daily", "02T10:00", "11:00"),
        ("Later", "03T14:00", "16:00"),
        ("Later", "04T14:00", "16:00"),
    ]
