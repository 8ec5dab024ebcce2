"""Tables as people save them."""

import datetime
import json

import pytest

from support.data import dumped, value_of, workbook
from support.documents import saved_as
from support.harness import SHARED
from support.pictures import plain_only

ROWS = [{"Dish": "Cr\u00e8me, br\u00fbl\u00e9e", "Price": "4,50 \u20ac"}, {"Dish": 'Two\n"lines"', "Price": ""}]
COMMAS = 'Dish,Price\n"Cr\u00e8me, br\u00fbl\u00e9e","4,50 \u20ac"\n"Two\n""lines""",\n'
SEMICOLONS = 'Dish;Price\nCr\u00e8me, br\u00fbl\u00e9e;4,50 \u20ac\n"Two\n""lines""";\n'
VARIANTS = {
    "commas": COMMAS,
    "semicolons": SEMICOLONS,
    "tabs": SEMICOLONS.replace(";", "\t").encode("utf-16"),
    "sep": "sep=:\r\n" + SEMICOLONS.replace(";", ":"),
    "bom": COMMAS.replace("\n", "\r\n").encode("utf-8-sig"),
    "windows": SEMICOLONS.encode("cp1252"),
    "mac": COMMAS.replace("\n", "\r"),
    "title": "Menu, week 23;\n;\n" + SEMICOLONS,
    "gaps": "\n\n" + COMMAS.replace('\n"Two', '\n,\n\n"Two') + ",\n,\n",
    "margin": ';;;\n;Dish ; Price;\n;Cr\u00e8me, br\u00fbl\u00e9e;4,50 \u20ac;\n; "Two\n""lines""" ;;',
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_variant_gives_the_same_rows(placard, variant):
    assert dumped(placard, "t.csv", VARIANTS[variant])[0] == ROWS


@pytest.mark.parametrize(
    "text, rows",
    [
        ("Price\n4,50\n3,20\n", [{"Price": "4,50"}, {"Price": "3,20"}]),
        ('Size,Note\n12" pizza,"Fresh" bread\n', [{"Size": '12" pizza', "Note": '"Fresh" bread'}]),
        ("A,A,,No.\n1,2,3,4\n", [{"A": "1", "A 2": "2", "C": "3", "No.": "4"}]),
        ("Updated,1 June\n\na,b,c\n1,2,3\n", [{"a": "1", "b": "2", "c": "3"}]),
        ("a,b\n", []),
    ],
)
def test_odd_tables(placard, text, rows):
    assert value_of(placard, "t.csv", text) == rows


def test_a_row_with_too_many_cells_is_named(placard):
    assert "t.csv:3:1: warning: this row has more cells" in dumped(placard, "t.csv", "Dish,Price\nTea,2\nSoup,4,50\n")[1]


@pytest.mark.skipif(not (SHARED / "data/csv").exists(), reason="../shared/data/csv is not there")
def test_the_public_cases(placard):
    """A line break in a cell is a line feed however it was saved. newlines_crlf.csv itself has no other."""
    for path in (SHARED / "data/csv").glob("*.csv"):
        wanted = json.loads(path.with_suffix(".json").read_text().replace("\\r\\n", "\\n"))
        assert value_of(placard, "t.csv", path.read_bytes()) == wanted, path.name


NOON = datetime.datetime(2026, 6, 1, 13, 5, 9)
CELLS = [
    (0.1 + 0.2, "General", "0.3"),
    (1234567.891, "#,##0.00", "1,234,567.89"),
    (2.675, "0.00", "2.68"),
    (-4.5, '"\u00a3"#,##0.00', "-\u00a34.50"),
    (-4.5, "#,##0.00;[Red](#,##0.00)", "(4.50)"),
    (4.5, "#,##0.00\\ [$\u20ac-407]", "4.50 \u20ac"),
    (0, '0;-0;"free"', "free"),
    (0.256, "0.0%", "25.6%"),
    (1500000, '0.0,," m"', "1.5 m"),
    (12345, "0.00E+00", "1.23E+04"),
    (5551234, "000\\-0000", "555-1234"),
    (7, "000", "007"),
    (1.5, "# ?/?", "1 1/2"),
    (150, '[>100]"many";0', "many"),
    (NOON, "yyyy\\-mm\\-dd", "2026-06-01"),
    (NOON, "dddd d mmmm yy", "Monday 1 June 26"),
    (NOON, "h:mm AM/PM", "1:05 PM"),
    (NOON, "hh:mm:ss", "13:05:09"),
    (datetime.time(9, 30), "hh:mm", "09:30"),
    (1.5, "[h]:mm", "36:00"),
    (True, "General", "TRUE"),
    ("a <b> & c\nd", "@", "a <b> & c\nd"),
]


def formatted_workbook():
    return workbook(["Menu"], [], ["n", "Cell"], *([number, (value, code)] for number, (value, code, _) in enumerate(CELLS)))


def test_cells_show_as_they_were_formatted(placard):
    assert [row["Cell"] for row in value_of(placard, "t.xlsx", formatted_workbook())] == [text for *_, text in CELLS]


@plain_only
@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_what_libreoffice_saves_with_its_formulas_worked_out(placard, extension):
    def add_formula(book):
        book.active.append([99, "=A5+A6"])
        book.active.title = "Lunch"

    rows = [[number, (value, code)] for number, (value, code, _) in enumerate(CELLS)]
    source = placard.write("made/source.xlsm", workbook(["Menu"], [], ["n", "Cell"], *rows, change=add_formula))
    cells = [row["Cell"] for row in value_of(placard, f"t.{extension}", saved_as(source, extension).read_bytes(), "sheet=lunch")]
    assert cells == [*(text for *_, text in CELLS), "3"]


def test_marks_and_the_short_date_follow_the_language(placard):
    content = workbook(["a", "b", "c"], [(1234.5, "#,##0.00"), (NOON, "mm-dd-yy"), (NOON, "d. mmmm")])
    assert value_of(placard, "t.xlsx", content, lang="de") == [{"a": "1.234,50", "b": "1.6.2026", "c": "1. Juni"}]


def test_what_is_hidden_stays_so_and_a_sheet_can_be_named(placard):
    def change(book):
        book.active.column_dimensions["B"].hidden = book.active.row_dimensions[2].hidden = True
        book.create_sheet("Costs", 0).sheet_state = "hidden"
        book.create_sheet("Lunch").append(["Soup"])
        book["Lunch"].append(["Leek"])

    content = workbook(["Dish", "Cost"], ["Old", 1], ["New", 2], change=change)
    assert value_of(placard, "t.xlsx", content) == [{"Dish": "New"}]
    assert value_of(placard, "t.xlsx", content, "sheet=Lunch") == [{"Soup": "Leek"}]
    assert 'no sheet "Dinner", but "Sheet", "Lunch"' in dumped(placard, "t.xlsx", content, "sheet=Dinner")[1]


@pytest.mark.parametrize(
    "name, content, cause",
    [
        ("t.csv", "", "it is empty"),
        ("t.csv", "<!DOCTYPE html><title>Sign in</title>", "perhaps it asks to sign in"),
        ("t.csv", 1025 * "a,", "only 1024 columns"),
        ("t.csv", "a,b\n" + 4_000_000 * "1,2\n", "only 16000000 bytes"),
        ("t.csv", "a,b\n" + 2_000_000 * "1,2\n", "it holds too much"),
        ("t.xlsx", workbook(["a"])[:900], "cannot be read"),
        ("t.xlsx", b"\xd0\xcf\x11\xe0 locked", "has a password"),
        ("t.json", 100 * "[" + 100 * "]", "only 64 deep"),
    ],
    ids=["empty", "page", "wide", "large", "swollen", "half", "locked", "deep"],
)
def test_one_that_cannot_be_read_is_named_and_gives_no_rows(placard, name, content, cause):
    rows, messages = dumped(placard, name, content)
    assert rows == [] and name in messages and cause in messages
