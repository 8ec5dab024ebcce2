"""Twenty power cuts. Killing the emulator loses all that the machine has not yet handed to its disk."""

import random
import time
from contextlib import closing
from pathlib import Path

from tools.board.machine import wait_until
from tools.image.card import TEAL, TEAL_PAGE, Card, Report, shows

WRITER = "(while :; do head -c 300000 /dev/urandom >/var/cache/placard/$((i = (i + 1) % 50)); sync -f /data; done &)"


def flash(build: Path, folder: Path) -> Card:
    card = Card(build / "placard-amd64.img", folder)
    card.add_shell()
    card.write("content/index.html", TEAL_PAGE)
    return card


def has_grown(card: Card) -> bool:
    return card.place_of(3)[1] > 1 << 30


def trial(build: Path, folder: Path, report: Report) -> None:
    chance = random.Random(22)
    card, seconds_to_page = flash(build, folder), 30.0
    moments = ["the first boot"] * 3 + ["the making of the data partition"] * 5 + ["a later boot"] * 4 + ["writing"] * 8
    machine = None
    for number, moment in enumerate(moments, 1):
        if machine and moment != "writing":
            machine.close()
        if number <= 8:
            card = flash(build, folder)
        with closing(machine if machine and moment == "writing" else card.boot()) as doomed:
            delay = chance.uniform(0, seconds_to_page if "boot" in moment else 3)
            if moment == "writing":
                doomed.shell(WRITER)
            elif "boot" not in moment:
                wait_until(lambda: has_grown(card), "the partition grows")
            time.sleep(delay)
        started = time.monotonic()
        machine = revived = card.boot()
        try:
            wait_until(lambda: shows(revived, TEAL), "the page comes back")
            seconds_to_page = time.monotonic() - started
            wait_until(lambda: revived.shell("touch /var/lib/placard/new; echo $?") == "0", "the data can be written")
            wait_until(lambda: shows(revived, TEAL), "the page stays")
        except BaseException:
            machine.close()
            raise
        report.say(f"cut {number}, {delay:.1f} s into {moment}: the page is back, and the data can be written")
    if machine:
        machine.close()
