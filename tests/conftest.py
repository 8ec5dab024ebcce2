import os
from pathlib import Path

import pytest

from support.broker import Broker
from support.harness import ROOT, Placard
from support.server import Site


@pytest.fixture(params=["plain", "sanitized"])
def build(request):
    folder = ROOT / Path(os.environ.get("PLACARD_BUILD", "build"))
    return folder if request.param == "plain" else folder / "sanitized"


@pytest.fixture
def placard(build, tmp_path):
    """The binary, working in an empty folder."""
    runner = Placard(build / "placard", tmp_path)
    yield runner
    runner.stop_sessions()


@pytest.fixture
def sites():
    made = []
    yield lambda *arguments: made.append(Site(*arguments)) or made[-1]
    for site in made:
        site.released.set()
        site.stop()


@pytest.fixture
def site(sites):
    return sites()


@pytest.fixture
def brokers(tmp_path_factory):
    made = []
    yield lambda *arguments: made.append(Broker(tmp_path_factory.mktemp("broker"), *arguments)) or made[-1]
    for broker in made:
        broker.stop()


@pytest.fixture
def broker(brokers):
    broker = brokers()
    broker.watch()
    return broker
