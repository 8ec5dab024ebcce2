"""Forms that go to a server, and the visitor's session there."""

import hashlib
import json
import re
import shutil
import subprocess

import pytest

from support.server import answer

MULTIPART, PLAIN = "method=post enctype=multipart/form-data", "method=post enctype=text/plain"
AWKWARD = "a b&c=d+e%é€中*~'!"
# The form's attributes, its controls, and what is typed into the first.
FORMS = [
    ("", "<input name=q>", "plain"),
    ("", "<input name=q>", AWKWARD),
    ("method=post", "<input name=q>", AWKWARD),
    (MULTIPART, "<input name=q>", AWKWARD),
    (PLAIN, "<input name=q><input name=r value=2>", AWKWARD),
    ("accept-charset=windows-1252", "<input name=q>", AWKWARD),
    ("method=post accept-charset=iso-8859-1", "<input name=q><input type=hidden name=_charset_>", AWKWARD),
    (MULTIPART + " accept-charset=shift_jis", "<input name=q>", "日本é"),
    ("", "<input type=hidden name=_charset_>", ""),
    ("method=POST", "<textarea name=t>\nline\nline </textarea>", ""),
    (MULTIPART, "<textarea name='a&quot;b'>x\ny</textarea><input type=file name=f>", ""),
    ("", "<input type=checkbox name=a checked><input type=checkbox name=b><input type=checkbox name=c value='' checked>", ""),
    ("", "<input type=radio name=r value=1 checked><input type=radio name=r value=2 checked>", ""),
    ("", "<select name=s><option> a  b <option>c</select>", ""),
    ("", "<select name=s><option disabled>a<option value=2>b</select>", ""),
    ("", "<select name=s multiple><option selected>a<option>b<optgroup><option selected value=3>c</select>", ""),
    ("", "<select name=s size=3><option>a<option>b</select><input name=x>", ""),
    ("", "<input name=a disabled value=1><input name=b readonly value=2><input value=3>", ""),
    ("", "<fieldset disabled><legend><input name=a value=1></legend><input name=b value=2></fieldset>", ""),
    ("", "<input name=a value=1 form=other></form><input name=b value=2 form=f><form id=other>", ""),
    ("", "<input type=submit name=a><button name=b value=2>B</button><input type=reset name=c>", ""),
    ("", "<input type=range name=a><input type=range name=b min=0 max=10 step=3 value=8>", ""),
    ("method=post", "<input type=password name=p>", "pa ss"),
    ("", "<input type=email name=e>", " a@example.org "),
    ("", "<input type=number name=n step=any>", "-1.5"),
    ("", "<input type=date name=d value=2026-06-01><input type=time name=t value=09:30><input type=color name=c>", ""),
    ("dir=rtl", "<input name=q dirname=q.dir>", "שלום"),
    ("novalidate", "<input name=a required><input type=url name=u value=none>", ""),
    ("method=post", "<input name=a value=1><input name=a value=2><input type=hidden name='x y' value='l&#10;m'>", ""),
    ("method=put", "<input type=search name=q><output name=o>1</output><input type=tel name=t value=+1>", "x"),
]


def page_of(number):
    """The script does in Chromium what the test does by touch."""
    attributes, controls, text = FORMS[number]
    return (
        f"<!DOCTYPE html><meta charset=utf-8><form id=f action='/sent/{number}?old=1#end' {attributes}>"
        f"{controls.replace('<input', '<input autofocus', 1)}</form><button form=f name=go value=Go id=go>Send</button>"
        f"<script>text = {json.dumps(text)}; if (text) f.elements[0].value = text; onload = () => go.click()</script>"
    )


def take_sent(site):
    def without_boundary(text):
        return re.sub(r"----\w+FormBoundary\w+", "BOUNDARY", text)

    sent = {path: None for path in site.paths() if path.startswith("/sent/")}
    for path, headers, body in site.posts:
        sent[path] = (headers["Origin"], without_boundary(headers["Content-Type"]), without_boundary(body.decode("latin-1")))
    site.requests.clear()
    site.posts.clear()
    return sent


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
def test_the_requests_equal_chromiums(placard, site):
    site.files = {f"/{number}": page_of(number) for number in range(len(FORMS))}
    site.files["/"] = "".join(f"<iframe src=/{number}></iframe>" for number in range(len(FORMS)))
    flags = ["--headless", "--no-sandbox", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    command = ["chromium", *flags, f"--user-data-dir={placard.folder}/profile", "--virtual-time-budget=9000", "--dump-dom"]
    subprocess.run([*command, site.url + "/"], capture_output=True, timeout=120, check=True)
    expected = take_sent(site)
    browser = placard.browse(site.url + "/0", "--javascript", "off")
    for number, (_, _, text) in enumerate(FORMS):
        keys = ["key space" if letter == " " else f"type {letter}" for letter in text.strip()]
        browser.do(f"open {site.url}/{number}", *keys, "tap-link Send")
    assert len(expected) == len(FORMS) and take_sent(site) == expected


LOGIN = "<form method=post action=/login><input name=user autofocus></form><a href=/me>Me</a><a href=placard:forget>Leave</a>"


def serve_login(site):
    site.files["/"] = LOGIN
    site.files["/login"] = answer("", 303, Location="/me", Set_Cookie="user=Zelda")
    site.files["/me"] = lambda handler: handler.answer(f"Hello {handler.headers['Cookie']} <a href=placard:forget>Leave</a>")


@pytest.mark.parametrize("leaving", ["tap-link Leave", "wait 61000"])
def test_a_visitor_leaves_no_trace(placard, site, leaving):
    serve_login(site)
    browser = placard.browse("--idle-home", "60", "--cache-dir", "cache", site.url + "/")
    assert "Hello user=Zelda" in browser.do("type Zelda", "key enter", "text")
    assert "Zelda" not in browser.do(leaving, "text", "back", "text", "forward", "text")
    assert "Hello None" in browser.do("tap-link Me", "text")
    placard.stop_sessions()
    files = [path for path in (placard.folder / "cache").rglob("*") if path.is_file()]
    assert files and not any(b"Zelda" in path.read_bytes() for path in files)


def test_a_post_is_sent_once(placard, site):
    site.files = {"/": LOGIN, "/login": answer("Welcome <meta http-equiv=refresh content=5>")}
    browser = placard.browse("--refresh", "10", site.url + "/")
    assert "Welcome" in browser.do("type Zelda", "key enter", "reload", "wait 30000", "back", "forward", "text")
    assert site.paths().count("/login") == 1


def test_a_post_that_fails_leaves_the_form_filled_in(placard, site):
    site.files = {"/": LOGIN, "/login": lambda handler: handler.connection.close()}
    browser = placard.browse(site.url + "/")
    assert "Zelda" in browser.do("type Zelda", "key enter", "wait 60000", "text")
    assert site.paths().count("/login") == 1


def test_nothing_goes_to_an_origin_that_is_not_allowed(placard, sites):
    own, other = sites(), sites()
    own.files["/"] = LOGIN.replace("/login", other.url + "/login")
    assert "Zelda" in placard.browse(own.url + "/").do("type Zelda", "key enter", "text")
    assert not other.requests


def test_digest_authentication(placard, site):
    def md5(*parts):
        return hashlib.md5(":".join(parts).encode()).hexdigest()

    def guarded(handler):
        if md5(md5("desk", "hall", "secret"), "n1", md5("GET", "/")) in handler.headers.get("Authorization", ""):
            return handler.answer("Inside")
        handler.answer("", 401, WWW_Authenticate='Digest realm="hall", nonce="n1"')

    site.files["/"] = guarded
    assert "Inside" in placard.browse(site.url.replace("//", "//desk:secret@") + "/").do("text")
