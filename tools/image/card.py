"""A flashed card, and the machine that it is put in."""

import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tools.board.images import run
from tools.board.machine import PC, Machine, wait_until

Color = tuple[int, int, int]
CARD_BYTES = 4 << 30
ENTRY = "loader/entries/placard.conf"
TEAL: Color = (0, 128, 128)
WELCOME_FOOTER: Color = (0x1F, 0x29, 0x33)
TEAL_PAGE = "<body style='background: teal'><h1>From the card</h1>"


class Card:
    def __init__(self, image: Path, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.path = folder, folder / "card.img"
        run("cp", "--sparse=always", image, self.path)
        run("truncate", "-s", str(CARD_BYTES), self.path)

    def read(self, name: str) -> bytes:
        return subprocess.check_output(["mcopy", "-i", f"{self.path}@@4M", f"::{name}", "-"])

    def write(self, name: str, content: str | bytes) -> None:
        copy = self.folder / "copy"
        copy.write_bytes(content.encode() if isinstance(content, str) else content)
        run("mcopy", "-o", "-i", f"{self.path}@@4M", copy, f"::{name}")

    def add_shell(self, options: str = "") -> None:
        """The one difference between a tested card and a user's."""
        self.write(ENTRY, self.read(ENTRY).decode().rstrip() + f" systemd.debug_shell=ttyS0 {options}\n")

    def data_offset(self) -> int:
        with self.path.open("rb") as file:
            return 512 * int.from_bytes(file.read(512)[486:490], "little")

    def boot(self, devices: str = "-device VGA") -> Machine:
        """The network, where there is one, reaches nothing outside the emulator."""
        return Machine(
            f"{PC} -machine q35 -bios /usr/share/ovmf/OVMF.fd -device i6300esb {devices}",
            self.folder,
            *("-drive", f"file={self.path},format=raw,if=none,id=card", "-device", "ide-hd,drive=card,bootindex=0"),
        )


def picture_of(machine: Machine) -> NDArray[np.uint8]:
    return np.asarray(Image.open(machine.screenshot()).convert("RGB"))


def share_of(picture: NDArray[np.uint8], color: Color) -> float:
    return float((abs(picture[::8, ::8].astype(int) - color).max(axis=2) <= 8).mean())


def shows(machine: Machine, color: Color, least: float = 0.5) -> bool:
    return share_of(picture_of(machine), color) > least


def is_welcome(picture: NDArray[np.uint8]) -> bool:
    return share_of(picture, WELCOME_FOOTER) > 0.05 and share_of(picture, (247, 249, 251)) > 0.5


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
