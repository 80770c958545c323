"""Text that was harmed before it was exported: UTF-8 that was encoded twice, and characters left as escapes."""

import re

from marc2la.basics.record import DataField, Remark

# What each byte becomes when it is read as Latin-1 or as Windows-1252.
_BYTE_OF = {ord(bytes([byte]).decode("cp1252", "ignore") or chr(byte)): byte for byte in range(0x80, 0xA0)}
_TAIL = f"[\x80-\xbf{''.join(map(chr, _BYTE_OF))}]"
_CHARACTER = f"(?:[\xc2-\xdf]{_TAIL}|[\xe0-\xef]{_TAIL}{{2}}|[\xf0-\xf4]{_TAIL}{{3}})"
_SUSPECT = re.compile(f"[\xc2-\xf4]{_TAIL}")
_RUN = re.compile(f"{_CHARACTER}+")
# Sound text has such pairs too, as in «CAFÉ», „Fuß“ and Úžice. It has none of these.
_SURE = re.compile(
    f"(?<![A-ZÀ-Þ])[ÂÃ]{_TAIL}|[ÂÃ](?![’”»…–—\xa0®™]){_TAIL}|â€{_TAIL}|á[º»¸¹]{_TAIL}|{_CHARACTER}{{2}}"
    f"|(?<=[a-z])[Ä-Ï]{_TAIL}|[ÄÅÈÊÌ](?![’–—\xa0]){_TAIL}(?=[a-z])"
    f"|(?={_CHARACTER}).{{1,2}}[\x80-\x87\x8a-\x97\x99-\x9b\x9d-\x9f]"
)
_MOST_TIMES = 6
TWICE: Remark = ("encoding", "UTF-8 that had been encoded twice was repaired")

ESCAPE = r"&#x[0-9A-Fa-f]{2,6};|&#[0-9]{2,7};|\{u[0-9A-Fa-f]{4,6}\}|\\U\+[0-9A-Fa-f]{4,6}\\"
_ESCAPES = re.compile(f"(?:{ESCAPE})+")
_NUMBER = re.compile(r"([xu+]?)([0-9A-Fa-f]+)")
_SIERRA = re.compile(r"\{u([0-9A-Fa-f]{4,6})\}")
_XML_TEXT = re.compile(r"(?<=>)[^<]++")


def may_be(text: str) -> bool:
    return _may_have_escapes(text) or (not text.isascii() and _SUSPECT.search(text) is not None)


def _may_have_escapes(text: str) -> bool:
    return "&#" in text or "{u" in text or "\\U+" in text


def mended_fields(fields: list[DataField], remarks: list[Remark]) -> list[DataField]:
    texts = iter(_encoded_once([unescaped(text) for _, _, subfields in fields for _, text in subfields], remarks))
    return [(tag, indicators, [(code, next(texts)) for code, _ in subfields]) for tag, indicators, subfields in fields]


def mended_xml(data: bytes, remarks: list[Remark]) -> bytes:
    xml = data.decode(errors="surrogateescape")
    if xml.isascii() or not _SUSPECT.search(xml):
        return data
    texts = iter(_encoded_once(_XML_TEXT.findall(xml), remarks))
    return _XML_TEXT.sub(lambda _: next(texts), xml).encode(errors="surrogateescape")


def _encoded_once(texts: list[str], remarks: list[Remark]) -> list[str]:
    for _ in range(_MOST_TIMES):
        if not any(map(_is_surely_garbled, texts)):
            break
        mended = [text if text.isascii() else _decoded(text) or _sure_parts_decoded(text) for text in texts]
        if mended == texts:
            break
        texts = mended
        remarks.append(TWICE)
    return texts


def _is_surely_garbled(text: str) -> bool:
    return not text.isascii() and any(_SURE.match(text, pair.start()) for pair in _SUSPECT.finditer(text))


def _decoded(text: str) -> str | None:
    try:
        return text.translate(_BYTE_OF).encode("latin-1").decode()
    except UnicodeError:
        return None


def bytes_encoded_once(data: bytes) -> bytes | None:
    text = data.decode(errors="replace")
    once = _decoded(text) if _is_surely_garbled(text) else None
    return None if once is None else once.encode()


def _sure_parts_decoded(text: str) -> str:
    """Of text that someone has added to since, or mended in part."""
    return _RUN.sub(lambda run: (_SURE.match(text, run.start()) and _decoded(run[0])) or run[0], text)


def unescaped(text: str) -> str:
    r"""What MARC-8 lacks is written as &#x2013;, by Sierra as {u2013}, and by some systems as \U+2013\."""
    return _ESCAPES.sub(_characters, text) if _may_have_escapes(text) else text


def as_references(text: str) -> str:
    return _SIERRA.sub(r"&#x\1;", text)


def _characters(escapes: re.Match[str]) -> str:
    points = [int(digits, 16 if base else 10) for base, digits in _NUMBER.findall(escapes[0])]
    if not all(0x20 <= point <= 0x10FFFF for point in points):
        return escapes[0]
    try:
        return "".join(map(chr, points)).encode("utf-16", "surrogatepass").decode("utf-16")  # two may make a pair
    except UnicodeError:
        return escapes[0]
