"""A thousand screens against one Mosquitto, with TLS and the manual's rules, and one nginx."""

import json
import os
import re
import resource
import subprocess
import time
import zipfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from tests.support.broker import Broker, free_port
from tools.bench.measure import verdict

SCREENS, REAL, IN_A_CROWD = 1000, 100, 180
NGINX = """daemon off; user root; pid {0}/nginx.pid; error_log {0}/nginx.log; events {{ worker_connections 1024; }}
http {{ access_log off; server {{ listen 127.0.0.1:{1}; root {0}/site; }} }}"""


def seconds_until(condition: Callable[[], bool], patience: float = 180) -> float:
    started = time.monotonic()
    while not condition() and time.monotonic() < started + patience:
        time.sleep(0.5)
    return time.monotonic() - started


def publish_zip(work: Path, title: str) -> None:
    (work / "site").mkdir(exist_ok=True)
    with zipfile.ZipFile(work / "new.zip", "w") as archive:
        archive.writestr("index.html", f"<title>{title}</title><h1>{title}</h1>")
    (work / "new.zip").rename(work / "site/set.zip")


def traffic(port: int) -> int:
    """The bytes that have passed the broker's open connections, both ways, with TLS and without TCP."""
    sockets = subprocess.check_output(["ss", "-tiH", "state", "established", f"sport = :{port}"], text=True)
    return sum(map(int, re.findall(r"bytes_(?:sent|received):(\d+)", sockets)))


def usage(process: int) -> tuple[float, float]:
    """Seconds of CPU time, and resident megabytes."""
    fields = Path(f"/proc/{process}/stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK"), int(fields[23]) * resource.getpagesize() / 1e6


def switches(process: int) -> int:
    statuses = "".join(path.read_text() for path in Path(f"/proc/{process}/task").glob("*/status"))
    return sum(map(int, re.findall(r"^voluntary_ctxt_switches:\s*(\d+)", statuses, re.M)))


class Fleet:
    def __init__(self, placard: Path, work: Path, stack: ExitStack) -> None:
        self.placard, self.work, self.stack = placard, work, stack
        names = [f"screen-{number}" for number in range(SCREENS)]
        self.broker = Broker(work / "broker", [*names, "desk", "watcher", "sender"])
        stack.callback(self.broker.stop)
        port = free_port()
        publish_zip(work, "First")
        (work / "nginx.conf").write_text(NGINX.format(work, port))
        self.start("/usr/sbin/nginx", "-c", work / "nginx.conf")
        self.real = [
            self.start(
                *(placard, *self.broker.options(name), "--name", name, "--mqtt-commands", "--output", "sdl", "--size", "800x480"),
                *("--cache-dir", work / name, "--state-dir", work / name, f"http://127.0.0.1:{port}/set.zip"),
            )
            for name in names[:REAL]
        ]
        for first in range(REAL, SCREENS, IN_A_CROWD):
            url = f"mqtts://localhost:{self.broker.port}"
            self.start(placard.with_name("crowd"), url, self.broker.authority, first, min(IN_A_CROWD, SCREENS - first))

    def start(self, *command: object) -> int:
        environment = {"SDL_VIDEODRIVER": "dummy"}
        process = self.stack.enter_context(subprocess.Popen(list(map(str, command)), env=environment, stderr=subprocess.DEVNULL))
        self.stack.callback(process.terminate)
        return process.pid

    def desk(self, *words: str) -> tuple[str, float]:
        started = time.monotonic()
        result = subprocess.run([self.placard, "fleet", *self.broker.options("desk"), *words], capture_output=True, text=True)
        return result.stdout, time.monotonic() - started

    def screens(self) -> list[Any]:
        return list(json.loads(self.desk("status", "--json")[0] or "[]"))

    def count(self, key: str, value: object) -> int:
        return sum(screen.get(key) == value for screen in self.screens())

    def try_alert(self) -> bool:
        """A real screen replies once the alert is painted and stored."""
        before = traffic(self.broker.port), usage(self.broker.process.pid)[0]
        output, seconds = self.desk("send", "all", "alert", "Evacuate")
        time.sleep(2)
        cost = f"{(traffic(self.broker.port) - before[0]) / SCREENS:.0f} bytes a screen"
        cost += f" and {usage(self.broker.process.pid)[0] - before[1]:.2f} s of the broker's CPU"
        has_reached = output.count(": ok") == SCREENS == self.count("alert", "Evacuate")
        self.desk("send", "all", "alert", "off")
        return verdict(
            f"an alert, from the desk's start to the last reply: {seconds:.2f} s, {cost}", has_reached and seconds <= 1
        )

    def try_idleness(self) -> bool:
        seconds = 120
        time.sleep(40)
        before = traffic(self.broker.port), usage(self.broker.process.pid)[0], [switches(process) for process in self.real]
        time.sleep(seconds)
        cpu, memory = usage(self.broker.process.pid)
        wakes = max(switches(process) - count for process, count in zip(self.real, before[2]))
        rate = (traffic(self.broker.port) - before[0]) / SCREENS * 60 / seconds
        share = (cpu - before[1]) / seconds
        print(f"idle: {rate:.0f} bytes a screen a minute; the broker has {memory:.0f} MB and {share:.2%} of a core")
        return verdict(f"an idle screen wakes at most {wakes} times in {seconds} s", wakes <= 3 * seconds // 60 + 2)

    def try_restart(self) -> bool:
        self.broker.stop()
        time.sleep(3)
        self.broker.start()
        seconds = seconds_until(lambda: self.count("online", True) == SCREENS)
        cost = (
            f"{traffic(self.broker.port) / SCREENS:.0f} bytes a screen and {usage(self.broker.process.pid)[0]:.1f} s of its CPU"
        )
        return verdict(
            f"all return {seconds:.1f} s after a restart of the broker, for {cost}", self.count("online", True) == SCREENS
        )

    def try_new_zip(self) -> bool:
        time.sleep(1)
        publish_zip(self.work, "Second")
        self.desk("send", "all", "refresh")
        seconds = seconds_until(lambda: self.count("title", "Second") == REAL)
        versions = [screen["content_version"] for screen in self.screens() if screen.get("title") == "Second"]
        return verdict(
            f"a new zip shows on {len(versions)} real screens after {seconds:.1f} s",
            len(versions) == REAL and len(set(versions)) == 1,
        )


def fleet(placard: Path, work: Path) -> bool:
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 4096), most))
    with ExitStack() as stack:
        screens = Fleet(placard, work, stack)
        seconds_until(lambda: screens.count("online", True) == SCREENS and screens.count("title", "First") == REAL)
        table, seconds = screens.desk("status")
        met = verdict(
            f"status lists {table.count(' ok ')} sound screens in {seconds:.2f} s",
            table.count(" ok ") == SCREENS and seconds <= 2,
        )
        results = [met, screens.try_alert(), screens.try_idleness(), screens.try_restart(), screens.try_new_zip()]
    return all(results)
