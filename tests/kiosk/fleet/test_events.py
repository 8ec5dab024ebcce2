import pytest

from support.waiting import wait_until

TOPIC = "placard/lobby/event"


def pages(broker):
    return [(event["type"], event["location"].rsplit("/", 1)[-1]) for event in broker.objects(TOPIC)]


def test_each_visit_is_an_event(member, broker):
    member().do("open two.html", "reload", "scroll 9", "back")
    wait_until(lambda: pages(broker) == [("visit", "index.html"), ("visit", "two.html"), ("visit", "index.html")])


def test_each_slide_is_an_event_but_not_on_a_dark_screen(member, broker, placard):
    placard.write("set/playlist.txt", "index.html 600\ntwo.html 600")
    screen = member()
    screen.do("next", "screen off", *["next"] * 6, "screen on", "open placard:search")
    wait_until(lambda: ("visit", "placard:search") in pages(broker))
    assert pages(broker)[:-1] == [("slide", name) for name in ("index.html", "two.html", "index.html")]


def test_events_wait_on_disk_for_the_broker(member, broker, placard):
    screen = member()
    wait_until(lambda: pages(broker) and not (placard.folder / "state/events-lobby").read_text())
    broker.stop()
    screen.do("open two.html")
    placard.stop_sessions()
    with open(placard.folder / "state/events-lobby", "a") as spool:
        spool.write('{"type":"torn by a power c')
    broker.start()
    broker.watch()
    member()
    wait_until(lambda: pages(broker) == [("visit", "two.html"), ("visit", "index.html")])


def test_a_full_spool_drops_new_events_and_drains(member, broker, placard):
    line = '{"location":"old","type":"%s"}\n' % ("x" * 39971)
    spool = placard.write("state/events-lobby", line * 200)
    assert spool.stat().st_size == 8000000
    member()
    wait_until(lambda: not spool.stat().st_size and len(broker.heard(TOPIC)) == 200)
    assert "being lost" in broker.objects("placard/lobby/status")[0]["faults"][0]
    wait_until(lambda: not broker.status()["faults"])


def test_rows_are_published_only_when_asked_for(member, broker, placard):
    form = "<form action=placard:record/book><input name=word autofocus><input type=password name=pin value=1><button></form>"
    placard.write("set/index.html", form)
    for name, options in ("cafe", []), ("lobby", ["--mqtt-events", "records"]):
        member(*options, name=name).do("type zebra", "key enter")
    wait_until(lambda: pages(broker))
    assert [(event["form"], event["fields"]) for event in broker.objects(TOPIC)] == [("book", [["word", "zebra"]])]
    assert b"zebra" not in b"".join(broker.heard("placard/cafe/event"))


@pytest.mark.parametrize("size, is_published", [(65_000, True), (65_536, False)])
def test_a_row_too_long_for_an_event_is_told_of(member, broker, placard, size, is_published):
    placard.write("set/index.html", f"<form action=placard:record/book><input name=word autofocus value={'a' * size}></form>")
    member("--mqtt-events", "records").do("type a", "key enter")
    wait_until(lambda: pages(broker) if is_published else "too long" in "".join(broker.status().get("faults", [])))
    assert len(pages(broker)) == is_published
