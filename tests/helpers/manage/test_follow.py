"""--follow, against Samba and rclone's WebDAV server."""

import os
import pwd
import signal
import socket
import subprocess

import pytest

from support.broker import free_port
from support.owner import Desk
from support.waiting import wait_until

USER = pwd.getpwuid(os.getuid()).pw_name


class Share:
    def __init__(self, kind, folder):
        self.kind, self.port, self.files = kind, free_port(), folder / "files"
        self.files.mkdir()
        self.command = ["rclone", "serve", "webdav", self.files, "--addr", f"127.0.0.1:{self.port}", "--dir-cache-time", "0"]
        self.command += ["--user", USER, "--pass", "p@ss word"]
        if kind == "smb":
            places = "".join(
                f"{key} = {folder}\n"
                for key in (
                    "private dir",
                    "lock directory",
                    "state directory",
                    "cache directory",
                    "pid directory",
                    "ncalrpc dir",
                )
            )
            (folder / "smb.conf").write_text(
                f"[global]\n{places}smb ports = {self.port}\ninterfaces = 127.0.0.1\nbind interfaces only = yes\n"
                f"log file = {folder}/log\nload printers = no\n[signs]\npath = {self.files}\n"
            )
            adding = ["pdbedit", "-s", folder / "smb.conf", "-a", "-t", "-u", USER]
            subprocess.run(adding, input=b"p@ss word\n" * 2, check=True, capture_output=True)
            self.command = ["/usr/sbin/smbd", "--foreground", "--no-process-group", "-s", folder / "smb.conf"]
        self.start()

    def start(self):
        self.process = subprocess.Popen(self.command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True)

        def listens():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", self.port)) == 0

        wait_until(listens)

    def stop(self):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()

    def address(self, password="p%40ss%20word"):
        return f"{self.kind}://{USER}:{password}@127.0.0.1:{self.port}/{'signs' if self.kind == 'smb' else ''}"


@pytest.fixture
def shares(tmp_path_factory):
    made = []
    yield lambda kind: made.append(Share(kind, tmp_path_factory.mktemp("share"))) or made[-1]
    for share in made:
        share.stop()


def await_fault(desk, words):
    wait_until(lambda: any(words in fault for fault in desk.read("/state")["screen"]["faults"]), 60)


@pytest.mark.parametrize("build, kind", [("plain", "smb"), ("sanitized", "dav")], indirect=["build"])
def test_a_share_is_followed_and_its_last_good_copy_stays(placard, shares, kind):
    share = shares(kind)
    (share.files / "index.html").write_text("first")
    desk = Desk(placard, "--refresh", "1").pair()
    desk.ask("PUT", "/follow", share.address("wrong"))
    await_fault(desk, "refuses the name or the password")
    desk.ask("PUT", "/follow", share.address())
    desk.await_text("first")
    assert "shared folder" in desk.command("publish", ok=False)
    (share.files / "index.html").unlink()
    await_fault(desk, "it is empty; the last good copy shows")
    share.stop()
    await_fault(desk, "cannot be reached; the last good copy shows")
    assert "first" in desk.screen.do("reload", "text")
    assert "p%40ss" not in str(desk.read("/state")) + desk.screen.messages()


@pytest.mark.parametrize("build", ["plain"], indirect=True)
def test_a_file_that_is_still_growing_never_shows(placard, shares):
    share = shares("dav")
    page = share.files / "index.html"
    page.write_text("begun")
    desk = Desk(placard, "--follow", share.address(), "--refresh", "1")
    for _ in range(25):
        with page.open("a") as more:
            more.write(" more")
        assert "begun" not in desk.screen.do("wait 200", "text")
    page.write_text("whole")
    desk.await_text("whole")


def test_the_page_may_not_name_one_of_rclones_own_remotes(placard):
    desk = Desk(placard).pair()
    for address in "/etc", ":local:/etc", "file:///etc", "smb://computer", "--config=/x":
        desk.ask("PUT", "/follow", address, 400)
