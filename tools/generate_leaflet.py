"""Writes the demo's PDF, with an outline and links: generate_leaflet.py"""

from pathlib import Path

from PIL import Image
from reportlab.lib.colors import HexColor, white
from reportlab.lib.utils import ImageReader, simpleSplit
from reportlab.pdfgen.canvas import Canvas

DEMO = Path(__file__).resolve().parents[1] / "assets/demo"
TITLE = "A walk round the headland"
WIDTH, HEIGHT = 400, 410
MARGIN = 36
NAVY, GOLD, RUST, PAPER = (HexColor(value) for value in ("#14384f", "#e9a23b", "#b8432c", "#f7f2e8"))
INTRODUCTION = "The path starts at the café door and takes forty minutes. It is level, and there is a bench at each stop."
STOPS = [
    (
        "The keeper's garden",
        "headland.png",
        "Three families once lived here, five miles from a shop. Behind this wall they grew potatoes, kale and "
        "rhubarb, in soil that they carried up from the cove. The rhubarb is still theirs.",
    ),
    (
        "The bird cliff",
        "birds.png",
        "From April to July every ledge is taken. Guillemots stand in rows, kittiwakes call their own name, and "
        "fulmars glide past at the height of your hat. Please keep behind the rail.",
    ),
    (
        "The old lens",
        "lens.png",
        "The spare lens stands in the oil store at the end of the path. Look through its middle and the harbour "
        "turns upside down. The gate beside it leads back to the café.",
    ),
]


def begin_page(canvas: Canvas, heading: str) -> None:
    for color, bottom in ((PAPER, 0), (GOLD, HEIGHT - 68), (NAVY, HEIGHT - 64)):
        canvas.setFillColor(color)
        canvas.rect(0, bottom, WIDTH, HEIGHT, stroke=0, fill=1)
    canvas.setFillColor(white)
    canvas.setFont("Times-Bold", 24)
    canvas.drawString(MARGIN, HEIGHT - 42, heading)
    canvas.bookmarkPage(heading)
    canvas.addOutlineEntry(heading, heading)


def write_text(canvas: Canvas, text: str, baseline: float) -> float:
    """Returns the baseline that follows it."""
    canvas.setFillColor(NAVY)
    canvas.setFont("Helvetica", 12)
    for line in simpleSplit(text, "Helvetica", 12, WIDTH - 2 * MARGIN):
        canvas.drawString(MARGIN, baseline, line)
        baseline -= 18
    return baseline - 10


def write_link(canvas: Canvas, text: str, heading: str, baseline: float) -> float:
    canvas.setFillColor(RUST)
    canvas.setFont("Helvetica-Bold", 13)
    canvas.drawString(MARGIN, baseline, text)
    canvas.linkAbsolute(text, heading, (MARGIN, baseline - 8, WIDTH - MARGIN, baseline + 16), thickness=0)
    return baseline - 28


def draw_picture(canvas: Canvas, name: str, top: float) -> float:
    picture = Image.open(DEMO / "pictures" / name).convert("RGB")
    width = WIDTH - 2 * MARGIN
    height: float = width * picture.height / picture.width
    canvas.drawImage(ImageReader(picture), MARGIN, top - height, width, height)
    return top - height - 28


def main() -> None:
    canvas = Canvas(str(DEMO / "leaflet.pdf"), pagesize=(WIDTH, HEIGHT), invariant=True)
    canvas.setTitle(TITLE)
    canvas.setAuthor("Harbour Light")
    begin_page(canvas, TITLE)
    baseline = write_text(canvas, INTRODUCTION, HEIGHT - 100)
    for number, (heading, _, _) in enumerate(STOPS, 1):
        baseline = write_link(canvas, f"{number}. {heading}", heading, baseline)
    draw_picture(canvas, "headland.png", baseline)
    for heading, picture, text in STOPS:
        canvas.showPage()
        begin_page(canvas, heading)
        baseline = write_text(canvas, text, draw_picture(canvas, picture, HEIGHT - 92))
        write_link(canvas, "All the stops", TITLE, baseline)
    canvas.save()


if __name__ == "__main__":
    main()
