"""The PC's image as its owner meets it: the first boot, a card set up on Windows, sticks, and damage."""

import hashlib
import random
import socket
import subprocess
from contextlib import closing
from pathlib import Path

import numpy as np
from PIL import Image

from tools.board import images
from tools.board.boot import FILM
from tools.board.machine import Machine
from tools.image.card import TEAL, TEAL_PAGE, Card, Report, is_welcome, picture_of, shows

NETWORK = "-device VGA -device e1000,netdev=net,romfile= -netdev user,id=net,restrict=on"
WIFI_NAME, WIFI_PASSWORD = 'Café "#1"', 'p"ss #word$'
FUTURE = 2_000_000_000
# The kernel's simulated radios. The second is the access point, with its own copy of the password.
ACCESS_POINT = (
    "systemctl mask --runtime placard-wifi@wlan1; modprobe mac80211_hwsim radios=2; sleep 5;"
    " printf 'network={{\\nssid={name}\\nmode=2\\nfrequency=2412\\n"
    "proto=RSN\\npairwise=CCMP\\nkey_mgmt=WPA-PSK\\npsk={key}\\n}}\\n'"
    " >/run/point.conf; wpa_supplicant -B -P /run/point.pid -i wlan1 -c /run/point.conf"
)


def await_quiet_boot(machine: Machine, report: Report) -> None:
    """The firmware has its logo on the screen. From the first black frame on, nothing may come but the page."""
    lit_frames: list[bool] = []

    def has_page() -> bool:
        picture = picture_of(machine)
        if picture.shape[1] > 800 and not is_welcome(picture):
            lit_frames.append(bool(picture.any()))
        return is_welcome(picture)

    report.eventually(has_page, "a new card boots to the welcome page")
    after_logo = lit_frames[lit_frames.index(True) :]
    dark = after_logo[after_logo.index(False) :] if False in after_logo else []
    report.check(bool(dark) and not any(dark), f"all {len(dark)} looks between the firmware and the page were black")


def first_boot(card: Card, report: Report) -> None:
    with closing(card.boot(NETWORK)) as machine:
        shell = machine.shell
        await_quiet_boot(machine, report)
        report.eventually(lambda: "Address: 10.0.2.15" in shell("placard ctl text"), "it names its address")
        Image.open(machine.screenshot()).save(card.folder / "welcome.png")
        state = shell("systemctl is-system-running --wait; systemctl --failed --no-pager")
        report.check(state.startswith("running"), "no unit has failed", state)
        mounts = shell("cut -d ' ' -f 2-4 /proc/mounts")
        report.check("/ squashfs ro" in mounts and "/boot/firmware vfat ro" in mounts, "root and FAT are read-only", mounts)
        megabytes = int(shell("df -m --output=size /var/cache/placard | tail -n 1"))
        report.check(megabytes > 2500, f"the data partition has grown to {megabytes} MB")
        sockets = shell("cat /proc/net/tcp /proc/net/tcp6 /proc/net/udp /proc/net/udp6 | grep -v local_address")
        ports = {int(line.split()[1].split(":")[1], 16) for line in sockets.splitlines() if line.split()[3] in ("0A", "07")}
        report.check(not {port for port in ports if port < 32768} - {68, 546}, "only DHCP's client has a fixed port", sockets)
        report.check(not shell("cut -d : -f 2 /etc/shadow | grep -v '^[*!]'"), "no account has a password")
        report.eventually(lambda: shell("cat /sys/class/watchdog/watchdog0/state") == "active", "the watchdog is on")
        shell(f"date -s @{FUTURE}; echo row >/var/lib/placard/kept")
        saved = "stat -c %Y /data/clock/clock"
        report.eventually(lambda: int(shell(saved)) >= FUTURE, "the time is saved")
        shell("sync")


def try_sticks(machine: Machine, report: Report) -> None:
    folder = machine.folder
    Image.new("RGB", (1280, 800), "orange").save(folder / "poster.pdf")
    subprocess.run(f"ffmpeg -v error -y {FILM} film.mp4".split(), cwd=folder, check=True)
    stick = images.stick_with(folder / "poster.pdf", folder / "stick.img")
    (folder / "playlist.txt").write_text("poster.pdf 10\nfilm.mp4\n")
    images.run("mcopy", "-i", stick, folder / "film.mp4", folder / "playlist.txt", "::")
    machine.plug(stick)
    for color, what in ((255, 165, 0), "its PDF"), ((255, 0, 0), "the start of its video"), ((0, 0, 255), "the end of that"):
        report.eventually(lambda: shows(machine, color), f"a stick shows {what}")
    report.eventually(lambda: np.count_nonzero(np.fromfile(folder / "heard.wav", np.int16)[100:] > 1000) > 10000, "it is heard")
    machine.pull(stick)
    report.eventually(lambda: shows(machine, TEAL), "pulling it brings the card's content back")


def try_wifi(machine: Machine, report: Report) -> None:
    def open_network(password: str) -> None:
        key = hashlib.pbkdf2_hmac("sha1", password.encode(), WIFI_NAME.encode(), 4096, 32)
        machine.shell(ACCESS_POINT.format(name=WIFI_NAME.encode().hex(), key=key.hex()))

    open_network("another password")
    report.eventually(lambda: "refused the password" in machine.shell("placard ctl stats"), "a wrong Wi-Fi password is shown")
    machine.shell("kill $(cat /run/point.pid)")
    open_network(WIFI_PASSWORD)
    machine.shell("systemctl restart placard-wifi@wlan0")
    report.eventually(lambda: machine.shell("cat /sys/class/net/wlan0/operstate") == "up", "with the right one it joins")


def set_up(card: Card, report: Report) -> None:
    key = card.folder / "key"
    key.unlink(missing_ok=True)
    images.run("ssh-keygen", "-t", "ed25519", "-N", "", "-f", key)
    card.write("ssh-key.txt", b"\xef\xbb\xbf" + key.with_suffix(".pub").read_bytes().replace(b"\n", b"\r\n"))
    card.write("wifi.txt", f"Name = {WIFI_NAME}\r\nPassword = {WIFI_PASSWORD}\r\nCountry = de\r\n".encode("utf-16"))
    card.write("placard.conf", "name = lobby\r\ntimezone = Asia/Tokyo\r\ntolbar = off\r\n")
    card.write("content/index.html", TEAL_PAGE + "<link rel=data name=now href=placard:clock>{{now.iso}}")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    sound = f"-audiodev wav,id=ear,path={card.folder}/heard.wav -device usb-audio,audiodev=ear"
    with closing(card.boot(f"{NETWORK},hostfwd=tcp:127.0.0.1:{port}-:22 {sound}")) as machine:
        report.eventually(lambda: shows(machine, TEAL), "with a changed FAT partition it shows that content")
        report.eventually(lambda: "placard.conf, line 3" in machine.shell("placard ctl stats"), "and the fault in its settings")
        Image.open(machine.screenshot()).save(card.folder / "fault.png")
        report.eventually(
            lambda: "2033-05-18T12:" in machine.shell("placard ctl text"), "the time has not gone back, and is Tokyo's"
        )
        report.check(machine.shell("cat /var/lib/placard/kept") == "row", "the data has outlasted the power")
        ssh = f"ssh -F none -p {port} -i {key} -o BatchMode=yes -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null"
        command = [*ssh.split(), "root@127.0.0.1", "uname -n"]
        report.eventually(lambda: subprocess.run(command, capture_output=True).stdout == b"lobby\n", "the key lets root in")
        try_sticks(machine, report)
        try_wifi(machine, report)


def damage(card: Card, report: Report) -> None:
    for length, what in (4096, "is repaired"), (None, "is made anew"):
        with card.path.open("r+b") as file:
            file.seek(card.data_offset())
            file.write(random.Random(1).randbytes(length or 200 << 20))
        with closing(card.boot()) as machine:
            report.eventually(lambda: shows(machine, TEAL), "with a damaged data partition and no network, the page comes")
            inside = "nsenter -m -t $(systemctl show --value -p MainPID placard)"
            report.eventually(
                lambda: machine.shell(f"{inside} touch /var/lib/placard/new; echo $?") == "0", f"the partition {what}"
            )
            is_kept = machine.shell("cat /var/lib/placard/kept") == "row"
            report.check(is_kept == bool(length), "its file is still there" if length else "it is empty")
            report.eventually(lambda: shows(machine, TEAL), "the page shows")


def trial(build: Path, folder: Path, report: Report) -> None:
    card = Card(build / "placard-amd64.img", folder)
    card.add_shell()
    for step in first_boot, set_up, damage:
        step(card, report)
