"""All that an add-on may import. The shipped components use nothing else."""

from markupsafe import Markup, escape

from solander.access import Viewer, VisibleItem
from solander.content.edits import Typed
from solander.messages import N_, _, ngettext
from solander.registry import Option
from solander.search import Search, count
from solander.site.components import ANY_SUBTYPE
from solander.site.layout.types import BoxSpec, Field, FieldCell, Subject
from solander.site.queries import StoredQuery
from solander.store.records import File, Value
from solander.store.tree import Node
from solander.ui import urls
from solander.ui.boxes import Box, box
from solander.ui.editor.suggestions import suggest_links
from solander.ui.editor.widgets import Control, Suggestion, Widget, widget
from solander.ui.fields import FieldContext, draw_field, has_values, rendering
from solander.ui.language import html_tag
from solander.ui.listing import Listing
from solander.ui.markup import has_markup, icon, is_web_address, join, sanitised, tag, web_address
from solander.ui.metrics import Card, MetricContext, card_for, generic_card, metric
from solander.ui.scene import Scene
from solander.ui.templates import render

__all__ = [
    "ANY_SUBTYPE",
    "N_",
    "Box",
    "BoxSpec",
    "Card",
    "Control",
    "Field",
    "FieldCell",
    "FieldContext",
    "File",
    "Listing",
    "Markup",
    "MetricContext",
    "Node",
    "Option",
    "Scene",
    "Search",
    "StoredQuery",
    "Subject",
    "Suggestion",
    "Typed",
    "Value",
    "Viewer",
    "VisibleItem",
    "Widget",
    "_",
    "box",
    "card_for",
    "count",
    "draw_field",
    "escape",
    "generic_card",
    "has_markup",
    "has_values",
    "html_tag",
    "icon",
    "is_web_address",
    "join",
    "metric",
    "ngettext",
    "render",
    "rendering",
    "sanitised",
    "suggest_links",
    "tag",
    "urls",
    "web_address",
    "widget",
]
