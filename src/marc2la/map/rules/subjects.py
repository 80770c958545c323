"""Subjects and genres, simple or with subdivisions."""

from collections.abc import Sequence

from marc2la.basics.node import Node, distinct
from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion
from marc2la.map.rules.agents import only_copy
from marc2la.map.rules.form_headings import is_form, may_be_form
from marc2la.map.rules.headings import HEAD, WHOLE, Heading, aligned
from marc2la.map.rules.nodes import statement_node
from marc2la.map.rules.places import depicts
from marc2la.map.rules.registry import rule_function
from marc2la.map.rules.roles import role_concept, roles_of
from marc2la.map.rules.works import work

_SUBDIVISIONS = {"v": "Type", "x": "Type", "y": "Period", "z": "Place"}
_DEPICTED = "depicted"
_OF_A_COPY = ("rbprov", "rbbin")  # the thesauri of provenance and binding


@rule_function("headings", target="content")
def subject(rule: Rule, conversion: Conversion) -> None:
    """A role other than "depicted" is one more facet."""
    for field, codes in conversion.fields(rule):
        heading = Heading(rule, conversion, field, codes)
        roles = roles_of(heading)
        facets = (
            [role_concept(conversion, role) for role in roles if role.term != _DEPICTED]
            if roles and not heading.has_title
            else []
        )
        is_own_form = field.tag == "650" and is_form(conversion, field)
        if field.tag == "650" and not (is_own_form or roles) and may_be_form(conversion, field):
            _keep_as_words(heading)
        elif found := entity_of(heading, facets):
            if roles and any(role.term == _DEPICTED for role in roles):
                depicts(conversion, found)
            else:
                conversion.add(conversion.content, "classified_as" if is_own_form else "about", found)


def _keep_as_words(heading: Heading) -> None:
    conversion = heading.conversion
    for name, version in zip(heading.names, heading.versions, strict=True):
        if words := " -- ".join(filter(None, [name, *(text for _, text in heading.subdivisions(version))])):
            note = statement_node(conversion, words, [conversion.terms["note"]], "Subject or Form", version.is_880)
            conversion.add(conversion.content, "referred_to_by", note)


@rule_function("headings", target="content")
def genre(rule: Rule, conversion: Conversion) -> None:
    for field, codes in conversion.fields(rule):
        found = entity_of(Heading(rule, conversion, field, codes), [])
        if found and found["type"] == "Type":
            is_of_a_copy = conversion.patterns["formsApart"] and (field.peek("5") or field.source_code in _OF_A_COPY)
            copy = only_copy(conversion) if is_of_a_copy else None
            typed = conversion.content if copy is None else copy
            conversion.add(typed, "classified_as", found | {"classified_as": [conversion.terms["genre"]]})


def entity_of(heading: Heading, role_facets: list[Node]) -> Node | None:
    """The entity itself if the heading is simple, and otherwise a concept that its facets influenced."""
    conversion = heading.conversion
    if not heading.versions or not (heading.has_subdivisions or (role_facets and heading.name)):
        heads = _head(heading)
        return heads[-1] if heads else None
    subdivisions = [heading.subdivisions(version) for version in heading.versions]
    role_labels = [role["_label"] for role in role_facets]
    labels = [
        [text for text in (_head_text(heading, at), *(text for _, text in parts), *role_labels) if text]
        for at, parts in enumerate(subdivisions)
    ]
    is_place = heading.kind_name == "place" and heading.name and all(code == "z" for code, _ in subdivisions[0])
    if is_place and conversion.mentions.gazetteer and not role_facets:  # as FAST writes a town
        return _facets(heading, subdivisions, labels[0])[0]
    return heading.mention(
        "Type",
        [" -- ".join(parts) for parts in labels],
        [WHOLE],
        *labels[0],
        classified_as=heading.kind_name == "genre" and [conversion.terms["genre"]],
        created_by={"type": "Creation", "influenced_by": distinct(_facets(heading, subdivisions) + role_facets)},
    )


def _head(heading: Heading) -> list[Node]:
    if heading.has_title and (found := work(heading)):
        return [heading.entity(), found] if heading.name else [found]
    return [heading.entity()] if heading.name else []


def _head_text(heading: Heading, script: int) -> str:
    name, title = heading.names[script], heading.titles[script] if heading.has_title else ""
    if not name or not title:
        return name or title
    return f"{name} {title}" if name.endswith(("-", ".")) else f"{name}. {title}"


def _facets(heading: Heading, subdivisions: list[list[tuple[str, str]]], whole: Sequence[str] = ()) -> list[Node]:
    """A run of places is one facet: the last of them. With `whole`, that run is the whole heading."""
    codes = [code for code, _ in subdivisions[0]]
    parts = aligned([[text for _, text in version] for version in subdivisions if [c for c, _ in version] == codes])
    starts_a_run = heading.kind_name == "place" and heading.name and codes[:1] == ["z"]
    facets = [] if starts_a_run else _head(heading)
    places = [(heading.names, [HEAD])] if starts_a_run else []
    for number, (code, texts) in enumerate(zip(codes, parts, strict=True), 1):
        if code != "z":
            facets.append(heading.mention(_SUBDIVISIONS[code], texts, [number], is_genre=code == "v"))
        elif codes[number : number + 1] == ["z"]:
            places.append((texts, [number]))
        else:
            facets.append(heading.place([*places, (texts, [number, WHOLE] if whole else [number])], whole))
            places = []
    return facets
