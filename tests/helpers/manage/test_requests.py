"""The requests of the owner's page, and each refusal."""

import io
import json
import os
import resource
import signal
import socket
import subprocess
import zipfile
from urllib.parse import urlsplit

import pytest
from PIL import Image

from support.broker import certificate
from support.harness import BLUE, RED, ROOT, sleeps_for_a_while
from support.owner import Desk
from support.processes import children_of
from support.waiting import wait_until


@pytest.fixture
def desk(placard):
    return Desk(placard).pair()


def zip_of(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def middle_of(png):
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    return picture.getpixel((picture.width // 2, picture.height // 2))


def test_it_is_off_unless_asked_for(placard):
    screen = placard.show(placard.write("a.txt", "a"))
    assert "see --manage" in placard.run("ctl", "--socket", screen.socket, "pair", status=1).stderr
    assert not children_of(screen.process.pid)


def test_a_draft_shows_once_published_and_the_version_before_comes_back(desk):
    desk.put("index.html", "first")
    desk.put("Bilder/größer 1.txt", "x")
    assert desk.names() == ["Bilder/größer 1.txt", "index.html"] and "the home page" in desk.screen.do("text")
    desk.command("undo", ok=False)
    desk.command("publish")
    desk.await_text("first")
    desk.put("index.html", "second")
    desk.ask("DELETE", "/files/Bilder")
    assert "first" in desk.screen.do("reload", "text") and desk.read("/state")["has_changes"]
    desk.screen.do("publish")
    desk.await_text("second")
    desk.command("publish")
    desk.command("undo")
    desk.await_text("first")
    assert desk.get("index.html") == "second" and desk.names() == ["index.html"]


def test_content_pairing_and_values_outlast_a_restart_and_a_stick_comes_first(placard):
    desk = Desk(placard).pair()
    desk.put("index.html", '<link rel=data name=v href="placard:values">number {{v.number}}')
    for line in "publish", "set number 41", "add number 1":
        desk.command(line)
    placard.stop_sessions()
    (placard.folder / "media").mkdir()
    again = Desk(placard, "--media", "media", port=desk.port)
    again.cookie = desk.cookie
    assert "number 42" in again.screen.do("text") and again.read("/state")["values"] == {"number": "42"}
    stick = placard.write("media/stick/index.html", "from the stick")
    again.await_text("from the stick")
    stick.unlink()
    stick.parent.rmdir()
    again.await_text("number 42")


def test_only_a_paired_device_gets_in(placard):
    desk = Desk(placard)
    for path in "/", "/files/", "/state", "/screen", "/records/", "/page/main.js", "/preview/", "/nothing":
        assert b"Pair with this screen" in desk.ask("GET", path, status=401)
    desk.put("a.txt", "a", 401)
    desk.ask("POST", "/command", "alert x", 401)
    path = urlsplit(desk.address()).path
    desk.pair(path)
    assert "HttpOnly" in desk.response.headers["Set-Cookie"]
    desk.ask("GET", path, status=403, Cookie="")
    desk.ask("GET", "/files/", status=401, Cookie=desk.cookie[:-1])
    assert not any(desk.cookie.split("=")[1] in str(file) for file in desk.state.rglob("*"))


def test_a_device_invites_another_and_can_be_thrown_out(desk):
    first = desk.cookie
    desk.pair("/pair?code=" + json.loads(desk.ask("POST", "/devices/"))["code"].upper())
    left_behind = json.loads(desk.ask("POST", "/devices/", Cookie=first))["code"]
    (other,) = [device["id"] for device in desk.read("/devices/") if not device["is_this"]]
    desk.ask("DELETE", f"/devices/{other}")
    desk.ask("GET", "/files/", status=401, Cookie=first)
    desk.ask("GET", f"/pair?code={left_behind}", status=403, Cookie="")
    assert desk.names() == []


def test_guesses_are_slowed_and_the_owner_is_not_locked_out(placard):
    desk = Desk(placard, "--pair-code", "my own code 1").pair("/pair?code=my+own+code+1")
    desk.ask("GET", "/pair?code=my+own+code+1", status=403, Cookie="")
    answers = []
    for guess in range(20):
        connection = desk.connect()
        connection.request("GET", f"/pair?code=aaaa-{guess:04}")
        answers.append(connection.getresponse().status)
    assert set(answers) == {403, 429} and answers.count(403) < 8
    desk.pair()


def test_the_welcome_page_invites_until_somebody_has_paired(placard):
    desk = Desk(placard)
    placard.stop_sessions()
    desk.screen = placard.show("--manage", f"127.0.0.1:{desk.port}", "--state-dir", "state", ROOT / "assets/welcome")
    desk.await_text("Scan this")
    Image.fromarray(desk.screen.screen()).resize((1600, 960), Image.NEAREST).save(placard.folder / "welcome.png")
    scanned = subprocess.run(["zbarimg", "-q", "--raw", placard.folder / "welcome.png"], capture_output=True, text=True)
    desk.pair(urlsplit(scanned.stdout.strip()).path)
    desk.await_text("On a device that is paired")


def test_without_a_network_the_welcome_page_invites_no_phone(placard):
    if subprocess.run(["unshare", "-rn", "true"], capture_output=True).returncode:
        pytest.skip("network namespaces are not allowed here")
    placard.binary = placard.write("offline", f'#!/bin/sh\nexec unshare -rn {placard.binary} "$@"\n')
    placard.binary.chmod(0o755)
    screen = placard.show("--manage", "8080", "--state-dir", "state", ROOT / "assets/welcome")
    assert ":8080/pair/" in screen.do("pair")
    text = screen.do("reload", "text")
    assert "No network" in text and "From a stick" in text and "From a phone" not in text


def test_a_page_of_the_owners_cannot_show_the_invitation(placard):
    desk = Desk(placard)
    placard.write("home/index.html", '<link rel=data name=s href="placard:screen">[{{s.pair_code}}{{s.pair_address}}]')
    desk.await_text("[]")


def test_other_sites_and_names_are_refused(desk):
    for headers in (
        {"Origin": "http://evil.example"},
        {"Origin": "null"},
        {"Origin": f"http://127.0.0.1:{desk.port + 1}"},
        {"Sec_Fetch_Site": "same-site"},
        {"Referer": "http://evil.example/"},
        {"Host": f"evil.example:{desk.port}"},
    ):
        desk.ask("POST", "/command", "alert x", 403, **headers)
        desk.ask("GET", "/files/", status=403, **headers)
    desk.ask("GET", "/files/", Host=f"localhost:{desk.port}", Origin=f"http://localhost:{desk.port}")
    assert desk.read("/state")["screen"]["alert"] == ""


def test_no_name_leaves_the_folder_and_an_upload_is_never_a_page(desk):
    for name in "../x", "%2e%2e/x", "a/../../x", "..%2fx", "/etc/x", "a%5c..%5cx", "a%00.txt", "a%0a", ".x", "%ff", "a" * 300:
        for method in "PUT", "GET", "DELETE":
            desk.ask(method, f"/files/{name}", status=400)
        for folder in "page", "records", "preview", "check":
            desk.ask("GET", f"/{folder}/{name}", status=400)
    desk.ask("GET", "/records/owner/devices", status=404)
    desk.put("a.html", "<script>alert(1)</script>")
    desk.put("a.html/b", "x", 409)
    desk.get("a.html")
    headers = desk.response.headers
    assert (headers["Content-Type"], headers["Content-Disposition"]) == ("application/octet-stream", "attachment")
    assert headers["Content-Security-Policy"].startswith("sandbox") and desk.names() == ["a.html"]


def test_commands_follow_the_rules_of_a_fleet(desk):
    for line in "quit", "open /etc/passwd", "open file:///etc/passwd", "desk invite", "home\nquit":
        desk.command(line, ok=False)
    desk.command("screenshot stolen.png", ok=False)
    desk.ask("POST", "/command", "notice " + "x" * 5000, 413)
    assert not list(desk.placard.folder.rglob("stolen.png"))


def test_a_screenshot_is_refused_while_a_visitor_types(desk):
    desk.put("index.html", "<body bgcolor=red><input autofocus>ready")
    desk.command("publish")
    desk.await_text("ready")
    assert middle_of(desk.ask("GET", "/screen")) == RED
    desk.screen.do("tap 30 15", "type secret")
    assert b"visitor" in desk.ask("GET", "/screen", status=409)


def test_a_cut_upload_a_full_disk_and_a_death_leave_the_old_file(desk):
    def begin_upload(length):
        client = socket.create_connection(("127.0.0.1", desk.port))
        head = f"PUT /files/a.txt HTTP/1.1\r\nHost: localhost\r\nCookie: {desk.cookie}\r\nContent-Length: {length}\r\n\r\n"
        client.sendall(head.encode() + b"new")
        return client

    def work():
        return list((desk.state / "owner/work").iterdir())

    desk.put("a.txt", "old")
    with begin_upload(1000):
        wait_until(work)
    wait_until(lambda: not work())
    with begin_upload(10**12) as client:
        assert b" 413 " in client.recv(100)
    resource.prlimit(desk.server(), resource.RLIMIT_FSIZE, (5000, 5000))
    assert b"disk is full" in desk.put("a.txt", "x" * 9000, 507)
    with begin_upload(1000):
        wait_until(work)
        os.kill(desk.server(), signal.SIGKILL)
    assert desk.get("a.txt") == "old" and not work()


def test_a_zip_is_unpacked_whole_or_not_at_all(desk):
    desk.ask("POST", "/zip", zip_of({"a.txt": "a", "deep/er/b.txt": "b", "__MACOSX/._a.txt": "x"}))
    assert desk.names() == ["a.txt", "deep/er/b.txt"]
    desk.ask("POST", "/zip", zip_of({"a.txt": "new", "deep": "a file"}), 409)
    desk.ask("POST", "/zip", b"not a zip", 400)
    desk.ask("POST", "/zip", zip_of({"../../out.txt": "x", "c.txt": "c"}))
    assert desk.get("a.txt") == "a" and not [path for path in desk.placard.folder.rglob("out.txt") if "draft" not in path.parts]


def test_the_draft_is_drawn_and_checked_at_any_time(desk, placard):
    desk.put("day.png", placard.picture("day.png", RED).read_bytes())
    desk.put("night.png", placard.picture("night.png", BLUE).read_bytes())
    desk.put("a.html", "<a href=gone.html>link</a>")
    desk.put("playlist.txt", "day.png 08:00-20:00\nnight.png 20:00-08:00\n")
    assert middle_of(desk.ask("GET", "/preview/?clock=2027-01-04T12:00")) == RED
    assert middle_of(desk.ask("GET", "/preview/?clock=2027-01-04T23%3A00")) == BLUE
    assert middle_of(desk.ask("GET", "/preview/night.png?size=200x120")) == BLUE
    assert any(line.startswith("a.html:1:") and "gone.html" in line for line in desk.read("/check/a.html"))
    assert "the home page" in desk.screen.do("text")


def test_only_a_sets_settings_are_offered(desk):
    names = [setting["name"] for setting in desk.read("/settings")]
    assert "zoom" in names and "mqtt" not in names
    desk.ask("POST", "/settings", "zoom 2")
    assert b"zoom" in desk.ask("POST", "/settings", "zoom much", 400)
    desk.ask("POST", "/settings", "allow *", 400)


def test_it_uses_tls_when_given_a_certificate(placard):
    certificate(placard.folder, "desk", "localhost")
    desk = Desk(placard, "--manage-certificate", "desk.pem", "--manage-key", "desk.key")
    assert desk.address().startswith("https://")
    assert "Secure" in desk.pair().response.headers["Set-Cookie"] and desk.names() == []


def test_the_idle_server_never_wakes(desk):
    desk.put("a.txt", "a")
    wait_until(lambda: sleeps_for_a_while(type("Process", (), {"pid": desk.server()})))


def test_one_screen_is_the_desk_of_others(placard, broker):
    desk = Desk(placard, *broker.options("desk"), "--name", "desk", "--mqtt-commands").pair()
    wait_until(lambda: broker.is_online("desk"))
    desk.put("index.html", "for every screen")
    desk.command("publish")
    path = desk.read("/fleet/")["zip"]
    options = (
        "--name",
        "cafe",
        "--group",
        "ground",
        "--mqtt-commands",
        "--state-dir",
        "cafe",
        f"http://127.0.0.1:{desk.port}{path}",
    )
    cafe = placard.show(*broker.options("cafe"), *options)
    wait_until(lambda: "for every screen" in cafe.do("text") and broker.is_online("cafe"))
    fleet = desk.read("/fleet/")
    assert (fleet["fault"], {screen["name"] for screen in fleet["screens"]}) == ("", {"desk", "cafe"})
    assert b"cafe" in desk.ask("POST", "/fleet/ground", "alert Leave by the stairs")
    wait_until(lambda: broker.status("cafe")["alert"] == "Leave by the stairs")
    assert not broker.status("desk")["alert"]
    # The manual's broker gives a user one connection, so the page has to use the screen's.
    assert broker.heard("placard/desk/online") == [b"true"]
    assert b"2 of 2 answered" in desk.ask("POST", "/fleet/all", "refresh")
    assert path.split("=")[1] not in json.dumps(broker.status("cafe"))
    desk.ask("GET", "/content.zip?key=guess", status=404, Cookie="")
    desk.ask("DELETE", "/content.zip")
    desk.ask("GET", path, status=404, Cookie="")
