"""A flashed card, and the machine that it is put in."""

import json
import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tools.board.images import run
from tools.board.machine import PC, Machine, wait_until

Color = tuple[int, int, int]
CARD_BYTES = 8 << 30
NETWORK = "-device VGA -device e1000,netdev=net,romfile= -netdev user,id=net,restrict=on"
TEAL: Color = (0, 128, 128)
WELCOME_FOOTER: Color = (0x1F, 0x29, 0x33)
TEAL_PAGE = "<body style='background: teal'><h1>From the card</h1>"
GUEST_BOOK = TEAL_PAGE + "<form action=placard:record/book><input type=hidden name=Word value=Hello><button>Sign</button></form>"


class Card:
    def __init__(self, image: Path, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.path = folder, folder / "card.img"
        run("cp", "--sparse=always", image, self.path)
        run("truncate", "-s", str(CARD_BYTES), self.path)

    def read(self, name: str) -> bytes:
        return subprocess.check_output(["mcopy", "-i", self.drive(), f"::{name}", "-"])

    def write(self, name: str, content: str | bytes) -> None:
        copy = self.folder / "copy"
        copy.write_bytes(content.encode() if isinstance(content, str) else content)
        run("mcopy", "-o", "-i", self.drive(), copy, f"::{name}")

    def add_shell(self, options: str = "", port: str = "ttyS0") -> None:
        """The one difference between a tested card and a user's."""
        self.write("kernel.txt", f'set options="systemd.debug_shell={port} {options}"\r\n')

    def place_of(self, number: int) -> tuple[int, int]:
        """A partition's start and size, in bytes."""
        table = json.loads(subprocess.check_output(["sfdisk", "--json", self.path]))["partitiontable"]["partitions"]
        partition = next(one for one in table if one["node"] == f"{self.path}{number}")
        return 512 * partition["start"], 512 * partition["size"]

    def drive(self) -> str:
        return f"{self.path}@@{self.place_of(1)[0]}"

    def choice(self) -> bytes:
        start, size = self.place_of(5)
        with self.path.open("rb") as file:
            return os.pread(file.fileno(), size, start)

    def zero(self, number: int) -> None:
        start, size = self.place_of(number)
        run("fallocate", "--punch-hole", "--offset", str(start), "--length", str(size), self.path)

    def boot(self, devices: str = "-device VGA", *options: str) -> Machine:
        """The network, where there is one, reaches nothing outside the emulator."""
        return Machine(
            f"{PC} -machine q35 -bios /usr/share/ovmf/OVMF.fd -device i6300esb {devices}",
            self.folder,
            *("-drive", f"file={self.path},format=raw,if=none,id=card", "-device", "ide-hd,drive=card,bootindex=0"),
            *options,
        )


def picture_of(machine: Machine) -> NDArray[np.uint8]:
    return np.asarray(Image.open(machine.screenshot()).convert("RGB"))


def share_of(picture: NDArray[np.uint8], color: Color) -> float:
    return float((abs(picture[::8, ::8].astype(int) - color).max(axis=2) <= 8).mean())


def shows(machine: Machine, color: Color, least: float = 0.5) -> bool:
    return share_of(picture_of(machine), color) > least


def is_welcome(picture: NDArray[np.uint8]) -> bool:
    return share_of(picture, WELCOME_FOOTER) > 0.05 and share_of(picture, (247, 249, 251)) > 0.5


def status_of(machine: Machine) -> dict[str, Any]:
    """Empty while Placard does not answer."""
    text = machine.shell("placard ctl status")
    return dict(json.loads(text)) if text.startswith("{") else {}


def has_rows(machine: Machine, count: int) -> bool:
    return machine.shell("placard records book --state-dir /data/state 2>/dev/null | grep -c Hello") == str(count)


def sign_book(machine: Machine, count: int) -> None:
    """For the row of that number."""
    is_ready = "test -e /run/placard-data.ready && systemctl list-jobs | grep -c 'placard.service'"
    wait_until(lambda: machine.shell(is_ready) == "0" and bool(status_of(machine)), "the data partition is in use")
    wait_until(lambda: status_of(machine).get("is_out_of_reach") is False, "the touch panel is found")
    machine.shell("placard ctl tap-link Sign")
    wait_until(lambda: has_rows(machine, count), "the row is recorded", 30)


class Report:
    def __init__(self, name: str) -> None:
        self.name, self.started = name, time.monotonic()

    def say(self, what: str) -> None:
        print(f"{self.name:8}{time.monotonic() - self.started:5.0f} s  {what}", flush=True)

    def check(self, is_so: bool, what: str, seen: str = "") -> None:
        if not is_so:
            raise RuntimeError(f"not so: {what}\n{seen}")
        self.say(what)

    def eventually(self, condition: Callable[[], bool], what: str) -> None:
        wait_until(condition, what)
        self.say(what)
