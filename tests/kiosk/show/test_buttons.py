import pytest


@pytest.fixture
def exhibit(placard):
    placard.write("set/index.html", "<a href=a.html accesskey='x ü'>A</a> <a href=deep/b.html accesskey=b hidden></a> <input>")
    placard.write("set/a.html", "A")
    placard.write("set/deep/b.html", "<a href=a.html>Near</a>")
    placard.write("set/deep/a.html", "The wrong one")

    def start(settings, *options):
        placard.write("set/placard.conf", settings)
        return placard.browse("set", *options)

    return start


@pytest.mark.parametrize("line", ["key F1 = open a.html", "KEY f1=open A.HTML\r", 'key = F1 = open "a.html" # whale'])
def test_a_bound_key_opens_the_same_file_from_any_page(exhibit, line):
    session = exhibit(line)
    assert session.do("open deep/b.html", "key F1", "text") == "A\n" and not session.messages()


def test_a_binding_replaces_a_keys_meaning_except_in_a_field(exhibit):
    session = exhibit("key F5 = open deep/b.html\nkey 1 = open a.html\nkey left = home\nkey 1 = home\nkey 1 = open a.html")
    assert [session.page(f"key {key}") for key in ("F5", "reload", "1", "left")] == ["b.html", "b.html", "a.html", "index.html"]
    assert session.page("tap 99 18", "key 1", "key x") == "index.html"


@pytest.mark.parametrize(
    "line, cause",
    [
        *(
            (f"key F1 = {command}", "cannot run")
            for command in ("quit", "screenshot a.png", "alert Fire", "screen off", "key quit")
        ),
        ("key F99 = home", "no key"),
        ("key F1", "as in"),
        ("key F1 = open " + "a" * 251, "at most 255"),
        ("".join(f"key {key} = home\n" for key in "abcdefghijklmnopqrstuvwxyz0123456"), "at most 32"),
    ],
)
def test_a_faulty_binding_is_shown(exhibit, line, cause):
    assert cause in exhibit(line).stats["notice"]


def test_a_binding_cannot_leave_the_set(exhibit, placard):
    secret = placard.write("secret.txt", "secret")
    session = exhibit(f"key F1 = open {secret}\nkey F2 = open secret.txt\nkey F3 = open ../secret.txt")
    assert session.page("key F1", "key F2", "key F3") == "index.html"


def test_a_button_works_on_a_dark_screen_and_a_sensor_pauses_no_show(exhibit, placard):
    session = exhibit("key F1 = open a.html\nidle-blank = 25")
    assert session.page("wait 30000", "key F1") == "a.html" and not session.stats["blank"]
    placard.write("set/playlist.txt", "a.html 10\ndeep/b.html 10")
    session = exhibit("idle-blank = 5")
    assert not session.screen("wait 6000").any() and session.screen("key wakeup").any()
    assert len({session.page("wait 4000", "key wakeup") for _ in range(4)}) == 2


@pytest.mark.parametrize("key, page", [("alt+x", "a.html"), ("alt+Ü", "a.html"), ("b", "b.html"), ("alt+q", "index.html")])
def test_an_access_key_follows_its_link(exhibit, key, page):
    assert exhibit("").page(f"key {key}") == page


def test_a_cancelled_touch_does_nothing(exhibit):
    session = exhibit("")
    before = session.screen()
    assert (session.screen("press 12 18", "cancel") == before).all()
    assert session.page("tap 12 18") == "a.html"
    assert session.page("press 40 460", "cancel") == "a.html"


def test_a_cancelled_touch_types_nothing(exhibit):
    session = exhibit("")
    before = session.screen("tap 99 18")
    assert (session.screen("press 400 340", "cancel") == before).all()
    assert (session.screen("tap 400 340") != before).any()
