"""Precision and recall of matching by text, against cataloguers' own $0. docs/authorities.md has the figures."""

import argparse
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from marc2la.basics.identifiers import Identifiers, file_of
from marc2la.basics.profile import Profile
from marc2la.basics.record import DataField, Record
from marc2la.identity.authorities import Authority, Query, from_marc, match
from marc2la.identity.authorities.authority import text_key
from marc2la.identity.authorities.matching.near import DATE_CLOSED, FULLER_FORM
from marc2la.identity.authorities.models.marc_headings import HEADINGS, first, heading
from marc2la.intake.read.scan import opened, records_in

PROFILE = Profile()
IDENTIFIERS = Identifiers(PROFILE.vocabulary)
FILES = ("naf", "lcsh", "lcgft", "fast", "mesh")
THESAURI = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "4": "unknown", "5": "cash", "6": "rvm"}

Numbered = tuple[Query, str]


def numbered_headings(name: str, fields: dict[Query, DataField]) -> Counter[Numbered]:
    found = Counter[Numbered]()
    with opened([name]) as inputs:
        for _, record in records_in(inputs, lambda _: None):
            for field in record.fields:
                if field[0][0] in "1678" and field[0][1:] in HEADINGS:
                    for query, number, text in _numbered(field):
                        found[query, number] += 1
                        fields[query] = text
    return found


def _numbered(field: DataField) -> Iterator[tuple[Query, str, DataField]]:
    """A number is of the subfields before it. Only the first counts, since a later one may be a subdivision's."""
    tag, indicators, subfields = field
    at = next((at for at, (code, _) in enumerate(subfields) if code == "0"), None)
    number = at and IDENTIFIERS.spelled(subfields[at][1])
    if number and file_of(number) in FILES:
        text = ("1" + tag[1:], indicators, [pair for pair in subfields[:at] if tag[0] != "8" or pair[0] not in "vx"])
        kind, _, parts, _ = heading(text, PROFILE.trim)
        thesaurus = THESAURI.get(indicators[1]) or first(subfields, "2").rstrip(".") if tag[0] == "6" else ""
        if parts:
            yield Query(kind, parts, thesaurus, is_genre=tag == "655"), number, text


def authorities_of(headings: Counter[Numbered], fields: dict[Query, DataField]) -> dict[str, Authority]:
    """One record for each number, with its commonest heading and no see-from forms."""
    made: dict[str, Authority] = {}
    for query, number in sorted(headings, key=lambda pair: (-headings[pair], pair)):
        if number not in made:
            record = Record("00000nz  a2200000n  4500", [("001", number)], [fields[query]])
            made[number] = from_marc(record, IDENTIFIERS, PROFILE.trim)
    return made


def filing(authorities: Iterable[Authority]) -> dict[str, list[Authority]]:
    filed = defaultdict(list)
    for authority in authorities:
        for key in authority.lookup_keys():
            filed[key].append(authority)
    return filed


def compare(authorities: dict[str, Authority], headings: Counter[Numbered], counts: Counter, show: bool) -> None:
    filed = filing(authorities.values())
    for (query, number), uses in headings.items():
        found = match(query, lambda key: filed.get(key, []))
        linked = found.authorities[0].identifiers[0] if found.authorities else None
        # A link to another file than the cataloguer's is neither right nor wrong.
        outcome = "right" if linked == number else "wrong" if linked and file_of(linked) == file_of(number) else None
        facts = [outcome, (found.evidence, outcome)] if outcome else []
        for fact in facts + ["findable"] * (number in authorities):
            counts["distinct", fact] += 1
            counts["uses", fact] += uses
        is_near = found.evidence not in ("", "heading")
        if show and (outcome == "wrong" or is_near or (not outcome and number in authorities)):
            known = authorities[linked or number]
            print(f"  {outcome or 'missed'} {found.evidence} x{uses}: {query[:3]} {number} | {known[:3]}")


def near_rules(names: list[str]) -> None:
    """Catalogues hold few near misses, so each real name is put back to an earlier form and matched among them all.

    It is matched again with its own authority left out, where any link is to someone else, or to a second spelling.
    """
    with opened(names) as inputs:
        fields = (field for _, record in records_in(inputs, lambda _: None) for field in record.fields)
        found = [heading(field, PROFILE.trim) for field in fields if field[0] in ("100", "600", "700")]
    by_key = {text_key(parts): parts for kind, _, parts, _ in found if kind == "person" and parts}
    people = [Authority(key, "person", parts) for key, parts in by_key.items()]
    filed = filing(people)
    print(f"{len(people):,} personal names")
    for rule, later_addition in ((DATE_CLOSED, r"(?<=\d{4}-)\d{4}$"), (FULLER_FORM, r" \([^)]*\)(?=, \d)")):
        counts = Counter[str]()
        for person in people:
            query = Query("person", (re.sub(later_addition, "", person.parts[0]),))
            for case, absent in (("present", None), ("absent", person)):
                linked = match(query, lambda key, absent=absent: [one for one in filed.get(key, ()) if one != absent])
                if query.parts != person.parts:
                    counts["tried"] += absent is None
                    if linked.evidence == rule:
                        is_right = linked.authorities[0].key == person.key
                        counts["right" if is_right else f"to another name, its own being {case}"] += 1
                        if not is_right:
                            print(f"    {person.parts[0]} -> {linked.authorities[0].parts[0]}")
        print(f"  {rule}: {dict(counts)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", help="bibs with $0; each is matched to authorities made from the others")
    parser.add_argument("--show", action="store_true", help="list the wrong, the missed and the near matches")
    parser.add_argument("--near", action="store_true", help="measure the near rules instead, on any bibs")
    arguments = parser.parse_args()
    if arguments.near:
        near_rules(arguments.files)
        return
    fields: dict[Query, DataField] = {}
    by_file = {name: numbered_headings(name, fields) for name in arguments.files}
    everything, counts = sum(by_file.values(), Counter[Numbered]()), Counter()
    for headings in by_file.values():
        compare(authorities_of(everything - headings, fields), headings, counts, arguments.show)
    for way in ("uses", "distinct"):
        right, wrong, findable = (counts[way, fact] for fact in ("right", "wrong", "findable"))
        print(f"{way}: precision {right / (right + wrong):.2%} of {right + wrong:,}", end=", ")
        print(f"recall {right / findable:.2%} of {findable:,}")
    for evidence in sorted({fact[0] for _, fact in counts if isinstance(fact, tuple)}):
        right, wrong = (counts["distinct", (evidence, outcome)] for outcome in ("right", "wrong"))
        print(f"  {evidence}: {right:,} right, {wrong:,} wrong")


if __name__ == "__main__":
    main()
