"""Headless Chromium as a reference, driven over its debugging pipe."""

import base64
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --hide-scrollbars --force-color-profile=srgb
--font-render-hinting=none --disable-lcd-text --allow-file-access-from-files --remote-debugging-pipe""".split()

MEASURE = """(() => {
  const text = [], range = document.createRange();
  for (const walker = document.createTreeWalker(document, NodeFilter.SHOW_TEXT); walker.nextNode();) {
    range.selectNodeContents(walker.currentNode);
    for (const r of range.getClientRects()) text.push([r.x, r.y, r.width, r.height]);
  }
  const boxes = [...document.querySelectorAll("*")].map(element => {
    const r = element.getBoundingClientRect(), style = getComputedStyle(element);
    if (style.display == "list-item") {
      const size = parseFloat(style.fontSize), inset = parseFloat(style.paddingLeft);
      text.push([r.x + inset - 3 * size, r.y, 6 * size, r.height]);
    }
    return [style.display, r.x, r.y, r.width, r.height];
  });
  return {text, boxes, height: document.scrollingElement.scrollHeight};
})()"""


def font_configuration(extra: Path, cache: Path) -> str:
    """The system's fonts, as Placard has them, and those of its --font-dir."""
    own = f"<cachedir>{cache}</cachedir><dir>{extra}</dir>"
    # With Noto installed, fontconfig would prefer its monospace to Debian's usual one.
    own += "<alias binding='strong'><family>monospace</family><prefer><family>DejaVu Sans Mono</family></prefer></alias>"
    return f"<fontconfig>{own}<include>/etc/fonts/fonts.conf</include></fontconfig>"


class Chromium:
    def __init__(self, extra_fonts: Path, width: int, height: int, runs_scripts: bool = False) -> None:
        binary = shutil.which("chromium")
        if not binary:
            raise SystemExit("chromium is not installed; run `make deps-peers`")
        self.width, self.height = width, height
        self.home = Path(tempfile.mkdtemp())
        fonts = self.home / "fonts.conf"
        fonts.write_text(font_configuration(extra_fonts, self.home / "font-cache"))
        flags = FLAGS + [f"--user-data-dir={self.home}/profile"] + ["--no-sandbox"] * (os.geteuid() == 0)
        # Pages may name fonts and sheets on the web, which Placard does not fetch for a local page either.
        flags.append("--host-resolver-rules=MAP * ~NOTFOUND")
        # The pipe is descriptors 3 and 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", binary, *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "FONTCONFIG_FILE": str(fonts), "TZ": "UTC"},
        )
        self.unread = b""
        self.serial = 0
        self.session: dict[str, str] = {}
        self.events: list[str] = []
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = {"sessionId": self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]}
        self.call("Page.enable")
        self.call("Emulation.setScriptExecutionDisabled", value=not runs_scripts)
        self.call("Emulation.setFocusEmulationEnabled", enabled=runs_scripts)
        self.call("Emulation.setTouchEmulationEnabled", enabled=runs_scripts)
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def receive(self) -> dict[str, Any]:
        assert self.process.stdout
        while b"\0" not in self.unread:
            more = os.read(self.process.stdout.fileno(), 1 << 20)
            if not more:
                raise RuntimeError("Chromium has exited")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message: dict[str, Any] = json.loads(text)
        self.events.append(message.get("method", ""))
        return message

    def call(self, method: str, **parameters: Any) -> Any:
        assert self.process.stdin
        self.serial += 1
        request = {"id": self.serial, "method": method, "params": parameters, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        self.process.stdin.flush()
        while (message := self.receive()).get("id") != self.serial:
            continue
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return message["result"]

    def evaluate(self, page: Path, expression: str) -> Any:
        self.events.clear()
        self.call("Page.navigate", url=page.resolve().as_uri())
        while "Page.loadEventFired" not in self.events:
            self.receive()
        return self.value_of(expression)

    def value_of(self, expression: str) -> Any:
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"]["value"]

    def capture(self, page: Path) -> tuple[bytes, dict[str, Any]]:
        """The whole page as a PNG, and where its text and boxes are."""
        measures = self.evaluate(page, MEASURE)
        height = min(max(measures["height"], self.height), 16000)
        clip = {"x": 0, "y": 0, "width": self.width, "height": height, "scale": 1}
        shot = self.call("Page.captureScreenshot", clip=clip, captureBeyondViewport=height > self.height)
        return base64.b64decode(shot["data"]), measures

    def capture_screen(self, page: Path) -> bytes:
        """The first screen as a PNG, with every animation that can end at its end, and every other at its start."""
        rest = "try { one.finish() } catch { one.pause(); one.currentTime = 0 }"
        self.evaluate(page, f"document.getAnimations().forEach(one => {{ {rest} }}) ?? 0")
        return base64.b64decode(self.call("Page.captureScreenshot")["data"])

    def close(self) -> None:
        self.process.terminate()
        self.process.wait()
        shutil.rmtree(self.home, ignore_errors=True)
