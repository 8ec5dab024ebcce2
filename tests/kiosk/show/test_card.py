import pytest

KEY = "ssh-ed25519 " + "A" * 68
WIFI = 'name = Café #1\npassword = "p\\ss #word$ "\ncountry = uk\n'


@pytest.fixture
def card(placard):
    placard.write("card/config.txt", "")
    (placard.folder / "out").mkdir()

    def read(**files):
        for name, content in files.items():
            placard.write(f"card/{name.replace('_', '-')}.txt", content)
        messages = placard.run("--card", "card", "--card-output", "out").stderr
        return {path.name: path.read_text() for path in (placard.folder / "out").iterdir()}, messages

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_network_is_read_as_notepad_saves_it(card, encoding):
    values, messages = card(wifi=WIFI.replace("\n", "\r\n").encode(encoding), ssh_key=f"{KEY} me@home\r\n".encode(encoding))
    assert values == {"wifi-name": "Café #1", "wifi-password": "p\\ss #word$ ", "country": "GB", "authorized_keys": KEY + "\n"}
    assert "line" not in messages


@pytest.mark.parametrize(
    "name, text, cause",
    [
        ("wifi", "name = Home\npassword = hunter2", "wifi.txt, line 2: a Wi-Fi password has 8 to 63"),
        ("wifi", "name = Home\npasword = hunter22", "wifi.txt, line 2: a line here starts with"),
        ("wifi", "name = " + "x" * 33, "at most 32 bytes"),
        ("wifi", "country = Germany", "two letters"),
        ("ssh_key", "-----BEGIN OPENSSH PRIVATE KEY-----\nhunter2", "private key"),
        ("ssh_key", "---- BEGIN SSH2 PUBLIC KEY ----", "PuTTY"),
        ("ssh_key", 'command="reboot" ' + KEY, "ssh-key.txt, line 1"),
    ],
)
def test_a_fault_is_shown_without_the_secret_and_opens_nothing(card, placard, name, text, cause):
    values, _ = card(**{name: text})
    notice = placard.browse("--card", "card").stats["notice"]
    assert cause in notice and "hunter2" not in notice and not values


def test_the_welcome_page_gives_way_to_content_and_that_to_home(card, placard):
    placard.write("card/content/.DS_Store", "")
    placard.write("card/PLACARD.CONF", "name = lobby")
    assert "Name: lobby" in placard.browse("--card", "card").do("text") and card()[0] == {"name": "lobby"}
    placard.write("card/content/Dragged in/index.html", "<a href=../../wifi.txt>Ours</a>")
    assert placard.browse("--card", "card").page() == "index.html"
    placard.write("card/PLACARD.CONF", "home = card/config.txt")
    assert placard.browse("--card", "card").page() == "config.txt"


def test_content_cannot_reach_the_password(card, placard):
    card(wifi=WIFI)
    placard.write("card/content/index.html", "<iframe src=../wifi.txt></iframe><a href=../wifi.txt>Up</a>")
    assert "word" not in placard.browse("--card", "card").do("text", "tap-link Up", "text")


def test_a_card_that_cannot_be_read_says_so(placard):
    assert "cannot be read" in placard.browse("--card", "missing").stats["notice"]


def test_the_system_file_is_checked_line_by_line(card):
    lines = "Address = 10.1.2.3/24", "dns = 10.1.2.1, fd00::1", "proxy = http://ann:pass@proxy:3128", "drive-size = 20 GB"
    values, messages = card(system="\r\n".join(lines).encode("utf-16"))
    assert values == {name.lower(): value for name, value in (line.split(" = ") for line in lines)} and "line" not in messages


@pytest.mark.parametrize(
    "line, values",
    [
        ("address = 10.1.2.300/24", {}),
        ("address = 10.1.2.3", {}),
        ("time-server = hunter2;reboot", {}),
        ("proxy = http://ann:hunter2@", {}),
        ("stick-key = hunter2", {"sticks": "off"}),
        ("sticks = never", {"sticks": "off"}),
    ],
)
def test_a_faulty_system_line_is_named_and_lets_nothing_in(card, placard, line, values):
    assert card(system=line)[0] == values
    notice = placard.browse("--card", "card").stats["notice"]
    assert "system.txt, line 1" in notice and "hunter2" not in notice


def test_pages_come_through_the_card_s_proxy(card, placard, site):
    site.files["http://example.invalid/"] = "Through"
    card(system=f"proxy = 127.0.0.1:{site.port}")
    assert placard.browse("--card", "card", "http://example.invalid/").do("text") == "Through\n"
