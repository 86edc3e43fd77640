"""An embargo turns at midnight in the site's time zone, and datestamps are in UTC."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from solander.site import Site


def midnight(site: Site, day: str) -> str:
    """When it begins. Empty for one before any datestamp."""
    if day < "1970":
        return ""
    start = datetime.fromisoformat(day).replace(tzinfo=ZoneInfo(site.setting("site.timezone")))
    return start.astimezone(UTC).isoformat()


def first_day_from(site: Site, moment: str) -> str:
    """The first that begins at that moment or later."""
    day = datetime.fromisoformat(moment).astimezone(ZoneInfo(site.setting("site.timezone"))).date()
    return (day if midnight(site, day.isoformat()) >= moment else day + timedelta(1)).isoformat()
