"""The notes that need more than a template."""

import re

from marc2la.basics.iri import web_address
from marc2la.basics.node import reference
from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion
from marc2la.map.rules.languages import carried_text
from marc2la.map.rules.nodes import statement_node
from marc2la.map.rules.registry import rule_function
from marc2la.map.rules.texts import joined, texts_of

_WIKIDATA = re.compile(r"https?://(?:www\.)?wikidata\.org/")


@rule_function("fields", "term", target="content")
def language_statement(rule: Rule, conversion: Conversion) -> None:
    for _, text, is_parallel in texts_of(rule, conversion):
        node = statement_node(conversion, text, rule.terms, rule.heading, is_parallel)
        conversion.add(carried_text(conversion) or conversion.content, "referred_to_by", node)


@rule_function("fields", "term", target="content")
def citation(rule: Rule, conversion: Conversion) -> None:
    """A source with a Wikidata IRI in $u is an entity of its own."""
    is_cited_by_reference = conversion.patterns["citationProperty"] == "referred_to_by"
    for field, text, is_parallel in texts_of(rule, conversion):
        iri = web_address(field.peek("u")) if field and _WIKIDATA.match(field.peek("u")) else None
        if not (iri and is_cited_by_reference):
            node = statement_node(conversion, text, rule.terms, rule.heading, is_parallel)
            conversion.add(conversion.content, "referred_to_by", node)
        if field and iri and not is_parallel:
            field.taken += "u"
            label = conversion.profile.trim(joined(field, "a")[0]) or text
            equivalent = [{"id": iri, "type": "LinguisticObject"}]
            source = conversion.mentions.add("LinguisticObject", label, "citation", iri, equivalent=equivalent)
            if not is_cited_by_reference:
                conversion.relate("cited in", source)
            else:
                conversion.add(conversion.content, "referred_to_by", reference(source) | {"_label": text})
