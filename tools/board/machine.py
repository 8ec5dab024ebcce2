"""An emulated computer, driven through QMP and a serial shell."""

import json
import queue
import socket
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

PC = "qemu-system-x86_64 -m 512 -device qemu-xhci -device usb-tablet"
PATIENCE = 180
TABLET_RANGE = 32767


def wait_until(condition: Callable[[], bool], what: str, patience: int = PATIENCE) -> None:
    deadline = time.monotonic() + patience
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"not within {patience} s: {what}")
        time.sleep(0.5)


def listen(serial: socket.socket, heard: queue.Queue[str]) -> None:
    """All the time, since a Pi's serial port halts the machine when nobody reads it. An empty line is the end."""
    with suppress(ConnectionResetError):
        for line in serial.makefile(errors="replace"):
            heard.put(line)
    heard.put("")


class Machine:
    def __init__(self, emulator: str, folder: Path, *options: str | Path) -> None:
        """`emulator` is split at spaces. The next serial port is the shell's."""
        self.emulator, self.folder, self.options = emulator, folder, options
        self.restarts = 0
        self.sticks: set[Path] = set()
        self.start()

    def start(self) -> None:
        self.asks_for_reset = False
        monitor, monitor_end = socket.socketpair()
        serial, serial_end = socket.socketpair()
        wiring = (
            f" -nodefaults -display none -no-reboot -no-shutdown"
            f" -chardev socket,id=qmp,fd={monitor_end.fileno()} -mon qmp,mode=control"
            f" -chardev socket,id=shell,fd={serial_end.fileno()} -serial chardev:shell"
        )
        command = [*(self.emulator + wiring).split(), *self.options]
        self.process = subprocess.Popen(command, pass_fds=[monitor_end.fileno(), serial_end.fileno()])
        monitor_end.close()
        serial_end.close()
        monitor.settimeout(PATIENCE)
        self.monitor, self.serial = monitor.makefile("rw"), serial
        self.heard: queue.Queue[str] = queue.Queue()
        threading.Thread(target=listen, args=(serial, self.heard), daemon=True).start()
        self.monitor.readline()
        self.ask("qmp_capabilities")
        for stick in list(self.sticks):
            self.plug(stick)

    def next_line(self) -> str:
        try:
            return self.heard.get(timeout=PATIENCE)
        except queue.Empty:
            raise TimeoutError("the machine's shell does not answer") from None

    def ask(self, command: str, **arguments: Any) -> Any:
        print(json.dumps({"execute": command, "arguments": arguments}), file=self.monitor, flush=True)
        while "event" in (answer := json.loads(self.monitor.readline())):
            self.asks_for_reset |= answer["event"] == "SHUTDOWN" and answer["data"]["reason"] == "guest-reset"
        if "error" in answer:
            raise RuntimeError(f"{command}: {answer['error']['desc']}")
        return answer["return"]

    def await_restarts(self, count: int, patience: int = PATIENCE) -> None:
        """Until it has restarted itself so often, in all.

        Each time the emulator is started anew. Reset in place after an update, QEMU 7 stays in the firmware for minutes.
        """
        while self.restarts < count:
            wait_until(lambda: self.ask("query-status") and self.asks_for_reset, f"restart {self.restarts + 1}", patience)
            self.close()
            self.start()
            self.restarts += 1

    def shell(self, command: str) -> str:
        """The quotes keep the marks out of the terminal's echo."""
        self.serial.sendall(f"echo; echo 'BEG'IN; {command}; echo; echo 'EN'D\n".encode())
        lines = []
        while (line := self.next_line()).strip() != "END":
            if not line:
                raise RuntimeError("the machine has stopped")
            lines.append(line.strip())
        return "\n".join(lines[lines.index("BEGIN") :][1:]).strip()

    def screenshot(self) -> Path:
        path = self.folder / "screen.ppm"
        self.ask("screendump", filename=str(path))
        return path

    def move(self, kind: str, x: int, y: int) -> None:
        events = [{"type": kind, "data": {"axis": axis, "value": value}} for axis, value in (("x", x), ("y", y))]
        self.ask("input-send-event", events=events)
        time.sleep(0.15)

    def tap(self, across: float, down: float) -> None:
        """At these fractions of the screen. The kernel drops a position that repeats the last, so it wobbles."""
        for wobble in (1, 0):
            self.move("abs", round(across * TABLET_RANGE) + wobble, round(down * TABLET_RANGE) + wobble)
        for is_down in (True, False):
            self.ask("input-send-event", events=[{"type": "btn", "data": {"button": "left", "down": is_down}}])
            time.sleep(0.15)

    def press(self, *keys: str) -> None:
        self.ask("send-key", keys=[{"type": "qcode", "data": key} for key in keys])

    def plug(self, stick: Path) -> None:
        node = {"driver": "file", "filename": str(stick), "node-name": stick.stem, "locking": "off"}
        self.ask("blockdev-add", **node)
        self.ask("device_add", driver="usb-storage", id=stick.stem, drive=stick.stem, removable=True)
        self.sticks.add(stick)

    def pull(self, stick: Path) -> None:
        self.ask("device_del", id=stick.stem)
        self.sticks.remove(stick)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
