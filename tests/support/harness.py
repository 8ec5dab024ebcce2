"""Runs the binary as a user would."""

import json
import os
import re
import subprocess
import time
from pathlib import Path

import numpy as np
from PIL import Image

from support.waiting import wait_until

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
BASHREF = Path("/usr/share/doc/bash/bashref.html")
RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)
SANITIZER_STATUS = 99
IS_EMULATED = "PLACARD_EMULATED" in os.environ
ENVIRONMENT = {
    "PATH": os.environ["PATH"],
    "TZ": "UTC",
    "ASAN_OPTIONS": f"exitcode={SANITIZER_STATUS}",
    "UBSAN_OPTIONS": f"exitcode={SANITIZER_STATUS}:print_stacktrace=1",
}


def without_emulators_warning(messages):
    """qemu-user offers no sandbox, which Placard rightly says."""
    return re.sub(r".*decoders run without.*\n", "", messages) if IS_EMULATED else messages


def pixels(path):
    return np.asarray(Image.open(path).convert("RGB"))


def ink(picture, color):
    """The bounds (left, top, right, bottom) of the pixels of exactly this colour, or None."""
    rows, columns = np.nonzero((picture == color).all(axis=2))
    return (columns.min(), rows.min(), columns.max() + 1, rows.max() + 1) if len(rows) else None


def at(picture, x, y):
    return tuple(int(channel) for channel in picture[y, x])


def sleeps_for_a_while(process):
    def switches():
        statuses = (path.read_text() for path in Path(f"/proc/{process.pid}/task").glob("*/status"))
        return [line for status in statuses for line in status.splitlines() if "ctxt" in line]

    before = switches()
    time.sleep(1.5)
    return switches() == before


class Session:
    """A --script run that is fed one command at a time."""

    def __init__(self, placard, arguments, environment):
        self.folder, self.lines_sent = placard.folder, 0
        self.log = open(placard.folder.parent / f"{placard.folder.name}-{len(placard.sessions)}.log", "w+")
        self.process = subprocess.Popen(
            [placard.binary, "--script", "-", *map(str, arguments)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            text=True,
            cwd=placard.folder,
            env={**placard.environment, **environment},
        )
        self.do()

    def do(self, *commands):
        """Returns what the commands print, and keeps the stats after them.

        Each must succeed. One with "!" before it must fail, and one with "?" may do either.
        """
        sent = "\n".join((*commands, "stats")).split("\n")
        self.process.stdin.write("".join(f"{command.lstrip('!?')}\n" for command in sent))
        self.process.stdin.flush()
        lines = []
        while not (line := self.process.stdout.readline()).startswith('{"frames"'):
            assert line, self.messages()
            lines.append(line)
        self.stats = json.loads(line)
        self.check_outcomes(sent)
        return "".join(lines)

    def check_outcomes(self, sent):
        failures = dict(re.findall(r"^-:(\d+):1: error: (.*)", self.messages(), re.M))
        for self.lines_sent, command in enumerate(sent, self.lines_sent + 1):
            failure = failures.get(str(self.lines_sent))
            assert failure or not command.startswith("!"), f"{command[1:]} should have failed"
            assert not failure or command.startswith(("!", "?")), f"{command} failed: {failure}"

    def page(self, *commands):
        """The last part of the location after the commands."""
        return self.do(*commands, "location").strip().rsplit("/", 1)[-1]

    def scroll(self, *commands):
        self.do(*commands)
        return self.stats["scroll_y"]

    def painted(self, *commands):
        before = self.stats["pixels_painted"]
        self.do(*commands)
        return self.stats["pixels_painted"] - before

    def screen(self, *commands):
        path = self.folder.parent / f"{self.folder.name}-screen.png"
        self.do(*commands, f'screenshot "{path}"')
        return pixels(path)

    def messages(self):
        return without_emulators_warning(Path(self.log.name).read_text(errors="replace"))

    def stop(self):
        self.process.communicate(timeout=60)
        self.log.close()
        assert self.process.returncode in (0, 1), self.messages()


class Screen:
    """A run with the real clock and event loop, on SDL's dummy display."""

    def __init__(self, placard, arguments, environment):
        self.placard, self.socket = placard, f"socket-{len(placard.sessions)}"
        self.log = open(placard.folder.parent / f"{placard.folder.name}-{len(placard.sessions)}.log", "w+")
        self.process = subprocess.Popen(
            [placard.binary, "--output", "sdl", "--size", "800x480", "--socket", self.socket, *map(str, arguments)],
            cwd=placard.folder,
            env={**placard.environment, "SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy", **environment},
            stderr=self.log,
        )
        wait_until((placard.folder / self.socket).exists)

    def do(self, *commands):
        return "".join(
            self.placard.run("ctl", "--socket", self.socket, *command.split()).stdout for command in commands
        )

    def screen(self, *commands):
        path = self.placard.folder.parent / f"{self.placard.folder.name}-screen.png"
        self.do(*commands, f"screenshot {path}")
        return pixels(path)

    def messages(self):
        return without_emulators_warning(Path(self.log.name).read_text(errors="replace"))

    def stop(self):
        self.process.terminate()
        assert self.process.wait(timeout=60) == 0, self.messages()
        self.log.close()


class Placard:
    def __init__(self, binary, folder):
        self.binary, self.folder, self.sessions = binary, folder, []
        self.environment = {**ENVIRONMENT, "XDG_CACHE_HOME": str(folder / ".cache")}

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def picture(self, name, color, size=(40, 20)):
        path = self.write(name, b"")
        Image.new("RGBA" if len(color) == 4 else "RGB", size, color).save(path)
        return path

    def run(self, *arguments, status=0, stdin=None):
        result = subprocess.run(
            [self.binary, *map(str, arguments)],
            input=stdin,
            capture_output=True,
            text=True,
            errors="replace",
            cwd=self.folder,
            env=self.environment,
            timeout=120,
        )
        result.stderr = without_emulators_warning(result.stderr)
        assert result.returncode in (status if isinstance(status, tuple) else (status,)), result.stderr
        return result

    def dump(self, what, document, *options):
        return self.run("dump", what, document, *options).stdout

    def elements(self, what, document, *options):
        """`dump layout` or `dump style`, by id or else by tag."""
        rows = [json.loads(line) for line in self.dump(what, document, *options).splitlines()]
        return {row["id"] or row["tag"]: row for row in reversed(rows)}

    def render(self, document, *options, status=0):
        path = self.folder.parent / f"{self.folder.name}-render.png"
        self.run("render", document, "-o", path, *options, status=status)
        return pixels(path)

    def browse(self, *arguments, **environment):
        self.sessions.append(Session(self, arguments, environment))
        return self.sessions[-1]

    def show(self, *arguments, **environment):
        self.sessions.append(Screen(self, arguments, environment))
        return self.sessions[-1]

    def stop_sessions(self):
        while self.sessions:
            self.sessions.pop().stop()
