"""A link that looks a work or a person up in Google Scholar."""

from urllib.parse import urlencode

from solander.addon import N_, Card, MetricContext, _, metric


@metric("google-scholar", N_("Google Scholar"), example=N_("Look it up"))
def google_scholar(context: MetricContext) -> Card | None:
    item = context.scene.item
    if item.entity not in ("Person", "Publication") or not item.title:
        return None
    query = f'author:"{item.title}"' if item.entity == "Person" else item.title
    url = f"https://scholar.google.com/scholar?{urlencode({'q': query})}"
    return Card(context.label, url=url, text=_("Look it up"))
