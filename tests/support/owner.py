"""A screen with the owner's page, and a device that speaks to it."""

import http.client
import json
import os
import shutil
import ssl
from pathlib import Path
from urllib.parse import quote, urlsplit

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from support.broker import free_port
from support.processes import children_of
from support.waiting import wait_until


class Desk:
    def __init__(self, placard, *arguments, port=None, **environment):
        self.placard, self.port, self.cookie = placard, port or free_port(), ""
        self.is_secure = "--manage-certificate" in arguments
        self.state = placard.folder / "state"
        placard.write("home/index.html", "<title>Home</title>the home page")
        self.screen = placard.show(
            "--manage", f"127.0.0.1:{self.port}", "--state-dir", "state", *arguments, "home", **environment
        )

    def connect(self):
        if not self.is_secure:
            return http.client.HTTPConnection("127.0.0.1", self.port, timeout=90)
        context = ssl.create_default_context(cafile=self.placard.folder / "desk.pem")
        return http.client.HTTPSConnection("localhost", self.port, timeout=90, context=context)

    def ask(self, method, path, body=None, status=200, **headers):
        connection = self.connect()
        headers = {"Cookie": self.cookie, **{name.replace("_", "-"): value for name, value in headers.items()}}
        connection.request(method, path, body.encode() if isinstance(body, str) else body, headers)
        self.response = connection.getresponse()
        answer = self.response.read()
        connection.close()
        assert self.response.status == status, answer
        return answer

    def read(self, path):
        return json.loads(self.ask("GET", path))

    def address(self):
        return self.screen.do("pair").strip()

    def pair(self, path=None):
        self.ask("GET", path or urlsplit(self.address()).path, status=303, Cookie="")
        self.cookie = self.response.headers["Set-Cookie"].split(";")[0]
        return self

    def put(self, name, content, status=200):
        return self.ask("PUT", "/files/" + quote(name), content, status)

    def get(self, name):
        return self.ask("GET", "/files/" + quote(name)).decode("utf-8-sig")

    def names(self):
        return sorted(file["name"] for file in self.read("/files/"))

    def command(self, line, ok=True):
        reply = json.loads(self.ask("POST", "/command", line))
        assert (reply["command"], reply["ok"]) == (line, ok), reply
        return reply["output"]

    def await_text(self, text):
        wait_until(lambda: text in self.screen.do("text"), 60)

    def server(self):
        children = children_of(self.screen.process.pid)
        return next(child for child in children if b"placard-manage" in Path(f"/proc/{child}/cmdline").read_bytes())


def start_chromium(width, height, downloads, language="en-GB"):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update".split():
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads), "intl.accept_languages": language})
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    browser.implicitly_wait(60)
    return browser
