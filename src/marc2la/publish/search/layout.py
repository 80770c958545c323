"""The fields of the index."""

import tantivy

VERSION = "4"  # raise it with any change to what an entry holds, and every store makes its index again

FOR_SORTING = "sorting"  # a tokenizer
WEIGHTS = {"title": 3.0, "names": 2.5, "other_titles": 1.5, "subjects": 1.5, "variants": 1.0, "notes": 0.5}
TEXT_FACETS = ("format", "online", "rights")
DOCUMENT_FACETS = ("language", "subject", "person", "place", "published", "library")  # their values are documents
ROLES = ("with", "by", "about", "related")  # in which a record names a document; `with` is any
DOCUMENT_FILTERS = (*DOCUMENT_FACETS, "work", "within", *ROLES)


def _schema() -> tantivy.Schema:
    fields = tantivy.SchemaBuilder()
    for name in WEIGHTS:
        fields.add_text_field(name, tokenizer_name="whitespace")
    fields.add_text_field("location", tokenizer_name="whitespace", index_option="basic")
    for name in ("numbers", "kind", *TEXT_FACETS):
        fields.add_text_field(name, fast=name in TEXT_FACETS, tokenizer_name="raw", index_option="basic")
    fields.add_text_field("filing", fast=True, tokenizer_name=FOR_SORTING, index_option="basic")
    for name in ("id", "exact", *DOCUMENT_FILTERS):
        fields.add_unsigned_field(name, indexed=True, fast=name not in ("exact", *ROLES))
    fields.add_unsigned_field("recency", fast=True)
    for name in ("year", "initial"):
        fields.add_integer_field(name, fast=True)
    return fields.build()


SCHEMA = _schema()
