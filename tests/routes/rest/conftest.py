import pytest

from solander.access.system import SYSTEM
from solander.content.configuration import change_setting
from tests.support.rest import Api


@pytest.fixture
def api(repo):
    change_setting(SYSTEM, "limits.enabled", False)
    return Api(repo)


@pytest.fixture
def admin(repo):
    return Api(repo, "admin")
