"""The forms of input-forms.xml, which have pages, and of submission-forms.xml, which have rows."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from msgspec.structs import replace

from solander.messages import _
from solander.site.deposit.types import Block, Form, FormPage, Input
from solander.site.documents import Key

from ..xml import Element
from .fields import FieldReader, metadata_of
from .files import XmlFile, document_name, text_of
from .found import Found

_FIELDS = ("field", "relation-field")
_LATER_PAGE = re.compile(r"(.+)\.page(\d+)")


def page_name(form: str, number: int) -> str:
    """Since DSpace 7 a form has one page, so each further one is a form of its own."""
    return f"{form}.page{number}" if number > 1 else form


def first_page(name: str) -> str:
    found = _LATER_PAGE.fullmatch(name)
    return found[1] if found else name


def group_form(form: str, metadata: str) -> str:
    """DSpace-CRIS finds the members of a group in the form of this name."""
    return f"{form}-{metadata.replace('.', '-')}"


def addressed(form: Element) -> Iterator[tuple[str, Element]]:
    """Each field, with what finds it again in a translation or an edited file."""
    seen: Counter[str] = Counter()
    for field in form.iter(*_FIELDS):
        seen[metadata := metadata_of(field)] += 1
        yield f"{document_name(form.get('name'))} {metadata} {seen[metadata]}", field


class FormsReader:
    def __init__(
        self,
        file: XmlFile,
        translations: Mapping[str, XmlFile],
        found: Found,
        vocabularies: Mapping[str, str],
        names: Mapping[str, str],
    ) -> None:
        """`names` are those that an export gave the inputs, by address."""
        self.file, self.found, self.vocabularies, self.names = file, found, vocabularies, names
        self.forms = file.root.findall("form-definitions/form")
        self.by_name = {document_name(form.get("name")): form for form in self.forms}
        self.addresses = {field: at for form in self.forms for at, field in addressed(form)}
        self.twins = {code: self._twins(other) for code, other in translations.items()}
        self.shared: dict[str, str] = {}

    def _twins(self, other: XmlFile) -> dict[str, Element]:
        """By address in lower case: a translation may not have followed a respelled name."""
        forms = other.root.iter("form")
        twins = {at.lower(): field for form in forms for at, field in addressed(form)}
        for address in twins.keys() - map(str.lower, self.addresses.values()):
            message = _("%(name)s does not have this field.", name=self.file.name)
            self.found.report.tolerate(other.at(twins[address]), message, _("It is left out."))
        return twins

    def read(self) -> None:
        of_groups = {
            group_form(name, metadata_of(field))
            for name, form in self.by_name.items()
            for field in form.iter("field")
            if text_of(field, "input-type").lower() in ("group", "inline-group")
        }
        for element in self.forms:
            name = document_name(element.get("name"))
            if name in of_groups:
                continue
            pages = self._pages(element, name)
            key = Key("form", first_page(name))
            if key.name != name and (earlier := self.found.documents.get(key)):
                self.found.documents[key] = Form(pages=earlier.pages + pages)
            elif pages:
                self.found.add("form", name, Form(pages=pages), self.file.at(element))
            else:
                message = _("The form “%(name)s” has no fields.", name=name)
                self.found.report.tolerate(self.file.at(element), message, _("It is left out."))

    def _pages(self, form: Element, name: str) -> tuple[FormPage, ...]:
        placed: set[str] = set()
        pages = sorted(form.findall("page"), key=lambda page: page.get("number", "").zfill(9))
        blocks = (tuple(self._blocks(page, name, placed)) for page in pages or [form])
        return tuple(FormPage(blocks=some) for some in blocks if some)

    def _blocks(self, holder: Element, form: str, placed: set[str]) -> Iterator[Block]:
        for child in holder:
            if child.tag == "row":
                row = tuple(self._blocks(child, form, placed))
                yield from [Block("row", blocks=row)] if len(row) > 1 else row
            elif child.tag not in _FIELDS:
                message = _("The element “%(name)s” is unknown.", name=child.tag)
                self.found.report.tolerate(self.file.at(child), message, _("It is left out."))
            elif (name := self._input(child, form)) in placed:
                message = _("The form has this very field already.")
                self.found.report.tolerate(self.file.at(child), message, _("It is left out."))
            elif name:
                placed.add(name)
                yield Block(input=name)

    def _input(self, field: Element, form: str, group: Input | None = None) -> str:
        """Its name, which identical fields share. Empty if it is left out."""
        address = self.addresses[field]
        at = address.lower()
        twins = {code: known[at] for code, known in self.twins.items() if at in known}
        one = FieldReader(field, twins, self.file, self.found).read(self.vocabularies)
        if one is None:
            return ""
        if one.widget == "group":
            one = self._with_members(one, field, "" if group else form)
        if group and one.required and {group.scope, one.scope} == {"deposit", "review"}:
            message = _("Nobody sees both this required field and its group.")
            self.found.report.tolerate(self.file.at(field), message, _("It is optional."))
            one = replace(one, required=False, warning="")
        if address in self.names:
            return self.found.add_numbered("input", self.names[address], one)
        content = repr(one)
        if content not in self.shared:
            wish = f"{first_page(form)}-{one.metadata}" + ("-member" if group else "")
            self.shared[content] = self.found.add_numbered("input", wish.replace(".", "-"), one)
        return self.shared[content]

    def _with_members(self, group: Input, field: Element, form: str) -> Input:
        name = group_form(form, group.metadata)
        fields = list(self.by_name[name].iter(*_FIELDS)) if name in self.by_name else []
        fields.sort(key=lambda member: metadata_of(member) != group.metadata)
        if not fields or metadata_of(fields[0]) != group.metadata:
            self.found.report.tolerate(
                self.file.at(field),
                _(
                    "This group needs a form “%(name)s” with %(field)s.",
                    name=name,
                    field=group.metadata,
                ),
                _("The field takes any text."),
            )
            return replace(group, widget="text")
        members = (self._input(member, form, group) for member in fields)
        return replace(group, members=tuple(dict.fromkeys(filter(None, members))))
