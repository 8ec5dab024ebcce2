"""The PC's image as its owner meets it: the first boot, a card set up on Windows, sticks, and damage."""

import hashlib
import random
import re
import socket
import subprocess
from contextlib import closing
from pathlib import Path

import numpy as np
from PIL import Image

from tests.support.server import Site
from tools.board import images
from tools.board.boot import FILM
from tools.board.machine import Machine
from tools.image.card import (
    GUEST_BOOK,
    NETWORK,
    TEAL,
    TEAL_PAGE,
    Card,
    Report,
    has_rows,
    is_welcome,
    picture_of,
    shows,
    sign_book,
    status_of,
)

WIFI_NAME, WIFI_PASSWORD = 'Café "#1"', 'p"ss #word$'
FUTURE = 2_000_000_000
LATER = b"Sun, 01 Oct 2034 12:00:00 GMT"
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
        report.check(
            not {port for port in ports if port < 32768} - {53, 68, 546, 5353, 8080},
            "only DHCP, names and the owner's page have fixed ports",
            sockets,
        )
        report.check(not shell("cut -d : -f 2 /etc/shadow | grep -v '^[*!]'"), "no account has a password")
        report.eventually(lambda: shell("cat /sys/class/watchdog/watchdog0/state") == "active", "the watchdog is on")
        report.eventually(lambda: shell("getent hosts placard.local") != "", "names that end in .local resolve")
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
    card.write("content/index.html", GUEST_BOOK + "<link rel=data name=now href=placard:clock>{{now.iso}}")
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
        sign_book(machine, 1)
        is_told = "has no Wi-Fi"
        report.eventually(lambda: is_told in str(status_of(machine)["faults"]), "the lack of a radio is told of")
        try_sticks(machine, report)
        try_wifi(machine, report)


def damage(card: Card, report: Report) -> None:
    def expect(what: str, rows: int, told: str) -> None:
        with closing(card.boot()) as machine:
            report.eventually(lambda: shows(machine, TEAL), f"with {what} and no network, the page comes")
            report.eventually(lambda: told in str(status_of(machine).get("faults")), f"the status says: {told}")
            report.eventually(lambda: told in machine.shell("placard ctl stats"), "and so does the screen")
            report.check(has_rows(machine, rows), f"{rows} rows are there")
            sign_book(machine, rows + 1)

    with card.path.open("r+b") as file:
        file.seek(card.place_of(3)[0])
        file.write(random.Random(1).randbytes(4096))
    expect("a damaged data partition", 1, "the data partition was damaged")
    card.zero(3)
    expect("a zeroed data partition", 2, "the records were restored from their copy")
    for number in 3, 5, 6:
        card.zero(number)
    expect("its spare and the choice of slots zeroed too", 0, "some records may be lost")


def try_keyed_sticks(machine: Machine, report: Report) -> None:
    folder = machine.folder
    Image.new("RGB", (1280, 800), "orange").save(folder / "poster.png")
    for number, key in enumerate(("another-key", "open-sesame")):
        stick = images.stick_with(folder / "poster.png", folder / f"keyed{number}.img")
        (folder / "placard-key.txt").write_bytes(f"{key}\r\n".encode("utf-16"))
        images.run("mcopy", "-i", stick, folder / "placard-key.txt", "::")
        machine.plug(stick)
        if not number:
            report.eventually(
                lambda: "exec-condition" in machine.shell("journalctl -o cat -u 'placard-stick@*'"), "it is judged"
            )
            report.check(
                shows(machine, TEAL) and not machine.shell("ls /run/media/placard"), "a stick with another key stays out"
            )
    report.eventually(lambda: shows(machine, (255, 165, 0), 0.3), "one with the card's key shows")


def system_file(card: Card, report: Report) -> None:
    """On a new card. The proxy is the only way out."""
    proxy = Site()
    proxy.files["http://example.org/"] = TEAL_PAGE
    proxy.files["http://10.0.2.99/"] = lambda handler: handler.wfile.write(b"HTTP/1.0 200 OK\r\nDate: " + LATER + b"\r\n\r\n")
    lines = "address = 10.0.2.77/24", "gateway = 10.0.2.2", "proxy = 10.0.2.100:3128", "time-server = 10.0.2.99"
    card.write("system.txt", "\r\n".join((*lines, "serve-time = on", "stick-key = open-sesame", "drive-size = all")))
    card.write("placard.conf", "home = http://example.org/\n")
    with closing(card.boot(f"{NETWORK},guestfwd=tcp:10.0.2.100:3128-cmd:{relay_to(proxy.port, card.folder)}")) as machine:
        report.eventually(lambda: shows(machine, TEAL), "a page comes through the card's proxy")
        addresses = machine.shell("cat /proc/net/fib_trie")
        report.check("10.0.2.77" in addresses and "10.0.2.15" not in addresses, "the address is the card's", addresses)
        report.eventually(lambda: machine.shell("date -u +%Y") == "2034", "with NTP blocked, the time comes from a web server")
        question = 'exec 3<>/dev/udp/127.0.0.1/123; printf "#%047d" 0 >&3; timeout 2 head -c 2 <&3 | od -An -tu1'
        report.eventually(lambda: machine.shell(f"bash -c '{question}'").split() == ["36", "10"], "it serves the time")
        try_keyed_sticks(machine, report)
    proxy.stop()
    listing = ["mdir", "-i", card.drive(), "::"]
    free = int(re.sub(r"\D", "", subprocess.check_output(listing, text=True).strip().splitlines()[-1]))
    report.check(3.5e9 < free < card.place_of(1)[1], f"the drive has grown, and has {free / 1e9:.1f} GB free")


def relay_to(port: int, folder: Path) -> Path:
    """QEMU runs it for each connection."""
    script = folder / "relay"
    script.write_text(f"#!/bin/bash\nexec 3<>/dev/tcp/127.0.0.1/{port}\ncat <&0 >&3 &\ncat <&3\nkill $!\n")
    script.chmod(0o755)
    return script


def trial(build: Path, folder: Path, report: Report) -> None:
    for steps in (first_boot, set_up, damage), (system_file,):
        card = Card(build / "placard-amd64.img", folder)
        card.add_shell()
        for step in steps:
            step(card, report)
