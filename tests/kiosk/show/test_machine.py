"""Placard's side of the image: the system's faults, requests to it, and the second copy of the records."""

import json
import os
import shutil

import pytest

from support.owner import Desk

BOOK = "<form action=placard:record/book><input type=hidden name=Word value=Hello><button>Sign</button></form>"
DAMAGE = "card: the data partition was damaged"


@pytest.fixture
def machine(placard):
    placard.write("set/index.html", BOOK)
    placard.write("machine/faults/card", DAMAGE.split(": ")[1] + "\n")
    (placard.folder / "machine/requests").mkdir()
    return placard.folder / "machine"


def status(screen):
    return json.loads(screen.do("status"))


def test_the_system_s_faults_are_shown_and_stay_in_the_status(placard, machine):
    placard.write("media/.keep", "")
    session = placard.browse("set", "--machine-dir", "machine", "--media", "media")
    assert session.stats["notice"] == DAMAGE and status(session)["faults"] == [DAMAGE]
    placard.write("media/stick/index.html", "Another set")
    placard.write("machine/faults/wifi.txt", "the network has refused the password\n")
    placard.write("machine/update", "0.3.0\n")
    session.do("refresh", "wait 500", "machine")
    assert "refused the password" in session.stats["notice"]
    assert len(status(session)["faults"]) == 2 and status(session)["update"] == "0.3.0"
    placard.write("machine/faults/wifi.txt", "\n")
    session.do("machine")
    assert status(session)["faults"] == [DAMAGE]


def test_requests_go_to_the_system(placard, machine):
    session = placard.browse("set", "--machine-dir", "machine", "--allow", "updates.example.org")
    session.do("!update https://elsewhere.example.org/a.raucb", "!update a.raucb", "!update")
    assert not os.listdir(machine / "requests")
    session.do("update https://updates.example.org/a.raucb", "reboot")
    assert (machine / "requests/update").read_text() == "https://updates.example.org/a.raucb"
    assert (machine / "requests/reboot").exists()


def test_without_a_system_they_are_refused(placard, machine):
    session = placard.browse("set")
    session.do("!reboot")
    assert "only Placard's image" in session.messages() and "update" not in status(session)


def test_the_owner_s_page_sends_an_update_but_names_no_file(placard, machine):
    desk = Desk(placard, "--machine-dir", "machine").pair()
    desk.command("update /etc/passwd", ok=False)
    desk.ask("PUT", "/update", b"bundle")
    desk.command("update")
    with open((machine / "requests/update").read_text(), "rb") as bundle:
        assert bundle.read() == b"bundle"


def test_an_update_and_a_key_on_a_stick_are_not_shown(placard):
    for name in "placard-arm64.raucb", "Placard-Key.txt", "hours.txt", "prices.txt":
        placard.write(f"set/{name}", "secret" if "lacard" in name else "open")
    session = placard.browse("set")
    assert "lacard" not in session.do("text") and "secret" not in session.do("search secret", "text").replace("secret", "", 1)


@pytest.mark.parametrize("damage", ["gone", "zeroed", "cut short", "empty", "edited", "none"])
def test_records_come_back_from_their_copy(placard, machine, damage):
    options = "set", "--state-dir", "state", "--spare-dir", "spare"
    placard.browse(*options).do(*["tap-link Sign", "wait 9000"] * 3)
    book = placard.folder / "state/book.csv"
    whole = expected = book.read_bytes()
    assert whole.count(b"Hello") == 3 and (placard.folder / "spare/book.csv").read_bytes() == whole
    saved_at = book.stat().st_mtime
    if damage == "gone":
        shutil.rmtree(book.parent)
    elif damage == "edited":
        book.write_bytes(expected := whole[: whole.rindex(b"\n", 0, -1) + 1])
        os.utime(book, (saved_at + 60,) * 2)
    elif damage != "none":
        book.write_bytes({"zeroed": bytes(len(whole)), "cut short": whole[:30], "empty": b""}[damage])
        os.utime(book, (saved_at,) * 2)
    faults = status(placard.show(*options))["faults"]
    assert book.read_bytes() == expected == (placard.folder / "spare/book.csv").read_bytes()
    assert faults == ([] if damage in ("edited", "none") else ["state-dir: the records were restored from their copy"])
