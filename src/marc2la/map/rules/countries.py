"""The country in 008, which is not believed where it looks like an ISO code, or the imprint gainsays it."""

import re
from functools import lru_cache
from typing import NamedTuple

from marc2la.basics.profile import Profile, Rule
from marc2la.basics.profile.vocabulary import Layout
from marc2la.basics.text import match_key
from marc2la.map.conversion import Conversion
from marc2la.map.rules.activities import (
    UNPUBLISHED,
    coded_imprint,
    dated_reproduction,
    event_node,
    function_of,
    main_event,
)
from marc2la.map.rules.imprint_names import reader_of
from marc2la.map.rules.registry import rule_function

_FIRST_COLONIES = "1600"
_ISO_COUNTRIES = Layout({"iso": (), "marc": (), "signs": ()}, ("iso", "marc"))


class _Lookalike(NamedTuple):
    meant: str  # the MARC code of the country that has this ISO code
    signs: re.Pattern[str] | None  # of an imprint that bears the code out; with none, it need only not gainsay it


@rule_function("fields", target="content", reads="00X")
def coded_place(rule: Rule, conversion: Conversion) -> None:
    for text in conversion.controls(rule)[:1]:
        code = believed_country(conversion, text)
        if (name := conversion.profile.vocabulary.countries.get(code)) and not _is_gainsaid(conversion, code):
            place, event = conversion.mentions.country(code, name), main_event(conversion)
            if other := coded_imprint(conversion):
                event = function_of(conversion, other)
                if event == "publication":  # one of several, whose own place has been put in that country
                    return
            elif event == "publication" and conversion.patterns["countryAsMeant"]:
                event = _placed_function(conversion)
            if event == "collection":
                conversion.relate("associated place" if conversion.patterns["countryAsMeant"] else "location", place)
            else:
                conversion.add(event_node(conversion, event), "took_place_at", place)


def _placed_function(conversion: Conversion) -> str:
    """With no statement of publication, 008 has the country of the distributor."""
    functions = {function_of(conversion, field) for field in conversion.bib.imprints()}
    return "distribution" if "distribution" in functions and "publication" not in functions else "publication"


def believed_country(conversion: Conversion, text: str) -> str:
    """The code in 008/15-17, or nothing."""
    code, countries = text.strip(" #|^-_\\").lower(), conversion.profile.vocabulary.countries
    bib = conversion.bib
    if conversion.patterns["countryAsMeant"] and bib.collapsed_008() and " " in bib.fixed_field()[:15]:
        return ""
    if _may_be_the_repository(conversion, code):
        return ""
    other = lookalikes(conversion.profile).get(code)
    if other and (code not in countries or not _is_borne_out(conversion, other)):
        meant = f"{countries.get(other.meant, other.meant)}, whose MARC code is {other.meant}"
        conversion.warn("coded-country", f"008/15-17 is '{code}', which seems to stand for {meant}")
        return ""
    return code if code in countries else ""


def _may_be_the_repository(conversion: Conversion, code: str) -> bool:
    """American libraries code a manuscript for the state that it is kept in, wherever it was made."""
    gazetteer, bib = conversion.mentions.gazetteer, conversion.bib
    state = gazetteer and bib.record.leader[6] in UNPUBLISHED and code.endswith("u") and gazetteer.by_code.get(code)
    if not gazetteer or not state or state.kind != "division" or "502" in bib.by_tag:
        return False
    if not (texts := _imprint_places(conversion)):
        year = bib.fixed_field()[7:11]
        return year[:2].isdigit() and year < _FIRST_COLONIES
    name = reader_of(conversion.profile).parties("a", texts[0])[0].name
    return bool(name) and not gazetteer.of_imprint(name, code, is_first=False).is_in(state)


@lru_cache(maxsize=8)
def lookalikes(profile: Profile) -> dict[str, _Lookalike]:
    rows = profile.vocabulary.table("iso-countries", _ISO_COUNTRIES) if profile.patterns["countryAsMeant"] else {}
    return {code: _Lookalike(row["marc"], _any_of(row["signs"])) for code, row in rows.items()}


def _any_of(names: str) -> re.Pattern[str] | None:
    return re.compile("|".join(rf"\b{re.escape(match_key(name))}\b" for name in names.split("|"))) if names else None


def _is_borne_out(conversion: Conversion, other: _Lookalike) -> bool:
    texts = _imprint_places(conversion)
    if other.signs:
        return any(other.signs.search(match_key(text)) for text in texts)
    gazetteer = conversion.mentions.gazetteer
    if not texts or not gazetteer or other.meant not in gazetteer.by_code:
        return True
    name = reader_of(conversion.profile).parties("a", texts[0])[0].name
    return not name or not gazetteer.of_imprint(name, other.meant, is_first=False).is_in(gazetteer.by_code[other.meant])


def _imprint_places(conversion: Conversion) -> list[str]:
    return [text for field in conversion.bib.imprints() for code, text in field.subfields if code == "a"]


def _is_gainsaid(conversion: Conversion, code: str) -> bool:
    """By an imprint's first place, which is in another country or state, or is better known elsewhere."""
    texts = _imprint_places(conversion)
    if not texts or not conversion.patterns["countryAsMeant"] or dated_reproduction(conversion):
        return False
    if coded_imprint(conversion):
        return False
    other = conversion.mentions.recall(("elsewhere", code, texts[0]), _elsewhere, conversion, code, texts[0])
    if other and len(texts) == 1:  # with more, the code may be that of a later place
        conversion.warn("coded-country", f"008/15-17 is '{code}', but the imprint has '{other}'")
    return bool(other)


def _elsewhere(conversion: Conversion, code: str, text: str) -> str:
    gazetteer, parties = conversion.mentions.gazetteer, reader_of(conversion.profile).parties("a", text)
    names = [party.name for party in parties if party.code == "a"]
    if not gazetteer or code not in gazetteer.by_code or len(names) != 1 or not names[0]:
        return ""
    coded, stated = gazetteer.by_code[code], gazetteer.of_imprint(names[0], code).jurisdiction
    pairs = [(stated, coded), (coded, stated)] if stated else []
    return "" if any(one.is_in(other) or gazetteer.was_in(one, other) for one, other in pairs) else names[0]
