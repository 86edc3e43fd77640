import pytest

from tests.support.harvesting import Clock, Harvester


@pytest.fixture
def oai(repo):
    return Harvester(repo)


@pytest.fixture
def clock(repo, monkeypatch):
    return Clock(monkeypatch)
