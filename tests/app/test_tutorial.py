"""Follows docs/tutorial.md, with the files that it prints. With PLACARD_PICTURES=1 it also makes its pictures anew."""

import os
import re
import textwrap

from PIL import Image

from support.harness import ROOT

TUTORIAL = ROOT / "docs/tutorial.md"


def save_files(placard, step):
    text = re.split(r"^## ", TUTORIAL.read_text(), flags=re.M)[step]
    files = re.findall(r"ave this as `(\S+)`:\n\n((?:    .*\n|\n(?=    ))+)", text)
    assert files
    for name, content in files:
        placard.write(f"museum/{name}", textwrap.dedent(content))


def look(session, number, *commands):
    picture = session.screen(*commands)
    if os.environ.get("PLACARD_PICTURES"):
        Image.fromarray(picture).resize((500, 300), Image.LANCZOS).save(
            TUTORIAL.with_name(f"tutorial-{number}.png"), optimize=True
        )
    return session.do("text")


def test_its_steps_lead_to_a_sign_and_an_exhibit(placard):
    def start(time):
        return placard.browse("museum", "--clock", f"2026-06-02T{time}", "--state-dir", "state")

    save_files(placard, 1)
    assert look(start("10:00"), 1) == "Harbour Light\nA museum of the sea\n"

    save_files(placard, 2)
    session = start("10:00")
    assert "14:00 The foghorn" in look(session, 2, "wait 9000")
    placard.write("museum/talks.csv", "Time,Talk\n12:00,Tides\n")
    assert "12:00 Tides" in session.do("refresh", "wait 20000", "text")
    assert start("16:00").page("wait 9000") == "welcome.html" and start("18:00").stats["blank"]

    save_files(placard, 3)
    session = start("10:00")
    look(session, 3)
    assert "twenty miles" in session.do("tap-link The lamp", "text")
    look(session, 4, "back", "tap-link Guest book", "tap-link Your name", "type Ada")
    assert session.page("tap-link Sign", "wait 61000") == "welcome.html"
    assert '"Ada"' in placard.run("records", "guests", "--state-dir", "state").stdout
    assert "no faults" in placard.run("check", "museum").stdout
