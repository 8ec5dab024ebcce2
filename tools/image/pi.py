"""The Pi's image on QEMU's raspi3b, which runs none of the Pi's firmware. This does that firmware's part by hand."""

from contextlib import closing
from pathlib import Path

from PIL import Image

from tools.board.images import run
from tools.board.machine import Machine
from tools.image.card import Card, Report, is_welcome, picture_of

WIDTH, HEIGHT = 800, 480
FRAMEBUFFER = 0x3C100000  # where QEMU shows memory from before anybody asks it to


def make_device_tree(card: Card) -> Path:
    """With the buttons' overlay, and the framebuffer that the firmware would have described."""
    tree, node = card.folder / "pi.dtb", "/chosen/framebuffer"
    run("fdtoverlay", "-i", card.folder / "bcm2837-rpi-3-b.dtb", "-o", tree, card.folder / "placard-buttons.dtbo")
    run("fdtput", "-c", "-p", tree, node)
    run("fdtput", tree, "/chosen", "ranges")
    for name, values in (
        ("/chosen #address-cells", "1"),
        ("/chosen #size-cells", "1"),
        (f"{node} reg", f"{FRAMEBUFFER} {WIDTH * HEIGHT * 2}"),
        (f"{node} width", str(WIDTH)),
        (f"{node} height", str(HEIGHT)),
        (f"{node} stride", str(WIDTH * 2)),
    ):
        run("fdtput", "-t", "u", tree, *name.split(), *values.split())
    run("fdtput", "-t", "s", tree, node, "compatible", "simple-framebuffer")
    run("fdtput", "-t", "s", tree, node, "format", "r5g6b5")
    return tree


def trial(build: Path, folder: Path, report: Report) -> None:
    card = Card(build / "placard-arm64.img", folder)
    for name in "vmlinuz", "initrd.img", "bcm2837-rpi-3-b.dtb", "overlays/placard-buttons.dtbo":
        (folder / Path(name).name).write_bytes(card.read(name))
    # QEMU has no VideoCore, and its watchdog resets the machine as soon as it is started.
    options = card.read("cmdline.txt").decode().strip() + " modprobe.blacklist=vc4,bcm2835_wdt systemd.debug_shell=ttyS1"
    machine = Machine(
        f"qemu-system-aarch64 -machine raspi3b -serial null -global bcm2835-fb.xres={WIDTH} -global bcm2835-fb.yres={HEIGHT}",
        folder,
        *("-drive", f"file={card.path},format=raw,if=sd", "-dtb", make_device_tree(card)),
        *("-kernel", folder / "vmlinuz", "-initrd", folder / "initrd.img", "-append", options),
    )
    with closing(machine):
        report.eventually(lambda: is_welcome(picture_of(machine)), "the Pi's card boots to the welcome page")
        Image.open(machine.screenshot()).save(folder / "welcome.png")
        report.eventually(lambda: "/data ext4" in machine.shell("cat /proc/mounts"), "its data partition is made")
        opened = "cd /proc/$(systemctl show --value -p MainPID placard)/fd && for f in $(readlink * | grep input); do"
        names = opened + " cat /sys/class/input/${f##*/}/device/name; done"
        report.eventually(lambda: "placard-buttons" in machine.shell(names), "Placard listens to the overlay's buttons")
        state = machine.shell("systemctl is-system-running --wait; systemctl --failed --no-pager; dmesg | tail")
        report.check(
            state.startswith("running") and is_welcome(picture_of(machine)), "all has started, and the page stays", state
        )
