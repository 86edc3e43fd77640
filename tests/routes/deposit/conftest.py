from tests.support.line_step import calls  # noqa: F401 - a fixture
