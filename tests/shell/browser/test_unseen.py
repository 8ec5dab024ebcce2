"""Search finds what a page shows. Neither it nor a folder's page leads to what is hidden."""

import pytest

from support.data import CLOCK, calendar, linked, rss, workbook
from support.harness import BLUE, GREEN, RED, ink

SIGN = linked("menu.csv", body="<title>Lunch</title>{{>head}}{{#d}}<p>{{Dish}} {{Price}}{{/d}}")


def found(browser, words):
    return browser.do(f"search {words}", "text")


@pytest.mark.parametrize(
    "hidden",
    [
        "<p hidden>{}</p>",
        "<div style='display:none'><b>{}</b></div>",
        "<link rel=stylesheet href=a.css><p class=draft>{}</p>",
        "<p style='visibility:hidden'>{}</p>",
        "<template>{}</template>",
        "<dialog>{}</dialog>",
        "<video>{}</video>",
        "<!-- {} -->",
        "<h1 hidden>{}</h1>",
    ],
)
@pytest.mark.parametrize("name", ["jobs.html", "jobs.md"])
def test_hidden_text_is_neither_found_nor_quoted(placard, name, hidden):
    placard.write("set/a.css", ".draft { display: none }")
    placard.write(f"set/{name}", f"<p>Our vacancies</p>\n{hidden.format('layoffs &amp; cuts')}\n<p>are listed here</p>")
    browser = placard.browse("set")
    assert "Our vacancies are listed here" in found(browser, "vacancies")
    assert "layoffs" not in found(browser, "vacancies")
    assert "Nothing found" in found(browser, "layoffs")


def test_what_a_summary_unfolds_is_found(placard):
    placard.write("set/index.html", "<details><summary>Parking</summary>Behind the chapel</details>")
    assert "Behind the chapel" in found(placard.browse("set"), "chapel")


def test_a_sign_is_found_by_what_it_shows_and_its_files_by_nothing(placard):
    placard.write("set/lunch.html", SIGN)
    placard.write("set/head.html", "<h1>Today {{d.count}}</h1>")
    placard.write("set/menu.csv", "Dish,Price,Margin\nSoup,4.50,eighty\n")
    placard.write("set/hours.csv", "Day,Open\nMonday,9\n")
    browser = placard.browse("set")
    assert browser.do("text").split()[1:] == ["Hours", "Lunch"]
    assert "Today 1 Soup 4.50" in found(browser, "soup")
    assert "{{" not in found(browser, "today")
    assert "Nothing found" in found(browser, "eighty")


def test_a_sign_is_found_by_its_data_from_a_server(placard, site):
    site.files["/menu.csv"] = "Dish,Price\nGoulash,7\n"
    placard.write("set/index.html", linked(f"{site.url}/menu.csv", body="{{#d}}<p>{{Dish}} {{Price}}{{/d}}"))
    assert "Goulash 7" in found(placard.browse("set", "--allow", site.url), "goulash")


def test_a_playlists_folder_does_not_play_a_signs_table(placard):
    placard.write("set/signs/lunch.html", linked("menu.csv", body="{{#d}}{{Dish}}{{/d}}"))
    placard.write("set/signs/menu.csv", "Dish,Margin\nSoup,eighty\n")
    placard.write("set/playlist.txt", "signs\n")
    browser = placard.browse("set")
    assert {browser.page("wait 10000") for _ in range(3)} == {"lunch.html"}


def test_data_by_itself_is_found_as_it_shows(placard):
    placard.write("set/stock.xlsx", workbook(["Dish", "Cost"], ["Soup", ("secret", ";;;")]))
    placard.write("set/news.rss", rss("<title>Road works</title>"))
    events = "SUMMARY:Choir|DTSTART:20260602T180000", "SUMMARY:Therapy|CLASS:PRIVATE|DTSTART:20260602T100000"
    placard.write("set/rooms.ics", calendar(*events))
    browser = placard.browse("set", *CLOCK)
    assert [word for word in "soup road choir secret therapy".split() if "Nothing found" not in found(browser, word)] == [
        *("soup", "road", "choir")
    ]


def test_a_slide_is_out_of_reach_until_it_is_due(placard):
    for name, color in ("a", RED), ("b", GREEN), ("c", BLUE):
        placard.picture(f"set/{name}.png", color, (400, 300))
    placard.write("set/winner.html", "The winner is Ada")
    placard.write("set/playlist.txt", "a.png 1 h\nb.png from 2026-06-02\nwinner.html from 2026-06-02\n")
    browser = placard.browse("set", *CLOCK)
    tiles = browser.screen("open placard:folder")
    assert ink(tiles, BLUE) and not ink(tiles, GREEN) and "Winner" not in browser.do("text")
    assert browser.page("tap-link C", "key left") == "a.png"
    assert "Nothing found" in found(browser, "ada")
    browser.do("wait 86400000")
    assert "The winner is Ada" in found(browser, "ada")
