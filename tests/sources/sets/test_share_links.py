"""Share links, against a stand-in on loopback that a proxy gives for every host."""

import selectors
import socket
import subprocess

import pytest
from PIL import Image

from support.pictures import saved
from support.server import Handler, answer
from support.harness import RED, at

HOSTS = (
    "docs.google.com drive.google.com drive.usercontent.google.com doc-0.googleusercontent.com accounts.google.com "
    "www.dropbox.com uc1.dl.dropboxusercontent.com 1drv.ms a.files.1drv.com cloud.example elsewhere.example"
).split()
TABLE = answer("Dish\nSoup\n", Content_Type="text/csv")


@pytest.fixture
def service(placard, sites, monkeypatch):
    names = ",".join(f"DNS:{host}" for host in HOSTS)
    making = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=stand-in -addext"
        f" subjectAltName={names}"
    )
    subprocess.run(
        [*making.split(), "-keyout", "both.pem", "-out", "both.pem"], cwd=placard.folder, check=True, capture_output=True
    )
    site = sites(placard.folder / "both.pem")

    def tunnel(handler):
        with socket.create_connection(("127.0.0.1", site.port)) as far, selectors.DefaultSelector() as ends:
            handler.wfile.write(b"HTTP/1.1 200 OK\r\n\r\n")
            ends.register(far, selectors.EVENT_READ, handler.connection)
            ends.register(handler.connection, selectors.EVENT_READ, far)
            while data := (end := ends.select()[0][0]).fileobj.recv(1 << 16):
                end.data.sendall(data)

    monkeypatch.setattr(Handler, "do_CONNECT", tunnel, raising=False)
    placard.environment["https_proxy"] = sites().url
    return site


def redirect(address):
    return answer("", 302, Location=address)


@pytest.mark.parametrize(
    "link, download, store",
    [
        (
            "docs.google.com/spreadsheets/d/1Ab_c/edit#gid=7",
            "/spreadsheets/d/1Ab_c/export?format=csv&gid=7",
            "doc-0.googleusercontent.com",
        ),
        (
            "docs.google.com/presentation/d/1Ab/edit?usp=sharing",
            "/presentation/d/1Ab/export/pdf",
            "doc-0.googleusercontent.com",
        ),
        ("docs.google.com/document/d/1Ab/edit", "/document/d/1Ab/export?format=pdf", "doc-0.googleusercontent.com"),
        ("drive.google.com/file/d/1Ab/view", "/uc?export=download&confirm=t&id=1Ab", "drive.usercontent.google.com"),
        ("www.dropbox.com/scl/fi/x/menu.csv?rlkey=k&dl=0", "/scl/fi/x/menu.csv?rlkey=k&dl=1", "uc1.dl.dropboxusercontent.com"),
        ("1drv.ms/x/s!Ab?e=1", "/x/s!Ab?e=1&download=1", "a.files.1drv.com"),
        ("cloud.example/s/aB3dEfGh1jKlMn0", "/s/aB3dEfGh1jKlMn0/download", "cloud.example"),
    ],
)
def test_a_link_is_turned_into_its_download(placard, service, link, download, store):
    service.files = {download: redirect(f"https://{store}/file"), "/file": TABLE}
    assert "Soup" in placard.browse("--ca-file", "both.pem", f"https://{link}").do("text")


def test_a_link_works_as_data_and_in_a_playlist(placard, service):
    service.files = {
        "/spreadsheets/d/1A/export?format=xlsx": TABLE,
        "/s/x/a?dl=1": answer(saved(Image.new("RGB", (80, 48), RED), "PNG"), Content_Type="image/png"),
    }
    placard.write(
        "set/a.html", '<link rel=data name=m href="https://docs.google.com/spreadsheets/d/1A/edit">{{#m}}{{Dish}}{{/m}}'
    )
    placard.write("set/playlist.txt", "a.html 5\nhttps://www.dropbox.com/s/x/a?dl=0 5\n")
    placard.browse("--ca-file", "both.pem", "set").do("wait 6000")
    assert not service.requests
    session = placard.browse("--ca-file", "both.pem", "--share-links", "set")
    assert "Soup" in session.do("text") and at(session.screen("wait 6000"), 400, 240) == RED


def test_a_private_link_says_so_and_no_link_leads_elsewhere(placard, service):
    service.files = {
        "/document/d/1A/export?format=pdf": redirect("https://accounts.google.com/ServiceLogin"),
        "/document/d/1B/export?format=pdf": answer("no", 401),
        "/document/d/1C/export?format=pdf": redirect("https://elsewhere.example/file"),
        "/file": TABLE,
    }
    shown = [
        placard.browse("--ca-file", "both.pem", f"https://docs.google.com/document/d/{name}/edit").do("text")
        for name in ("1A", "1B", "1C")
    ]
    assert "not public" in shown[0] and "not public" in shown[1] and "Soup" not in shown[2]
    assert "/file" not in service.paths()
