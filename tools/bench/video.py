"""Video: Placard beside other players on a 1080p display, watched from outside."""

import os
import signal
import subprocess
import time
from pathlib import Path
from statistics import median

import numpy as np

from tools.bench.measure import verdict
from tools.bench.race import command_for, display

WIDTH, HEIGHT, RATE, SECONDS, BITS = 1920, 1080, 30, 12, 16
PLAYERS = ["Placard", "mpv", "ffplay", "Chromium"]
ROUNDS = 3


def numbered_strip(count: int) -> bytes:
    """Frames of one row, for ffmpeg: a magenta pixel, a green one, and the frame's number in black and white."""
    bits = 255 * (np.arange(count)[:, None] >> np.arange(BITS) & 1)
    marker = np.broadcast_to([[255, 0, 255], [0, 255, 0]], (count, 2, 3))
    return bytes(np.concatenate([marker, np.repeat(bits[:, :, None], 3, axis=2)], axis=1).astype(np.uint8).tobytes())


STRIP_INPUT = f"-f rawvideo -pix_fmt rgb24 -s {BITS + 2}x1 -r {RATE} -i -"


def film(work: Path) -> Path:
    """A moving picture with grain at 8 Mbit/s, with sound, and with the strip across its middle."""
    path = work / "film.mp4"
    sources = f"-f lavfi -i testsrc2=s={WIDTH}x{HEIGHT}:r={RATE} {STRIP_INPUT} -f lavfi -i sine=r=48000"
    graph = f"[0]noise=alls=12:allf=t[a];[1]scale={WIDTH}:120:flags=neighbor[b];[a][b]overlay=0:480"
    output = f"-t {SECONDS} -c:v libx264 -preset fast -b:v 8M -pix_fmt yuv420p -colorspace bt709 -ac 2"
    if not path.exists():
        command = f"ffmpeg -v error {sources} -filter_complex {graph} {output}".split()
        subprocess.run([*command, path], input=numbered_strip(SECONDS * RATE), check=True)
    return path


class Framebuffer:
    """Xvfb's pixels, with which its file ends."""

    def __init__(self, path: str, width: int = WIDTH, height: int = HEIGHT) -> None:
        offset = os.path.getsize(path) - width * height * 4
        pixels = np.memmap(path, np.uint8, "r", offset, (height, width, 4))
        cell = width // (BITS + 2)
        self.greens = np.asarray(pixels[height // 2, cell // 2 :: cell, 1])
        self.reds = np.asarray(pixels[height // 2, cell // 2 :: cell, 2])

    def number(self) -> int | None:
        greens = self.greens.tolist()
        if self.reds[0] < 180 or greens[0] > 80 or greens[1] < 180:
            return None
        return sum(1 << bit for bit in range(BITS) if greens[2 + bit] > 128)


def family_of(pid: int) -> list[int]:
    children = (task / "children" for task in Path(f"/proc/{pid}/task").iterdir())
    return [pid, *(own for file in children for child in file.read_text().split() for own in family_of(int(child)))]


def cpu_seconds(pids: list[int]) -> float:
    """With that of the children that they have waited for."""
    fields = (Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split() for pid in pids)
    return sum(int(ticks) for own in fields for ticks in own[11:15]) / os.sysconf("SC_CLK_TCK")


def megabytes(pids: list[int]) -> float:
    rollups = (Path(f"/proc/{pid}/smaps_rollup").read_text() for pid in pids)
    return sum(int(rollup.split("Pss:")[1].split()[0]) for rollup in rollups if rollup) / 1024


def command_of(name: str, build: Path, path: Path) -> list[str | Path]:
    page = path.with_suffix(".html")
    page.write_text(f"<body style='margin:0;overflow:hidden'><video src={path.name} autoplay width={WIDTH}></video>")
    chromium = [f"--window-size={WIDTH},{HEIGHT}", "--window-position=0,0", "--autoplay-policy=no-user-gesture-required"]
    commands: dict[str, list[str | Path]] = {
        "Placard": [build / "placard", "--toolbar", "off", path],
        # Without a GPU, this output is its cheapest.
        "mpv": ["mpv", "--no-config", "--really-quiet", "--vo=x11", "--profile=sw-fast", "--ao=null", "--fs", path],
        "ffplay": ["ffplay", "-v", "quiet", "-noborder", "-left", "0", "-top", "0", path],
        "Chromium": [*command_for("Chromium", build, page), *chromium],
    }
    return commands[name]


def watch(command: list[str | Path], environment: dict[str, str]) -> dict[str, float]:
    """From the program's start to the clip's last frames."""
    screen = Framebuffer(environment["FRAMEBUFFER"])
    while screen.number() is not None:
        time.sleep(0.1)
    last = SECONDS * RATE - 3
    start = time.monotonic()
    player = subprocess.Popen(
        command, env={**environment, "SDL_AUDIODRIVER": "dummy"}, stderr=subprocess.DEVNULL, start_new_session=True
    )
    times: dict[int, float] = {}
    while max(times, default=0) < last and time.monotonic() < start + 3 * SECONDS:
        if (number := screen.number()) is not None and number < SECONDS * RATE:
            times.setdefault(number, time.monotonic())
        time.sleep(0.004 if times else 0.001)
    pids = family_of(player.pid)
    figures = {
        "first": 1000 * (min(times.values()) - start),
        "missed": sum(number not in times for number in range(last)),
        "cpu": cpu_seconds(pids),
        "pss": megabytes(pids),
    }
    os.killpg(player.pid, signal.SIGTERM)
    player.wait()
    return figures


def decoding_seconds(path: Path, *options: str) -> float:
    decoder = subprocess.Popen(["ffmpeg", "-nostdin", "-v", "error", *options, "-i", path, "-f", "null", "-"])
    usage = os.wait4(decoder.pid, 0)[2]
    return float(usage.ru_utime + usage.ru_stime)


def video(build: Path, work: Path) -> bool:
    path = film(work)
    runs: dict[str, list[dict[str, float]]] = {name: [] for name in PLAYERS}
    with display(work, f"{WIDTH}x{HEIGHT}") as environment:
        for _ in range(ROUNDS):
            for name in PLAYERS:
                runs[name].append(watch(command_of(name, build, path), environment))
    results = {name: {key: median(run[key] for run in own) for key in own[0]} for name, own in runs.items()}
    print(f"\n{SECONDS} s of 1080p30 H.264, median of {ROUNDS}\n{'':10}first frame  frames missed      CPU       PSS")
    for name, result in results.items():
        print(f"{name:10}" + "{first:8.0f} ms{missed:15.0f}{cpu:7.2f} s{pss:7.0f} MB".format(**result))
    alone = median(decoding_seconds(path) for _ in range(ROUNDS))
    print(f"ffmpeg decodes it in {alone:.2f} s of CPU, and in {decoding_seconds(path, '-re'):.2f} s at its own pace")
    ours, others = results["Placard"], [results[name] for name in PLAYERS[1:]]
    claims = {
        "no frame is missed in any run": not any(run["missed"] for run in runs["Placard"]),
        f"CPU within 1.4 times ffmpeg's: {ours['cpu'] / alone:.2f}": ours["cpu"] <= 1.4 * alone,
        "CPU below each player's": all(ours["cpu"] < other["cpu"] for other in others),
        "PSS below each player's": all(ours["pss"] < other["pss"] for other in others),
        "the first frame before each player's": all(ours["first"] < other["first"] for other in others),
    }
    return all([verdict(*claim) for claim in claims.items()])
