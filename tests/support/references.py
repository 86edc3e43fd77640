"""One invented article in four formats, and a loopback stand-in for Crossref and DataCite."""

import json
from contextlib import contextmanager
from threading import Thread

from werkzeug import Request, Response
from werkzeug.serving import make_server

TIDES = {
    "dc.type": ["Journal article"],
    "dc.title": ["Tides & sand: a survey"],
    "dc.contributor.author": ["Müller, Zoë", "Okoye, Ben"],
    "dc.date.issued": ["2021-03-09"],
    "dc.publisher": ["Bay Press"],
    "dc.relation.journal": ["Shore Notes"],
    "oaire.citation.volume": ["4"],
    "oaire.citation.issue": ["2"],
    "oaire.citation.startPage": ["11"],
    "oaire.citation.endPage": ["19"],
    "dc.identifier.doi": ["10.5555/tide_1"],
    "dc.subject": ["tides", "sand"],
    "dc.language.iso": ["en"],
    "dc.description.abstract": ["Up by 5%.\n\nThen down."],
}

RIS = """TY  - JOUR
TI  - Tides & sand: a survey
AU  - Müller, Zoë
AU  - Okoye, Ben
PY  - 2021
DA  - 2021/03/09/
PB  - Bay Press
T2  - Shore Notes
VL  - 4
IS  - 2
SP  - 11
EP  - 19
DO  - https://doi.org/10.5555/tide_1
KW  - tides
KW  - sand
LA  - en
AB  - Up by 5%.
Then down.
ER  - \n"""

BIBTEX = r"""@article{tides,
  title = {Tides \& sand:
     a {s}urvey},
  author = {M{\"u}ller, Zoë and Ben Okoye},
  year = 2021, month = mar, day = 9,
  publisher = {Bay Press}, journal = "Shore Notes",
  volume = {4}, number = {2}, pages = {11--19},
  doi = {10.5555/tide\_1}, keywords = {tides, sand}, language = {en},
  abstract = {Up by 5\%.

  Then down.},
}
"""

CROSSREF = {
    "status": "ok",
    "message-type": "work",
    "message-version": "1.0.0",
    "message": {
        "DOI": "10.5555/tide_1",
        "type": "journal-article",
        "title": ["<i>Tides</i> &amp; sand"],
        "subtitle": ["a survey"],
        "author": [
            {"given": "Zoë", "family": "Müller", "sequence": "first", "affiliation": []},
            {"given": "Ben", "family": "Okoye", "sequence": "additional", "affiliation": []},
        ],
        "issued": {"date-parts": [[2021, 3, 9]]},
        "publisher": "Bay Press",
        "container-title": ["Shore Notes"],
        "volume": "4",
        "issue": "2",
        "page": "11-19",
        "subject": ["tides", "sand"],
        "language": "en",
        "reference-count": 0,
        "abstract": "<jats:title>Abstract</jats:title><jats:p>Up by\n5%.</jats:p>"
        "<jats:p>Then <jats:italic>down</jats:italic>.</jats:p>",
    },
}

DATACITE = {
    "data": {
        "id": "10.5555/tide_1",
        "type": "dois",
        "attributes": {
            "doi": "10.5555/tide_1",
            "creators": [
                {"name": "Zoë Müller", "givenName": "Zoë", "familyName": "Müller"},
                {"name": "Okoye, Ben", "affiliation": [], "nameIdentifiers": []},
            ],
            "titles": [{"title": "a survey", "titleType": "Subtitle"}, {"title": "Tides & sand"}],
            "publisher": "Bay Press",
            "container": {
                "title": "Shore Notes",
                "volume": "4",
                "issue": "2",
                "firstPage": "11",
                "lastPage": "19",
            },
            "publicationYear": 2021,
            "subjects": [{"subject": "tides"}, {"subject": "sand"}],
            "contributors": [{"name": "Lee, Al", "contributorType": "ProjectLeader"}],
            "dates": [{"date": "2021-03-09", "dateType": "Issued"}],
            "language": "en",
            "types": {"resourceTypeGeneral": "JournalArticle"},
            "version": None,
            "descriptions": [
                {"description": "Up by 5%.<br>Then down.", "descriptionType": "Abstract"}
            ],
        },
    }
}


class Agencies:
    """`answers` holds, by path, an object to send as JSON or a response."""

    def __init__(self):
        self.answers, self.asked, self.url = {}, [], ""

    def __call__(self, environ, start):
        self.asked.append(environ["RAW_URI"])
        answer = self.answers.get(Request(environ).path, Response("Resource not found.", 404))
        if isinstance(answer, dict):
            answer = Response(json.dumps(answer), mimetype="application/json")
        return answer(environ, start)


@contextmanager
def agencies():
    server = make_server("127.0.0.1", 0, stand_in := Agencies(), threaded=True)
    stand_in.url = f"http://127.0.0.1:{server.port}"
    Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    try:
        yield stand_in
    finally:
        server.shutdown()
        server.server_close()
