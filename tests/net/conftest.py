import pytest

from support.server import Site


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
