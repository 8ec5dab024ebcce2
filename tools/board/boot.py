"""Boots a minimal Debian with the package, once for each output, and watches its screen: boot.py BUILD"""

import hashlib
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tests.support.decks import deck
from tools.board import images
from tools.board.machine import PC, Machine, wait_until

PACKAGES = ("placard", "placard-pdf", "placard-video", "placard-script")
LEAFLET = Path(__file__).resolve().parents[2] / "assets/demo/leaflet.pdf"
WIDTH, HEIGHT = 800, 600
LINK = (100, 380)
TALK = "Converted on the board"
# Two seconds of red and two of blue, with a tone.
FILM = "-filter_complex color=red:160x120:5:2[a];color=blue:160x120:5:2[b];[a][b]concat;sine=440:d=4 -pix_fmt yuv420p"
# No output is configured, so the default has to find each. A virtio display shows only the damage that the
# kernel is told of. The VESA mode is RGB565 with no DRM driver, like an SPI panel.
OUTPUTS = {
    "kms": ("/dev/dri/card0", f"-device virtio-gpu-pci,xres={WIDTH},yres={HEIGHT}", ""),
    "fbdev": ("/dev/fb0", "-device VGA,xres=1024,yres=768", "modprobe.blacklist=bochs vga=0x314"),
}
# Each rounding to five bits costs up to 8 levels, and a glyph's edge over a dithered photo is rounded twice.
ERRORS = {"kms": 0, "fbdev": 2 * 8}
TARGETS = [(1, 1), (7, 1), (7, 7), (1, 7), (4, 3)]  # of `placard calibrate`, in eighths of the screen


def read(picture: Path) -> NDArray[np.int_]:
    return np.asarray(Image.open(picture).convert("RGB")).astype(int)


def differing_pixels(screenshot: Path, expected: Path, error: int) -> int:
    seen, wanted = read(screenshot), read(expected)
    return int((abs(seen - wanted).max(axis=2) > error).sum()) if seen.shape == wanted.shape else seen.size


def prepare_pictures(binary: Path, folder: Path, documents: Path) -> None:
    """What each step should look like, drawn without a display."""
    documents.mkdir(parents=True)
    (documents / "index.html").write_text("<meta charset=utf-8><h1>From a stick</h1><img src='Größe 日本.png'>")
    Image.new("RGB", (400, 300), "teal").save(documents / "Größe 日本.png")
    (folder / "leaflet").mkdir()
    shutil.copy(LEAFLET, folder / "leaflet")
    (folder / "talk.odp").write_bytes(deck(TALK))
    subprocess.run(f"ffmpeg -v error {FILM} film.mp4".split(), cwd=folder, check=True)
    for arguments, script in (
        (["leaflet"], "screenshot leaflet.png\n"),
        (
            list[str](),
            f"screenshot demo.png\ntap {LINK[0]} {LINK[1]}\nscreenshot link.png\nback\nscreenshot back.png\n",
        ),
        ([str(documents)], "screenshot stick.png\n"),
        (["--size", "1024x768"], "screenshot large.png\n"),
    ):
        command = [str(binary), "--size", f"{WIDTH}x{HEIGHT}", "--script", "-", *arguments]
        subprocess.run(command, input=script, text=True, cwd=folder, check=True)
    if not differing_pixels(folder / "demo.png", folder / "link.png", ERRORS["fbdev"]):
        raise RuntimeError(f"the demo has no link at {LINK}")


class Trial:
    def __init__(self, output: str, root: Path, image: Path, documents: Path) -> None:
        self.output, self.pictures, self.folder = output, image.parent, image.parent / output
        self.folder.mkdir()
        self.sticks = images.sticks(documents, self.folder)
        self.device, devices, options = OUTPUTS[output]
        devices += f" -drive file={self.sticks['exfat']},format=raw,if=none,id=spare,file.locking=off"
        devices += f" -audiodev wav,id=ear,path={self.folder}/heard.wav -device usb-audio,audiodev=ear"
        self.started = time.monotonic()
        # The root is read-only, so several machines can start from one image. None has a network.
        self.machine = Machine(
            f"{PC} {devices} -device virtio-blk-pci,drive=spare,addr=9",
            self.folder,
            *("-drive", f"file={image},format=raw,if=virtio,readonly=on"),
            *("-kernel", max(root.glob("boot/vmlinuz-*")), "-initrd", max(root.glob("boot/initrd*"))),
            *("-append", f"root=/dev/vda ro quiet systemd.debug_shell=ttyS0 {options}"),
        )

    def check(self, is_so: bool, what: str) -> None:
        if not is_so:
            raise RuntimeError(f"not so: {what}")
        print(f"{self.output:6}{time.monotonic() - self.started:4.0f} s  {what}", flush=True)

    def eventually(self, condition: Callable[[], bool], what: str) -> None:
        wait_until(condition, what)
        self.check(True, what)

    def difference(self, picture: str) -> int:
        return differing_pixels(self.machine.screenshot(), self.pictures / f"{picture}.png", ERRORS[self.output])

    def expect(self, picture: str, what: str) -> None:
        self.eventually(lambda: not self.difference(picture), what)

    def process(self) -> str:
        return self.machine.shell("systemctl show --no-pager --value -p MainPID placard")

    def restart(self, settings: str) -> None:
        self.machine.shell(f"echo '{settings}' >/etc/placard/placard.conf; systemctl restart placard")
        self.expect("demo", f"it restarts with the settings '{settings}'")

    def follow_link(self) -> None:
        # The first picture comes before the event loop, which is what answers this.
        wait_until(lambda: self.machine.shell("placard ctl location").startswith("file:"), "ctl answers")
        self.machine.tap(LINK[0] / WIDTH, LINK[1] / HEIGHT)
        self.expect("link", "a tap follows a link")

    def try_stick(self, kind: str) -> None:
        stick = self.sticks[kind]
        before = hashlib.sha256(stick.read_bytes()).digest()
        self.machine.plug(stick)
        self.expect("stick", f"plugging a stick ({kind}) shows its set")
        mounts = self.machine.shell("grep /run/media/placard /proc/mounts")
        self.machine.pull(stick)
        self.expect("demo", "pulling it brings the demo back")
        is_untouched = hashlib.sha256(stick.read_bytes()).digest() == before
        self.check(is_untouched and "ro,nosuid,nodev,noexec" in mounts, "it was mounted read-only, and not written")

    def try_alone(self, document: Path, is_shown: Callable[[], bool]) -> None:
        stick = images.stick_with(document, self.folder / f"only{document.suffix[1:]}.img")
        self.machine.plug(stick)
        self.eventually(is_shown, f"a stick with {document.name} shows it, from inside the service's sandbox")
        self.machine.pull(stick)
        self.expect("demo", "pulling it brings the demo back")

    def has_played(self, seen: set[int]) -> bool:
        """Whether both of the film's colours have filled the screen, and its tone has reached the sound card."""
        color = read(self.machine.screenshot()).mean(axis=(0, 1))
        if color.max() > 240 and color.sum() < 270:
            seen.add(int(color.argmax()))
        heard = np.fromfile(self.folder / "heard.wav", np.int16)[100:]
        return seen == {0, 2} and (heard > 1000).sum() > 10000

    def try_documents(self) -> None:
        seen: set[int] = set()
        self.try_alone(self.pictures / "film.mp4", lambda: self.has_played(seen))
        self.try_alone(LEAFLET, lambda: not self.difference("leaflet"))
        self.try_alone(self.pictures / "talk.odp", lambda: TALK in self.machine.shell("placard ctl text"))
        log = self.machine.shell("journalctl --no-pager -u placard")
        self.check("Started" in log and "does not offer" not in log, "the helpers had their whole sandbox")

    def try_keys(self) -> None:
        self.follow_link()
        self.machine.press("ctrl", "alt", "f2")
        self.machine.press("alt", "left")
        self.expect("back", "a key goes back")
        self.check(self.machine.shell("cat /sys/class/tty/tty0/active") == "tty1", "no key reaches the console")

    def try_mouse(self) -> None:
        def shows_pointer() -> bool:
            self.machine.move("rel", 20, 20)
            return 100 < self.difference("demo") < 400

        self.machine.ask("device_add", driver="usb-mouse", id="mouse")
        self.eventually(shows_pointer, "a mouse plugged in gets a pointer, which leaves no trail")
        self.machine.ask("device_del", id="mouse")

    def try_blanking(self) -> None:
        self.restart("idle-blank = 8")
        power = "cat /sys/class/drm/card0-*/dpms"
        self.eventually(lambda: self.difference("demo") > WIDTH * HEIGHT // 2, "it blanks when idle")
        if self.output == "kms":
            self.eventually(lambda: self.machine.shell(power) == "Off", "the display is off")
        self.machine.tap(LINK[0] / WIDTH, LINK[1] / HEIGHT)
        self.expect("demo", "a tap wakes it, and follows no link")

    def try_calibration(self) -> None:
        """As if the panel's x axis were wired backwards."""
        self.machine.shell("systemctl stop placard; (placard calibrate &)")
        for x, y in TARGETS:
            place = (HEIGHT * y // 8, WIDTH * x // 8)
            wait_until(lambda: bool(np.ptp(read(self.machine.screenshot())[place]) > 100), "a target appears")
            self.machine.tap(1 - x / 8, y / 8)
        wait_until(lambda: self.machine.shell("head -n 1 /etc/placard/calibration") == "placard-calibration 1", "saved")
        self.restart("")
        self.machine.tap(1 - LINK[0] / WIDTH, LINK[1] / HEIGHT)
        self.expect("link", "calibration rights a mirrored panel")

    def try_late_driver(self) -> None:
        self.restart("")
        process = self.process()
        self.machine.shell("modprobe bochs")
        self.expect("large", "a driver that loads late is picked up, at its own size")
        self.check(self.process() == process, "that took no restart")

    def run(self) -> None:
        shell = self.machine.shell
        self.expect("demo", "the demo appears with no login")
        self.follow_link()
        process = self.process()
        self.check(self.device in shell(f"readlink /proc/{process}/fd/*").split(), f"it draws on {self.device}")
        self.check(shell(f"stat -c %U /proc/{process}") == "_placard", "it runs unprivileged")
        shell("mount /dev/vdb /mnt && cp /srv/documents/* /mnt; umount /mnt")
        for kind in self.sticks:
            self.try_stick(kind)
        self.try_documents()
        self.try_keys()
        self.check(self.process() == process, "one process did all that")
        for signal, state in (("KILL", "killed"), ("STOP", "frozen")):
            self.follow_link()
            shell(f"kill -{signal} {self.process()}")
            self.expect("demo", f"a {state} Placard is replaced")
        self.try_mouse()
        shell("mount -t tmpfs -o mode=755 settings /etc/placard")
        self.try_blanking()
        self.try_calibration()
        if self.output == "fbdev":
            self.try_late_driver()

    def passes(self) -> bool:
        try:
            self.run()
            return True
        except (OSError, RuntimeError) as error:
            print(f"{self.output}: FAILED: {error}; see {self.machine.screenshot()}", flush=True)
            print(self.machine.shell("journalctl --no-pager -n 20 -u 'placard*'"))
            return False
        finally:
            self.machine.close()


def main(build: Path) -> int:
    root, folder = build / "roots/system", build / "board"
    documents = root / "srv/documents"
    for old in (folder, documents):
        shutil.rmtree(old, ignore_errors=True)
    folder.mkdir()
    prepare_pictures(build / "placard", folder, documents)
    images.install_packages(root, {name: max(build.glob(f"{name}_*_amd64.deb")) for name in PACKAGES})
    if list(root.glob("etc/systemd/system/*/placard*")):
        raise RuntimeError("installing the package turned autostart on")
    image = images.system_image(root, folder / "system.img")
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(lambda output: Trial(output, root, image, documents).passes(), OUTPUTS))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
