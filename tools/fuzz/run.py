"""`make fuzz`: runs the harnesses of tests/fuzz/, and tells how many lines their inputs reach.

Usage: python3 -m tools.fuzz.run BUILD MINUTES [HARNESS...]

The minutes are those of the processor, so a busy machine takes longer and does as much. Inputs and finds are kept in
BUILD/fuzzing/HARNESS/.
"""

import hashlib
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools.fuzz.mixtures import mixed_pages
from tools.fuzz.seeds import LARGEST_INPUT, ROOT, all_seeds, write_documents

# Each with the source that it is for, and a pattern for the seeds that suit it.
HARNESSES = {
    "pixels": ("engine/style/* engine/layout/**/* engine/scene/* graphics/paint/*", rb"<\w"),
    "commands": ("kiosk/commands/commands.c shell/compositor/gestures.c shell/compositor/repaint.c",
                 rb"^(tap|drag|scroll|key|open|press|search|pinch|wait)\b"),
    "css": ("engine/style/sheets/css* engine/style/sheets/selector.c engine/style/values/*", rb"^[^<]*\{[^<]*:"),
    "stream_sheet": ("engine/style/**/stream* engine/style/sheets/pattern.c", rb"^[^<{]*[*.]\w+:"),
    "sml_sheet": ("engine/style/sheets/sml_sheet.c", rb"<style>\s*<"),
    "picture_replies": ("media/pictures/decode.c media/pictures/pictures.c", rb"^\0+$"),
    "pdf_replies": ("media/pictures/pdfs.c document/formats/pdf* document/page/pdf_pages.c", rb"^1\tT\n"),
    "recording_replies": ("media/playback/decoder.c media/playback/player.c media/playback/mixer.c", rb"^\0+$"),
    "script_edits": ("document/scripting/mirror.c document/scripting/geometry.c document/page/edits.c", rb"^0 \d+ .*\|"),
    "script_dom": ("helpers/script/nodes.c helpers/script/journal.c", rb"^0 \d+ .*\|"),
    "markup": ("engine/markup/*", rb"<[\w!?]"),
    "grammar": ("engine/markup/grammar.c", rb" contains | is \w+|->"),
    "config": ("kiosk/show/playlist* kiosk/schedule/* kiosk/settings/settings*", rb"^[\w.-]+ *[=\d]"),
    "card": ("kiosk/show/card.c kiosk/settings/bindings.c sources/net/broker.c", rb"^(name =|ssh-|mqtts?:|key )"),
    "urls": ("sources/sets/location.c sources/sets/url.c sources/sets/data_url.c", rb"^\S*(/|:|%)\S*$"),
    "multipart": ("sources/sets/mime.c sources/net/camera.c document/formats/multipart.c",
                  rb"Content-Type|placard-cache|x-mixed"),
    "picture_headers": ("media/**/he* media/pictures/tiff_tags.c", rb"<svg|^(\x89PNG|\xff\xd8|GIF|BM|RIFF|II)"),
    "pictures": ("helpers/pictures/*", rb"^(<svg|\x89PNG|\xff\xd8|GIF|BM|RIFF|II|\x00\x00\x01)"),
    "data": ("sources/data/csv.c sources/data/calendar.c sources/data/ical.c sources/data/news.c "
             "sources/data/occ* sources/data/rows.c sources/data/json.c",
             rb"^(Dish|BEGIN:|<\?xml.*\s*<rss|\[|<feed|Section)"),
    "workbooks": ("sources/data/xlsx.c sources/data/ods.c sources/data/cell*", rb"^(<workbook|<table|[#0\[hyd][^ ]*0*$)"),
    "templates": ("sources/data/escaper.c sources/data/script_text.c sources/data/mustache.c", rb"\{\{"),
    "subtitles": ("media/playback/subtitles.c", rb"\d --> "),
    "texts": ("document/formats/markdown.c document/formats/extract.c sources/sets/rtf.c", rb"^(# |\{\\rtf|<title)"),
    "zips": ("sources/sets/archive.c", rb"^PK"),
    "stored": ("screen/calibration.c document/forms/records.c", rb"^(placard-calibration|\xef\xbb\xbf.time)"),
    "fleet": ("app/fleet_table.c", rb'^\{"'),
    "requests": ("helpers/manage/request.c sources/sets/share_links.c", rb"^\S*(/|:|%)\S*$|^a%20b"),
}
# Weighing inputs by their entropy would take as long as running them.
OPTIONS = f"-entropic=0 -timeout=25 -max_len={LARGEST_INPUT} -print_final_stats=1 -print_funcs=0"
# Under ASan, memory that was released stays mapped. A fuzzer starts again before it meets the kernel's limit of 65,530.
MOST_MAPPINGS = 50_000
INTERRUPTED = 72  # libFuzzer's status
# Fontconfig, Pango and librsvg keep memory until the end.
SANITIZERS = {
    "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1:max_allocation_size_mb=512",
    "UBSAN_OPTIONS": "print_stacktrace=1",
}


def sources_of(name: str) -> list[Path]:
    return [path for pattern in HARNESSES[name][0].split() for path in (ROOT / "src").glob(pattern) if path.suffix == ".c"]


def prepare(work: Path, name: str, seeds: list[bytes]) -> None:
    (work / "corpus").mkdir(parents=True, exist_ok=True)
    for seed in seeds:
        if re.search(HARNESSES[name][1], seed):
            (work / "corpus" / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
    source = "".join(path.read_text() for path in sources_of(name))
    strings = " ".join(re.findall(r'"([^"\n]*)"', re.sub("#include.*", "", source)))
    words = {"0", *re.findall(r"[A-Za-z][\w-]{1,40}", strings)}
    (work / "words").write_text("".join(f'"{word}"\n' for word in sorted(words)))


def usage_of(process: int) -> tuple[float, int]:
    """Seconds of the processor, and mappings."""
    fields = Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()
    mappings = Path(f"/proc/{process}/maps").read_bytes().count(b"\n")
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK"), mappings


def fuzz(build: Path, name: str, seconds: float, folder: Path) -> str | None:
    """Returns its log, or None if it has found something."""
    work = build / "fuzzing" / name
    options = [*OPTIONS.split(), f"-dict={work}/words", f"-artifact_prefix={work}/"]
    command = [f"{build}/fuzzing/fuzz", *options, f"{work}/corpus"]
    environment = os.environ | SANITIZERS | {"HARNESS": name}
    with open(work / "log", "w") as log:
        while seconds > 0:
            with subprocess.Popen(command, cwd=folder, env=environment, stderr=log) as fuzzer:
                used, mappings = 0.0, 0
                while fuzzer.poll() is None and used < seconds and mappings < MOST_MAPPINGS:
                    time.sleep(0.5)
                    used, mappings = usage_of(fuzzer.pid)
                fuzzer.send_signal(signal.SIGINT)
            if fuzzer.returncode not in (INTERRUPTED, -signal.SIGINT):
                return None
            seconds -= used
    return (work / "log").read_text(errors="replace")


def line_coverage(build: Path, name: str, folder: Path) -> float:
    program, counts = build / "coverage/fuzz", folder / "counts"
    environment = os.environ | {"HARNESS": name, "LLVM_PROFILE_FILE": f"{counts}.raw"}
    replay = [str(program), "-runs=0", "-entropic=0", f"{build}/fuzzing/{name}/corpus"]
    subprocess.run(replay, cwd=folder, env=environment, stderr=subprocess.DEVNULL)
    subprocess.run(["llvm-profdata", "merge", f"{counts}.raw", "-o", counts], check=True)
    options = ["-summary-only", str(program), f"-instr-profile={counts}"]
    report = subprocess.check_output(["llvm-cov", "export", *options, *sources_of(name)])
    return float(json.loads(report)["data"][0]["totals"]["lines"]["percent"])


def run(build: Path, name: str, minutes: float) -> bool:
    # In memory, since most harnesses save each input as a file.
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        write_documents(Path(folder, "set"))
        log = fuzz(build, name, 60 * minutes, Path(folder))
        if log is None:
            print(f"{name}: FOUND SOMETHING; see {build}/fuzzing/{name}/log", flush=True)
            return False
        inputs = sum(map(int, re.findall(r"executed_units: (\d+)", log)))
        coverage = line_coverage(build, name, Path(folder))
    figures = f"{inputs:,} inputs, {inputs / minutes / 60:,.0f} a second, {coverage:.0f}% of lines"
    print(f"{name}: nothing in {minutes:g} min; {figures}", flush=True)
    return True


def main() -> None:
    build, minutes, names = Path(sys.argv[1]).resolve(), float(sys.argv[2]), sys.argv[3:] or [*HARNESSES]
    seeds = all_seeds()
    for name in names:
        prepare(build / "fuzzing" / name, name, seeds + (mixed_pages(seeds, 20000) if name == "pixels" else []))
    with ThreadPoolExecutor(int(os.environ.get("FUZZ_JOBS", os.cpu_count() or 1))) as pool:
        sys.exit(not all(list(pool.map(lambda name: run(build, name, minutes), names))))


if __name__ == "__main__":
    main()
