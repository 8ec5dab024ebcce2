"""Office files become PDFs, once, and reach nothing on the way."""

import fcntl
import os
import re
import signal
import subprocess
import zipfile

import pytest

from support.decks import deck, open_document
from support.documents import needs_libreoffice, saved_as
from support.harness import RED, SHARED
from support.pictures import area, native, plain_only
from support.processes import children_of
from support.waiting import wait_until
from support.server import answer

SAMPLES = sorted((SHARED / "data/office").glob("*.pptx"))
NO_SAMPLES = pytest.param(None, marks=pytest.mark.skip(reason="shared/data/office is missing"))


def converting(test):
    return needs_libreoffice(native(plain_only(test)))


def shelf(placard):
    return sorted((placard.folder / ".cache/placard/converted").iterdir())


@converting
@pytest.mark.parametrize("path", SAMPLES or [NO_SAMPLES], ids=lambda path: path and path.stem)
def test_a_sample_deck_plays_all_its_slides(placard, path):
    count = sum(bool(re.fullmatch(r"ppt/slides/slide\d+.xml", name)) for name in zipfile.ZipFile(path).namelist())
    placard.write("set/deck.pptx", path.read_bytes())
    session = placard.browse("set")
    pages = [session.page(f"wait {10000 * bool(turn)}") for turn in range(count + 1)]
    assert pages == ([f"deck.pptx#page={turn % count + 1}" for turn in range(count + 1)] if count > 1 else ["deck.pptx"] * 2)
    assert area(session.screen(), (0, 0, 0), 0) < 800 * 480 / 2 and not session.messages()


@converting
@pytest.mark.parametrize("extension", ["odp", "pptx", "ppt", "ppsx"])
def test_hidden_slides_stay_hidden(placard, extension):
    path = placard.write("talk.odp", deck("First", "Secret", "Größe", hidden=["Secret"]))
    assert placard.dump("text", path if extension == "odp" else saved_as(path, extension)) == "First\nGröße\n"


@converting
@pytest.mark.parametrize("extension", ["odt", "docx", "doc", "rtf"])
def test_a_text_document_is_found_by_search(placard, extension):
    path = placard.write("notice.odt", open_document("text", "<text:p>Closed on Mondays</text:p>"))
    placard.write(f"set/Ünï #1.{extension.upper()}", (path if extension == "odt" else saved_as(path, extension)).read_bytes())
    assert "Closed on Mondays" in placard.browse("set").do("search mondays", "text")


@converting
def test_the_same_content_converts_once_and_other_content_again(placard):
    placard.dump("text", placard.write("a.odp", deck("One")))
    (first,) = shelf(placard)
    inode = first.stat().st_ino
    assert placard.dump("text", placard.write("elsewhere/b.odp", deck("One"))) == "One\n"
    assert shelf(placard) == [first] and first.stat().st_ino == inode
    assert placard.dump("text", placard.write("a.odp", deck("Two"))) == "Two\n" and len(shelf(placard)) == 2
    assert sorted(os.listdir(placard.folder / "elsewhere")) == ["b.odp"]


@converting
def test_the_oldest_results_go_when_the_cache_is_full(placard):
    old = placard.write(".cache/placard/converted/old.pdf", bytes(2 << 20))
    placard.dump("text", placard.write("a.odp", deck("One")), "--cache-size", "1M")
    assert not old.exists() and len(shelf(placard)) == 1


@converting
def test_without_a_cache_it_converts_elsewhere(placard):
    placard.environment["RUNTIME_DIRECTORY"] = str(placard.folder)
    assert placard.dump("text", placard.write("a.odp", deck("One")), "--cache-dir", "/dev/null/none") == "One\n"


@converting
def test_it_reaches_no_other_file_and_no_server(placard, site):
    secret = placard.write("secret.txt", "Password")
    picture = placard.picture("secret.png", RED)
    site.files["/a.png"] = picture.read_bytes()
    frame = '<text:p><draw:frame svg:width="9cm" svg:height="3cm"><draw:image xlink:href="%s"/></draw:frame></text:p>'
    section = f'<text:section text:name="a"><text:section-source xlink:href="{secret.as_uri()}"/></text:section>'
    body = "<text:p>Open</text:p>" + frame % picture.as_uri() + frame % f"{site.url}/a.png" + section
    path = placard.write("set/a.odt", open_document("text", body))
    text = placard.dump("text", path)
    assert "Open" in text and "Password" not in text and not area(placard.render(path, "--full-page"), RED)
    assert not site.requests


@converting
def test_its_macros_do_not_run(placard):
    library = 'xmlns:library="http://openoffice.org/2000/library"'
    files = {
        "Basic/script-lc.xml": f'<library:libraries {library}>'
        '<library:library library:name="Standard" library:link="false"/></library:libraries>',
        "Basic/Standard/script-lb.xml": f'<library:library {library} library:name="Standard" library:readonly="false" '
        'library:passwordprotected="false"><library:element library:name="M"/></library:library>',
        "Basic/Standard/M.xml": '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="M" '
        'script:language="StarBasic">Sub Main\nThisComponent.Text.String = "Ran"\nEnd Sub</script:module>',
    }
    event = (
        '<office:scripts><office:event-listeners xmlns:dom="http://www.w3.org/2001/xml-events">'
        '<script:event-listener script:language="ooo:script" script:event-name="dom:load" '
        'xlink:href="vnd.sun.star.script:Standard.M.Main?language=Basic&amp;location=document"/>'
        "</office:event-listeners></office:scripts>"
    )
    path = placard.write("a.odt", open_document("text", "<text:p>Still</text:p>", event, files))
    assert placard.dump("text", path) == "Still\n"


@converting
@pytest.mark.parametrize(
    "content, options, cause",
    [(deck("One")[:600], [], "it is damaged"), (b"Some words", [], "it is damaged"), (b"", [], "it is damaged"),
     (open_document("presentation", "<unclosed>"), [], "LibreOffice cannot open it"),
     (deck("One"), ["--helper-memory", "16M"], "it needs more memory than the limit of 48 MB")],
    ids="cut text empty garbled large".split(),
)
def test_a_file_that_cannot_be_converted_says_why(placard, content, options, cause):
    messages = placard.run("dump", "text", placard.write("a.odp", content), *options, status=1).stderr
    assert f"a.odp: error: cannot be shown: {cause}" in messages and not shelf(placard)


def ring_the_timer_of_libreoffice(process):
    """Once it has threads, it has its own handlers of signals too. Returns whether it is that far."""
    for helper in children_of(process.pid):
        for converter in children_of(helper):
            if len(os.listdir(f"/proc/{converter}/task")) > 1:
                os.kill(converter, signal.SIGRTMIN)
                return True
    return False


@converting
def test_a_conversion_that_runs_out_of_time_is_not_called_a_crash(placard):
    command = [placard.binary, "dump", "text", placard.write("a.odt", open_document("text", "<text:p>Slow</text:p>"))]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=placard.environment) as process:
        wait_until(lambda: ring_the_timer_of_libreoffice(process))
        assert "takes longer than the limit of 180 seconds" in process.stderr.read()


@needs_libreoffice
@native
def test_a_screen_shows_progress_and_converts_the_rest_ahead_in_order(placard):
    for name in "abc":
        placard.write(f"set/{name}.odp", deck(f"Deck {name}"))
    placard.write("set/playlist.txt", "c.odp 600\na.odp\nb.odp\n")
    folder = placard.folder / ".cache/placard/converted"
    folder.mkdir(parents=True)
    lock = os.open(folder, os.O_RDONLY)
    fcntl.flock(lock, fcntl.LOCK_EX)
    screen = placard.show("set")
    assert "being made ready" in screen.do("text")
    os.close(lock)
    wait_until(lambda: screen.do("text") == "Deck c\n", 60)
    wait_until(lambda: len(list(folder.glob("*.pdf"))) == 3, 60)
    results = sorted(folder.glob("*.pdf"), key=lambda path: path.stat().st_mtime_ns)
    assert [placard.dump("text", path) for path in results] == ["Deck c\n", "Deck a\n", "Deck b\n"]


def test_without_libreoffice_its_package_is_named(placard):
    placard.write("set/talk.pptx", deck("One"))
    placard.write("set/notice.docx", b"PK")
    placard.write("set/~$talk.pptx", b"lock")
    placard.environment["PATH"] = str(placard.folder)
    for text in placard.browse("set").do("text"), placard.run("check", "set").stderr:
        assert "libreoffice-impress" in text and "libreoffice-writer" in text and "as a PDF" in text and "~$" not in text
    assert "libreoffice-impress; or save it as a PDF" in placard.browse("set/talk.pptx").do("text")


@converting
def test_tracked_deletions_stay_unseen(placard):
    change = (
        '<text:tracked-changes><text:changed-region text:id="c"><text:deletion>'
        '<office:change-info xmlns:dc="http://purl.org/dc/elements/1.1/">'
        "<dc:creator>Ed</dc:creator><dc:date>2026-01-05T10:00:00</dc:date></office:change-info>"
        "<text:p>cancelled</text:p></text:deletion></text:changed-region></text:tracked-changes>"
    )
    content = open_document("text", f'{change}<text:p>The fair is <text:change text:change-id="c"/>on</text:p>')
    assert placard.dump("text", placard.write("a.odt", content)).split() == "The fair is on".split()


@converting
def test_a_private_file_is_converted_off_the_disk(placard, site):
    site.files["/bill"] = answer(deck("Ada"), Content_Type="application/octet-stream", Cache_Control="private")
    assert "Ada" in placard.dump("text", f"{site.url}/bill")
    assert not list(placard.folder.rglob("*.pdf"))
