"""An alert is a state that the broker keeps."""

import pytest

from support.waiting import wait_until


@pytest.fixture
def send(placard, broker):
    return lambda *words: placard.run("fleet", *broker.options("desk"), "--timeout", "1", "send", *words, status=(0, 1))


@pytest.fixture
def restart(placard, member, broker):
    """Stops the screen, does something meanwhile, and returns what the screen shows once it has heard the broker."""

    def run(meanwhile, shown):
        placard.stop_sessions()
        wait_until(lambda: not broker.is_online())
        meanwhile()
        screen = member("--mqtt-commands", "--group", "ground")
        screen.do("wait 600")
        wait_until(lambda: shown in screen.do("text"))
        return screen

    return run


@pytest.mark.parametrize("address", ["lobby", "ground", "all"])
def test_a_screen_that_was_away_gets_it_and_later_drops_it(send, restart, address):
    restart(lambda: send(address, "alert", "Gas leak"), "Gas leak")
    restart(lambda: send(address, "alert", "off"), "Two")


def test_the_latest_order_counts_whatever_it_was_sent_to(send, restart):
    restart(lambda: (send("all", "alert", "Storm"), send("lobby", "alert", "off")), "Two")
    restart(lambda: (send("lobby", "alert", "Wet floor"), send("all", "alert", "Fire")), "Fire")
    restart(lambda: (send("lobby", "alert", "Wet floor"), send("ground", "alert", "off")), "Two")


def test_an_old_order_does_not_undo_one_that_was_given_at_the_screen(send, restart):
    restart(lambda: send("all", "alert", "off"), "Two").do("alert Lift out of order")
    restart(lambda: None, "Lift out of order")


def test_a_screen_cannot_raise_one(member, broker):
    screen = member("--mqtt-commands")
    for topic in "all", "lobby", "cafe":
        broker.publish(f"placard/{topic}/alert", "9 Prank", "-r", user="cafe")
    assert broker.ask("text")["output"] == screen.do("text") and "Prank" not in screen.do("text")
    assert not broker.heard("placard/all/alert")


def test_a_screen_that_takes_no_commands_takes_no_alert(member, broker, send):
    screen = member()
    send("all", "alert", "Fire")
    assert "Fire" not in screen.do("text")
