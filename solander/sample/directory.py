"""The demo's organisations, people, journals, events and equipment."""

from collections.abc import Iterator, Mapping

from solander.store.records import GAP, OWNER_FIELD, Value

from . import pictures
from .catalogue import DOMAIN, Catalogue, Entry, entry
from .parts import day_in, stored_file, university

_ELSEWHERE = ("University of Eastmere", "Calder Institute of Technology", "St Brannock's College")


def organisations(catalogue: Catalogue) -> Iterator[Entry]:
    for key, name, kind, parent, director, founded, about in university("places")["organisations"]:
        fields = {
            "dc.title": name,
            "dc.type": kind,
            "dc.description.abstract": about,
            "organization.parentOrganization": catalogue.link(parent),
            "crisou.director": catalogue.link(director),
            "organization.foundingDate": founded,
            "organization.address.addressLocality": "Wrenhaven",
            "oairecerif.identifier.url": f"https://{key}.{DOMAIN}/",
        }
        yield entry(
            key,
            "OrgUnit",
            "directory",
            fields,
            stored_file("logo.png", pictures.emblem(name), "logo"),
        )


def people(catalogue: Catalogue, owners: Mapping[str, Value]) -> Iterator[Entry]:
    rng = catalogue.rng
    for number, (key, name, job, unit, since, interests, about) in enumerate(university("people")):
        family, given = name.split(", ")
        fields = {
            "dc.title": name,
            "crisrp.name.variant": f"{family}, {given[0]}.",
            "person.jobTitle": job,
            "person.affiliation.name": catalogue.link(unit),
            "dc.description.abstract": about,
            "dc.subject": interests,
            "person.email": f"{key}@{DOMAIN}",
            "person.birthDate": day_in(rng, since - rng.randint(30, 38)),
            # In a range that ORCID does not issue.
            "person.identifier.orcid": f"0000-0000-0000-{number + 10:03}0",
            "oairecerif.identifier.url": f"https://{DOMAIN}/{key}",
            "oairecerif.person.affiliation": [catalogue.link(unit), rng.choice(_ELSEWHERE)],
            "oairecerif.affiliation.role": [job, "Research Associate"],
            "oairecerif.affiliation.startDate": [f"{since}-09", f"{since - 4}-01"],
            "oairecerif.affiliation.endDate": [GAP, f"{since}-08"],
            "crisrp.education": rng.sample(_ELSEWHERE, 2),
            "crisrp.education.role": ["Doctorate", "Master's degree"],
            "crisrp.education.start": [str(since - 8), str(since - 10)],
            "crisrp.education.end": [str(since - 4), str(since - 8)],
            "dspace.networklab.enabled": "true",
            OWNER_FIELD: owners.get(key),
            "cris.policy.eperson": owners.get(key),
        }
        picture = stored_file(f"{key}.png", pictures.portrait(name), "personal picture")
        yield entry(key, "Person", "people", fields, picture)


def venues(catalogue: Catalogue) -> Iterator[Entry]:
    places = university("places")
    for key, title, issn, scope in places["journals"]:
        fields = {
            "dc.title": title,
            "dc.identifier.issn": issn,
            "dc.description": scope,
            "dc.publisher": "Tern Press",
        }
        yield entry(
            key,
            "Journal",
            "directory",
            fields,
            stored_file("logo.png", pictures.emblem(title), "logo"),
        )
    for key, title, kind, start, end, organiser, about in places["events"]:
        fields = {
            "dc.title": title,
            "dc.type": kind,
            "dc.description.abstract": about,
            "oairecerif.event.startDate": start,
            "oairecerif.event.endDate": end,
            "oairecerif.event.place": "Wrenhaven",
            "crisevent.organizerou": catalogue.link(organiser),
        }
        yield entry(key, "Event", "directory", fields)
    for number, (key, name, unit, contact, about) in enumerate(places["equipment"], 101):
        fields = {
            "dc.title": name,
            "dc.description": about,
            "crisequipment.ownerou": catalogue.link(unit),
            "crisequipment.ownerrp": catalogue.link(contact),
            "oairecerif.internalid": f"EQ-{number}",
        }
        yield entry(key, "Equipment", "directory", fields)
