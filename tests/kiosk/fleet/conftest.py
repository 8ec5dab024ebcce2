import pytest

from support.waiting import wait_until


@pytest.fixture
def member(placard, broker):
    """Starts a screen on a small set, and waits until it is online."""
    placard.write("set/index.html", "<title>Hall</title><a href=two.html>Two</a><form action=two.html><input name=q></form>")
    placard.write("set/two.html", "<title>Second</title>The second page")

    def start(*options, name="lobby", shows="set"):
        screen = placard.show(*broker.options(name), "--name", name, "--state-dir", "state", *options, shows)
        wait_until(lambda: broker.is_online(name))
        return screen

    return start
