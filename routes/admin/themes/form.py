"""The editor's form. It shows what applies, and keeps only what differs from what is inherited."""

from collections.abc import Iterable
from typing import Any

from babel import Locale, UnknownLocaleError
from flask_wtf import FlaskForm
from msgspec.structs import replace
from wtforms import Field, SelectField, StringField, TextAreaField, ValidationError

from solander.content.validation import clean_text
from solander.messages import N_, _
from solander.site.deposit.types import Text
from solander.site.themes.files import FONT_FILES, IMAGES, suffix
from solander.site.themes.tokens import COLOURS, FONTS, SCHEMES, SIZES, palette, standard
from solander.site.themes.types import SINGLES, Theme, laid_over
from solander.site.themes.values import problems_with_values
from solander.site.themes.words import PARTS
from solander.ui.language import SOURCE_LANGUAGE, catalog_files, html_tag

from ...forms import tidy
from ..forms.texts import Translated
from .desk import ThemeDesk

# Lists of fonts that readers' own machines have, so that nothing is fetched.
FAMILIES = {
    "system-ui, sans-serif": N_("The reader's system font"),
    'Arial, "Liberation Sans", Helvetica, sans-serif': N_("Neutral sans serif"),
    '"Gill Sans", Calibri, Carlito, "Noto Sans", sans-serif': N_("Humanist sans serif"),
    'Verdana, "DejaVu Sans", sans-serif': N_("Wide sans serif"),
    'Georgia, "Noto Serif", "DejaVu Serif", serif': N_("Sturdy serif"),
    '"Palatino Linotype", Palatino, "URW Palladio L", P052, serif': N_("Book serif"),
    '"Courier New", "Liberation Mono", monospace': N_("Typewriter"),
}
_MARKDOWN = N_("Markdown or simple HTML. Show an image of the theme with ![description](name.png).")
_USUAL = {"sidebar": "start", "crumbs": "header", "pictures": "boxed"}


def _number(_form: FlaskForm, field: Field) -> None:
    try:
        float(field.data)
    except ValueError as error:
        raise ValidationError(_("Give a number.")) from error


class _Form(FlaskForm):  # type: ignore[misc]
    label = Translated(PARTS["label"])
    description = Translated(PARTS["description"])
    title = Translated(PARTS["title"], N_("Beside the logo. If it is empty, the site's name."))
    header = Translated(PARTS["header"], _MARKDOWN, lines=3)
    footer = Translated(PARTS["footer"], lines=3)
    logo = SelectField(PARTS["logo"])
    favicon = SelectField(PARTS["favicon"])
    sidebar = SelectField(PARTS["sidebar"], id="side", choices=[("start", ""), ("end", "")])
    crumbs = SelectField(PARTS["crumbs"], choices=[("header", ""), ("footer", "")])
    pictures = SelectField(PARTS["pictures"], choices=[("boxed", ""), ("leading", "")])
    second_language = SelectField(
        PARTS["second_language"], description=N_("Labels are shown in it beside the reader's.")
    )
    css = TextAreaField(
        PARTS["css"],
        description=N_("It can load only this theme's files, as in url(name.png)."),
        filters=[lambda text: clean_text(text or "").replace("\r\n", "\n").strip()],
    )


for _name, _label in COLOURS.items():
    for _scheme in SCHEMES:
        setattr(
            _Form, f"{_scheme}.{_name}", StringField(_label, filters=[lambda t: tidy(t).lower()])
        )
for _name, _label in FONTS.items():
    setattr(_Form, f"fonts.{_name}", SelectField(_label, validate_choice=False))
    setattr(_Form, f"named.{_name}", StringField(N_("Or name fonts"), filters=[tidy]))
for _name, _size in SIZES.items():
    setattr(_Form, f"sizes.{_name}", StringField(_size.label, [_number], filters=[tidy]))


class ThemeForm(_Form):
    saved = False

    def __init__(self, desk: ThemeDesk) -> None:
        self._desk, self._inherited = desk, _values(desk.below.theme)
        shown = _values(laid_over(desk.below.theme, desk.theme)) | {"css": desk.theme.css}
        super().__init__(data=shown, **desk.form_source)
        files = sorted({*desk.below.files, *desk.theme.files})
        images = {name: name for name in files if suffix(name) in IMAGES}
        fonts = {name: name for name in files if suffix(name) in FONT_FILES}
        fonts |= {family: _(label) for family, label in FAMILIES.items()}
        choices = {
            "logo": {"": _("The standard one")} | images,
            "favicon": {"": _("The same as the logo")} | images,
            "second_language": {"": _("None")} | _languages(desk.site.labelled_languages),
        }
        for role in FONTS:
            choices[f"fonts.{role}"] = {standard()[f"font-{role}"]: _("The standard one")} | fonts
        for name, offered in choices.items():
            offered.setdefault(shown[name], shown[name])
            self[name].choices = list(offered.items())
        self.second_language.choices = [  # each is named in itself
            (code, name, {"lang": html_tag(code)} if html_tag(code) else {})
            for code, name in choices["second_language"].items()
        ]

    def validate(self, extra_validators: Any = None) -> bool:
        if not super().validate(extra_validators):
            return False
        for fault in problems_with_values(self.theme):
            name = fault.where.replace("fonts.", "named.")
            if name in self:
                self[name].errors = [fault.message]
        return not self.errors

    @property
    def theme(self) -> Theme:
        given: dict[str, Any] = {
            f.name: f.text if isinstance(f, Translated) else f.data for f in self
        }
        given |= {f"sizes.{name}": float(given[f"sizes.{name}"]) for name in SIZES}
        given |= {f"fonts.{r}": given[f"named.{r}"] or given[f"fonts.{r}"] or "" for r in FONTS}
        own = {n: given[n] for n, value in self._inherited.items() if given[n] != _typed(n, value)}
        parts: dict[str, Any] = {name: own.get(name) for name in SINGLES}
        for part in (*SCHEMES, "fonts", "sizes"):
            named = ((*name.partition("."), value) for name, value in own.items())
            parts[part] = {token: value for of, _dot, token, value in named if of == part}
        if self._desk.is_installed:
            parts |= {"label": given["label"], "description": given["description"]}
        return replace(self._desk.theme, css=given["css"], **parts)


def _typed(name: str, value: Any) -> Any:
    return float(value) if name.startswith("sizes.") else value


def _values(theme: Theme) -> dict[str, Any]:
    """By the names of the inputs, and just as they would send them back."""
    values: dict[str, Any] = {}
    for name in ("label", "description", *SINGLES):
        values[name] = _as_sent(getattr(theme, name) or _USUAL.get(name, ""))
    for scheme in SCHEMES:
        values |= {f"{scheme}.{n}": c for n, c in palette(scheme, getattr(theme, scheme)).items()}
    for role in FONTS:
        values[f"fonts.{role}"] = theme.fonts.get(role, standard()[f"font-{role}"])
    for name in SIZES:
        usual = float(standard()[name].removesuffix("rem"))
        values[f"sizes.{name}"] = f"{theme.sizes.get(name, usual):g}"
    return values


def _as_sent(text: Text) -> Text:
    if isinstance(text, str):
        return text.strip()
    texts = {code: one.strip() for code, one in text.items() if one.strip()}
    return texts if texts.keys() - {""} else texts.get("", "")


def _languages(labelled: Iterable[str]) -> dict[str, str]:
    names = {}
    for code in sorted({SOURCE_LANGUAGE, *catalog_files(), *labelled}):
        try:
            names[code] = Locale.parse(code).display_name or code
        except (UnknownLocaleError, ValueError):
            names[code] = code
    return names
