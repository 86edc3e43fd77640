"""What tells that no page has changed."""

from .database import run

# The time of the last save tells a counter that was restored from a backup from its former self.
_STATE = """
SELECT value FROM counter WHERE name IN ('change', 'beside items') UNION ALL
SELECT saved FROM item WHERE change = (SELECT MAX(change) FROM item)"""


def restamp_pages() -> None:
    """For what pages show and the log of changes does not hold: metrics, and pins in lists."""
    run(
        "INSERT INTO counter (name, value) VALUES ('beside items', 1)"
        " ON CONFLICT (name) DO UPDATE SET value = counter.value + 1"
    )


def content_state() -> object:
    return run(_STATE)


def usage_state(item: str) -> object:
    return run("SELECT SUM(count) FROM daily_usage WHERE item = ?", item)
