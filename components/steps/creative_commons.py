"""A Creative Commons licence, chosen without asking any other host."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from solander.addon import N_, Option, Posted, Problem, Step, Uploads, _, answers, step

NAME, ADDRESS = "dc.rights", "dc.rights.uri"
NONE, OTHER = "none", "other"
_ADDRESS = re.compile(r"https?://(?:www\.)?creativecommons\.org/(\w+/[\w-]+/[\d.]+)?")
_NAME = re.compile(r"(Creative Commons|CC0|CC[ -]BY|Attribution)\b")


class Licence(NamedTuple):
    short: str
    title: str
    meaning: str
    path: str

    @property
    def name(self) -> str:
        return f"Creative Commons {self.title}"

    @property
    def address(self) -> str:
        return f"https://creativecommons.org/{self.path}/"


def _by(code: str, title: str, meaning: str) -> tuple[str, Licence]:
    short, path = f"CC {code.upper()} 4.0", f"licenses/{code}/4.0"
    return code, Licence(short, f"{title} 4.0 International", meaning, path)


LICENCES = dict(
    [
        _by("by", "Attribution", N_("Any use, with credit to you.")),
        _by(
            "by-sa",
            "Attribution-ShareAlike",
            N_("Any use, with credit. Adaptations must have the same licence."),
        ),
        _by("by-nd", "Attribution-NoDerivatives", N_("Sharing unchanged, with credit.")),
        _by(
            "by-nc", "Attribution-NonCommercial", N_("Any use that is not commercial, with credit.")
        ),
        _by(
            "by-nc-sa",
            "Attribution-NonCommercial-ShareAlike",
            N_("No commercial use. Adaptations must give credit and have the same licence."),
        ),
        _by(
            "by-nc-nd",
            "Attribution-NonCommercial-NoDerivatives",
            N_("Sharing unchanged and not commercially, with credit."),
        ),
        (
            "cc0",
            Licence(
                "CC0 1.0",
                "CC0 1.0 Universal",
                N_("Any use, without conditions: you waive your rights."),
                "publicdomain/zero/1.0",
            ),
        ),
    ]
)


def _unknown(codes: Sequence[str], _site: object) -> str:
    if all(code in LICENCES for code in codes):
        return ""
    return _("Choose among: %(names)s.", names=", ".join(LICENCES))


@step(
    "creative-commons",
    label=N_("Creative Commons licence"),
    options=[
        Option(
            "licences",
            tuple(LICENCES),
            N_("The licences to offer."),
            label=N_("Licences"),
            check=_unknown,
        ),
        Option("required", False, N_("A licence must be chosen."), label=N_("Required")),
    ],
)
class CreativeCommons(Step):
    template = "components/steps/creative_commons.html"
    writes = (NAME, ADDRESS)

    @property
    def _address(self) -> re.Match[str] | None:
        return next(filter(None, map(_ADDRESS.match, self.journey.texts(ADDRESS))), None)

    @property
    def chosen(self) -> str:
        """OTHER for one that came with the record and is not on our list, such as a version 3."""
        if self._address is None:
            return NONE
        return next((code for code, one in LICENCES.items() if one.path == self._address[1]), OTHER)

    def offered(self) -> list[tuple[str, str, str]]:
        codes = (*self.option("licences"), self.chosen)
        offered = [(c, one.short, _(one.meaning)) for c, one in LICENCES.items() if c in codes]
        if self._address and self.chosen == OTHER:
            offered.append((OTHER, _("Keep its present licence"), self._address.string))
        if not self.option("required"):
            hint = _("Others need your permission for more than the law allows.")
            offered.append((NONE, _("No Creative Commons licence"), hint))
        return offered

    def read(self, page: int, posted: Posted, uploads: Uploads) -> None:
        """Statements of rights that are not Creative Commons' stay."""
        code = posted.get("cc-licence", "")
        if code == self.chosen or code not in (one[0] for one in self.offered()):
            return
        metadata, licence = self.journey.record.metadata, LICENCES.get(code)
        names = [
            one for one in metadata.get(NAME, ()) if not (self._address and _NAME.match(one.text))
        ]
        addresses = [one for one in metadata.get(ADDRESS, ()) if not _ADDRESS.match(one.text)]
        self.journey.set(NAME, [licence.name, *names] if licence else names)
        self.journey.set(ADDRESS, [licence.address, *addresses] if licence else addresses)

    def problems(self, page: int) -> Sequence[Problem]:
        missing = self.option("required") and self.chosen == NONE
        return [Problem("cc-licence", _("Choose a licence."))] if missing else []

    def summary(self, page: int) -> str:
        if self.chosen in LICENCES:
            return answers((_("Licence"), LICENCES[self.chosen].name))
        text = self._address.string if self._address else _("No Creative Commons licence")
        return answers((_("Licence"), text))
