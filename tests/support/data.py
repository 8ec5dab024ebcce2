"""Pages with data, and sources as other programs write them."""

import io
import json

import openpyxl

CLOCK = ("--clock", "2026-06-01T09:30")


def linked(source, attributes="", body="", lang="en-GB"):
    return f'<!doctype html><html lang="{lang}"><link rel="data" name="d" href="{source}" {attributes}>{body}'


def dumped(placard, name, content, attributes="", *options, lang="en-GB"):
    """The source's value, and the messages."""
    placard.write(name, content)
    result = placard.run("dump", "data", placard.write("page.html", linked(name, attributes, lang=lang)), *CLOCK, *options)
    return json.loads(result.stdout)["d"], result.stderr


def value_of(placard, *arguments, **options):
    value, messages = dumped(placard, *arguments, **options)
    assert not messages
    return value


def workbook(*rows, change=lambda book: None):
    """A cell is a value, or a value and the code of its format."""
    book = openpyxl.Workbook()
    for y, row in enumerate(rows, 1):
        for x, cell in enumerate(row, 1):
            value, code = cell if isinstance(cell, tuple) else (cell, "General")
            book.active.cell(y, x, value).number_format = code
    change(book)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def calendar(*events, head=""):
    """Each event is its lines, with bars between them."""
    named = [event if "UID:" in event else f"UID:{number}|{event}" for number, event in enumerate(events)]
    blocks = "".join(f"BEGIN:VEVENT|{event}|END:VEVENT|" for event in named)
    return f"BEGIN:VCALENDAR|VERSION:2.0|{head}{blocks}END:VCALENDAR|".replace("|", "\r\n")


def rss(*items):
    body = "".join(f"<item>{item}</item>" for item in items)
    return f'<?xml version="1.0"?><rss version="2.0"><channel><title>News</title>{body}</channel></rss>'
