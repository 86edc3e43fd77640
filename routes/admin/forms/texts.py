"""A form field for a text and its translations."""

from typing import Any

from wtforms import StringField, ValidationError
from wtforms.widgets import TextArea

from solander.content.validation import clean_text
from solander.messages import _
from solander.site.deposit.types import Text
from solander.ui.language import is_language_tag

from ...forms import tidy


class Translated(StringField):
    """`data` is the text for every language that has none of its own."""

    def __init__(self, label: str, description: str = "", lines: int = 1, **rest: Any) -> None:
        self.lines = lines
        super().__init__(label, description=description, filters=[self._tidy], **rest)
        self.type = "StringField"  # so that a stale form gives its text back
        if lines > 1:
            self.widget, self.render_kw = TextArea(), {"rows": lines}

    def _tidy(self, text: str | None) -> str:
        return clean_text(text or "").strip() if self.lines > 1 else tidy(text)

    def process(self, formdata: Any, *args: Any, **kwargs: Any) -> None:
        super().process(formdata, *args, **kwargs)
        if formdata:
            codes, texts = (formdata.getlist(f"{self.name}-{p}") for p in ("language", "text"))
            pairs = zip(map(tidy, codes), map(self._tidy, texts), strict=False)
            self.translations = [(code.replace("-", "_"), text) for code, text in pairs if text]

    def process_data(self, value: Text | None) -> None:
        texts = dict(value) if isinstance(value, dict) else {"": value or ""}
        self.data = texts.pop("", "")
        self.translations = list(texts.items())

    def pre_validate(self, _form: object) -> None:
        codes = [code for code, _text in self.translations]
        if not all(map(is_language_tag, codes)):
            raise ValidationError(_("Give each translation a language code, such as de or pt_BR."))
        if len(set(codes)) < len(codes):
            raise ValidationError(_("Two translations have the same language."))

    @property
    def text(self) -> Text:
        others = {"": self.data} if self.data else {}
        return others | dict(self.translations) if self.translations else self.data or ""
