"""Placard beside other browsers, each measured from outside on the same X server."""

import os
import re
import subprocess
import tempfile
from contextlib import contextmanager, nullcontext
from pathlib import Path
from statistics import median
from typing import Iterator, Sequence

import numpy as np
from PIL import Image

from tests.support.waiting import wait_until
from tools.bench.chart import Results, write_chart
from tools.bench.measure import BASHREF, PYTHON_DOCS, ROOT, ROUNDS, STDTYPES, measure, verdict
from tools.conformance.chromium import FLAGS

# links2 has no CSS, so the marker is a table.
MARKER = '<table width="100%" bgcolor="#ff00ff"><tr><td bgcolor="#ff00ff" height="40">&nbsp;</td></tr></table>'
HEADINGS = "first screen  finished      CPU      PSS      peak  processes"
ROW = "{first_screen:9.0f} ms{finished:7.0f} ms{cpu:6.0f} ms{pss:6.1f} MB{peak:7.1f} MB{processes:11.0f}"
GIVES_UP_AFTER = 30000
RELEASE = "9b92464"
PEERS = ["links2", "Dillo", "NetSurf", "Cog", "Chromium"]


def command_for(name: str, build: Path, page: Path, options: Sequence[str] = ()) -> list[str | Path]:
    quiet = [flag for flag in FLAGS if flag.startswith(("--disable", "--no-"))] + ["--no-sandbox"] * (os.geteuid() == 0)
    commands: dict[str, list[str | Path]] = {
        "floor": [build / "floor"],
        "Placard": [build / "placard", page, *options],
        "released": [build / "bench/released/build/placard", page],
        "feh": ["feh", "--geometry", "1280x720", "--scale-down", page],
        "imv": ["imv-x11", "-f", page],
        # At the resolution that makes the page as wide as the screen.
        "mupdf": ["mupdf", "-r", "72" if "deck" in page.name else "155", page],
        "zathura": ["zathura", "--config-dir", build / "bench", page],
        "Dillo": ["dillo", "-g", "1280x720", page],
        "NetSurf": ["netsurf-fb", "-f", "x", "-w", "1280", "-h", "720", page.as_uri()],
        "links2": ["links2", "-g", "-driver", "x", "-mode", "1280x720", page],
        "Cog": ["cog", "--platform=wl", page.as_uri()],
        "Chromium": [
            "chromium",
            *quiet,
            "--kiosk",
            "--window-size=1280,720",
            f"--user-data-dir={build}/bench/chromium",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            f"{page.as_uri()}#navpanes=0&view=FitH" if page.suffix == ".pdf" else page,
        ],
    }
    return commands[name]


@contextmanager
def display(work: Path, size: str = "1280x720") -> Iterator[dict[str, str]]:
    # links2 greets a new user with a dialog over the page.
    (work / ".links2").mkdir(exist_ok=True)
    (work / ".links2/links.cfg").touch()
    (work / "zathurarc").write_text("set window-width 1280\nset window-height 720\nset adjust-open width\n")
    with tempfile.TemporaryDirectory(dir="/dev/shm") as shared:
        command = f"Xvfb -displayfd 1 -screen 0 {size}x24 -noreset -nocursor -fbdir {shared}"
        with subprocess.Popen(command.split(), stdout=subprocess.PIPE, text=True) as server:
            assert server.stdout
            number = server.stdout.readline().strip()
            try:
                yield {**os.environ, "DISPLAY": f":{number}", "FRAMEBUFFER": f"{shared}/Xvfb_screen0", "HOME": str(work)}
            finally:
                server.terminate()


@contextmanager
def compositor(work: Path) -> Iterator[dict[str, str]]:
    """Weston for Cog, on an X server of its own. Like that server's, its time and memory count for nobody."""
    command = "weston --backend=x11-backend.so --use-pixman --width=1280 --height=720 --socket=w --idle-time=0"
    size = {"COG_PLATFORM_WL_VIEW_WIDTH": "1280", "COG_PLATFORM_WL_VIEW_HEIGHT": "720"}
    with display(work) as environment, tempfile.TemporaryDirectory() as folder:
        environment["XDG_RUNTIME_DIR"] = folder
        arguments = [*command.split(), "--no-config", "--shell=fullscreen-shell.so"]
        with subprocess.Popen(arguments, env=environment, stderr=subprocess.DEVNULL) as weston:
            try:
                wait_until(Path(folder, "w").exists)
                yield environment | size | {"WAYLAND_DISPLAY": "w"}
            finally:
                weston.terminate()


def race(
    build: Path, page: Path, names: list[str], rounds: int, options: Sequence[str] = (), counts_wakeups: bool = False
) -> Results:
    """Opens the page in each browser in turn, and gives the medians. Cog and Chromium are slow, and run only three times.

    The options are Placard's.
    """
    runs: dict[str, list[dict[str, float]]] = {name: [] for name in names}
    with display(build / "bench") as x11, compositor(build / "bench") if "Cog" in names else nullcontext(x11) as wayland:
        for turn in range(rounds):
            for name in (name for name in names if name not in ("Cog", "Chromium") or turn < 3):
                if turn and runs[name][0]["first_screen"] >= GIVES_UP_AFTER:
                    continue
                environment = (wayland if name == "Cog" else x11) | ({} if counts_wakeups else {"SKIPS_WAKEUPS": "1"})
                runs[name].append(measure([build / "first-screen", *command_for(name, build, page, options)], environment))
    results = {name: {key: median(run[key] for run in own) for key in own[0]} for name, own in runs.items()}
    print(f"\n{page.name} at 1280x720, median of {rounds}\n{'':10}{HEADINGS}")
    for name, result in results.items():
        print(f"{name:10}{ROW.format(**result)}", *([f"{result['wakeups']:8.1f} wake-ups a second"] if counts_wakeups else []))
    return results


def photo_page(work: Path, name: str, count: int, size: tuple[int, int], shown: str) -> Path:
    if not (work / f"{name}-{count - 1}.jpg").exists():
        noise = np.random.default_rng(1).integers(0, 256, (150, 200, 3), dtype=np.uint8)
        Image.fromarray(noise).resize(size, Image.BICUBIC).save(work / f"{name}-0.jpg", quality=85)
        for number in range(1, count):
            os.link(work / f"{name}-0.jpg", work / f"{name}-{number}.jpg")
    tags = "".join(f'<img src="{name}-{number}.jpg" {shown}>\n' for number in range(count))
    (work / f"{name}.html").write_text(f"<!DOCTYPE html><body>{MARKER}{tags}")
    return work / f"{name}.html"


def pages(work: Path) -> list[Path]:
    """A small page, a picture page, and two long ones."""
    (work / "small.html").write_text(
        f"<!DOCTYPE html><body>{MARKER}<h1>Welcome</h1>" + "<p>The museum is open <b>every day</b>." * 8
    )
    (work / "library").mkdir(exist_ok=True)
    if not (work / "_static").exists():
        (work / "_static").symlink_to(PYTHON_DOCS / "_static")
    long = {BASHREF: work / BASHREF.name, STDTYPES: work / "library" / STDTYPES.name}
    for source, copy in long.items():
        copy.write_text(re.sub(r"<body[^>]*>", lambda tag: tag[0] + MARKER, source.read_text(), count=1))
    return [
        work / "small.html",
        photo_page(work, "pictures", 24, (1024, 768), 'width="300" height="225"'),
        *long.values(),
    ]


def judge(results: Results, is_small: bool, is_long: bool, is_text: bool) -> bool:
    ours, floor = results["Placard"], results["floor"]["first_screen"]

    def leads(key: str, peers: list[str]) -> bool:
        return all(ours[key] < results[peer][key] for peer in peers)

    claims = {
        f"first screen within 1.25 times the floor: {ours['first_screen'] / floor:.2f}": ours["first_screen"]
        <= 1.25 * floor,
        "first screen ahead of the peers": leads("first_screen", PEERS if is_long else PEERS[1:]),
        "finished screen ahead of the peers": leads("finished", PEERS),
        "CPU time below every peer's": leads("cpu", PEERS),
        "PSS at most a twentieth of Chromium's": 20 * ours["pss"] <= results["Chromium"]["pss"],
        "no wake-ups": ours["wakeups"] == 0,
    }
    if is_text:
        share = ours["finished"] / results["floor"]["finished"]
        claims[f"finished screen within 1.25 times the floor: {share:.2f}"] = share <= 1.25
    if not is_small:
        claims["PSS below every peer's"] = leads("pss", PEERS)
    if is_long:
        claims["CPU time at most half of Dillo's"] = 2 * ours["cpu"] <= results["Dillo"]["cpu"]
        claims["CPU time at most a tenth of NetSurf's"] = 10 * ours["cpu"] <= results["NetSurf"]["cpu"]
    return all([verdict(*claim) for claim in claims.items()])


def browsers(build: Path, work: Path) -> bool:
    met, everything = True, {}
    for index, page in enumerate(pages(work)):
        everything[page.name] = race(build, page, ["floor", "Placard", *PEERS], ROUNDS, counts_wakeups=True)
        met &= judge(everything[page.name], index == 0, index >= 2, index != 1)
    write_chart(everything, work / "chart.svg")
    return met


def longer(build: Path, work: Path) -> bool:
    """The Bash manual twice, and repeated up to the 5 MB that fit in the default budget."""
    met, text = True, pages(work)[2].read_text()
    for times in 2, 6:
        page = work / f"bashref-{times}.html"
        page.write_text((text + BASHREF.read_text() * (times - 1))[:5_000_000])
        results = race(build, page, ["floor", "Placard", "Dillo", "Chromium"], 3)
        ours, share = results["Placard"], results["Placard"]["finished"] / results["floor"]["finished"]
        met &= verdict(f"{page.stat().st_size / 1e6:.1f} MB finish within 1.25 times the floor: {share:.2f}", share <= 1.25)
        met &= verdict("PSS below Dillo's", ours["pss"] < results["Dillo"]["pss"])
        met &= verdict("PSS at most a twentieth of Chromium's", 20 * ours["pss"] <= results["Chromium"]["pss"])
    return met


def photos(build: Path, work: Path) -> bool:
    page = photo_page(work, "photos", 200, (4000, 3000), 'width="600" height="450"')
    results = race(build, page, ["Placard", "Dillo", "NetSurf", "Chromium"], 3)
    ours = results.pop("Placard")
    return all(
        [
            verdict(f"{key} below all three", all(ours[key] < peer[key] for peer in results.values()))
            for key in ("first_screen", "finished", "peak")
        ]
    )


def build_release(work: Path) -> bool:
    folder = work / "released"
    if not (folder / "build/placard").exists():
        folder.mkdir(exist_ok=True)
        command = f"git -C '{ROOT}' archive {RELEASE} | tar -x && make -s BUILD=build"
        subprocess.run(command, shell=True, cwd=folder, env={"PATH": os.environ["PATH"]})
    return (folder / "build/placard").exists()


def helpers(build: Path, work: Path) -> bool:
    """What it costs to decode in a helper, beside the release that had none."""
    if not build_release(work):
        return verdict("the release could be built from this repository's history", False)
    small, pictures = (race(build, page, ["released", "Placard"], rounds) for page, rounds in zip(pages(work), (1, ROUNDS)))
    ours, released = pictures["Placard"], pictures["released"]
    claims = {
        "a page without pictures starts no helper": small["Placard"]["processes"] == 1,
        "the picture page finishes at most a tenth later": ours["finished"] <= 1.1 * released["finished"],
        "in at most 3 MB more": ours["pss"] <= released["pss"] + 3,
    }
    return all([verdict(*claim) for claim in claims.items()])


def viewers(build: Path, work: Path) -> bool:
    photo_page(work, "photos", 200, (4000, 3000), 'width="600" height="450"')
    photo = Image.open(work / "photos-0.jpg")
    photo.paste((255, 0, 255), (0, 0, 4000, 400))
    photo.save(work / "photo.jpg", quality=90)
    results = race(build, work / "photo.jpg", ["Placard", "feh", "imv"], ROUNDS)
    ours = results.pop("Placard")
    keys = "finished", "peak", "pss"
    return all([verdict(f"{key} below both", all(ours[key] < peer[key] for peer in results.values())) for key in keys])


def instructions(build: Path, work: Path) -> bool:
    """From exec until the page is laid out and painted, with the loading of libraries but without a display or
    helpers, which valgrind cannot follow into their sandbox."""
    print("\nMillions of instructions, by callgrind")
    for page in pages(work):
        command = [
            "valgrind",
            "--tool=callgrind",
            f"--callgrind-out-file={work / page.stem}.callgrind",
            str(build / "placard"),
        ]
        log = subprocess.run(
            [*command, "--script", "/dev/null", "--size", "1280x720", page], capture_output=True, text=True, check=True
        ).stderr
        print(f"  {page.name}: {int(re.findall(r'Collected : ([0-9]+)', log)[0]) / 1e6:.0f}")
    return True
