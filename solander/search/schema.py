"""The fields of the index, and how text becomes words."""

import re

from tantivy import Filter, SchemaBuilder, TextAnalyzerBuilder, Tokenizer

from solander.site.queries import FACETS

# Raise it with any change here or to what is indexed: the index is then rebuilt.
VERSION = 3

_IDEOGRAPH = re.compile("([\u3040-\u30ff\u3400-\u9fff])")


def _analyzer() -> TextAnalyzerBuilder:
    builder = TextAnalyzerBuilder(Tokenizer.simple()).filter(Filter.remove_long(80))
    return builder.filter(Filter.lowercase()).filter(Filter.ascii_fold())


ANALYZERS = {
    "plain": _analyzer().build(),
    "stemmed": _analyzer().filter(Filter.stemmer("english")).build(),
}


def spaced(text: str) -> str:
    """Chinese and Japanese have no spaces: each character is a word, and is found in phrases."""
    return text if text.isascii() else _IDEOGRAPH.sub(r" \1 ", text)


def _builder() -> SchemaBuilder:
    builder = SchemaBuilder()
    builder.add_text_field("uuid", stored=True, tokenizer_name="raw", index_option="basic")
    builder.add_text_field("keys", tokenizer_name="raw", index_option="basic")
    builder.add_text_field("names", tokenizer_name="plain", index_option="freq")
    for name in ("title", "text", "content"):
        builder.add_text_field(name, tokenizer_name="stemmed")
    for name in ("by_title", *(f"facet_{name}" for name in FACETS)):
        builder.add_text_field(name, fast=True, tokenizer_name="raw", index_option="basic")
    for name in ("by_date", "by_serial"):
        builder.add_unsigned_field(name, fast=True)
    builder.add_unsigned_field("position", stored=True)
    return builder


SCHEMA = _builder().build()
