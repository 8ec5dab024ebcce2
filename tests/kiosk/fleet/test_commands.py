import io

import numpy as np
import pytest
from PIL import Image

from support.waiting import wait_until


def test_commands_are_off_at_first_whatever_a_set_says(member, broker, placard):
    placard.write("set/placard.conf", "mqtt-commands = on")
    screen = member()
    assert "--mqtt-commands" in broker.ask("open two.html")["output"] and screen.do("title") == "Hall\n"


def test_it_obeys_its_name_its_group_and_all(member, broker):
    screen = member("--mqtt-commands", "--group", "ground")
    broker.publish("placard/upstairs/command", "volume 1")
    for volume, address in enumerate(("lobby", "ground", "all"), 10):
        assert broker.ask(f"volume {volume}", address=address)["ok"] and screen.do("volume") == f"{volume}\n"


def test_retained_and_oversized_commands_are_ignored(member, broker):
    broker.publish("placard/lobby/command", "open two.html", "-r")
    member("--mqtt-commands")
    broker.publish("placard/all/command", "open two.html", "-r")
    for length in 4097, 100000:
        broker.publish("placard/lobby/command", "open two.html".ljust(length))
    assert broker.ask("title")["output"] == "Hall\n"


def test_nothing_reaches_the_machine(member, broker, placard, site):
    secret = placard.write("secret.txt", "secret")
    screen = member("--mqtt-commands")
    for command in (
        *("quit", "screenshot stolen.png", "title\nquit", "frobnicate"),
        *("open ../secret.txt", "open secret.txt", f"open {secret}", f"open file://{secret}", f"open {site.url}/"),
    ):
        assert not broker.ask(command)["ok"], command
    for key in "quit", "escape":
        broker.ask(f"key {key}")
    assert screen.do("title") == "Hall\n" and not site.requests and not (placard.folder / "stolen.png").exists()


def test_a_single_document_opens_only_its_neighbours(member, broker, placard):
    secret = placard.write("secret.txt", "secret")
    member("--mqtt-commands", shows="set/index.html")
    assert not broker.ask(f"open file://{secret}")["ok"] and broker.ask("open two.html")["ok"]


def test_a_screenshot_goes_to_its_topic(member, broker):
    screen = member("--mqtt-commands")
    assert broker.ask("screenshot")["ok"]
    picture = Image.open(io.BytesIO(broker.heard("placard/lobby/screenshot")[0]))
    assert np.array_equal(picture.convert("RGB"), screen.screen())


@pytest.mark.parametrize("typing", [["key tab", "key tab", "key enter", "type zebra"], ["search zebra"]])
def test_a_visitors_typing_does_not_leave_the_screen(member, broker, typing):
    screen = member("--mqtt-commands")
    screen.do(*typing)
    for command in "screenshot", "text", "title":
        assert "typing" in broker.ask(command)["output"]
    broker.ask("location")
    screen.do("key enter", "volume 3")
    wait_until(lambda: broker.status()["volume"] == 3)
    assert b"zebra".hex() not in (broker.folder / "heard").read_text()
    screen.do("open placard:forget")
    assert broker.ask("screenshot")["ok"]


def test_nor_does_a_servers_echo_of_it(member, broker, site):
    site.files.update({"/": "<form action=find><input name=q autofocus></form>", "/find?q=zebra": "<title>zebra</title>zebra"})
    screen = member("--mqtt-commands", shows=site.url + "/")
    wait_until(lambda: broker.heard("placard/lobby/event"))
    screen.do("type zebra", "key enter")
    wait_until(lambda: len(broker.heard("placard/lobby/event")) == 2)
    assert screen.do("title") == "zebra\n" and not broker.ask("text")["ok"]
    assert b"zebra".hex() not in (broker.folder / "heard").read_text()


def test_an_alert_waits_behind_nothing(member, broker):
    member("--mqtt-commands")
    broker.ask("wait 60000")
    assert broker.ask("alert Leave now")["ok"]
    wait_until(lambda: broker.status()["alert"] == "Leave now")


def test_commands_past_the_64_that_wait_are_refused(member, broker):
    member("--mqtt-commands")
    broker.ask("wait 60000")
    for number in range(65):
        broker.publish("placard/lobby/command", f"open two.html#{number}")
    wait_until(lambda: len(broker.heard("placard/lobby/reply")) > 1)
    refusal = broker.objects("placard/lobby/reply")[1]
    assert refusal["command"] == "open two.html#64" and "too many commands" in str(refusal)
    assert broker.ask("alert Closed")["ok"]
