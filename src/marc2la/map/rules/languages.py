"""The languages of the content, and those that it is related to."""

import re
from collections.abc import Iterator

from marc2la.basics.node import Node
from marc2la.basics.profile import Rule
from marc2la.basics.text import clean
from marc2la.map.conversion import Conversion
from marc2la.map.rules.nodes import statement_node
from marc2la.map.rules.registry import rule_function

_NOT_A_LANGUAGE = re.compile(r"[\W_u]*|n/a")
_LOCALE = re.compile(r"([a-z]{2,3})[-_][a-z0-9_-]+")
_IN_A_LANGUAGE = re.compile(r"(?:In|Text in) (\w+)\.?")
_CODES = re.compile(r"(?:[a-z]{3}[ ,;/]*)+")
_RELATED = "related language"
_TRANSLATION = "1"  # first indicator of 041


@rule_function("fields", target="content")
def language(rule: Rule, conversion: Conversion) -> None:
    written = dict.fromkeys((clean(value), True) for value in conversion.controls(rule))
    if conversion.patterns["languageAsMeant"] and rule.reads_controls and (end := conversion.bib.collapsed_008()):
        code = end[1] if end[1] in conversion.profile.vocabulary.languages else ""
        outcome = f"'{code}' was taken for its language" if code else "it gives no language"
        conversion.warn("collapsed-008", f"008 has lost some of its blanks; {outcome}")
        written = {(code, True): None}
    if "546" in conversion.bib.by_tag and len(written) == 1 and _note_gainsays(conversion, next(iter(written))[0]):
        return
    for field, codes in conversion.fields(rule):
        values = field.values(codes)
        if field.indicators[0] == _TRANSLATION and not field.peek("h") and conversion.patterns["languageAsMeant"]:
            values = _without_original(conversion, values)
        written |= dict.fromkeys((value, not field.peek("2")) for value in values)
    for text, is_marc in written:
        for found in _languages(conversion, text, is_marc):
            if conversion.content["type"] == "LinguisticObject":
                conversion.add(conversion.content, "language", found)
            elif (carried := carried_text(conversion)) is not None:
                conversion.add(carried, "language", found)
            else:
                conversion.relate("language", found)


def _note_gainsays(conversion: Conversion, code: str) -> bool:
    """Whether 008 has one language and the only note on it says no more than "In" another."""
    by_tag, table = conversion.bib.by_tag, conversion.profile.vocabulary.languages
    said = _IN_A_LANGUAGE.fullmatch(by_tag["546"][0].peek("a"))
    if not said or len(by_tag["546"]) > 1 or "041" in by_tag or not conversion.patterns["languageAsMeant"]:
        return False
    named, coded = table.get(said[1].casefold()), table.get(code)
    if not named or not coded or named == coded or said[1] in coded[1]:  # "In Greek" may be Ancient Greek
        return False
    conversion.warn("two-languages", f"008/35-37 is '{code}', but 546 says '{said[0]}'")
    return True


def _without_original(conversion: Conversion, values: list[str]) -> list[str]:
    """Before there was a $h, the original's code followed the translation's in $a. The uniform title tells."""
    by_tag, table, codes = conversion.bib.by_tag, conversion.profile.vocabulary.languages, "".join(values)
    first, titles = codes[:3], by_tag.get("240") or by_tag.get("130")
    if not titles or first not in table or codes[3:] not in table:
        return values
    if (named := titles[0].peek("l").strip(" .")).casefold() != table[first][1].casefold():
        return values
    conversion.warn("two-languages", f"041 has '{codes[3:]}' too, but the uniform title says only '{named}'")
    return [first]


@rule_function("fields", target="content", options={"relationships": dict})
def related_language(rule: Rule, conversion: Conversion) -> None:
    labels = rule.options.get("relationships", {})
    for field, codes in conversion.fields(rule):
        for code, text in field.pairs(codes):
            # Until 2007 a film's subtitles were coded as summaries are.
            is_unclear = code == "b" and conversion.bib.record.leader[6] == "g" and not field.peek("j")
            for found in _languages(conversion, text, not field.peek("2")):
                conversion.relate(_RELATED if is_unclear else labels.get(code, _RELATED), found)


def _languages(conversion: Conversion, written: str, is_marc: bool) -> Iterator[Node]:
    """Only MARC's own codes are ever run together. A name that the table lacks stays as a note."""
    table, text = conversion.profile.vocabulary.languages, written.casefold().strip(" .,;:()[]")
    if _NOT_A_LANGUAGE.fullmatch(text):
        return
    codes = [text]
    if text not in table:
        if (locale := _LOCALE.fullmatch(text)) and locale[1] in table:
            codes = [locale[1]]
        elif is_marc and _CODES.fullmatch(text) and not written.istitle():
            codes = re.findall("[a-z]{3}", text)
    yield from (conversion.mentions.language(*table[code]) for code in codes if code in table)
    if any(code not in table for code in codes):
        conversion.warn("language", f"'{text}' is not in the list of languages")
        if not is_marc:
            note = statement_node(conversion, written, [conversion.terms["language_statement"]], "Language Note")
            conversion.add(conversion.content, "referred_to_by", note)


def carried_text(conversion: Conversion) -> Node | None:
    """Only a text has a language, so the carriers of a Set or an image carry one. In 1.0 only a Set's may."""
    if conversion.content["type"] not in conversion.patterns["textOnCarriersOf"]:
        return None
    text: Node = conversion.every_carrier.setdefault("carries", [{"type": "LinguisticObject"}])[0]
    return text
