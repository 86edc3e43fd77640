"""RELATION: the items that a stored query finds for this one."""

from solander.addon import N_, STORED_QUERY, SelectableBox, box


@box(
    "RELATION",
    label=N_("Related items"),
    options=[STORED_QUERY],
    example={"query": "Person.researchoutputs"},
)
class RelationBox(SelectableBox):
    template = "components/boxes/relation.html"
