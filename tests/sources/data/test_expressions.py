"""Filters, comparisons and the choice of rows. 1 June 2026 is a Monday."""

import json

import pytest

from support.data import CLOCK, calendar, linked, workbook


def filled(placard, value, body, lang="en-GB"):
    placard.write("d.json", json.dumps(value))
    return placard.dump("text", placard.write("page.html", linked("d.json", "", body, lang)), *CLOCK).strip()


def chosen(placard, table, where, lang="en-GB"):
    placard.write("d.csv", table)
    page = placard.write("page.html", linked("d.csv", f'where="{where}"', "{{#d}}{{N}}{{/d}}", lang))
    return placard.dump("text", page, *CLOCK).strip()


@pytest.mark.parametrize(
    "value, body, lang, expected",
    [
        ([[1, 2], [3, 4]], "{{d.1.0}}{{d.2.0}}", "en", "3"),
        (1234.5, "{{d | number}}", "de", "1.234,5"),
        (1.234, "{{d | number 2}}", "de", "1,23"),
        (2.5, "{{d | number 0}}", "en", "3"),
        (-0.2, "{{d | number 0}}", "en", "0"),
        ("1.234,5", "{{d | number 2}}", "en", "1,234.50"),
        ("4,5", "{{d | number 2}}", "en", "4.50"),
        ("1,234", "{{d | number}}", "de", "1,234"),
        ("ask us", "{{d | number}}", "en", "ask us"),
        ("2026-06-02T14:05", "{{d | weekday}} {{d | day}} {{d | time}}", "de", "Dienstag 2. Juni 14:05"),
        ([0, 3, 55, 61], "{{#d}}{{#. = 0}}a{{/.}}{{#. = 3, 51..57}}b{{/.}}{{#. > 55}}c{{/.}}{{/d}}", "en", "abbc"),
        ("On Time", "{{#d = on time}}a{{/d}}{{#d != late}}b{{/d != late}}{{^d = late}}c{{/d}}", "en", "abc"),
        (["yes", "x", "No", "nein", "", "FALSE", "-"], "{{#d}}{{#. | yes}}1{{/.}}{{^. | yes}}0{{/.}}{{/d}}", "en", "1100000"),
        ({"a": [1, 2], "b": [3, 4]}, "{{#d | rows}}{{a}}{{b}} {{/d}}", "en", "13 24"),
        ({"a > b": "own"}, "{{#d}}{{a > b}}{{/d}}", "en", "own"),
    ],
)
def test_a_value_is_filtered_or_compared(placard, value, body, lang, expected):
    assert filled(placard, value, body, lang) == expected


def test_an_unknown_filter_is_named(placard):
    placard.write("d.json", "1")
    assert (
        "page.html:1:" in placard.run("check", placard.write("page.html", linked("d.json", "", "{{d|num}}")), status=1).stderr
    )


@pytest.mark.parametrize(
    "where, expected",
    [("room = a", "13"), ("Room != A", "2"), ("Room = A; Price >= 5", "3"), ("Price = 4..5", "12"), ("Note", "2")],
)
def test_rows_are_chosen_by_a_column(placard, where, expected):
    assert chosen(placard, "N;Room;Price;Note\n1;A;4,50;\n2;B;5;x\n3;A;12;\n", where) == expected


@pytest.mark.parametrize(
    "lang, today, other",
    [
        ("en-GB", "2026-06-01", "2026-01-06"),
        ("en-GB", "01/06/2026", "06/01/2026"),
        ("en-US", "6/1/26", "1/6/26"),
        ("en-US", "1.6.2026", "6.1.2026"),
        ("en-GB", "Mon 1 June", "Mon 8 June"),
        ("en-US", "June 1 2026", "June 1 2025"),
        ("fr", "1 juin 2026", "1 juillet 2026"),
        ("de", "Montag", "Dienstag"),
        ("en-GB", "Sat Mon", "Sunday"),
    ],
)
def test_rows_are_chosen_by_todays_date(placard, lang, today, other):
    assert chosen(placard, f"N,Day\n1,{other}\n2,{today}\n3,\n", "Day = today", lang) == "2"


def test_todays_rows_change_at_midnight(placard):
    placard.write("d.csv", "N,Until\n1,2026-06-01\n2,2026-06-02\n")
    session = placard.browse(placard.write("a.html", linked("d.csv", 'where="Until >= today"', "{{#d}}{{N}}{{/d}}")), *CLOCK)
    assert session.do("text", f"wait {15 * 3600000}", "text") == "12\n2\n"


def test_a_column_that_is_not_there_is_named(placard):
    placard.write("d.csv", "N,Day\n1,Monday\n")
    page = placard.write("a.html", linked("d.csv", 'where="Date = today"', "{{d.count}}"))
    assert 'where names "Date"' in placard.run("check", page, status=1).stderr


def test_calendars_of_one_name_are_one(placard):
    def event(title, hour):
        return f"SUMMARY:{title}|DTSTART:20260601T{hour:02}0000|DURATION:PT1H"

    placard.write("a.ics", calendar(event("b", 10), event("d", 14), event("e", 15)))
    placard.write("b.ics", calendar(event("a", 9), event("b", 10), event("c", 12)))
    body = "<link rel=data name=d href=b.ics>{{#d}}{{title}}{{/d}} {{d.count}} {{d.is_busy}}"
    assert placard.dump("text", placard.write("a.html", linked("a.ics", "limit=4", body)), *CLOCK) == "abcd 5 true\n"


def test_a_table_may_be_saved_in_another_format_and_a_missing_one_is_named(placard):
    table = placard.write("set/menu.csv", "Dish\nSoup\n")
    placard.write("set/index.html", linked("menu.csv", "", "Today {{#d}}{{Dish}}{{/d}}"))
    session = placard.browse("set")
    table.unlink()
    assert session.do("wait 1000", "text") == "Today\n"
    assert session.stats["notice"] == "Cannot read menu.csv: no such file."
    placard.write("set/menu.xlsx", workbook(["Dish"], ["Stew"]))
    assert session.do("wait 1000", "text") == "Today Stew\n"
    assert not session.stats["notice"]
    assert "Menu" not in session.do("open placard:folder", "text")
