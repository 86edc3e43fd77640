"""Views and downloads, which lead to the item's statistics."""

from solander.addon import N_, Card, MetricContext, _, metric, urls


def _statistics(context: MetricContext) -> str:
    return f"{urls.item(context.scene.item.uuid)}/statistics"


@metric("view", N_("Views"), example=2480)
@metric("download", N_("Downloads"), example=731)
def usage(context: MetricContext) -> Card | None:
    return Card(context.label, context.measure, _statistics(context)) if context.measure else None


@metric("embedded-view", N_("Views"), example=N_("See statistics"))
@metric("embedded-download", N_("Downloads"), example=N_("See statistics"))
def link_to_statistics(context: MetricContext) -> Card | None:
    if context.name.removeprefix("embedded-") in context.scene.metrics:
        return None
    return Card(context.label, url=_statistics(context), text=_("See statistics"))
