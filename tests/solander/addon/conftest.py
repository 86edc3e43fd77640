import pytest

from tests.support.addons import starter


@pytest.fixture
def start(repo):
    with starter(repo) as start:
        yield start
