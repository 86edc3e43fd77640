"""A site's own words: documents named by language, from a label key to its text."""

from solander.messages import _

from .kinds import Kind

KINDS = {"labels": Kind(dict[str, str], lambda name, _site: _("Labels in %(name)s", name=name))}
