"""The repairs that every MARC format needs alike. Each leaves a remark. UNIMARC becomes MARC 21 here too."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from itertools import chain

from marc2la.basics.errors import RecordError
from marc2la.basics.record import DataField, Record, Remark, Subfields
from marc2la.intake.read import garbled
from marc2la.intake.read.unimarc import kinds
from marc2la.intake.read.unimarc.whole_record import as_marc21

_CODES = frozenset("abcdefghijklmnopqrstuvwxyz0123456789")
_INDICATORS = frozenset(first + second for first in " 0123456789" for second in " 0123456789")
_BLANK_INDICATOR = str.maketrans(dict.fromkeys("#\\_^|\u00a0", " "))
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x87\x8a-\x97\x99-\x9b\x9d-\x9f]")
_LEADER_WITHOUT_LENGTH = re.compile(r" *[acdnp][a-z][a-z ]")
_SOUND_FIELDS = re.compile(r"(?:[ 0-9]{2}(?:\x1f[a-z0-9][^\x00-\x1f\x7f-\x9f]*+)++(?:\x1e|\Z))++(?<!\x1e)")
_SUBFIELD = re.compile(r"\x1f(.)([^\x1f]*)")
_KNOWN_TYPES = "acdefgijkmoprtuvxyzwq"
_STAND_IN_LEADER = "00000nam a2200000 a 4500"


def joined_record(leader: str, tags: list[str], text: str, remarks: list[Remark]) -> Record:
    """As delimited_record, with U+001E between the fields. One pattern shows that most records need no repair."""
    texts = text.split("\x1e")
    count = bisect_left(tags, "010")
    is_sound = (
        "245" in tags[count:]
        and max(tags[:count], default="") < "010" <= min(tags[count:])
        and _SOUND_FIELDS.fullmatch(text, sum(map(len, texts[:count])) + count)
        and "\u00a0" not in text
        and not garbled.may_be(text)
    )
    if not is_sound:
        return delimited_record(leader, zip(tags, texts, strict=True), remarks)
    subfields = _SUBFIELD.findall
    fields = [(tag, own[:2], subfields(own)) for tag, own in zip(tags[count:], texts[count:], strict=True)]
    return Record(_leader(leader, remarks), list(zip(tags[:count], texts, strict=False)), fields)


def delimited_record(leader: str, texts: Iterable[tuple[str, str]], remarks: list[Remark]) -> Record:
    """A record from its tags and their text, in which U+001F starts each subfield."""
    controls, fields = [], []
    for tag, text in texts:
        if tag < "010" or (not tag.isdigit() and "\x1f" not in text):
            controls.append((tag, text))
            continue
        indicators, *parts = text.split("\x1f")
        subfields = [(part[0], part[1:]) for part in parts if part]
        if len(indicators) > 2:
            has_indicators = indicators[:2].translate(_BLANK_INDICATOR) in _INDICATORS
            indicators, loose = (indicators[:2], indicators[2:]) if has_indicators else ("", indicators)
            if loose.translate(_BLANK_INDICATOR).strip():
                remarks.append(("structure", f"{tag} has text before its first subfield, which was taken as $a"))
                subfields.insert(0, ("a", loose))
        fields.append((tag, indicators, subfields))
    return repaired(leader, controls, fields, remarks)


def repaired(leader: str, controls: list[tuple[str, str]], fields: list[DataField], remarks: list[Remark]) -> Record:
    if not controls and not fields:
        raise RecordError("the record has no fields")
    subfields = list(chain.from_iterable([field[2] for field in fields]))
    codes, values = zip(*subfields, strict=True) if subfields else ((), ())
    if not _CODES.issuperset(codes) or not _INDICATORS.issuperset([field[1] for field in fields]):
        fields = [(tag, _indicators(tag, ind, remarks), _subfields(tag, subs, remarks)) for tag, ind, subs in fields]
    if "\u00a0" in leader or any("\u00a0" in value for _, value in controls):  # as a web page gives blanks
        leader, controls = leader.replace("\u00a0", " "), [(tag, v.replace("\u00a0", " ")) for tag, v in controls]
    text = " ".join(values)
    if garbled.may_be(text):
        fields = garbled.mended_fields(fields, remarks)
        text = " ".join(value for _, _, subs in fields for _, value in subs)
    if not text.isprintable() and _CONTROL_CHARACTER.search(text):
        tags = sorted({tag for tag, _, subs in fields if any(_CONTROL_CHARACTER.search(value) for _, value in subs)})
        remarks.append(("control-character", f"control characters were removed from {', '.join(tags)}"))
    if kinds.kind_of(leader, controls, fields) == kinds.BIB:
        return as_marc21(Record(leader, controls, fields), remarks)
    return Record(_leader(leader, remarks), controls, fields)


def _leader(leader: str, remarks: list[Remark]) -> str:
    if len(leader) != 24:
        leader = leader.strip("\r\n\t")
        remarks.append(("leader", f"the leader has {len(leader)} characters, not 24"))
        if not leader.strip():
            return _STAND_IN_LEADER
        leader = ("00000" if _LEADER_WITHOUT_LENGTH.match(leader) else "") + leader.lstrip()
        leader = leader[:24].ljust(24)
    if leader[6] not in _KNOWN_TYPES:
        remarks.append(("leader", f"leader/06 is {leader[6]!r}; the record was taken as language material"))
        leader = leader[:6] + "a" + leader[7:]
    return leader


def _indicators(tag: str, indicators: str, remarks: list[Remark]) -> str:
    if len(indicators) != 2:
        remarks.append(("structure", f"{tag} does not have two indicators; a missing one was taken as blank"))
    return indicators[:2].ljust(2).translate(_BLANK_INDICATOR)


def _subfields(tag: str, subfields: Subfields, remarks: list[Remark]) -> Subfields:
    kept = []
    for code, value in subfields:
        is_graphic = len(code) == 1 and "!" <= code <= "~"
        if code in _CODES or (is_graphic and ("9" in tag or not tag.isdigit())):  # local fields may use any sign
            kept.append((code, value))
        elif is_graphic and code.lower() in _CODES and not _is_a_slip(code, subfields):
            kept.append((code, value))  # a local subfield
        elif is_graphic and code.lower() in _CODES:
            remarks.append(("subfield-code", f"{tag} ${code} was read as ${code.lower()}"))
            kept.append((code.lower(), value))
        else:
            remarks.append(("subfield-code", f"{tag} has a subfield with the code {code[:8]!r}, which was left out"))
    return kept


def _is_a_slip(capital: str, subfields: Subfields) -> bool:
    """$A in a field with no $a, or any code of a field that was typed wholly in capitals."""
    codes = "".join([code for code, _ in subfields])
    return (capital == "A" and "a" not in codes) or (codes.isupper() and "A" in codes)
