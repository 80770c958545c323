"""Which record of the catalogue an OAI identifier stands for. A deleted header does not say, so it is noted before."""

import html
import zlib
from typing import NamedTuple

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.record import Origin, Record
from marc2la.intake.read import parse, xml_split
from marc2la.intake.read.formats import xml_elements

# Koha's, FOLIO's and Sierra's. Records that share a 001 and differ in these are different records.
_OWN_NUMBERS = (("999", "c"), ("999", "i"), ("907", "a"))
# The fields by which a load can tell which record a deletion removes.
_NAMING_TAGS = ("001", "003", "004", "005", "035", "245", "901", "907", "999")
_HOLDINGS = "holdings "


class Numbers(NamedTuple):
    number: str | None = None  # the 001; holdings are numbered apart
    agency: str = ""  # the 003
    own_number: str = ""
    short_version: bytes | None = None  # compressed

    def content(self) -> bytes:
        """What stands for the record in its deletion, once its page has been cleared away."""
        return zlib.decompress(self.short_version) if self.short_version else b""

    def stem_of(self, identifier: str) -> str | None:
        """What the identifier has before the 001, if it is made from that.

        Koha's is made from the biblionumber, which new records may have as their 001 while migrated ones do not.
        """
        stem = identifier.removesuffix(self.number or "")
        is_made_from_001 = stem != identifier and stem[-1:] in ":/" and self.own_number != self.number
        return stem if is_made_from_001 else None


def numbers_of(content: bytes) -> Numbers:
    record = _record_in(content)
    if not record:
        return Numbers()
    number = record.control("001")
    own = [text for tag, _, subfields in record.fields for code, text in subfields if (tag, code) in _OWN_NUMBERS]
    # With no 001 the key may be a digest of the whole record.
    short_version = _as_xml(record) if number else content
    number = _HOLDINGS + number if number and record.is_holdings else number
    return Numbers(number or None, record.control("003"), own[0].strip() if own else "", zlib.compress(short_version))


def deletion_of(number: str) -> bytes:
    return _as_xml(Record("00000dam a2200000 a 4500", [("001", number)], []))


def _record_in(content: bytes) -> Record | None:
    try:
        raws = list(xml_split.split(iter([content]), "utf-8", xml_elements(content)))
    except Marc2LaError:
        return None  # the conversion will report it
    return next(filter(None, (parse(Origin(0, "", None), raw, authorities=True).record for raw in raws)), None)


def _as_xml(record: Record) -> bytes:
    parts = [f"<leader>{html.escape(record.leader)}</leader>"]
    for tag, text in record.controls:
        if tag in _NAMING_TAGS:
            parts.append(f'<controlfield tag="{tag}">{html.escape(text)}</controlfield>')
    for tag, indicators, subfields in record.fields:
        if tag in _NAMING_TAGS:
            first, second = map(html.escape, indicators)
            parts.append(f'<datafield tag="{tag}" ind1="{first}" ind2="{second}">')
            parts += [
                f'<subfield code="{html.escape(code)}">{html.escape(text)}</subfield>' for code, text in subfields
            ]
            parts.append("</datafield>")
    return f'<metadata><record xmlns="http://www.loc.gov/MARC21/slim">{"".join(parts)}</record></metadata>'.encode()
