"""Updates, good and bad. Each case must end at the page, with the records whole."""

import os
import random
import shutil
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from tests.support.server import Site
from tools.board.images import blank, run
from tools.board.machine import Machine, wait_until
from tools.image.card import GUEST_BOOK, NETWORK, TEAL, Card, Report, has_rows, shows, sign_book, status_of

SLOW = 900  # seconds, for half a gigabyte in an emulator
IS_BACK = "the update did not start, so the version before is back"


class Updates:
    def __init__(self, build: Path, folder: Path, report: Report) -> None:
        self.card, self.folder, self.report = Card(build / "placard-amd64.img", folder), folder, report
        self.good, self.slot = build / "placard-amd64.raucb", build / "roots/image-amd64.slot"
        self.keys = Path(os.environ.get("SIGNING", build / "signing"))
        self.rows = 0
        self.card.add_shell()
        self.card.write("content/index.html", GUEST_BOOK)
        self.card.write("placard.conf", "name = lobby\nallow = 10.0.2.100\n")

    def bundle(self, name: str, keys: Path | None = None, version: str = "9.0.0", option: str = "") -> Path:
        """With `option` for the kernel it has the real root, and without it a root of noise."""
        slot = self.folder / name
        shutil.copytree(self.slot / "boot", slot / "boot")
        script = slot / "boot/slot.cfg"
        script.write_text(script.read_text().replace("panic=10", f"panic=1 {option}"))
        run("mksquashfs", slot / "boot", slot / "boot.img", "-noD", "-noF")
        if option:
            os.link(self.slot / "root.img", slot / "root.img")
        else:
            (slot / "root.img").write_bytes(random.Random(1).randbytes(1 << 20))
        run("board/image/make-bundle", "amd64", version, slot, keys or self.keys, slot / "update.raucb")
        return slot / "update.raucb"

    def stick(self, bundle: Path) -> Path:
        image = self.folder / f"stick{len(list(self.folder.glob('stick*')))}.img"
        run("mkfs.fat", blank(image, 1024))
        run("mcopy", "-i", image, bundle, "::")
        return image

    @contextmanager
    def running(self, devices: str = "-device VGA", *options: str) -> Iterator[Machine]:
        with closing(self.card.boot(devices, *options)) as machine:
            self.await_page(machine)
            yield machine

    def await_page(self, machine: Machine) -> None:
        wait_until(lambda: shows(machine, TEAL), "the page", SLOW)
        wait_until(lambda: has_rows(machine, self.rows), "the records are whole")

    def sign(self, machine: Machine) -> None:
        self.rows += 1
        sign_book(machine, self.rows)

    def expect_slot(self, machine: Machine, slot: str, outcome: str, what: str) -> None:
        self.await_page(machine)
        wait_until(lambda: outcome in status_of(machine).get("update", ""), f"the status says: {outcome}")
        self.report.check(f"rauc.slot={slot}" in machine.shell("cat /proc/cmdline"), what)

    def try_refusals(self) -> None:
        foreign = self.folder / "foreign-keys"
        run("make", "-s", "-o", "deps-image", f"SIGNING={foreign}", foreign / "certificate.pem")
        bundles = {"signature": self.bundle("foreign", foreign), "version": self.bundle("old", version="0.0.1")}
        with self.running() as machine:
            self.sign(machine)
            for cause, bundle in bundles.items():
                machine.plug(stick := self.stick(bundle))
                wait_until(lambda: cause in status_of(machine).get("update", "").lower(), f"a refusal for its {cause}")
                self.expect_slot(machine, "A", "refused", f"an update is refused for its {cause}")
                self.report.eventually(lambda: "refused" in machine.shell("placard ctl stats"), "and the screen says so")
                machine.pull(stick)

    def try_panic(self) -> None:
        """This one comes from a server, as a fleet's command has it."""
        site = Site()
        site.files["/update.raucb"] = self.bundle("panic").read_bytes()
        with self.running(f"{NETWORK},guestfwd=tcp:10.0.2.100:80-tcp:127.0.0.1:{site.port}") as machine:
            machine.shell("date -s 2001-01-01")
            wait_until(lambda: "10.0.2.15" in machine.shell("cat /proc/net/fib_trie"), "an address")
            machine.shell("placard ctl update http://10.0.2.100/update.raucb")
            machine.await_restarts(2, SLOW)
            self.expect_slot(machine, "A", IS_BACK, "with the clock decades behind, a root that panics is tried and left")
        site.stop()

    def try_blind(self) -> None:
        with self.running() as machine:
            machine.plug(self.stick(self.bundle("blind", option="systemd.mask=placard.service")))
            machine.await_restarts(2, SLOW)
            self.expect_slot(machine, "A", IS_BACK, "a root that never shows a page is tried and left")
            time.sleep(10)
            self.report.check(machine.shell("systemctl is-active placard-update") == "inactive", "its stick may stay in")

    def try_cuts(self) -> None:
        """Seven while the slot is written, and one each at the restart, in the new slot's start and in its trial."""
        chance, stick, size = random.Random(36), self.stick(self.good), (self.slot / "root.img").stat().st_size
        written = "cat /sys/class/block/sda10/stat"
        for number in range(1, 11):
            with self.running() as machine:
                self.sign(machine)
                machine.shell("rm -f /data/machine/installed; sync")
                machine.plug(stick)
                if number <= 7:
                    share = chance.uniform(0, 0.3) if number < 7 else 0.9
                    wait_until(lambda: int(machine.shell(written).split()[6]) * 512 > share * size, "writing", SLOW)
                    moment = f"{share:.0%} into writing the slot"
                else:
                    machine.await_restarts(1, SLOW)
                    if number == 9:
                        wait_until(lambda: b"B_TRY=1" in self.card.choice(), "the try is counted")
                    if number == 10:
                        self.await_page(machine)
                    moment = ("at the restart", "as the new slot starts", "in its trial")[number - 8]
            self.report.say(f"cut {number}, {moment}")
            if number == 8:
                self.give_up_on_the_new_slot()
        with self.running() as machine:
            self.expect_slot(machine, "A", IS_BACK, "after each cut the page has come, with the records whole")

    def give_up_on_the_new_slot(self) -> None:
        """So that the next cut finds slot A running again."""
        with self.running() as machine:
            self.report.check("rauc.slot=B" in machine.shell("cat /proc/cmdline"), "the new slot starts all the same")
            machine.shell("systemctl kill --signal=STOP placard-slot; . /usr/libexec/placard/common; open_variables")
            machine.shell("grub-editenv /dev/placard/variables set PROVEN=A B_TRY=1")

    def try_good(self) -> None:
        with self.running() as machine:
            pairing = "cat /var/lib/placard/owner/devices/*; ls /var/lib/placard/owner/devices"
            machine.shell('curl -s -o /dev/null "$(placard ctl pair | sed "s|//[^:]*|//localhost|")"')
            devices = machine.shell(pairing)
            build = machine.shell("cat /etc/placard/build; rm -f /data/machine/installed")
            machine.plug(self.stick(self.good))
            machine.await_restarts(1, SLOW)
            self.expect_slot(machine, "B", build, f"a good update starts, and the status gives it: {build}")
            is_kept = "curl" in devices and machine.shell(pairing) == devices and status_of(machine)["name"] == "lobby"
            self.report.check(is_kept, "settings, content, records and pairings are kept", devices)
            choice = self.card.choice()
            machine.shell("placard ctl reboot")
            machine.await_restarts(2)
            self.expect_slot(machine, "B", build, "after `reboot` it stays")
            self.report.check(self.card.choice() == choice, "and that start has written no choice")


def trial(build: Path, folder: Path, report: Report) -> None:
    updates = Updates(build, folder, report)
    for step in updates.try_refusals, updates.try_panic, updates.try_blind, updates.try_cuts, updates.try_good:
        step()
    for large in *folder.glob("stick*"), *folder.glob("*/*.img"), *folder.glob("*/*.raucb"):
        large.unlink()
