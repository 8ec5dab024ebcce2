"""PDFs and office files, made as the tests need them."""

import io
import re
import shutil
import subprocess
import zlib

import pytest
from reportlab.pdfgen.canvas import Canvas

from support.harness import BLUE, GREEN, RED, pixels

UPRIGHT, WIDE = (400, 600), (640, 360)
COLORS = [RED, GREEN, BLUE, (255, 255, 0), (0, 255, 255)]
needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def pdf(count=3, size=UPRIGHT, more=lambda canvas, number: None, title="", **options):
    """Each page has a colour of its own, and says "Sheet" and its number. `more` may draw on it."""
    out = io.BytesIO()
    canvas = Canvas(out, pagesize=size, **options)
    canvas.setTitle(title)
    for number in range(1, count + 1):
        canvas.setFillColorRGB(*(channel / 255 for channel in COLORS[(number - 1) % len(COLORS)]))
        canvas.rect(0, 0, *size, fill=1, stroke=0)
        canvas.setFillColorRGB(0, 0, 0)
        canvas.drawString(100, size[1] - 60, f"Sheet {number}")
        canvas.bookmarkPage(f"sheet{number}")
        more(canvas, number)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def stream(content, entries=b""):
    packed = zlib.compress(content)
    return b"<<%s/Filter/FlateDecode/Length %d>>stream\n%s\nendstream" % (entries, len(packed), packed)


def raw_pdf(pages, catalog=b"", objects=()):
    """Each page is its content and more entries. `objects` are numbered from 3, and the pages follow."""
    first = 3 + len(objects)
    kids = b" ".join(b"%d 0 R" % (first + 2 * index) for index in range(len(pages)))
    bodies = [b"<</Type/Catalog/Pages 2 0 R%s>>" % catalog]
    bodies += [b"<</Type/Pages/MediaBox[0 0 400 600]/Count %d/Kids[%s]>>" % (len(pages), kids), *objects]
    for content, entries in pages:
        bodies += [b"<</Type/Page/Parent 2 0 R/Contents %d 0 R%s>>" % (len(bodies) + 2, entries), stream(content)]
    out, table = bytearray(b"%PDF-1.7\n"), [b"0000000000 65535 f \n"]
    for number, body in enumerate(bodies, 1):
        table.append(b"%010d 00000 n \n" % len(out))
        out += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    trailer = b"trailer<</Root 1 0 R/Size %d>>\nstartxref\n%d\n%%%%EOF\n" % (len(table), len(out))
    return bytes(out) + b"xref\n0 %d\n" % len(table) + b"".join(table) + trailer


def filled(color):
    return b"%g %g %g rg 0 0 9999 9999 re f " % tuple(channel / 255 for channel in color)


def with_bad_page(kind, box=b""):
    """Between a red page and a blue one: one that takes hours, or one that takes gigabytes."""
    form = b"/Subtype/Form/BBox[0 0 999 999]/Resources<</XObject<</X %d 0 R>>>>"
    if kind == "slow":
        objects = [stream(b"/X Do " * 200, form % (4 + depth)) for depth in range(4)] + [stream(filled(GREEN), form % 1)]
    else:
        group = b"/Group<</S/Transparency/I true>>"
        objects = [stream(filled(GREEN) + b"/X Do", form % (4 + depth) + group) for depth in range(90)]
    bad = (b"/X Do", box + b"/Resources<</XObject<</X 3 0 R>>>>")
    return raw_pdf([(filled(RED), box), bad, (filled(BLUE), box)], objects=objects)


def drawn_by_poppler(path, folder, page, width):
    scale = ["-scale-to-x", str(width), "-scale-to-y", "-1"]
    if re.search(r"rot: +(90|270)", subprocess.check_output(["pdfinfo", "-f", str(page), "-l", str(page), path], text=True)):
        scale = ["-scale-to-y", str(width), "-scale-to-x", "-1"]
    pages = ["-f", str(page), "-l", str(page)]
    subprocess.run(["pdftoppm", *pages, *scale, "-cropbox", "-png", "-singlefile", path, folder / "poppler"], check=True)
    return pixels(folder / "poppler.png")


def saved_as(path, extension):
    """By LibreOffice, beside the file."""
    profile = f"-env:UserInstallation={(path.parent / '.profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", extension, path.name], cwd=path.parent, check=True)
    return path.with_suffix(f".{extension}")
