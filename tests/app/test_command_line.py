import json
import re

import pytest

from support.harness import ROOT, SHARED


def test_help_and_version(placard):
    assert re.fullmatch(r"placard \d+\.\d+\.\d+\n", placard.run("--version").stdout)
    assert "placard render DOC" in placard.run("--help").stdout


@pytest.mark.parametrize(
    "arguments",
    [
        "--frobnicate",
        "--size 0x0 a",
        "--memory lots a",
        "--rotate 45 a",
        "--zoom",
        "render a.html",
        "dump pixels a.html",
        "a b",
        "ctl",
    ],
)
def test_bad_usage_exits_with_2(placard, arguments):
    assert placard.run(*arguments.split(), status=2).stderr.startswith("placard: error: ")


def test_a_missing_document_exits_with_1(placard):
    for arguments in (
        "dump text no.html",
        "render no.html -o out.png",
        "tidy no.html",
        "check no.html",
        "--script /dev/null no.html",
    ):
        assert "no.html: error: cannot be shown: no such file" in placard.run(*arguments.split(), status=1).stderr


def test_render_is_exactly_the_size_or_the_whole_page(placard):
    page = placard.write("a.html", "<!DOCTYPE html><body style='margin: 0; height: 1000px'>")
    assert placard.render(page).shape == (480, 800, 3)
    assert placard.render(page, "--size", "300x200", "--full-page").shape == (1000, 300, 3)


def test_dump_layout_counts_every_element(placard):
    last = placard.dump(
        "layout", placard.write("a.html", "<!DOCTYPE html><title>t</title><p id='a\"b'>x")
    ).splitlines()[-1]
    assert json.loads(last) == {"n": 4, "tag": "p", "id": 'a"b', "x": 8, "y": 16, "w": 784, "h": 18}


def test_a_failing_command_names_its_line_and_the_script_goes_on(placard):
    script = placard.write("s.txt", 'tap 1\r\n\r\ntap-link "No such"\r\ndance\r\ntext\r\nquit\r\ntext'.encode("utf-16"))
    result = placard.run("--script", script, placard.write("a.html", "x"), status=1)
    assert result.stdout == "x\n"
    assert result.stderr.splitlines() == [
        "s.txt:1:1: error: usage: tap X Y",
        's.txt:3:1: error: the page has no link "No such"',
        's.txt:4:1: error: unknown command "dance"',
    ]


def test_check_finds_nothing_in_the_demo(placard):
    for size in "800x480", "480x320", "1920x1080":
        result = placard.run("check", ROOT / "assets/demo", "--size", size)
        assert (result.stdout, result.stderr) == ("7 pages checked: no faults found\n", "")


def test_check_finds_planted_faults(placard):
    placard.write(
        "set/index.html",
        """<!DOCTYPE html><link rel=stylesheet href=gone.css><link rel=stylesheet href=a.css>
<a href=gone.html>a</a> <a href=b.html#here>b</a>
<a href=b.html#nowhere>c</a>
<img src=gone.png>
<a href=art.psd>d</a>
<div><b>e</div></span>
<script>f()</script>
<div style="width: 2000px">g</div>""",
    )
    placard.write("set/a.css", "p { color: red }\np { mask-size: none; color: nonsense }")
    placard.write("set/b.html", "<p id=here>" + "<p>big" * 30000)
    placard.write("set/c.sml", "<doc>\n<a></doc>")
    placard.write("set/art.psd", b"\0")
    stderr = placard.run("check", "set", "--memory", "8M", "--report", "out/report", status=1).stderr
    for fault in [
        "index.html:1:.* error: .*gone.css",
        "index.html:2:1: error: .*gone.html",
        "index.html:3:1: error: .*#nowhere",
        "index.html:4:.* error: .*gone.png",
        "index.html:5:1: error: .*type of file",
        "index.html:6:.* warning: </b> is missing",
        "index.html:6:.* warning: </span> is out of place",
        "index.html:7:1: error: .*'f' is not defined",
        "index.html:8:1: warning: .*too wide",
        "a.css:2:5: warning: .*mask-size",
        "a.css:2:22: warning: .*nonsense",
        "b.html:1:1: error: .*--memory",
        "c.sml:2:4: error",
        "art.psd: warning",
    ]:
        assert re.search("^set/" + fault, stderr, re.M), f"{fault} is not in\n{stderr}"
    assert "#here" not in stderr
    report = placard.run("dump", "text", "out/report/index.html")
    assert not report.stderr and "c.sml" in report.stdout and len(list(placard.folder.glob("out/report/*.png"))) == 3


def test_check_shows_progress_on_a_big_set(placard):
    for number in range(60):
        placard.write(f"set/{number}.html", "<!DOCTYPE html>x")
    assert "checked 30 of 60 pages" in placard.run("check", "set").stderr


def test_the_w3c_pages_all_render(placard):
    if not (SHARED / "data/w3c").exists():
        pytest.skip("the W3C pages are not in ../shared/data")
    assert "251 pages checked" in placard.run("check", SHARED / "data/w3c/css1", status=(0, 1)).stdout


def test_the_manuals_table_of_css_is_the_property_table(placard):
    rows = [line for line in (ROOT / "docs/css.md").read_text().splitlines() if line.startswith("| ")]
    listed = {name for row in rows for name in re.findall(r"`([\w-]+)`", row.split("|")[2])}
    source = "".join((ROOT / "src/engine/style" / name).read_text() for name in ("properties.c", "values/shorthands.c"))
    assert set(re.findall(r'(?:ROW\(|^    \{)"([a-z][\w-]+)",', source, re.M)) <= listed and len(listed) > 100
    sheet = "".join(f"p {{ {name}: initial }}\n" for name in listed)
    assert placard.run("check", placard.write("a.html", f"<!DOCTYPE html><style>{sheet}</style>")).stderr == ""


def test_the_manual_lists_every_setting_command_and_limit(placard):
    def missing(names, page):
        text = (ROOT / "docs" / page).read_text()
        assert names
        return [name for name in names if not re.search(rf"`(--)?{re.escape(name)}[` ]", text)]

    source = ROOT / "src"
    assert not missing(re.findall(r"^  --([\w-]+)", placard.run("--help").stdout, re.M), "settings.md")
    assert not missing(
        re.findall(r'\{"([\w-]+)", "[^"]*", run_', (source / "kiosk/commands/commands.c").read_text()), "commands.md"
    )
    limits = (ROOT / "docs/limits.md").read_text()
    for name, value in re.findall(r"LIMIT_(\w+) = (\d+)", (source / "base/limits.h").read_text()):
        assert re.search(rf"`{name}` \| {int(value):,} ", limits), name
