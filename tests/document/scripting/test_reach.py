"""A script reaches what its page could, and no more. Nothing but a page's own script runs."""

import json
import zipfile
from urllib.parse import unquote

import pytest

from support.server import answer

TRY = """<p id=p></p><script>(async () => {{ for (const [url, init] of {})
    p.append(await fetch(url, init).then(async r => r.status + ':' + await r.text(), () => 'refused'), ' ') }})()</script>"""


def trying(*requests):
    return TRY.format(json.dumps([[each] if isinstance(each, str) else each for each in requests]))


def test_a_set_page_reads_its_set_alone(placard):
    secret = placard.write("secret.txt", "secret")
    placard.write("set/a.txt", "ay")
    (placard.folder / "set/link.txt").symlink_to(secret)
    refused = "../secret.txt", secret.as_uri(), "link.txt", ["a.txt", {"method": "PUT"}], "placard:clock"
    placard.write("set/index.html", trying("a.txt", "/a.txt?v=2", "gone.txt", *refused))
    assert placard.browse("set").do("text").split() == ["200:ay", "200:ay", "404:", *["refused"] * len(refused)]


def test_modules_and_files_come_from_a_zip_too(placard):
    with zipfile.ZipFile(placard.folder / "set.zip", "w") as archive:
        archive.writestr("index.html", "<p id=p></p><script type=module src=js/main.js></script>")
        archive.writestr("js/main.js", "import {word} from './word.js'; p.append(word, await (await fetch('a.txt')).text())")
        archive.writestr("js/word.js", "export const word = 'from '")
        archive.writestr("a.txt", "a zip")
    assert placard.browse("set.zip").do("text") == "from a zip\n"


def test_a_script_has_no_way_into_its_helper(placard):
    names = json.dumps(["placard:host", "placard:protocol.js", "std", "os"])
    script = f"for (const name of {names}) import(name).then(() => 'got', () => 'no').then(word => p.append(word, ' '))"
    absent = "p.append(typeof Worker, typeof WebAssembly, typeof std, typeof require, ' ')"
    assert placard.dump("text", placard.write("a.html", f"<p id=p><script>{absent}; {script}</script>")).split() == [
        "undefined" * 4,
        *["no"] * 4,
    ]


def test_a_server_is_reached_only_if_it_is_allowed_and_shares(placard, sites):
    allowed, other = sites(), sites()
    shared = answer("shared", Access_Control_Allow_Origin="*")
    allowed.files |= {
        "/open": shared,
        "/closed": "closed",
        "/away": answer("", 302, Location=f"{other.url}/open", Access_Control_Allow_Origin="*"),
    }
    other.files["/open"] = shared
    page = placard.write(
        "a.html", trying(f"{allowed.url}/open", f"{allowed.url}/closed", f"{other.url}/open", f"{allowed.url}/away")
    )
    assert placard.dump("text", page, "--allow", allowed.url).split() == ["200:shared", "refused", "refused", "refused"]
    assert not other.requests


def test_a_served_page_reads_its_origin_and_nothing_local(placard, sites):
    own, other = sites(), sites()
    secret = placard.write("secret.js", "p.append('secret')")
    other.files |= {"/closed": "closed", "/named": answer("named", Access_Control_Allow_Origin=own.url)}
    unusual = [f"{other.url}/named", {"method": "POST", "headers": {"X-Key": "1"}, "body": "x"}]
    requests = trying(
        "/a.txt",
        ["/a.txt", {"method": "POST", "body": "order"}],
        f"{other.url}/named",
        f"{other.url}/closed",
        unusual,
        secret.as_uri(),
    )
    own.files |= {"/": f"{requests}<script src='{secret.as_uri()}'></script>", "/a.txt": "ay"}
    assert placard.dump("text", own.url, "--allow", other.url).split() == [
        "200:ay",
        "200:ay",
        "200:named",
        "refused",
        "refused",
        "refused",
    ]
    assert [body for _, _, body in own.posts] == [b"order"] and not other.posts


def test_a_served_page_records_nothing_and_opens_nothing_local(placard, site):
    secret = placard.write("secret.html", "secret")
    site.files["/"] = (
        "<p>page<form action='placard:record/x'><input name=a value=1></form><script>document.forms[0].submit()</script>"
    )
    site.files["/b"] = f"<p>page<script>location = '{secret.as_uri()}'</script>"
    for path in "/", "/b":
        assert "secret" not in placard.browse(site.url + path, "--state-dir", "state").do("wait 1000", "text").split()
    assert not list(placard.folder.rglob("*.csv"))


def test_each_origin_has_its_own_storage(placard, sites):
    first, second = sites(), sites()
    first.files["/"] = f"<script>localStorage.a = 1; document.cookie = 'b=2'; location = '{second.url}/'</script>"
    second.files["/"] = "<script>document.write(localStorage.length, `[${document.cookie}]`)</script>"
    assert placard.browse(first.url, "--allow", second.url).do("wait 100", "text") == "0[]\n"


NASTY = [
    '"; ran(); "',
    "'); ran('",
    "</script><script>ran()</script>",
    "${ran()}",
    "\\",
    "*/ ran() /*",
    "a\nran()",
    "ran",
    "007",
    "é\u2028ran()",
    "&quot;+ran()+&quot;",
]
PLACES = [
    '<script>say("{{.}}")</script>',
    "<script>/* it's */ say('{{.}}') // {{.}}\n</script>",
    "<script>say(`{{.}}`)</script>",
    "<script>say({{.}})</script>",
    (
        "<script type=application/json"
        ' id=j>["{{.}}"]</script><script>say(JSON.parse(document.currentScript.previousSibling.text)[0])</script>'
    ),
    "<b onclick=\"say('{{.}}')\"></b>",
    '<b onclick="say(&quot;{{.}}&quot;)"></b>',
    "<b onclick=say({{.}})></b>",
    "<a href=\"javascript:say('{{.}}')\"></a>",
]


def filled(placard, values, markup):
    placard.write("values.json", json.dumps(values))
    start = (
        "<link rel=data name=all href=values.json><p id=p></p><script>said = []; say = text => said.push(text); ran = () =>"
        " say('RAN')</script>"
    )
    end = (
        "<script>for (const each of document.querySelectorAll('a, b')) each.click(); setTimeout(() =>"
        " p.append(encodeURI(JSON.stringify(said))), 9)</script>"
    )
    shown = placard.browse(placard.write("a.html", f"<meta charset=utf-8>{start}{{{{#all}}}}{markup}{{{{/all}}}}{end}")).do(
        "wait 20", "text"
    )
    return json.loads(unquote(shown.split()[0]))


@pytest.mark.parametrize("place", PLACES)
def test_a_value_of_a_template_stays_text_in_a_script(placard, place):
    assert filled(placard, NASTY, place) == NASTY


def test_a_number_stays_a_number_and_a_misread_place_runs_nothing(placard):
    assert filled(placard, [4.5, "-2"], "<script>say({{.}} + 1)</script>") == [5.5, -1]
    assert filled(placard, ["ran", "ran()"], "<script>/'/; {{.}}()</script><script>/'/; ' {{.}} '</script>") == []


def test_a_value_names_no_script(placard):
    values = ["javascript:ran()", " java\tscript:ran()", "data:text/javascript,ran()"]
    assert filled(placard, values, '<a href="{{.}}" download></a><script src="{{.}}"></script>') == []
    assert filled(placard, values[:2], '<a href="{{.}}#"></a>') == []
    assert filled(placard, [{"a": "javascript", "b": "ran()"}], '<a href="{{a}}:{{b}}"></a>') == []


def test_new_values_reach_a_scripted_template(placard):
    placard.write("a.json", '{"dish": "Soup", "price": 4}')
    page = (
        "<link rel=data name=a href=a.json><p>{{a.dish}}</p><p id=p></p><script>p.append({{a.price}} * 2); setTimeout(() =>"
        " p.append(' kept'), 9000)</script>"
    )
    session = placard.browse(placard.write("a.html", page))
    session.do("wait 10000")
    placard.write("a.json", '{"dish": "Stew", "price": 4}')
    assert session.do("wait 6000", "text").split() == ["Stew", "8", "kept"]
    placard.write("a.json", '{"dish": "Stew", "price": 5}')
    assert session.do("wait 6000", "text").split()[:2] == ["Stew", "10"]


@pytest.mark.parametrize(
    "name, content",
    [
        ("a.csv", "x\n<script>document.write(6*7)</script>\n"),
        ("a.txt", "<script>document.write(6*7)</script>"),
        (
            "a.rss",
            (
                "<rss><channel><item><title>x</title><description>&lt;img src=y"
                " onerror='document.write(6*7)'></description></item></channel></rss>"
            ),
        ),
        ("a.svg", "<svg xmlns='http://www.w3.org/2000/svg'><script>console.log(6*7)</script></svg>"),
    ],
)
def test_nothing_runs_from_what_is_no_page(placard, name, content):
    result = placard.run("dump", "text", placard.write(name, content))
    assert "42" not in result.stdout + result.stderr.replace(str(placard.folder), "")
