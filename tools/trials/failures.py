"""A disk that fails at each operation in turn, and helpers whose replies are garbled."""

import itertools
import json
import os
import shutil
import subprocess
import threading
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from PIL import Image

from tests.support.decks import deck
from tools.bench.measure import ROOT, verdict
from tools.trials.show import FILM

Run = Callable[..., str]
REPLY_SEEDS = 150


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


def sweep(placard: Path, work: Path, name: str, prepare: Callable[[Run], object], is_sound: Callable[[Run, Run], bool]) -> bool:
    """`is_sound` gets a way to run Placard with the failure, and one without."""
    disk, counter, faulty = work / "disk", work / "counter", []

    def run(environment: dict[str, str], script: str, *arguments: str | Path) -> str:
        command = [placard, "--cache-dir", disk / "cache", "--state-dir", disk / "state", "--script", "-", *arguments]
        result = subprocess.run(
            list(map(str, command)), input=script, capture_output=True, text=True, env=os.environ | environment, timeout=120
        )
        if result.returncode not in (0, 1):
            raise RuntimeError(f"{name}: status {result.returncode}, {result.stderr}")
        return result.stdout + result.stderr

    failing = {"LD_PRELOAD": str(placard.with_name("fail-nth.so")), "FAIL_UNDER": str(disk), "FAIL_COUNTER": str(counter)}
    for number in itertools.count(1):
        shutil.rmtree(disk, ignore_errors=True)
        prepare(partial(run, {}))
        counter.write_bytes(number.to_bytes(4, "little"))
        if not is_sound(partial(run, failing), partial(run, {})):
            faulty.append(number)
        if int.from_bytes(counter.read_bytes(), "little", signed=True) > 0:
            break
    return verdict(f"{name}: each of {number - 1} operations fails in turn; harm at {faulty}", number > 1 and not faulty)


def sweep_cache(placard: Path, work: Path) -> bool:
    """The page shows, and afterwards a whole copy does without the server."""
    (work / "www").mkdir()
    page, stamps = work / "www/index.html", itertools.count(10**9, 10)

    def publish(text: str) -> None:
        page.write_text(text)
        os.utime(page, (stamp := next(stamps), stamp))

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=str(work / "www"))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/index.html"

        def prepare(run: Run) -> None:
            publish("old words")
            run("", url)
            publish("new words")

        def is_sound(failing: Run, run: Run) -> bool:
            shown = failing("reload\ntext\n", url)
            page.write_text("")
            return "new words" in shown and run("text\n", url)[:9] in ("old words", "new words")

        met = sweep(placard, work, "the cache", prepare, is_sound)
        server.shutdown()
    return met


def sweep_records(placard: Path, work: Path, name: str, second_field: str) -> bool:
    """No earlier row is lost, and the new one is there unless the visitor was told."""
    form = "<form action=placard:record/book><input name={} autofocus></form>"
    for index, field in enumerate(("word", second_field)):
        (work / f"form{index}.html").write_text(form.format(field))

    def is_sound(failing: Run, run: Run) -> bool:
        is_told = "not saved" in failing("type second\nkey enter\nstats\n", work / "form1.html")
        run("type third\nkey enter\n", work / "form0.html")
        rows = subprocess.check_output([placard, "records", "book", "--state-dir", work / "disk/state"], text=True)
        return '"first"' in rows and '"third"' in rows and ('"second"' in rows or is_told) and len(rows.splitlines()) <= 4

    return sweep(placard, work, name, lambda run: run("type first\nkey enter\n", work / "form0.html"), is_sound)


def failures(placard: Path, work: Path) -> bool:
    talk = work / "talk.odp"
    talk.write_bytes(deck("Converted"))

    def alert_is_sound(failing: Run, run: Run) -> bool:
        said, kept = failing("alert Second\ntext\n"), run("text\n")
        return said.startswith("Second") and (kept == "Second\n" or (kept == "First\n" and "would undo" in said))

    def converter_is_sound(failing: Run, run: Run) -> bool:
        return bool(failing("text\n", talk).strip()) and "Converted" in run("text\n", talk)

    results = [
        sweep_cache(placard, work),
        sweep_records(placard, work, "a row", "word"),
        sweep_records(placard, work, "a row with a new column", "other"),
        sweep(placard, work, "an alert", lambda run: run("alert First\n"), alert_is_sound),
        sweep(placard, work, "the converter", lambda run: None, converter_is_sound),
    ]
    return all(results)


def show_garbled(placard: Path, work: Path, document: Path, seed: int) -> str:
    script = "wait 300\nkey plus\nscroll 500\ntap 90 90\ntap-link a\nwait 900\ntext\nstats\n"
    sanitizers = {"ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99"}
    environment = os.environ | sanitizers | {"PLACARD_HELPERS": str(work / f"helpers-{seed}")}
    command = ["timeout", "90", str(placard.parent / "sanitized/placard"), "--size", "320x240", "--script", "-", str(document)]
    result = subprocess.run(command, input=script, capture_output=True, text=True, errors="replace", env=environment)
    if result.returncode in (0, 1) and json.loads(result.stdout.splitlines()[-1])["frames"]:
        return "refused" if document.name in result.stderr else "shown"
    print(result.returncode, *(line for line in result.stderr.splitlines() if "runtime error" in line or "SUMMARY" in line))
    return "crashed"


def replies(placard: Path, work: Path) -> bool:
    """Under ASan and UBSan. The changes are random, and follow no coverage."""
    # A helper gets none of Placard's environment, so each seed has wrappers of its own.
    for seed, name in itertools.product(range(REPLY_SEEDS), ("placard-pictures", "placard-pdf", "placard-video")):
        wrapper = work / f"helpers-{seed}" / name
        wrapper.parent.mkdir(exist_ok=True)
        meddling = f"MEDDLE=garble SEED={seed} LD_PRELOAD={placard.with_name('meddle.so')}"
        wrapper.write_text(f'#!/bin/sh\n{meddling} exec {placard.with_name(name)} "$@"\n')
        wrapper.chmod(0o755)
    subprocess.run(f"ffmpeg -v error -y {FILM}".split(), cwd=work, check=True)
    frames = [Image.new("RGB", (90, 60), color) for color in ("red", "blue")]
    frames[0].save(work / "moving.gif", save_all=True, append_images=frames[1:], duration=100)
    met = True
    for document in work / "moving.gif", ROOT / "assets/demo/leaflet.pdf", work / "film.mp4":
        # Most of the time goes in waiting for a helper's deadline.
        with ThreadPoolExecutor(16) as pool:
            outcomes = list(pool.map(partial(show_garbled, placard, work, document), range(REPLY_SEEDS)))
        found = [seed for seed, outcome in enumerate(outcomes) if outcome == "crashed"]
        met &= verdict(f"{document.name} with garbled replies: {dict(Counter(outcomes))}; finds at {found}", not found)
        met &= verdict("the garbling made a difference", len(set(outcomes)) > 1)
    return met
