"""ISO 2709. Terminators are trusted over lengths, which exports get wrong and which cannot pass 99,999."""

import re
from collections.abc import Iterator
from itertools import accumulate, chain

from marc2la.basics.errors import RecordError
from marc2la.basics.record import Record, Remark
from marc2la.intake.read import garbled
from marc2la.intake.read.encoding import choose_decoder, decode_unimarc
from marc2la.intake.read.raw import MAX_RECORD_BYTES, Raw, cut_short, passed_over, too_large
from marc2la.intake.read.repair import joined_record

SIGNATURE = re.compile(rb"\A(?!=)(?:\d{5}[a-z ]{3}..22\d{5}.{7}[^\r\n]{3}|(?s:.*?)\x1e(?<=[0-9A-Za-z]{3}\d{9}\x1e))")

_PADDING = b"\r\n\t\0\x1a\xef\xbb\xbf"
# Starting with one digit, not a count of them, lets the search skip other bytes quickly.
LEADER = re.compile(rb"\d\d{4}[ a-zA-Z]{3}[ -~]{2}[2 ]{2}\d{5}[ -~]{3}[4 ][5 ][ -~]{2}(?=\d{12})")
_DIRECTORY = re.compile(rb"(?:[0-9A-Za-z]{3}\d{9})+")
_BROKEN_IDENTIFIER = re.compile(rb"\x1f[01][^\x1e\x1f]*+\x1e[^\x1f]*+")
_MANY_ENDS = re.compile(rb"\x1d\x1d\x1d+")
_TAG = re.compile(r"(...).{9}", re.DOTALL)
_ENTRY = re.compile(rb"(...)(....)(.....)", re.DOTALL)


def split(blocks: Iterator[bytes]) -> Iterator[Raw]:
    waiting = b""  # a piece shorter than its leader says, which may only have a stray terminator in it
    for piece in _pieces(blocks):
        if isinstance(piece, Raw):
            yield from _separate(waiting)
            yield piece
            waiting = b""
            continue
        if waiting and len(waiting) + len(piece) == int(waiting[:5]) and not LEADER.search(piece):
            piece = waiting[:-1] + b"\x7f" + piece
        elif waiting:
            yield from _separate(waiting)
        piece, waiting = _unpadded(piece), b""
        declared = int(piece[:5]) if piece[:5].isdigit() else 0
        if declared == len(piece) and piece and piece.find(b"\x1e") == 12 + 12 * piece.count(b"\x1e"):
            yield Raw("iso2709", piece)
        elif declared > len(piece):
            waiting = piece
        else:
            yield from _separate(piece)
    yield from _separate(waiting)


def _pieces(blocks: Iterator[bytes]) -> Iterator[bytes | Raw]:
    rest, dropping = b"", False
    for block in blocks:
        if dropping and b"\x1d" not in block:
            continue
        *whole, last_part = _MANY_ENDS.sub(b"\x1d", block).split(b"\x1d")
        whole, rest = ([rest + whole[0], *whole[1:]], last_part) if whole else ([], rest + last_part)
        for piece in whole:
            if not dropping:
                yield too_large(piece) if len(piece) > MAX_RECORD_BYTES else piece + b"\x1d"
            dropping = False
        if len(rest) > MAX_RECORD_BYTES:
            last = max((leader.start() for leader in LEADER.finditer(rest)), default=0)
            if last and not dropping:  # a file with no record terminators at all
                yield rest[:last]
            elif not dropping and _unpadded(rest):
                yield too_large(rest)
                dropping = True
            rest = rest[last:] if last and not dropping else b""
    if rest and not dropping:
        yield rest


def _unpadded(piece: bytes) -> bytes:
    """Spaces are padding too, unless they stand for a leader's length."""
    piece = piece.lstrip(_PADDING)
    bare = piece.lstrip(_PADDING + b" ")
    return piece[-len(bare) - 5 :] if bare[:1].isalpha() and len(piece) >= len(bare) + 5 else bare


def _separate(piece: bytes) -> Iterator[Raw]:
    """A record that lost its end runs on into the next one, which starts at the next leader."""
    starts = [leader.start() for leader in LEADER.finditer(piece, 1)]
    for start, end in zip([0, *starts], [*starts, len(piece)], strict=True):
        part = piece[start:end].rstrip(_PADDING[:5] + b" ").removesuffix(b"\xef\xbb\xbf").rstrip()
        if part.endswith((b"\x1d", b"\x1e")) and len(part) > 1:
            yield Raw("iso2709", part)
        elif part[:5].isdigit() or b"\x1e" in part[:-1] or (start == 0 and part.isdigit()):
            yield cut_short(part)
        elif len(part) > 1 or part.isalnum():
            yield passed_over(part)


def parse(raw: Raw, remarks: list[Remark]) -> Record:
    head, terminator, body = raw.data.removesuffix(b"\x1d").partition(b"\x1e")
    leader_length = 24 if len(head) % 12 == 0 else 12 + len(head) % 12
    leader, directory = head[:leader_length], head[leader_length:]
    if not terminator or not body or not directory or not directory.isascii():
        raise RecordError("the record is cut short, or its directory is unreadable")
    tags = _TAG.findall(directory.decode())
    if _is_in_order(tags, directory, body) and raw.data.startswith(b"%05d" % len(raw.data)) and raw.data[-1] == 0x1D:
        joined = body[:-1]
    else:
        joined = b"\x1e".join(_contents(directory, body, raw.data, remarks))
    if "245" not in tags and "200" in tags:
        general_data = joined.split(b"\x1e")[tags.index("100")][4:].decode("latin-1") if "100" in tags else ""
        text = decode_unimarc(joined, general_data, remarks)
    else:
        text = choose_decoder(joined, leader[9:10] == b"a", remarks)(joined)
    return joined_record(leader.decode("latin-1"), tags, text, remarks)


def _is_in_order(tags: list[str], directory: bytes, body: bytes) -> bool:
    """Nearly every directory is just what its fields give, and writing that is quicker than reading it."""
    lengths = [len(content) + 1 for content in body.split(b"\x1e")]
    if lengths.pop() != 1 or len(lengths) != len(tags) or not directory.isalnum():
        return False
    entries = chain.from_iterable(zip(tags, lengths, accumulate(lengths, initial=0), strict=False))
    return "%s%04d%05d" * len(tags) % tuple(entries) == directory.decode()


def _contents(directory: bytes, body: bytes, whole: bytes, remarks: list[Remark]) -> list[bytes]:
    entries, is_regular = _ENTRY.findall(directory), _DIRECTORY.fullmatch(directory)
    contents = _by_directory(entries, body, remarks) if is_regular else None
    once = garbled.bytes_encoded_once(body) if is_regular and contents is None else None
    if once and (contents := _by_directory(entries, once, remarks)):
        remarks.append(garbled.TWICE)  # after the directory was written
    elif contents is None:
        contents = _by_terminators(entries, body, whole)
        too_long = len(whole) > 99_999
        cause = "the record is too long for its directory" if too_long else "the directory's lengths are wrong"
        remarks.append(("structure", f"{cause}; the fields were found by their terminators"))
    elif not whole.startswith(b"%05d" % len(whole)) or not whole.endswith(b"\x1d"):
        remarks.append(("structure", "the record's length or terminator is wrong; all of its fields are there"))
    return contents


def _by_directory(entries: list[tuple[bytes, bytes, bytes]], body: bytes, remarks: list[Remark]) -> list[bytes] | None:
    contents = []
    for _, length, offset in entries:
        start = int(offset)
        end = start + int(length) - 1
        if body[end : end + 1] != b"\x1e" or end < start or (start and body[start - 1] != 0x1E):
            return None
        contents.append(body[start:end])
    if sum(map(len, contents)) + len(contents) != len(body):
        return None
    if body.count(b"\x1e") != len(entries):
        # What is left of an identifier may be that of something else.
        whole = [_BROKEN_IDENTIFIER.sub(b"", content) for content in contents]
        if whole != contents:
            remarks.append(("structure", "an identifier with a field terminator inside it was left out"))
        return [content.replace(b"\x1e", b"\x7f") for content in whole]
    return contents


def _by_terminators(entries: list[tuple[bytes, bytes, bytes]], body: bytes, whole: bytes) -> list[bytes]:
    contents = body.removesuffix(b"\x1e").split(b"\x1e")
    lost_its_end = not body.endswith(b"\x1e") and whole[:5].isdigit() and int(whole[:5]) > len(whole) + 1
    if len(contents) < len(entries) or lost_its_end:
        raise RecordError(f"the record is cut short: it lists {len(entries)} fields, and does not hold them all")
    if len(contents) > len(entries) or not all(tag.isalnum() for tag, _, _ in entries):
        raise RecordError("the record's directory does not match its fields")
    return contents


def control_number(data: bytes) -> str | None:
    head, _, body = data.partition(b"\x1e")
    number, terminator, _ = body.partition(b"\x1e")
    return number.decode("latin-1") if terminator and head[24:27] == b"001" else None
