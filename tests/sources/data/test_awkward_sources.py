"""Tables, calendars and feeds as other programs really write them."""

import datetime
import io
import zipfile

import openpyxl
import pytest

from support.data import CLOCK, calendar, dumped, linked, rss, value_of, workbook

WEDNESDAY = datetime.datetime(2026, 6, 3, 14, 5)


def view(placard, name, content, *options):
    return placard.dump("text", placard.write(name, content), *CLOCK, *options)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "lines",
    [
        "Room,Who|A,Ada|B,Bob,on leave|C,Cy",
        "Staff|Updated weekly||Room,Who|A,Ada",
        "Room,Who|A,Ada||Day,From,To|Mon,nine,five",
        "Apples|Pears|Plums,late|Figs",
    ],
    ids=["a remark", "a note", "two tables", "a list"],
)
def test_no_cell_is_lost_in_the_search_for_the_header(placard, kind, lines):
    rows = [line.split(",") for line in lines.split("|")]
    text = view(placard, f"t.{kind}", workbook(*rows) if kind == "xlsx" else lines.replace("|", "\r\n"))
    assert [cell for row in rows for cell in row if cell not in text] == []


def test_every_visible_sheet_shows_though_the_first_is_empty(placard):
    def change(book):
        for name, word in ("Food", "Soup"), ("Costs", "Secret"), ("Drinks", "Cider"):
            sheet = book.create_sheet(name)
            sheet.append(["What", "Price"])
            sheet.append([word, 3])
        book["Costs"].sheet_state = "hidden"

    text = view(placard, "t.xlsx", workbook(change=change))
    assert [word in text for word in ("Food", "Soup", "Drinks", "Cider", "Secret")] == [True] * 4 + [False]


def test_merged_cells_fill_their_range_and_an_empty_heading_gets_no_letter(placard):
    def change(book):
        book.active.merge_cells("B1:C1")
        book.active.merge_cells("A2:A3")

    content = workbook([None, "Class", None, "Fee"], ["Monday", "Yoga", "Hall", 4], [None, "Judo", "Gym", 5], change=change)
    assert view(placard, "t.xlsx", content).split() == "T Class Fee Monday Yoga Hall 4 Monday Judo Gym 5".split()
    assert [row["A"] for row in value_of(placard, "t.xlsx", content)] == ["Monday", "Monday"]


def test_a_struck_row_is_struck(placard):
    def strike(book):
        for cell in book.active[2]:
            cell.font = openpyxl.styles.Font(strike=True)

    rows = ["Dish", "Price"], ["Soup", 4], ["Tea", 2]
    plain, struck = (placard.render(placard.write("t.xlsx", workbook(*rows, **more))) for more in ({}, {"change": strike}))
    assert (plain != struck).any()


def test_a_formula_without_a_value_is_named(placard):
    value, messages = dumped(placard, "t.xlsx", workbook(["Dish", "Price"], ["Soup", "=2*2"]))
    assert value == [{"Dish": "Soup", "Price": "?"}] and "formula" in messages


def test_a_workbooks_parts_may_be_in_any_letter_case(placard):
    source = zipfile.ZipFile(io.BytesIO(workbook(["Dish", "Price"], ["Soup", 4])))
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            archive.writestr(name.replace("sharedStrings", "SharedStrings").replace("sheet1", "Sheet1"), source.read(name))
    assert value_of(placard, "t.xlsx", content.getvalue()) == [{"Dish": "Soup", "Price": "4"}]


@pytest.mark.parametrize(
    "value, code, lang, shown",
    [
        ("Ask", ";;;", "en", ""),
        (7, ";;;", "en", ""),
        ("Blue", '"Room "@', "en", "Room Blue"),
        (2.25, '# ?/?" kg"', "en", "2 1/4 kg"),
        (-5, "[Red][<0]-0.00;0.00", "en", "-5.00"),
        (99999, "0.0E+00", "en", "1.0E+05"),
        (WEDNESDAY, r"[$-F400]h:mm:ss\ AM/PM", "de", "14:05:00"),
        (WEDNESDAY, "[$-407]dddd", "en-GB", "Mittwoch"),
        (WEDNESDAY, "m/d(aaa)", "ja", "6/3(水)"),
    ],
)
def test_a_cell_shows_as_its_format_says(placard, value, code, lang, shown):
    assert value_of(placard, "t.xlsx", workbook(["a", "b"], ["x", (value, code)]), lang=lang)[0]["b"] == shown


def starts(placard, *events, days=60, options=()):
    return [event["start"]["iso"] for event in value_of(placard, "c.ics", calendar(*events), f"days={days}", *options)]


@pytest.mark.parametrize(
    "rule, days",
    [
        ("FREQ=WEEKLY;COUNT=7;UNTIL=20260620", [2, 9, 16]),
        ("FREQ=WEEKLY;COUNT=2;UNTIL=20260720", [2, 9]),
        ("FREQ=WEEKLY;UNTIL=20260612;COUNT=-1;BYDAY=TU", [2, 9]),
        ("FREQ=WEEKLY;BYDAY=TU,WE,FR;BYSETPOS=1,-1;COUNT=4", [2, 5, 9, 12]),
    ],
)
def test_a_rule_is_followed(placard, rule, days):
    assert starts(placard, f"DTSTART:20260602T100000|RRULE:{rule}") == [f"2026-06-{day:02}T10:00" for day in days]


def test_a_rule_that_cannot_be_read_is_named(placard):
    assert "c.ics:" in dumped(placard, "c.ics", calendar("DTSTART:20260602T100000|RRULE:FREQ=FORTNIGHTLY"))[1]


@pytest.mark.parametrize("zone, until", [("Europe/London", "20260603T230000Z"), ("Europe/Berlin", "20260603T220000Z")])
def test_outlooks_series_of_whole_days_keeps_its_last(placard, zone, until):
    event = f"DTSTART;VALUE=DATE:20260602|RRULE:FREQ=DAILY;UNTIL={until}"
    assert starts(placard, event, options=("--timezone", zone))[-1] == "2026-06-04T00:00"


@pytest.mark.parametrize("zone", ["W. Europe Standard Time", '"(UTC+01:00) Amsterdam, Berlin, Bern, Rome, Stockholm, Vienna"'])
def test_a_zone_may_have_outlooks_name(placard, zone):
    assert starts(placard, f"DTSTART;TZID={zone}:20260602T100000") == ["2026-06-02T08:00"]


@pytest.mark.parametrize("separator", [",", "|EXDATE:"])
def test_every_exception_counts(placard, separator):
    days = (datetime.date(2026, 6, 2) - datetime.timedelta(back) for back in reversed(range(700)))
    event = "DTSTART:20240101T100000|RRULE:FREQ=DAILY|EXDATE:" + separator.join(f"{day:%Y%m%d}T100000" for day in days)
    assert starts(placard, event, days=3) == ["2026-06-03T10:00"]


def test_a_fold_may_lie_inside_a_letter(placard):
    content = calendar("SUMMARY:Хор|DTSTART:20260602T100000", head="X-WR-CALNAME:Große Halle|").encode()
    text = view(placard, "c.ics", content.replace(b"\xd0\xbe", b"\xd0\r\n \xbe").replace(b"\xc3\x9f", b"\xc3\r\n \x9f"))
    assert "Хор" in text and "Große Halle" in text


@pytest.mark.parametrize(
    "times", ["DTSTART;VALUE=DATE:20260602|DTEND;VALUE=DATE:20260606", "DTSTART:20260602T100000|DTEND:20260605T160000"]
)
def test_the_agenda_gives_a_long_events_last_day(placard, times):
    text = view(placard, "c.ics", calendar(f"SUMMARY:Fair|{times}"), "--language", "en-GB")
    assert "5 Jun" in text and "6 Jun" not in text


def test_a_private_event_stays_so_when_it_is_moved(placard):
    series = "UID:a|SUMMARY:Therapy|CLASS:PRIVATE|DTSTART:20260602T100000|RRULE:FREQ=DAILY"
    moved = "UID:a|SUMMARY:Therapy|RECURRENCE-ID:20260603T100000|DTSTART:20260603T150000"
    assert "Therapy" not in view(placard, "c.ics", calendar(series, moved))


@pytest.mark.parametrize(
    "mark, is_free", [("TRANSP:TRANSPARENT", True), ("X-MICROSOFT-CDO-BUSYSTATUS:FREE", True), ("TRANSP:OPAQUE", False)]
)
def test_free_time_is_marked(placard, mark, is_free):
    placard.write("c.ics", calendar(f"DTSTART:20260602T100000|{mark}"))
    assert (
        view(placard, "a.html", linked("c.ics", body="{{#d}}Event {{#is_free}}free{{/is_free}}{{/d}}")).split()
        == ["Event", "free"][: 1 + is_free]
    )


@pytest.mark.parametrize(
    "date, iso",
    [
        ("<pubDate>Tue, 26 May 2026 02:10 PM</pubDate>", "2026-05-26T14:10"),
        ("<pubDate>Tue May 26 10:10:00 EDT 2026</pubDate>", "2026-05-26T14:10"),
        ('<a10:updated xmlns:a10="http://www.w3.org/2005/Atom">2026-05-26T16:10:00+02:00</a10:updated>', "2026-05-26T14:10"),
        ("<pubDate>mar, 26 mag 2026 14:10:00 GMT</pubDate>", None),
        ("<pubDate>05/06/2026</pubDate>", None),
    ],
)
def test_an_items_date_is_right_or_left_out(placard, date, iso):
    [item] = value_of(placard, "n.rss", rss(f"<title>Works</title>{date}"))
    assert (item["date"]["iso"] if item["date"] else None) == iso


@pytest.mark.parametrize("title", ["Caf&amp;eacute; d&amp;#8217;or", "<![CDATA[Caf&eacute; d&#8217;or]]>"])
def test_a_headlines_references_are_decoded(placard, title):
    assert value_of(placard, "n.rss", rss(f"<title>{title}</title>"))[0]["title"] == "Café d’or"
