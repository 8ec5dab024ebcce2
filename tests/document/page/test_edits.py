"""A template's new values are edits: what stays keeps its state."""

from support.harness import BLUE, RED, at, ink

LINK = "<!doctype html><link rel=data name=d href=d.json><body style=margin:0>"


def show(placard, markup, value, *options):
    placard.write("set/index.html", LINK + markup)
    placard.write("set/d.json", value)
    return placard.browse("--toolbar", "off", *options, "set")


def test_focus_typed_text_and_inner_scrolling_stay(placard):
    area = (
        "<div style='height:100px;overflow:auto'><div style='height:300px'></div><div"
        " style='height:900px;background:red'></div></div>"
    )
    browser = show(
        placard, area + "{{#d.news}}<p>{{.}}{{/d.news}}<form action=b.html><input name=q autofocus></form>", '{"news": ["a"]}'
    )
    placard.write("set/b.html", "Sent")
    browser.do("drag 100 90 100 10", "drag 100 90 100 10", "drag 100 90 100 10", "drag 100 90 100 10", "type Zo")
    before = ink(browser.screen(), RED)
    placard.write("set/d.json", '{"news": ["new", "a", "b"]}')
    assert "new" in browser.do("wait 3000", "text") and before and ink(browser.screen(), RED) == before
    assert browser.page("type e", "key enter").startswith("b.html?q=Zoe")


def test_a_changed_class_starts_its_transition(placard):
    style = "<style>div { height: 99px; background: red; transition: background 20s linear } .late { background: blue }</style>"
    browser = show(placard, style + "<div class='{{d.state}}'></div>", '{"state": ""}', "--motion", "on")
    placard.write("set/d.json", '{"state": "late"}')
    red, _, blue = at(browser.screen("wait 10000"), 9, 9)
    assert red > 60 and blue > 60 and at(browser.screen("wait 20000"), 9, 9) == BLUE


def test_a_link_in_a_zone_takes_a_tap(placard):
    placard.write("set/side/playlist.txt", "a.html 60\nb.html 60")
    placard.write("set/side/a.html", "<a href=../more.html style='display:block;height:99px'>More</a>")
    placard.write("set/side/b.html", "B")
    placard.write("set/more.html", "The rest")
    assert show(placard, "<iframe src=side/playlist.txt></iframe>", "{}").do("tap 50 50", "text") == "The rest\n"
