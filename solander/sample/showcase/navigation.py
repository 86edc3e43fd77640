"""The demo's top and footer menus, and its pages. All of it is invented."""

from solander.access.system import SYSTEM
from solander.content.configuration import publish
from solander.site.documents import Key
from solander.site.menus.types import Entry, MenuSpec
from solander.site.plain_pages import PlainPage, Wording
from solander.ui import urls

ABOUT = """\
Wrenhaven Research keeps the publications, data and theses of Wrenhaven University, and makes them \
free to read wherever it can. The university, its people and this page are invented.

## What you will find

- Articles, chapters and conference papers, most of them with their full text
- Datasets, with the projects that made them
- Doctoral theses

[Search everything](/search), or begin with a [faculty](/communities).

## Adding your work

Members of the university can [deposit](/deposit) their own work. Please read the \
[policies](/pages/policies) first.
"""
ABOUT_IN_SPANISH = """\
Wrenhaven Research conserva las publicaciones, los datos y las tesis de la Universidad de \
Wrenhaven, y los ofrece en acceso abierto siempre que puede. La universidad, su gente y esta \
página son inventadas, y el texto está traducido por un modelo.

## Qué encontrará

- Artículos, capítulos y ponencias, casi todos con su texto completo
- Conjuntos de datos, con los proyectos que los produjeron
- Tesis doctorales

[Busque en todo el repositorio](/search) o empiece por una [facultad](/communities).

## Cómo añadir su trabajo

Los miembros de la universidad pueden [depositar](/deposit) sus propios trabajos. Lea antes las \
[políticas](/pages/policies).
"""
POLICIES = """\
These policies are invented, as an example of what a repository might promise.

## Who may deposit

Staff and research students may deposit work that they wrote or helped to write.

## Access

| Kind of work | Open to read |
|---|---|
| Articles | At once, or when the publisher's embargo ends |
| Theses | Within a year of the award |
| Data | At once, unless it is about people |

## Withdrawal

A work is withdrawn only for a legal or ethical reason. Its address then says so.
"""

_ABOUT = Entry({"": "About", "es": "Acerca de"}, "/pages/about")
_POLICIES = Entry(
    {
        "": "Policies",
        "es": "Políticas",
        "it": "Politiche",
        "de": "Richtlinien",
        "fr": "Politiques",
        "ar": "السياسات",
    },
    "/pages/policies",
)
_OUTPUTS = (
    Entry({"": "Papers and books", "es": "Artículos y libros"}, urls.kind("Publication")),
    Entry({"": "Research data", "es": "Datos de investigación"}, urls.kind("Product")),
    Entry({"": "Who works here", "es": "Quién trabaja aquí"}, urls.kind("Person")),
)


def add() -> None:
    explore = Entry(
        {
            "": "Explore",
            "es": "Explorar",
            "it": "Esplora",
            "de": "Entdecken",
            "fr": "Explorer",
            "ar": "استكشف",
        },
        entries=_OUTPUTS,
    )
    contact = Entry(
        {"": "Write to the library", "es": "Escriba a la biblioteca"},
        "mailto:library@wrenhaven.example",
    )
    about = {"en": Wording("About", ABOUT), "es": Wording("Acerca de", ABOUT_IN_SPANISH)}
    publish(
        SYSTEM,
        {
            Key("page", "about"): PlainPage(about),
            Key("page", "policies"): PlainPage({"en": Wording("Policies", POLICIES)}),
            Key("menu", "top"): MenuSpec((explore, _ABOUT, _POLICIES)),
            Key("menu", "footer"): MenuSpec((_ABOUT, _POLICIES, contact)),
        },
    )
