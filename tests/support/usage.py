"""Readers whose visits are counted, and figures put straight into the store."""

from datetime import timedelta

from solander.store.usage import add_usage, today

FIREFOX = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0"


def ago(days):
    return (today() - timedelta(days)).isoformat()


def used(uuid, count, days_ago=0, kind="view"):
    add_usage([(uuid, kind, ago(days_ago), count)])
