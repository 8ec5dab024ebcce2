import datetime
import json

import jinja2
import pytest

from support.waiting import wait_until

DISCOVERY = "homeassistant/device/lobby/placard/config"


@pytest.fixture
def desk(placard, broker):
    return lambda *words, status=0: placard.run("fleet", *broker.options("desk"), *words, status=status).stdout


def pretend(broker, name, online, status):
    broker.publish(f"placard/{name}/status", status if isinstance(status, str) else json.dumps(status), "-r")
    broker.publish(f"placard/{name}/online", online, "-r")


def test_status_puts_the_troubled_first_and_fails(member, broker, desk):
    member()
    assert desk("status").splitlines()[1].split()[:3] == ["lobby", "-", "ok"]
    pretend(broker, "yard", "false", {"location": "file:///yard"})
    pretend(broker, "roof", "true", {"faults": ["too \x1b[2Jhot"], "name": "lobby", "memory": "much", "uptime": 1e308})
    pretend(broker, "shed", "true", "not JSON")
    assert "too  [2Jhot" in desk("status", status=1)
    screens = json.loads(desk("status", "--json", status=1))
    assert [f"{screen['name']} {screen['state']}" for screen in screens] == [
        "roof faulty",
        "shed faulty",
        "yard offline",
        "lobby ok",
    ]
    for name in "yard", "roof", "shed":
        desk("forget", name)
    assert len(json.loads(desk("status", "--json"))) == 1


def test_send_says_who_answered_and_who_did_not(member, broker, desk):
    lobby = member("--mqtt-commands", "--group", "ground")
    member(name="cafe")
    assert desk("send", "ground", "title") == "lobby: ok\n    Hall\n1 of 1 answered\n"
    desk("send", "lobby", "scroll", "-40")
    pretend(broker, "yard", "false", {})
    pretend(broker, "roof", "true", {})
    lines = desk("--timeout", "2", "send", "all", "alert", 'Use the "north" door', status=1).splitlines()
    assert [line for line in lines if line[0] != " "] == [
        *("cafe: failed", "lobby: ok", "roof: no answer", "yard: no answer (offline)"),
        "2 of 4 answered",
        "The others get it from the broker when they are back.",
    ]
    assert lobby.do("text") == 'Use the "north" door\n'
    desk("send", "nobody", "title", status=1)


def test_the_report_is_a_page_that_placard_shows(member, broker, desk, placard):
    member("--mqtt-commands")
    pretend(broker, "yard", "false", {"title": "<h1>big", "faults": ["<img src=x>"]})
    desk("report", "report")
    text = placard.dump("text", "report/index.html")
    assert "2 in all, 1 in trouble" in text and "<h1>big" in text and "<img src=x>" in text and "Hall" in text
    assert (placard.folder / "report/lobby.png").read_bytes() == broker.heard("placard/lobby/screenshot")[0]
    placard.run("check", "report")


def test_a_desk_without_a_broker_fails_at_once(placard):
    assert "refused" in placard.run("fleet", "--mqtt", "mqtt://127.0.0.1:1", "status", status=1).stderr
    placard.run("fleet", "status", status=2)


@pytest.mark.parametrize("name", ["fleet", "records"])
def test_a_folder_may_be_called_as_a_newer_subcommand(placard, name):
    placard.write(f"{name}/index.html", "Ships")
    assert placard.browse(name).do("text") == "Ships\n"


def test_home_assistants_templates_read_the_status_and_make_commands(member, broker):
    member("--mqtt-commands")
    wait_until(lambda: broker.heard(DISCOVERY))
    device = broker.objects(DISCOVERY)[0]
    parts = device["components"]
    assert (
        device["origin"]["name"] and device["device"]["identifiers"] and len({part["unique_id"] for part in parts.values()}) == 13
    )
    assert broker.heard(device["availability_topic"]) == [device["payload_available"].encode()]
    assert (device["command_topic"], parts["picture"]["image_topic"]) == ("placard/lobby/command", "placard/lobby/screenshot")

    def render(template, **values):
        return jinja2.Template(template, undefined=jinja2.StrictUndefined).render(**values)

    def states():
        status = broker.objects(device["state_topic"])[-1]
        return {
            name: render(part["value_template"], value_json=status) for name, part in parts.items() if "value_template" in part
        }

    assert (states()["screen"], states()["trouble"]) == (parts["screen"]["state_on"], "OFF")
    for name, value in ("page", "two.html"), ("volume", 30.0):
        assert broker.ask(render(parts[name]["command_template"], value=value))["ok"]
    for value in "Closed", "":
        order = render(parts["alert"]["command_template"], value=value, now=datetime.datetime.now)
        broker.publish(parts["alert"]["command_topic"], order, "-r")
        wait_until(lambda: states()["alert"] == value)
    for command in parts["take"]["payload_press"], parts["auto"]["payload_press"], parts["screen"]["payload_off"]:
        assert broker.ask(command)["ok"]
    wait_until(lambda: [states()[name] for name in ("screen", "title", "volume")] == ["off", "Second", "30"])


def test_without_commands_home_assistant_gets_only_sensors(member, broker):
    member()
    wait_until(lambda: broker.heard(DISCOVERY))
    assert {part["platform"] for part in broker.objects(DISCOVERY)[0]["components"].values()} == {"sensor", "binary_sensor"}
