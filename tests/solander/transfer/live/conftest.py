import pytest

from tests.support.dspace import DSpace


@pytest.fixture
def old(repo):
    with DSpace() as site:
        yield site
