"""Debian's Mosquitto on loopback, set up as docs/fleet.md says."""

import json
import re
import socket
import subprocess
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .waiting import wait_until

MANUAL = (Path(__file__).resolve().parents[2] / "docs/fleet.md").read_text()
USERS = "lobby", "cafe", "desk", "watcher", "sender"


def block_of_manual(start: str) -> str:
    return textwrap.dedent(re.findall(rf"^    {start}.*\n(?:\n*    .*\n)*", MANUAL, re.M)[0])


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


def certificate(folder: Path, name: str, common_name: str, issuer: str = "") -> None:
    signing = f"-CA {issuer}.pem -CAkey {issuer}.key -addext basicConstraints=CA:FALSE" if issuer else ""
    command = f"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN={common_name} {signing}"
    subprocess.run(
        [*command.split(), "-keyout", f"{name}.key", "-out", f"{name}.pem"], cwd=folder, check=True, capture_output=True
    )


class Broker:
    """It listens with TLS, as in the manual, and without, for Mosquitto's own clients."""

    def __init__(self, folder: Path, users: Iterable[str] = USERS) -> None:
        # One port is held while the other is chosen, since the kernel may give out a closed one again.
        with socket.create_server(("127.0.0.1", 0)) as held:
            self.folder, self.port, self.plain_port = folder, int(held.getsockname()[1]), free_port()
        self.watcher: subprocess.Popen[bytes] | None = None
        (folder / "certs").mkdir(parents=True)
        certificate(folder / "certs", "authority", "authority")
        certificate(folder / "certs", "broker", "localhost", "authority")
        self.authority = folder / "certs/authority.pem"
        (folder / "passwords").write_text("".join(f"{user}:{user}@secret\n" for user in users))
        subprocess.run(["mosquitto_passwd", "-U", folder / "passwords"], check=True, capture_output=True)
        rules = block_of_manual("pattern read")
        desk = rules[rules.index("user desk") :]
        (folder / "placard.acl").write_text(rules + desk.replace("desk", "watcher") + desk.replace("desk", "sender"))
        settings = block_of_manual("listener").replace("/etc/mosquitto", str(folder)).replace("8883", f"{self.port} 127.0.0.1")
        # As root it would otherwise become a user who cannot read this folder.
        (folder / "conf").write_text(f"user root\n{settings}\nlistener {self.plain_port} 127.0.0.1\n")
        self.start()

    def start(self) -> None:
        with open(self.folder / "log", "a") as log:
            self.process = subprocess.Popen(["/usr/sbin/mosquitto", "-c", self.folder / "conf"], stderr=log)

        def listens() -> bool:
            assert self.process.poll() is None, (self.folder / "log").read_text()
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", self.plain_port)) == 0

        wait_until(listens)

    def stop(self) -> None:
        for process in filter(None, (self.watcher, self.process)):
            process.kill()
            process.wait()

    def options(self, user: str, password: str = "") -> tuple[str, ...]:
        url = f"mqtts://{user}:{password or user + '%40secret'}@localhost:{self.port}"
        return "--mqtt", url, "--ca-file", str(self.authority)

    def client(self, program: str, user: str) -> list[str]:
        return [program, "-h", "127.0.0.1", "-p", str(self.plain_port), "-u", user, "-P", f"{user}@secret"]

    def publish(self, topic: str, text: str, *flags: str, user: str = "sender") -> None:
        subprocess.run([*self.client("mosquitto_pub", user), "-q", "1", "-t", topic, "-m", text, *flags], capture_output=True)

    def watch(self) -> None:
        """From now on, `heard` has all that passes."""
        self.publish("placard/watch/begins", "now", "-r")
        with open(self.folder / "heard", "w") as heard:
            self.watcher = subprocess.Popen([*self.client("mosquitto_sub", "watcher"), "-t", "#", "-F", "%t %x"], stdout=heard)
        wait_until(lambda: self.heard("placard/watch/begins"))

    def heard(self, topic: str) -> list[bytes]:
        lines = (self.folder / "heard").read_text().split("\n")[:-1]
        return [bytes.fromhex(line.partition(" ")[2]) for line in lines if line.startswith(f"{topic} ")]

    def objects(self, topic: str) -> list[Any]:
        return [json.loads(message) for message in self.heard(topic)]

    def status(self, name: str = "lobby") -> Any:
        return (self.objects(f"placard/{name}/status") or [{}])[-1]

    def is_online(self, name: str = "lobby") -> bool:
        return self.heard(f"placard/{name}/online")[-1:] == [b"true"]

    def ask(self, command: str, name: str = "lobby", address: str = "") -> Any:
        before = len(self.heard(f"placard/{name}/reply"))
        self.publish(f"placard/{address or name}/command", command)
        wait_until(lambda: len(self.heard(f"placard/{name}/reply")) > before)
        reply = self.objects(f"placard/{name}/reply")[before]
        assert reply["command"] == command
        return reply
