"""The quick part of `make trials`, and files that are not what they seem."""

import json
import os
import subprocess
import zipfile

import pytest

from support.harness import ROOT
from support.pictures import native
from tools.trials.limits import LIMITS, attempt
from tools.trials.soak import is_flat, random_commands, usage_after_each

# The sanitizers need more address space than `ulimit` leaves, and hold freed memory back.
unsanitized = pytest.mark.parametrize("build", ["plain"], indirect=True)


@unsanitized
@pytest.mark.parametrize(
    "limit", [limit for limit in LIMITS if "picture in a zip" not in limit.name], ids=lambda limit: limit.name
)
def test_a_limit_is_named_only_when_passed(placard, limit):
    told = [attempt(placard.binary, limit, size, placard.folder)[0] for size in (limit.at, limit.past[0])]
    assert told == [False, True]


@native
@unsanitized
def test_random_commands_leave_no_memory_or_descriptor_behind(placard):
    stretches = (random_commands(1000, 1) for _ in range(4))
    assert is_flat(usage_after_each([placard.binary, "--memory", "3M", ROOT / "assets/demo"], stretches))


def test_the_measure_of_flatness_notices_a_leak():
    assert not is_flat([(5, 5), (6, 5), (7, 5), (8, 5)]) and not is_flat([(5, 5), (5, 6)])


@pytest.mark.parametrize("kilobytes", [round(256 * 1.5**step) for step in range(10)])
def test_any_budget_gives_the_page_or_the_notice(placard, kilobytes):
    page = ROOT / "tests/shell/browser/pages/planes.html"
    browser = placard.browse("--memory", f"{kilobytes}K", page)
    assert "--memory" in browser.stats["notice"] or (browser.screen() == placard.browse(page).screen()).all()
    # With too little memory even for the page's start, loading it again fails as the first load did.
    may_fail = "?" if "cannot be shown" in browser.messages() else ""
    browser.do(*(may_fail + command for command in random_commands(40, kilobytes)))


def test_a_page_of_one_kind_of_thing_gets_the_memory_of_the_others(placard):
    page = placard.write("index.html", "<a href=#>link</a> " * 20_000)
    assert placard.browse(page).stats["notice"] == ""


@pytest.mark.parametrize(
    "each, count", [("<b>x</b>", 6_000), ("<p></p>", 20_000), ("<i style=float:left></i>", 10_000)]
)
def test_a_long_line_or_run_of_empty_boxes_gets_the_memory_of_the_others(placard, each, count):
    assert placard.browse(placard.write("index.html", each * count)).stats["notice"] == ""


def test_a_huge_span_is_clamped_and_not_dropped(placard):
    page = placard.write("a.html", "<table><td id=wide colspan=1000000000><tr><td>a<td id=last>b")
    wide, last = (placard.elements("layout", page)[name] for name in ("wide", "last"))
    assert wide["x"] + wide["w"] >= last["x"] + last["w"]


ODD_NAMES = "a.css a.png a.ttf a.html fonts/b.ttf html.sty placard.conf playlist.txt inner/index.html".split()
USES_THEM = """<link rel=stylesheet href=a.css><style>@font-face { font-family: a; src: url(a.ttf) }</style>
<p style="font-family: a, b; background: url(a.png)">shown <img src=a.png> <iframe src=a.html></iframe>
<a href=a.html>page</a> <a href=inner>folder</a>"""


@pytest.mark.parametrize("kind", ["fifo", "/dev/zero", "loop", "unreadable"])
def test_odd_files_in_a_set_hang_nothing(placard, kind):
    placard.write("set/index.html", USES_THEM)
    for path in (placard.write(f"set/{name}", "secret") for name in ODD_NAMES):
        if kind == "unreadable":
            path.chmod(0)
            continue
        path.unlink()
        os.mkfifo(path) if kind == "fifo" else path.symlink_to(path.name if kind == "loop" else kind)
    # Root could read them all the same.
    unprivileged = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] * (os.geteuid() == 0)

    def run(*arguments, script=""):
        command = [*unprivileged, placard.binary, *arguments, placard.folder / "set"]
        return subprocess.run(
            command, input=script, capture_output=True, text=True, env=placard.environment, timeout=60
        )

    shown = run("--script", "-", script="text\ntap-link page\ntap-link folder\nkey folder\nsearch shown\nhome\ntext\n")
    assert (
        shown.returncode in (0, 1) and shown.stdout.count("shown") == 2 and "secret" not in shown.stdout
    ), shown.stderr
    checked = run("check")
    assert checked.returncode == 1 and "not a TTF" not in checked.stderr
    assert all(name in checked.stderr for name in ("a.css", "a.png", 'font "a"', "a.html")), checked.stderr


def test_a_zip_that_understates_a_size_is_not_believed(placard):
    with zipfile.ZipFile(placard.folder / "set.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("index.html", "text" + " " * 60_000_000)
        archive.getinfo("index.html").file_size = 100
    stats = json.loads(placard.run("--script", "-", "set.zip", stdin="stats\n", status=(0, 1)).stdout)
    assert stats["frames"] and stats["memory_used"] < 40_000_000
