"""A draft: a record's own documents before anything is decided, with mentions where the IRIs of entities will be."""

import msgspec
import orjson

from marc2la.basics.iri import digest
from marc2la.basics.mention import LINKS, NUMBERS, UNDECIDED, WORK, digest_in, undecided_references
from marc2la.basics.node import Node
from marc2la.basics.record import Record, level_of
from marc2la.identity.identify.register.record_links import Listing, Target
from marc2la.map import Mapped

_FORMS_OF_ITEM = dict.fromkeys("abc", "microform") | {"d": "large print", "f": "braille", "o": "online", "s": "online"}


class Draft(msgspec.Struct, omit_defaults=True, gc=False):
    documents: list[msgspec.Raw]  # the content first; each is parsed by itself, since a serial may have 50,000
    references: list[str] = []  # the digests of the mentions in them
    listing: Listing | None = None
    has_spellings: bool = False  # whether it spells one entity in two ways

    @classmethod
    def of(cls, mapped: Mapped, base: str) -> "Draft":
        content = dict(mapped.documents[0])
        listing = _listing(content, mapped, base) if NUMBERS in content else None
        content.pop(NUMBERS, None)
        spellings = set(mapped.fragments.values())
        return cls.from_nodes([content, *mapped.documents[1:]], listing, len(spellings) > len(dict(spellings)))

    @classmethod
    def from_nodes(cls, documents: list[Node], listing: Listing | None = None, has_spellings: bool = False) -> "Draft":
        references = {digest_in(one): None for document in documents for one in undecided_references(document, [])}
        return cls([msgspec.Raw(_encode(document)) for document in documents], list(references), listing, has_spellings)

    def nodes(self) -> list[Node]:
        return list(map(parsed, self.documents))


_encode = msgspec.json.Encoder().encode


def parsed(document: msgspec.Raw) -> Node:
    node: Node = orjson.loads(memoryview(document))
    return node


def mention_digests(mapped: Mapped) -> list[str]:
    """Of all the mentions that a record makes, in the order of its fragments."""
    return [
        iri[len(UNDECIDED) :] if iri.startswith(UNDECIDED) else digest(json)
        for json, (iri, _) in mapped.fragments.items()
    ]


def _listing(content: Node, mapped: Mapped, base: str) -> Listing:
    links, record, numbers = content.get(LINKS, ()), mapped.records[0].record, content[NUMBERS]
    work = digest_in(content[WORK]) if WORK in content else ""
    titles = mapped.records[0].by_tag.get("245", [])
    return Listing(
        Target(content["id"].removeprefix(base), content["type"], content["_label"], level_of(record.leader), work),
        numbers,
        has_001=bool(numbers and record.control("001").strip("0 .")),
        wants=[number[1] for link in links for number in link["numbers"]],
        parts=[link["numbers"] for link in links if link["is"] == "part"],
        form=_form_of(record),
        part=" ".join([text for field in titles[:1] for code, text in field.subfields if code in "np"]),
    )


def _form_of(record: Record) -> str:
    at = 29 if record.leader[6] in "efgkor" else 23
    return _FORMS_OF_ITEM.get(next((text[at : at + 1] for tag, text in record.controls if tag == "008"), ""), "")
