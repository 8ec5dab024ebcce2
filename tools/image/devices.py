"""Displays, the television and input, against the kernel's virtual devices: vkms, vivid and uinput."""

import json
import re
import time
from contextlib import closing
from pathlib import Path
from typing import Any

from tools.board import images
from tools.board.machine import Machine, wait_until
from tools.image.card import TEAL, Card, Report, picture_of, shows

PAGES = {
    "index.html": "<body style='margin: 0; background: teal; height: 4000px'>"
    "<a href=a.html style='display: block; height: 300px'>A</a><a href=b.html accesskey=b hidden></a>",
    "a.html": "A",
    "b.html": "B",
}
# From linux/input-event-codes.h.
KEY, RELATIVE, ABSOLUTE = 1, 2, 3
SLOT, X, Y, TOOL, TRACK, FINE_WHEEL = 0x2F, 0x35, 0x36, 0x37, 0x39, 0x0B
F1, WAKEUP, ALT, B, TOUCH, PALM = 59, 143, 56, 48, 0x14A, 2
Event = tuple[int, int, int]
TELEVISION = "/mnt/cec-ctl -d 0"


def down(slot: int, x: int, y: int) -> list[Event]:
    return [(ABSOLUTE, SLOT, slot), (ABSOLUTE, TRACK, slot + 1), (ABSOLUTE, TOOL, 0), *move(slot, x, y), (KEY, TOUCH, 1)]


def move(slot: int, x: int, y: int) -> list[Event]:
    return [(ABSOLUTE, SLOT, slot), (ABSOLUTE, X, x), (ABSOLUTE, Y, y)]


def up(slot: int) -> list[Event]:
    return [(ABSOLUTE, SLOT, slot), (ABSOLUTE, TRACK, -1)]


class Bench:
    def __init__(self, machine: Machine, report: Report) -> None:
        self.machine, self.shell, self.report = machine, machine.shell, report

    def restart(self, *settings: str) -> None:
        lines = " ".join(f"'{line}'" for line in ("home = /mnt/pages", "toolbar = off", *settings))
        self.shell(f"printf '%s\\n' {lines} >/etc/placard/placard.conf; systemctl restart placard")
        wait_until(lambda: self.page() == "index.html", "it starts")

    def page(self) -> str:
        return self.shell("placard ctl location").rsplit("/", 1)[-1]

    def stats(self) -> Any:
        return json.loads(self.shell("placard ctl stats"))

    def expect_page(self, name: str, what: str) -> None:
        self.report.eventually(lambda: self.page() == name, what)

    def send(self, device: str, *frames: list[Event]) -> None:
        for frame in frames:
            lines = "".join(f"{kind} {code} {value}\\n" for kind, code, value in [*frame, (0, 0, 0)])
            self.shell(f"printf '{lines}' >/run/{device}")

    def press(self, *codes: int) -> None:
        self.send("keys", *([(KEY, code, 1)] for code in codes), *([(KEY, code, 0)] for code in codes))

    def driven(self, card: int) -> list[tuple[str, str]]:
        """The connectors and modes that are lit with a buffer of Placard's, by the kernel's own account."""
        state = self.shell(f"cat /sys/kernel/debug/dri/{card}/state")
        ours = re.findall(r"crtc=(crtc-\d+)\nfb=\d+\nallocated by = placard", state)
        modes = dict(re.findall(r'\]: (crtc-\d+)\nenable=1\nactive=1\n(?:.*\n)*?mode: "(\w*)"', state))
        connectors = re.findall(r"connector\[\d+\]: (\S+)\ncrtc=(crtc-\d+)", state)
        return [(name, modes[crtc]) for name, crtc in connectors if crtc in ours and crtc in modes]

    def expect_driven(self, card: int, connector: str, mode: str, what: str) -> None:
        self.report.eventually(lambda: self.driven(card) == [(connector, mode)], what)

    def plug(self, connector: str, status: str) -> None:
        """Forcing a status sends no news by itself."""
        folder = f"/sys/class/drm/card*-{connector}"
        self.shell(f"echo {status} | tee {folder}/status; udevadm trigger --settle --action=change {folder}/device")

    def try_modes(self) -> None:
        self.shell("modprobe drm_shmem_helper; insmod /mnt/vkms.ko; udevadm settle")
        self.restart("connector = Virtual-3")
        self.expect_driven(1, "Virtual-3", "1152x648", "a named connector is found on another card, with the mode of video=")
        self.restart("connector = virtual-3", "mode = 1280x720")
        self.expect_driven(1, "Virtual-3", "1280x720", "the mode setting beats that")
        self.restart("connector = Virtual-3", "mode = 1234x567")
        self.report.check("has no mode 1234x567" in self.stats()["notice"], "a mode that is lacking is named on the screen")
        self.restart("connector = DSI")
        self.report.check("no connector DSI" in self.stats()["notice"], "and so is a connector")
        self.plug("Virtual-2", "on")
        self.restart("connector = Virtual-2", "mode = 800x600")
        self.expect_driven(0, "Virtual-2", "800x600", "the second of a card's connectors can be chosen")
        self.plug("Virtual-2", "off")
        self.expect_driven(0, "Virtual-1", "800x600", "when its display goes, the other takes over")
        self.plug("Virtual-2", "on")
        self.expect_driven(0, "Virtual-2", "800x600", "and gives way when it is back")
        self.plug("Virtual-2", "off")
        self.restart("connector = Virtual-4")
        self.shell("modprobe bochs")
        self.expect_driven(2, "Virtual-4", "1920x1080", "a 4K display whose driver comes late is driven at 1080p")
        self.restart("connector = Virtual-4", "mode = 3840x2160")
        self.expect_driven(2, "Virtual-4", "3840x2160", "unless it is told otherwise")

    def try_memory(self) -> None:
        for output in "kms", "fbdev":
            self.restart(f"output = {output}", "home = /usr/share/placard/assets/demo")
            time.sleep(40)  # until the pictures' helper has ended
            folder = "/proc/$(systemctl show --value -p MainPID placard)"
            megabytes = int(self.shell(f"grep ^Pss: {folder}/smaps_rollup").split()[1]) / 1024
            self.report.check(megabytes <= 25, f"on {output} the demo takes {megabytes:.1f} MB of the 25 that it may")

    def try_television_off(self) -> None:
        self.plug("Virtual-4", "off")
        self.restart("output = kms:/dev/dri/card1")
        self.plug("Virtual-3", "off")
        self.shell("placard ctl open a.html; placard ctl repaint")
        self.expect_driven(1, "Virtual-3", "1152x648", "a television that says it is gone keeps its signal")
        self.plug("Virtual-1", "off")
        self.restart("output = kms:/dev/dri/card0")
        self.report.check(not self.driven(0), "with no display at the start, it waits")
        self.plug("Virtual-1", "on")
        self.report.eventually(lambda: shows(self.machine, TEAL), "and shows the page when one is switched on")
        self.restart("overscan = 5%")
        self.report.eventually(lambda: shows(self.machine, TEAL), "with overscan it shows")
        lit = picture_of(self.machine).any(axis=2)
        self.report.check(lit[40:-40, 64:-64].mean() > 0.99 and lit.sum() <= 720 * 1152, "inside a black margin")

    def try_input(self) -> None:
        for device in "touch", "keys", "wheel":
            self.shell(f"modprobe uinput; mkfifo /run/{device}; (/mnt/uinput {device} <>/run/{device} &); sleep 1")
        self.shell("udevadm settle")
        self.restart("key F1 = open a.html", "overscan = 5%")
        self.send("touch", down(0, 500, 200), [(ABSOLUTE, TOOL, PALM)], up(0) + [(KEY, TOUCH, 0)])
        self.send("touch", down(0, 501, 445), up(0) + [(KEY, TOUCH, 0)])
        self.report.check(self.page() == "index.html", "a palm on a link follows nothing, and nor does a tap below it")
        self.send("touch", down(0, 502, 415), up(0) + [(KEY, TOUCH, 0)])
        self.expect_page("a.html", "a tap on its last rows does, allowing for the margin")
        self.shell("placard ctl home")
        self.send("wheel", *[[(RELATIVE, FINE_WHEEL, -15)]] * 16)
        self.report.eventually(lambda: int(self.stats()["scroll_y"]) == 120, "sixteen eighths of a notch scroll as two notches")
        self.send("touch", down(0, 450, 600), down(1, 550, 600), move(0, 400, 600) + move(1, 600, 600))
        self.send("touch", up(0) + up(1) + [(KEY, TOUCH, 0)])
        self.report.eventually(lambda: float(self.stats()["zoom"]) == 2, "two fingers zoom")
        self.press(ALT, B)
        self.expect_page("b.html", "an access key follows its link")
        self.restart("key F1 = open a.html", "idle-blank = 15")
        self.report.eventually(lambda: not self.driven(0), "the display goes off when idle")
        self.press(WAKEUP)
        self.report.eventually(lambda: shows(self.machine, TEAL), "a motion sensor wakes it")
        wait_until(lambda: not self.driven(0), "it goes off again")
        self.press(F1)
        self.report.eventually(lambda: self.page() == "a.html" and bool(self.driven(0)), "a button wakes it and opens its page")

    def has_heard(self, *messages: str) -> bool:
        heard = self.shell("grep -a 'Playback Device' /run/heard")
        is_so = re.search(".*".join(messages), heard, re.S) is not None
        if is_so:
            self.shell(": >/run/heard")
        return is_so

    def press_remote(self, key: str) -> None:
        self.shell(f"{TELEVISION} --to 4 --user-control-pressed ui-cmd={key} --user-control-released")

    def try_cec(self) -> None:
        """vivid's HDMI input is the television, and its output is wired to that."""
        self.restart("idle-blank = 40")
        self.shell("modprobe vivid num_inputs=1 input_types=3 num_outputs=1 output_types=1 node_types=0x101; udevadm settle")
        self.shell(f"{TELEVISION} --tv; (stdbuf -oL /mnt/cec-follower -d 0 -m >>/run/heard &)")
        self.shell("LD_LIBRARY_PATH=/mnt /mnt/v4l2-ctl -d 0 -c hdmi_000_0_is_connected_to=2")
        self.report.eventually(
            lambda: self.has_heard("IMAGE_VIEW_ON", "ACTIVE_SOURCE"), "a television is switched on, to our input"
        )
        for key in "down", "select":
            self.press_remote(key)
        self.expect_page("a.html", "its remote's arrows and OK follow a link")
        self.press_remote("back")
        self.expect_page("index.html", "Back goes back")
        self.report.check(
            "pwr-state: on" in self.shell(f"{TELEVISION} --to 4 --give-device-power-status"), "it says that it is on"
        )
        self.report.eventually(lambda: self.has_heard("STANDBY"), "idle-blank sends the television to standby")
        self.press(WAKEUP)
        self.report.eventually(lambda: self.has_heard("IMAGE_VIEW_ON", "ACTIVE_SOURCE"), "and a visitor brings it back")
        self.shell("date -s '2040-01-02 08:00'")
        self.restart("hours = 09:00-17:00")
        time.sleep(3)
        self.report.check(
            not self.has_heard("IMAGE_VIEW_ON") and self.has_heard("STANDBY"), "a start before the hours leaves it off"
        )
        self.shell("date -s '2040-01-02 08:59:58'")
        self.report.eventually(lambda: self.has_heard("IMAGE_VIEW_ON", "ACTIVE_SOURCE"), "opening time switches it on")


def make_kit(build: Path, folder: Path) -> Path:
    kit = folder / "kit"
    images.run("cp", "-r", build / "roots/kit", kit)
    (kit / "pages").mkdir()
    for name, text in PAGES.items():
        (kit / "pages" / name).write_text(text)
    images.run("mke2fs", "-q", "-t", "ext4", "-d", kit, images.blank(folder / "kit.img", 32))
    return folder / "kit.img"


def trial(build: Path, folder: Path, report: Report) -> None:
    card = Card(build / "placard-amd64.img", folder)
    card.add_shell("video=Virtual-3:1152x648@60 modprobe.blacklist=bochs")
    card.write("placard.conf", "")
    card.write("content/index.html", PAGES["index.html"])
    kit = make_kit(build, folder)
    displays = (
        "-device virtio-vga,max_outputs=2 -device bochs-display,xres=3840,yres=2160,refresh_rate=30000,vgamem=134217728,romfile="
    )
    with closing(card.boot(f"{displays} -drive file={kit},format=raw,if=virtio")) as machine:
        wait_until(lambda: shows(machine, TEAL), "the page")
        machine.shell(
            "systemctl is-system-running --wait; udevadm settle; mount /dev/vda /mnt; mount -t debugfs none /sys/kernel/debug"
        )
        machine.shell("mount -t tmpfs -o mode=755 settings /etc/placard")
        bench = Bench(machine, report)
        try:
            for step in bench.try_memory, bench.try_modes, bench.try_television_off, bench.try_input, bench.try_cec:
                step()
        except (OSError, RuntimeError):
            print(
                machine.shell("journalctl --no-pager -n 15; cat /sys/kernel/debug/dri/[012]/state /sys/class/drm/card2-*/modes")
            )
            raise
