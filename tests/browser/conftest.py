import pytest

from tests.support.browser import Visitor
from tests.support.processes import chromium, server


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser, demo):
    """Opens browsers on a real server with the demo. None may end with an error in its console."""
    visitors = []
    with server(demo.path) as running:

        def visit(account=None, **options):
            visitors.append(visitor := Visitor(browser, running.url, **options))
            if account:
                visitor.sign_in(demo.account(account).email)
            return visitor

        yield visit
        for visitor in visitors:
            visitor.page.context.close()
    assert [error for visitor in visitors for error in visitor.errors] == []
