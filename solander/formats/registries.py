"""DSpace's metadata registries, such as dublin-core-types.xml."""

from solander.errors import Report
from solander.messages import _
from solander.site.fields import is_field_name

from .values import field_name
from .xml import Element, child_text, children

ROOT = "dspace-dc-types"
FORMATS_ROOT = "dspace-bitstream-types"


def read_registry(root: Element, source: str, report: Report) -> list[str]:
    """The names of its fields. An entry without a schema is of Dublin Core."""
    names = []
    for entry in children(root, "dc-type"):
        schema, *rest = (child_text(entry, part) for part in ("schema", "element", "qualifier"))
        if is_field_name(name := field_name(schema or "dc", *rest)):
            names.append(name)
        else:
            message = _("“%(name)s” is not a field name like dc.title.", name=name)
            report.error(f"{source} line {entry.sourceline}", message)
    return list(dict.fromkeys(names))
