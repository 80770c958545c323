"""Works: the one that a record is an edition of, and those that it holds, belongs to or is related to."""

from typing import Any

from marc2la.basics.identifiers import LOCAL
from marc2la.basics.mention import LINKS, UNDECIDED, WORK, Clues
from marc2la.basics.node import Node, reference
from marc2la.basics.profile import Rule
from marc2la.basics.record import level_of
from marc2la.basics.text import match_key, trim_separators
from marc2la.map.conversion import Conversion
from marc2la.map.cues import Cue
from marc2la.map.fields import Field
from marc2la.map.record_numbers import issn_in
from marc2la.map.rules.headings import HEAD, KINDS, Heading
from marc2la.map.rules.nodes import name_node
from marc2la.map.rules.registry import rule_function
from marc2la.map.rules.roles import named_role, participation, roles_of
from marc2la.map.rules.work_titles import (
    contains,
    is_collective,
    is_descriptive,
    is_first_of_several,
    medium_of,
    rest_that_must_agree,
    without_article,
)

_MAIN_ENTRIES = ("100", "110", "111")
_UNIFORM_TITLES = ("130", "240")
_UNSAID = {"740": "added title"}  # until 1993 it held the variants of the record's own title too
_OF_THE_WORK = "adgkmnprt"  # not the date, medium, language, arrangement or version


@rule_function("headings", target="content")
def whole_work(rule: Rule, conversion: Conversion) -> None:
    """A uniform title or a series."""
    gathers = conversion.profile.identity["works"]
    for field, codes in conversion.fields(rule):
        if gathers and field.tag in _UNIFORM_TITLES:
            _add_uniform_work(Heading(rule, conversion, field, codes), _main_entry(rule, conversion, field))
            continue
        more: Node = {}
        if gathers and field.tag[0] in "48":
            more = {"classified_as": [conversion.terms["series_title"]], "issn": issn_in(field.peek("x"))}
        if found := work(Heading(rule, conversion, field, codes), _main_entry(rule, conversion, field), False, **more):
            if conversion.content["type"] == "Set":  # the context gives a Set no part_of
                conversion.relate("part of", found)
            else:
                conversion.add(conversion.content, "part_of", found)


def _main_entry(rule: Rule, conversion: Conversion, title: Field) -> Heading | None:
    for tag in _MAIN_ENTRIES if title.tag in ("240", "243", "245") else ():
        for field in conversion.bib.by_tag.get(tag, ()):
            kind = KINDS[conversion.profile.heading_kinds[tag]]
            heading = Heading(rule, conversion, field, f"{kind.codes}{kind.role_code}014")
            return heading if heading.name else None
    return None


def _add_uniform_work(heading: Heading, creator: Heading | None) -> None:
    conversion = heading.conversion
    titles = [heading.text(version, version.subfields, _OF_THE_WORK) for version in heading.versions]
    if not heading.name or WORK in conversion.content:
        return
    titles[0] = titles[0] or heading.name
    clues: Clues = heading.evidence("LinguisticObject", [HEAD])["clues"]
    if titles[0] != heading.name:
        # The number is that of one translation or version, so it joins, but is not the work's.
        clues["numbers"] = [f"{LOCAL}{match_key(number)}:" for number in clues.get("numbers", ())]
    if (key := without_article(conversion, heading.field, _OF_THE_WORK, titles[0])) != titles[0]:
        clues["heading"] = [key]
    is_a_collection = is_collective(conversion, heading.field) or len(conversion.bib.by_tag[heading.field.tag]) > 1
    if not is_a_collection and is_first_of_several(conversion, heading.field):
        work(heading, creator, part_of=[reference(conversion.content)])
        _set_own_work(conversion, [conversion.content["_label"]], creator, {"is_tentative": True}, None)
        return
    if titles[0] != heading.name or is_a_collection:
        name = name_node(conversion, heading.name, [conversion.terms["alternative_title"]])
        conversion.add(conversion.content, "identified_by", name)
    if is_a_collection:
        _set_own_work(conversion, titles, creator, {}, None, heading.name)
    else:
        _set_own_work(conversion, titles, creator, clues, medium_of(conversion) if creator else [], heading.name)


@rule_function("fields", target="content")
def own_work(rule: Rule, conversion: Conversion) -> None:
    """For a record with no uniform title: the work that it may share with others, by its title proper."""
    if WORK in conversion.content or not conversion.profile.identity["works"] or conversion.content["type"] == "Set":
        return
    trim = conversion.profile.trim
    for field, codes in conversion.fields(rule):
        title = trim(" ".join([value for code, value in field.subfields if code in codes]))
        if not title:
            continue
        creator = _main_entry(rule, conversion, field)
        is_by_a_body = creator is not None and creator.kind_name in ("organization", "meeting")
        apart = medium_of(conversion) + rest_that_must_agree(conversion, field, title, is_by_a_body=is_by_a_body)
        key = without_article(conversion, field, codes, title)
        is_alone = not creator or is_collective(conversion, field, key) or is_descriptive(conversion, key, creator.name)
        _set_own_work(
            conversion, [title], creator, {"is_tentative": True, "heading": [key]}, None if is_alone else apart
        )
        return


def _set_own_work(
    conversion: Conversion,
    titles: list[str],
    creator: Heading | None,
    clues: Clues,
    apart: list[str] | None,
    written: str = "",
) -> None:
    """`apart` is what must agree besides creator and title. With None, its text joins it to nothing."""
    title = clues.get("heading", titles)[0]
    if contains(conversion, title):  # a compilation named after one of its works is not an edition of it
        apart, written, clues = None, "", {"is_tentative": True}
    clues["name"] = [title, *([conversion.unit.key] if apart is None else apart)]
    if apart != []:
        clues["is_unmatched"] = True
    numbers = [*clues.pop("numbers", ()), *_work_numbers(conversion)]
    if numbers:
        clues["numbers"] = numbers
    entries = conversion.content.get(LINKS, ())
    if same_work := [link["numbers"] for link in entries if link["is"] == "same work" and link["numbers"]]:
        clues["same_work"] = same_work
        clues["level"] = level_of(conversion.bib.record.leader)
    parts = [written] if written else [" ".join(clues["name"])]
    found = conversion.content[WORK] = _work(conversion, titles, creator, parts, clues, {})
    if conversion.trace:
        shared = " (if another record shares it)" if clues.get("is_tentative") and not numbers else ""
        conversion.trace.gave(conversion.content, f"part_of{shared}", found)


def _work_numbers(conversion: Conversion) -> list[str]:
    """From each 758 that names the record's own work."""
    numbers: list[str] = []
    for field in conversion.bib.by_tag.get("758", ()) if conversion.profile.identity["identifiers"] else ():
        relation = match_key(f"{field.peek('4')} {field.peek('i')}").replace(" ", "")
        if any(name in relation for name in ("haswork", "workmanifested", "instanceof", "p30135")):
            field.taken += "ai4"
            numbers += filter(None, map(conversion.mentions.identifiers.spelled, field.values("01")))
    return numbers


@rule_function("headings", target="content", options={"unless": str})
def contained_work(rule: Rule, conversion: Conversion) -> None:
    """An added entry is contained only if its second indicator or its $i says so. Any other is related."""
    gathers = conversion.profile.identity["works"]
    link = "member_of" if conversion.content["type"] == "Set" else "part_of"
    for field, codes in conversion.fields(rule):
        heading = Heading(rule, conversion, field, codes)
        relationship = trim_separators(field.text("i")) if "i" in codes else ""
        if rule.options.get("unless") == "related":  # as the crosswalk has it
            is_contained = not relationship or relationship.casefold().startswith("contain")
        else:
            is_contained = conversion.mentions.cues.begins(Cue.CONTAINS, relationship)
        is_the_whole = gathers and conversion.mentions.cues.begins(Cue.CONTAINED_IN, relationship)
        if is_the_whole or (not is_contained and field.indicators[1] != "2"):
            if found := work(heading):
                conversion.relate(relationship or _UNSAID.get(field.tag, "related work"), found)
            continue
        is_own = gathers and is_collective(conversion, field)
        found = work(heading, None, is_own, **{link: [reference(conversion.content)]})
        if found and conversion.trace:
            conversion.trace.gave(conversion.content, f"{link} (from the work)", found)


def work(heading: Heading, creator: Heading | None = None, is_own: bool = False, **more: Any) -> Node | None:
    """One that `is_own` is this record's alone, as its selection of someone's poems is."""
    conversion = heading.conversion
    titles = heading.titles if heading.has_title else heading.names
    if not titles or not titles[0]:
        return None
    more |= heading.evidence("LinguisticObject", [HEAD])
    clues: Clues = more.pop("clues")
    if issn := more.pop("issn", ""):
        clues["issn"] = issn
    if is_own or heading.field.tag == "740":  # which names no creator, though its work may have one
        clues = {"name": [titles[0], conversion.unit.key], "is_unmatched": True}
    elif conversion.profile.identity["works"]:
        clues["name"] = [titles[0].removeprefix("The ")]
    creator = heading if heading.has_title else creator
    parts = [" ".join(clues["name"])] if heading.field.tag == "740" else titles[:1]
    return _work(conversion, titles, creator if creator and creator.name else None, parts, clues, more)


def _work(
    conversion: Conversion, titles: list[str], creator: Heading | None, parts: list[str], clues: Clues, more: Node
) -> Node:
    if creator:
        parts = [creator.name, *parts]
        who = creator.entity()
        clues["creator"] = who["id"].removeprefix(UNDECIDED)
        more["identified_by"] = _name_titles(conversion, creator.names, titles)
        # A translator or an editor is true of one record, and not of the work.
        given = roles_of(creator)
        roles = [role for role in given if role.makes == "work"]
        if roles or not (creator.attribution or (given and clues.get("is_tentative"))):
            part = participation(conversion, "Creation", who, roles or [named_role(conversion, "creator")])
            more["created_by"] = {"type": "Creation", "part": [part]}
    if conversion.profile.identity["works"]:
        more.setdefault("classified_as", [conversion.terms["work"]])  # unless it is a series
    return conversion.mentions.add(
        "LinguisticObject", titles[0], "work", *parts, parallels=titles[1:], clues=clues, **more
    )


def _name_titles(conversion: Conversion, names: list[str], titles: list[str]) -> list[Node]:
    nodes: list[Node] = [{"type": "Name", "content": f"{names[0]} -- {titles[0]}"}]
    for name, title in zip(names[1:], titles[1:], strict=False):
        if name and title and (name, title) != (names[0], titles[0]):
            nodes.append(
                {"type": "Name", "content": f"{name} -- {title}", "language": conversion.mentions.undetermined()}
            )
    return nodes
