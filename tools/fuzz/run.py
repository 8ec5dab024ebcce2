"""`make fuzz`: runs the harnesses of tests/fuzz/, seeded from the tests. Finds are left in BUILD/HARNESS/.

Usage: python3 -m tools.fuzz.run BUILD MINUTES [HARNESS...]

The whole way to pixels gets three times the minutes.
"""

import ast
import hashlib
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
# Each with the source whose words it is told, and a pattern for the seeds that suit it.
HARNESSES = {
    "pixels": ("style", rb"<\w"),
    "commands": ("remote/commands.c", rb"^(tap|drag|scroll|key|open|press|search|pinch|wait)\b"),
    "css": ("style", rb"^[^<]*\{[^<]*:"),
    "stream-sheet": ("style/stream*", rb"^[^<{]*[*.]\w+:"),
    "markup": ("markup", rb"<[\w!?]"),
    "grammar": ("markup/grammar.c", rb" contains | is \w+|->"),
    "sml-sheet": ("style/sml_sheet.c", rb"<style>\s*<"),
    "config": ("kiosk/[ps]*", rb"^[\w.-]+ *[=\d]"),
    "urls": ("sets/[lu]*", rb"^\S*(/|:|%)\S*$"),
    "multipart": ("sets/mime.c", rb"Content-Type|placard-cache"),
    "picture-headers": ("media/[hs]*", rb"<svg|^(\x89PNG|\xff\xd8|GIF|BM|RIFF)"),
    "data": ("data", rb"^(Dish|BEGIN:|<\?xml.*\s*<rss|\[|<feed|Section)"),
    "workbooks": ("data/[xoc]*", rb"^(<workbook|<table|[#0\[hyd][^ ]*0*$)"),
    "templates": ("data/[em]*", rb"\{\{"),
    "card": ("kiosk/[cb]*", rb"^(name =|ssh-|mqtts?:|key )"),
    "subtitles": ("media/subtitles.c", rb"\d --> "),
}
SMALL_PAGE = """<!DOCTYPE html><div class="a b"><h1>Title</h1><p id=x lang=en>some <a href=#x>text</a> <em>here</em>
<ul><li>one<li><img src=plan.png></ul><table><tr><td>a<td>b</table><input type=checkbox checked></div>"""
SMALL_MHT = b"""Content-Type: multipart/related; boundary="x"\n\n--x\nContent-Type: text/html\nContent-Location: a
Content-Transfer-Encoding: quoted-printable\n\n<p>=41=\n--x\nContent-Transfer-Encoding: base64\n\nAAAA\n--x--"""
SMALL_XLSX = b"""<workbook><cellXfs><numFmt numFmtId="200" formatCode="0.0%;d-mmm"/><xf numFmtId="200"/></cellXfs>
<sheet name="a" id="b"/><Relationship Id="b" Target="c"/><si><t>a_x000D_</t></si><col min="3" max="4" hidden="1"/>
<row r="1"><c r="B1" t="s"><v>0</v></c></row><row r="3"><c s="0"><v>-4.5</v></c><c t="d"><v>10:00</v></c></row>"""
SMALL_ODS = b"""<table name="a"><table-column number-columns-repeated="2" visibility="collapse"/>
<table-row number-rows-repeated="2"><table-cell number-columns-repeated="4"><p>a<s c="2"/></p></table-cell></table-row></table>"""
LARGEST_SEED = 6000


def all_seeds() -> list[bytes]:
    seeds = [SMALL_MHT, SMALL_XLSX, SMALL_ODS]
    for path in (path for folder in ("tests", "assets", "styles") for path in (ROOT / folder).rglob("*.*")):
        if path.suffix == ".py":
            values = [node.value for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Constant)]
            seeds += [value.encode(errors="replace") for value in values if isinstance(value, str)]
        elif path.suffix not in (".c", ".h", ".boxes"):
            seeds += [path.read_bytes(), *re.findall(rb"<style>([^<]+)", path.read_bytes())]
    for kind in "PNG", "JPEG", "GIF", "BMP", "WEBP":
        picture, exif = BytesIO(), Image.Exif()
        exif[0x112] = 6
        Image.new("RGB", (3, 2)).save(picture, kind, exif=exif)
        seeds.append(picture.getvalue())
    return [seed[:LARGEST_SEED] for seed in seeds]


def prepare(work: Path, name: str, seeds: list[bytes]) -> None:
    source, suits = HARNESSES[name]
    shutil.copytree(ROOT / "tests/browser/pages", work / "set", dirs_exist_ok=True)
    (work / "set/small.html").write_text(SMALL_PAGE)
    (work / "corpus").mkdir(exist_ok=True)
    for seed in seeds:
        if re.search(suits, seed):
            (work / "corpus" / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
    files = [
        file for place in (ROOT / "src").glob(source) for file in (place.glob("*.[ch]") if place.is_dir() else [place])
    ]
    strings = " ".join(re.findall(r'"([^"\n]*)"', "".join(file.read_text() for file in files)))
    (work / "words").write_text(
        "".join(f'"{word}"\n' for word in sorted(set(re.findall(r"[a-z][\w-]{1,40}", strings))))
    )


def run(build: Path, name: str, minutes: float) -> bool:
    work = build / name
    seconds = round(minutes * (180 if name == "pixels" else 60))
    options = f"-max_total_time={seconds} -timeout=25 -max_len={LARGEST_SEED} -dict=words -print_final_stats=1"
    # Fontconfig, Pango and librsvg keep memory until the end.
    environment = {
        **os.environ,
        "HARNESS": name,
        "ASAN_OPTIONS": "detect_leaks=0",
        "UBSAN_OPTIONS": "print_stacktrace=1",
    }
    with open(work / "log", "w") as log:
        status = subprocess.call(
            [str(build / "fuzz"), *options.split(), "corpus"], cwd=work, env=environment, stderr=log
        )
    runs = re.findall(r"executed_units: (\d+)", (work / "log").read_text(errors="replace"))
    outcome = f"FOUND SOMETHING; see {work / 'log'}" if status else f"nothing in {seconds / 60:g} min"
    print(f"{name}: {int(runs[0]) if runs else 0:,} inputs, {outcome}", flush=True)
    return not status


def main() -> None:
    build, minutes, names, seeds = (
        Path(sys.argv[1]).resolve(),
        float(sys.argv[2]),
        sys.argv[3:] or [*HARNESSES],
        all_seeds(),
    )
    for name in names:
        prepare(build / name, name, seeds)
    with ThreadPoolExecutor(int(os.environ.get("FUZZ_JOBS", os.cpu_count() or 1))) as pool:
        sys.exit(not all(list(pool.map(lambda name: run(build, name, minutes), names))))


if __name__ == "__main__":
    main()
