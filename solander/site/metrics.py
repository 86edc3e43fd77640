"""The settings of metrics."""

from solander.messages import N_

from .settings import setting

COUNTING = setting("metrics.count_usage", True, N_("Counts views and downloads.")).name
SIGNED_IN_ONLY = setting(
    "metrics.signed_in_only", False, N_("Shows metrics and statistics to signed-in people only.")
).name


def badge_setting(name: str, part: str) -> str:
    return f"metrics.{name.lower()}.{part}"


def badge_settings(name: str, script: str, hosts: tuple[str, ...] = ()) -> None:
    """Declares what a metric type needs to load another host's script."""
    setting(
        badge_setting(name, "enabled"),
        False,
        N_("Shows this badge. Its provider then learns which pages each reader opens."),
    )
    setting(badge_setting(name, "script"), script, N_("The address of this badge's script."))
    setting(
        badge_setting(name, "hosts"),
        hosts,
        N_("Other origins from which this badge loads scripts, styles, pictures and figures."),
    )


badge_settings(
    "altmetric",
    "https://d1bxh8uas1mnw7.cloudfront.net/assets/embed.js",
    ("https://*.altmetric.com",),
)
badge_settings("dimensions", "https://badge.dimensions.ai/badge.js", ("https://*.dimensions.ai",))
badge_settings(
    "plumX", "https://cdn.plu.mx/widget-popup.js", ("https://plu.mx", "https://*.plu.mx")
)
