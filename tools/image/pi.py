"""The Pi's image on QEMU's raspi3b, which runs none of the Pi's firmware. This does that firmware's part by hand."""

import re
import subprocess
from contextlib import closing
from pathlib import Path

from PIL import Image

from tools.board.images import run
from tools.board.machine import Machine, wait_until
from tools.image.card import Card, Report, is_welcome, picture_of

SLOW = 600  # seconds


def start(card: Card) -> Machine:
    tree, loader, overlay = (card.folder / name for name in ("pi.dtb", "u-boot.bin", "buttons.dtbo"))
    for file, name in (tree, "bcm2837-rpi-3-b.dtb"), (loader, "u-boot.bin"), (overlay, "overlays/placard-buttons.dtbo"):
        file.write_bytes(card.read(name))
    run("fdtoverlay", "-i", tree, "-o", tree, overlay)
    return Machine(
        "qemu-system-aarch64 -machine raspi3b -serial null -global bcm2835-fb.xres=800 -global bcm2835-fb.yres=480",
        card.folder,
        *("-drive", f"file={card.path},format=raw,if=sd", "-dtb", tree, "-kernel", loader),
    )


def shows_welcome(machine: Machine) -> bool:
    """QEMU swaps red and blue in the framebuffer that U-Boot sets up. A board's picture comes from vc4."""
    return is_welcome(picture_of(machine)[:, :, ::-1])


def offer_slot_without_root(card: Card) -> None:
    """As RAUC would leave an update, but that its root is missing."""
    (source, size), target = card.place_of(7), card.place_of(9)[0]
    choice = re.sub(b"ORDER=A B(.*)B_OK=0", rb"ORDER=B A\1B_OK=1", card.choice(), flags=re.S)
    with card.path.open("r+b") as file:
        file.seek(source)
        kernel = file.read(size)
        for offset, content in (target, kernel), (card.place_of(5)[0], choice):
            file.seek(offset)
            file.write(content)


def try_heavy_clip(machine: Machine, report: Report) -> None:
    checked = machine.shell("placard check /boot/firmware/clips")
    report.check(checked.count("too heavy") == 1 and "1080.mp4" in checked, "`check` says which clip is too heavy", checked)


def trial(build: Path, folder: Path, report: Report) -> None:
    card = Card(build / "placard-arm64.img", folder)
    # QEMU has no VideoCore, and its watchdog resets the machine as soon as it is started.
    card.add_shell("modprobe.blacklist=vc4 systemd.watchdog_sec=0 panic=1", "ttyS1")
    run("mmd", "-i", card.drive(), "::clips")
    for name, size in ("720", "1280x720"), ("1080", "1920x1080"):
        film = f"ffmpeg -v error -f lavfi -i color=s={size}:d=0.2:r=30 -movflags frag_keyframe+empty_moov -f mp4 -"
        card.write(f"clips/{name}.mp4", subprocess.check_output(film.split()))
    offer_slot_without_root(card)
    with closing(start(card)) as machine:
        wait_until(lambda: b"B_TRY=1" in card.choice(), "a try is counted")
        report.say("U-Boot starts GRUB, which tries the new slot")
        machine.await_restarts(1, SLOW)
        report.say("its early panic restarts the board")
        wait_until(lambda: shows_welcome(machine), "the welcome page", SLOW)
        report.check("rauc.slot=A" in machine.shell("cat /proc/cmdline"), "the slot before boots to the welcome page")
        report.eventually(lambda: "did not start" in machine.shell("placard ctl status"), "the status says so")
        Image.open(machine.screenshot()).save(folder / "welcome.png")
        report.eventually(lambda: "/data ext4" in machine.shell("cat /proc/mounts"), "its data partition is made")
        opened = "cd /proc/$(systemctl show --value -p MainPID placard)/fd && for f in $(readlink * | grep input); do"
        names = opened + " cat /sys/class/input/${f##*/}/device/name; done"
        report.eventually(lambda: "placard-buttons" in machine.shell(names), "Placard listens to the overlay's buttons")
        state = machine.shell("systemctl is-system-running --wait; systemctl --failed --no-pager; dmesg | tail")
        report.check(
            state.startswith("running") and shows_welcome(machine), "all has started, and the page stays", state
        )
        try_heavy_clip(machine, report)
