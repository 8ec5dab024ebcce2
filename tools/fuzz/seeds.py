"""What the fuzz harnesses start from: a set of documents, and inputs that are mostly taken from the tests."""

import ast
import re
import shutil
import zipfile
from io import BytesIO
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
LARGEST_INPUT = 2000

DOCUMENTS = {
    "small.html": """<!DOCTYPE html><div class="a b"><p id=x lang=en>some <a href=#x>text</a><li><img src=plan.png>
<table><td>a</table><input type=checkbox checked></div>""",
    "touchable.html": """<!DOCTYPE html><style>:checked + a, :active { color: red } body { margin: 0 }</style>
<div style="position: sticky; top: 0; background: tan"><input type=checkbox><a href=small.html>go</a></div>
<div style="height: 30px; overflow: auto"><a href=#end>end</a><p style="width: 200px">wide</div>
<input><details><summary>more</summary>b</details><p id=end>end""",
    "pictures.html": "<body style='background: url(plan.png)'><img src=plan.png width=30 height=90>",
    "clips.html": "<video src=a.mp4 autoplay loop controls></video>",
    "a.pdf": "%PDF-",
    "a.mp4": "the stand-in reads no file",
}
SMALL_MHT = b"""Content-Type: multipart/related; boundary="x"\n\n--x\nContent-Type: text/html\nContent-Location: a
Content-Transfer-Encoding: quoted-printable\n\n<p>=41=\n--x\nContent-Transfer-Encoding: base64\n\nAAAA\n--x--"""
SMALL_XLSX = b"""<workbook><cellXfs><numFmt numFmtId="200" formatCode="0.0%;d-mmm"/><xf numFmtId="200"/></cellXfs>
<sheet name="a" id="b"/><Relationship Id="b" Target="c"/><si><t>a_x000D_</t></si><col min="3" max="4" hidden="1"/>
<row r="1"><c r="B1" t="s"><v>0</v></c></row><row r="3"><c s="0"><v>-4.5</v></c><c t="d"><v>10:00</v></c></row>"""
SMALL_ODS = b"""<table name="a"><table-column number-columns-repeated="2" visibility="collapse"/>
<table-row number-rows-repeated="2"><table-cell number-columns-repeated="4"><p>a<s c="2"/></p></table-cell></table-row></table>"""
SMALL_RTF = rb"{\rtf1\ansi\ansicpg1252{\fonttbl{\f0 A;}}\uc1 a\'e9\u233?\par b\cell c\row}"
SMALL_STATUS = b"""{"location": "a", "group": "b", "time": 1, "uptime": 9, "memory": 1e7, "faults": ["c"], "alert": ""}"""
SMALL_CAMERA = b"multipart/x-mixed-replace; boundary=x\n--x\r\nContent-Length: 2\r\n\r\nab\r\n--x\r\n\r\n\xff\xd9"
STORED = [b"placard-calibration 1\n1 0 0\n0 1 0\n", b'\xef\xbb\xbf"time","a"\r\n"2026","b"\r\n']
# An answer for each topic of media/pictures/pdf_protocol.h. Their lengths differ, since that says what is done with them.
PDF_ANSWERS = [
    b"1\tT\n2\t%s\n\f\f0\t#page=2\ta\n\f#page=1&view=FitH,9\f1\n1,1,900,900\n\fplacard-drawing\n"
    b"0\t#page=2\t0,0 9000,0 9000,9000 0,9000\n\fa\n\fwords%s" % (paper, b" " * extra)
    for paper in (b"595\t842", b"800\t600")
    for extra in range(6)
]
SCRIPT_STEPS = b"""0 40 5 0 1|div
0 41 40 0 2|words
1 40|style|width: 5px
99 40 3 3|width
3 8|a
2 7
4 15 1
5 14|typed
6 7|a
"""


def write_documents(folder: Path) -> None:
    shutil.copytree(ROOT / "tests/shell/browser/pages", folder)
    for name, text in DOCUMENTS.items():
        (folder / name).write_text(text)


def pictures() -> list[bytes]:
    made = []
    frames = [Image.new("RGB", (16, 16), color) for color in ("red", "blue")]
    for kind in "PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF", "ICO":
        for moves in False, kind in ("PNG", "GIF", "WEBP"):
            picture, exif = BytesIO(), Image.Exif()
            exif[0x112] = 6
            frames[0].save(picture, kind, exif=exif, save_all=moves, append_images=frames[1:] * moves)
            made.append(picture.getvalue())
    return made


def small_zip() -> bytes:
    packed = BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in "a/b.txt", "c\\d.txt", "XX.txt":
            archive.writestr(name, "words")
    # A name in some code page.
    return packed.getvalue().replace(b"XX", b"\x84\xe1")


def all_seeds() -> list[bytes]:
    seeds = [SMALL_MHT, SMALL_XLSX, SMALL_ODS, SMALL_RTF, SMALL_STATUS, SMALL_CAMERA, *STORED, *PDF_ANSWERS, SCRIPT_STEPS]
    seeds += [b"a%20b/c\nlobby.local:80\nhttps://docs.google.com/document/d/1A/edit\nhttp://[::1]/\nnone"]
    seeds += [bytes(60), bytes(61), small_zip(), *pictures()]
    for path in (path for folder in ("tests", "assets", "styles") for path in (ROOT / folder).rglob("*.*")):
        if path.suffix == ".py":
            values = [node.value for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Constant)]
            seeds += [value.encode(errors="replace") for value in values if isinstance(value, str)]
        elif path.suffix not in (".c", ".h", ".boxes"):
            seeds += [path.read_bytes(), *re.findall(rb"<style>([^<]+)", path.read_bytes())]
    return [seed[:LARGEST_INPUT] for seed in seeds]
