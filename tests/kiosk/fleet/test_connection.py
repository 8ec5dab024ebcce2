import signal
import socket
import threading
import time
from pathlib import Path

import pytest

from support.broker import certificate
from support.harness import sleeps_for_a_while
from support.waiting import wait_until


def test_the_status_says_what_shows_and_follows_it(member, broker):
    screen = member("--group", "ground")
    status = broker.status()
    assert status["location"].endswith("/set/index.html") and status["title"] == "Hall"
    assert (status["group"], status["display"], status["faults"], status["commands"]) == ("ground", "on", [], False)
    assert status["memory"] > 1e6 and 0 <= status["content_age"] < 60 and abs(status["time"] - time.time()) < 60
    screen.do("open two.html")
    wait_until(lambda: broker.status()["title"] == "Second")


def test_the_status_is_sent_at_a_bounded_rate(member, broker):
    screen, started = member(), time.monotonic()
    screen.do(*["open two.html", "home"] * 10, "volume 7")
    wait_until(lambda: broker.status()["volume"] == 7)
    assert len(broker.heard("placard/lobby/status")) <= 3 + time.monotonic() - started


def test_faults_come_and_go(member, broker, placard, site):
    placard.write("set/placard.conf", "tolbar = off")
    member()
    assert "placard.conf, line 1" in broker.status()["faults"][0]
    placard.write("set/placard.conf", "toolbar = off")
    wait_until(lambda: not broker.status()["faults"])
    site.files["/"] = "words"
    member("--mqtt-commands", name="cafe", shows=site.url + "/")
    wait_until(lambda: broker.status("cafe")["content_version"] != "00000000" and not broker.status("cafe")["faults"])
    site.stop()
    broker.ask("refresh", "cafe")
    wait_until(lambda: broker.status("cafe")["faults"])
    site.files["/"], asked = site.held("words"), len(site.requests)
    site.start()
    broker.ask("refresh", "cafe")
    wait_until(lambda: len(site.requests) > asked)
    broker.ask("volume 7", "cafe")
    wait_until(lambda: broker.status("cafe")["volume"] == 7)
    assert broker.status("cafe")["faults"], "to ask again mends nothing until there is an answer"
    site.released.set()
    wait_until(lambda: not broker.status("cafe")["faults"])


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_a_screen_that_ends_is_marked_offline(member, broker, placard, ending):
    screen = member()
    placard.sessions.remove(screen)
    screen.process.send_signal(ending)
    assert screen.process.wait() == (0 if ending == signal.SIGTERM else -ending)
    wait_until(lambda: broker.heard("placard/lobby/online") == [b"true", b"false"])


def test_it_returns_after_a_restart_of_the_broker(member, broker):
    member("--mqtt-commands")
    broker.stop()
    broker.start()
    broker.watch()
    wait_until(broker.is_online)
    assert broker.status()["title"] == "Hall" and broker.ask("title")["output"] == "Hall\n"


def test_a_wrong_password_is_told_and_not_repeated(placard, broker):
    screen = placard.show(*broker.options("lobby", "hunter22"), "--name", "lobby")
    wait_until(lambda: "refused the name, password" in screen.messages())
    assert "hunter22" not in screen.messages() and not broker.status() and screen.do("title")
    assert "refused" in placard.run("fleet", *broker.options("desk", "wrong"), "status", status=1).stderr


@pytest.mark.parametrize("fault", ["issuer", "host", "file"])
def test_a_broker_that_cannot_be_trusted_is_told_nothing(placard, broker, fault):
    certificate(placard.folder, "other", "other")
    _, url, _, authority = broker.options("lobby")
    url = url.replace("localhost", "127.0.0.1") if fault == "host" else url
    trusted = {"issuer": "other.pem", "host": authority, "file": "missing.pem"}[fault]
    screen = placard.show("--mqtt", url, "--ca-file", trusted, "--name", "lobby")
    wait_until(lambda: any(word in screen.messages() for word in ("certificate", "verification")))
    assert not broker.status()


def test_a_client_certificate_is_a_name(placard, brokers):
    broker = brokers()
    certificate(broker.folder / "certs", "lobby", "lobby", "authority")
    broker.stop()
    conf, demand = broker.folder / "conf", f"cafile {broker.authority}\nrequire_certificate true\nuse_identity_as_username true\n"
    conf.write_text(conf.read_text().replace("certfile", demand + "certfile"))
    broker.start()
    broker.watch()
    keys = "--mqtt-certificate", broker.folder / "certs/lobby.pem", "--mqtt-key", broker.folder / "certs/lobby.key"
    placard.show("--mqtt", f"mqtts://localhost:{broker.port}", "--ca-file", broker.authority, *keys, "--name", "lobby")
    wait_until(broker.is_online)


def test_no_screen_can_command_or_pose_as_another(member, broker, placard):
    member("--mqtt-commands")
    for topic in "lobby/command", "all/command", "lobby/online":
        broker.publish(f"placard/{topic}", "open two.html", user="cafe")
    impostor = placard.show(*broker.options("cafe"), "--name", "lobby", "set/two.html")
    wait_until(lambda: "do not let this user speak" in impostor.messages())
    assert broker.ask("title")["output"] == "Hall\n"
    assert broker.heard("placard/lobby/online") == [b"true"] and broker.status()["title"] == "Hall"


def test_a_silent_broker_holds_up_neither_the_screen_nor_its_end(placard):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        screen = placard.show("--mqtt", f"mqtts://127.0.0.1:{silent.getsockname()[1]}", "--name", "lobby")
        with silent.accept()[0]:
            assert screen.do("open visit.html", "location").endswith("visit.html\n")
            placard.stop_sessions()


def test_an_older_broker_is_spoken_to_in_its_own_version(placard):
    versions = []

    def refuse_twice(server):
        for _ in range(2):
            with server.accept()[0] as connection:
                packet = connection.recv(1000)
                versions.append(packet[packet.index(b"MQTT") + 4])
                connection.sendall(bytes([0x20, 2, 0, 1]))

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=refuse_twice, args=[server], daemon=True).start()
        placard.show("--mqtt", f"mqtt://127.0.0.1:{server.getsockname()[1]}", "--name", "lobby")
        wait_until(lambda: versions == [5, 4])


def test_an_idle_screen_sleeps(member, broker):
    screen = member()
    wait_until(lambda: sleeps_for_a_while(screen.process))


def test_without_a_broker_the_library_is_not_loaded(placard):
    assert "mosquitto" not in Path(f"/proc/{placard.show().process.pid}/maps").read_text()


@pytest.mark.parametrize("url", ["http://host", "mqtt://", "mqtt://a:hunter22@host:0", "mqtt://a:hunter22@host/path"])
def test_a_faulty_url_is_bad_usage(placard, url):
    message = placard.run("--mqtt", url, "--name", "lobby", status=2).stderr
    assert "mqtt[s]://" in message and "hunter22" not in message


@pytest.mark.parametrize("options", [[], ["--name", "all"], ["--name", "a/b"], ["--name", "a", "--group", "#"]])
def test_a_screen_needs_a_name_that_fits_a_topic(placard, options):
    placard.run("--mqtt", "mqtt://127.0.0.1:1", *options, status=2)
