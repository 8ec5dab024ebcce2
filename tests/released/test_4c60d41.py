"""What 4c60d41 stored opens whole. The cache and the state are its own output, and the card is its own, filled in."""

import shutil
import socket
from pathlib import Path

import pytest

from support.documents import needs_libreoffice
from support.pictures import native, plain_only
from support.waiting import wait_until

STORED = Path(__file__).with_name("4c60d41")


@pytest.fixture
def upgraded(placard):
    shutil.copytree(STORED, placard.folder, dirs_exist_ok=True)
    return placard


def test_records_are_kept_and_added_to(upgraded):
    (upgraded.folder / "state/alert").unlink()
    browser = upgraded.browse("--state-dir", "state", "--clock", "2026-06-02T10:00", "set/index.html")
    browser.do("type Ann", "key enter")
    row = b'2026-06-02 10:00:00,"Ann","Two\nlines, ""quoted"""\r\n'
    assert (upgraded.folder / "state/guests.csv").read_bytes() == (STORED / "state/guests.csv").read_bytes() + row
    assert '"Zoé"' in upgraded.run("records", "guests", "--state-dir", "state").stdout


def test_the_alert_still_stands(upgraded):
    assert upgraded.browse("--state-dir", "state", "set").do("text") == "Lift out of order\n"


def test_a_waiting_event_is_sent_as_it_was(upgraded, broker):
    upgraded.show(*broker.options("lobby"), "--name", "lobby", "--state-dir", "state", "set")
    wait_until(lambda: broker.heard("placard/lobby/event"))
    assert broker.heard("placard/lobby/event")[0].strip() == (STORED / "state/events-lobby").read_bytes().strip()


def test_a_cached_template_and_its_table_show_offline(upgraded):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        proxy = f"http://127.0.0.1:{closed.getsockname()[1]}"
        browser = upgraded.browse("--cache-dir", "cache", "http://screens.example/", http_proxy=proxy)
        assert browser.do("text") == "Today\nSoup\nCrêpe\n"


@needs_libreoffice
@native
@plain_only
def test_a_converted_deck_is_not_converted_again(upgraded):
    (stored,) = (STORED / "cache/converted").iterdir()
    assert upgraded.dump("text", "set/talk.odp", "--cache-dir", "cache") == "First\nGröße\n"
    assert [path.read_bytes() for path in (upgraded.folder / "cache/converted").iterdir()] == [stored.read_bytes()]


def test_the_card_gives_its_network_key_name_hours_and_content(upgraded):
    (upgraded.folder / "out").mkdir()
    upgraded.run("--card", "card", "--card-output", "out")
    values = {path.name: path.read_text() for path in (upgraded.folder / "out").iterdir()}
    assert values.pop("authorized_keys") == (STORED / "card/ssh-key.txt").read_text()
    assert values == {"name": "lobby", "wifi-name": "Café", "wifi-password": "not a secret", "country": "DE"}
    assert upgraded.browse("--card", "card", "--clock", "2026-06-01T10:00").do("text") == "On the card\n"
    assert upgraded.browse("--card", "card", "--clock", "2026-06-07T10:00").stats["blank"]
