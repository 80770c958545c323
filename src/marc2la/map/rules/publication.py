"""Where and by whom a thing was published or made."""

from marc2la.basics import dates
from marc2la.basics.node import Node
from marc2la.basics.profile import Rule
from marc2la.map.conversion import Conversion, scripts
from marc2la.map.fields import Field
from marc2la.map.mentions import ImprintName
from marc2la.map.rules.activities import (
    coded_imprint,
    dated_reproduction,
    earlier_publication,
    function_of,
    has_changed_publisher,
    kind_of,
    main_event,
)
from marc2la.map.rules.countries import believed_country
from marc2la.map.rules.imprint_agents import body_named, may_be_a_person, person_named
from marc2la.map.rules.imprint_names import Party, reader_of
from marc2la.map.rules.registry import rule_function

_Named = tuple[Party, list[str]]  # with its name in other scripts

_MANUFACTURE = {"e": "a", "f": "b"}  # of 260
_REPRODUCTION = {"b": "a", "c": "b"}  # of 533


@rule_function("fields", target="content", options={"functions": dict})
def activities(rule: Rule, conversion: Conversion) -> None:
    coded = conversion.bib.fixed_field()[15:18]
    # 008 codes the first place, unless it has followed a publisher that changed, or is that of a microform's maker.
    country, is_first = believed_country(conversion, coded), not has_changed_publisher(conversion)
    if reproductions := conversion.bib.by_tag.get("533"):
        is_first = is_first and not reproductions[0].peek("a").startswith("Micro")
    coded_event = "publication" if main_event(conversion) == "publication" else "production"
    if other := coded_imprint(conversion):
        coded_event = function_of(conversion, other)
    if reproduction := dated_reproduction(conversion):
        parties = _parties(conversion, [reproduction], _REPRODUCTION)
        _add(conversion, _linked(rule, conversion, reproduction, parties, "publication", country, is_first=True))
        country, is_first = "", False
    for field, codes in conversion.fields(rule):
        function = function_of(conversion, field)
        if function == "copyright" or not (versions := scripts(rule, field)):
            continue
        if conversion.patterns["unlinkedInImprint"]:
            found = _unlinked(conversion, versions[0], codes, function)
        else:
            parties = _parties(conversion, list(versions), {code: code for code in "ab" if code in codes})
            is_coded = field is other if other else function == coded_event
            found = _linked(rule, conversion, field, parties, function, country, is_first and is_coded)
            is_first = is_first and not is_coded
            if field.tag == "260" and "e" in codes and (field.peek("e") or field.peek("f")):
                parties = _parties(conversion, list(versions), _MANUFACTURE)
                found += _linked(rule, conversion, field, parties, "manufacture", country, is_first=False)
        for activity in found if reproduction else ():
            if activity["classified_as"] == [kind_of(conversion, "publication")] and len(activity) > 2:
                activity["classified_as"] = [earlier_publication(conversion)]
        _add(conversion, found)


def _add(conversion: Conversion, found: list[Node]) -> None:
    for activity in found:
        if len(activity) > 2:
            conversion.add(conversion.content, "used_for", activity)


def _parties(conversion: Conversion, versions: list[Field], codes: dict[str, str]) -> list[_Named]:
    read = reader_of(conversion.profile).parties
    first, *others = (
        [party for code, text in version.pairs("".join(codes)) for party in read(codes[code], _opened(code, text))]
        for version in versions
    )
    if "028" in conversion.bib.by_tag:  # early records of discs run the label's number on after its name
        number = " " + conversion.bib.by_tag["028"][0].peek("a")
        first = [party._replace(name=party.name.removesuffix(number).rstrip(" ,")) for party in first]
    others = [other for other in others if [party.code for party in other] == [party.code for party in first]]
    named = [(party, [other[at].name for other in others if other[at].name]) for at, party in enumerate(first)]
    return named[::-1] if len(first) == 2 and first[0].code > first[1].code else named  # $b before its $a


def _opened(code: str, text: str) -> str:
    """Without the parentheses that 260 puts around the manufacture."""
    return text.removeprefix("(").rstrip(".").removesuffix(")") if code in _MANUFACTURE else text


def _linked(
    rule: Rule, conversion: Conversion, field: Field, parties: list[_Named], function: str, country: str, is_first: bool
) -> list[Node]:
    """A place that follows an agent starts another activity, and so does an agent who did something else."""
    mentions = conversion.mentions
    sets: list[tuple[list[Node], dict[str, list[Node]]]] = [([], {})]
    for party, parallels in parties:
        if party.code == "a" and sets[-1][1]:
            sets.append(([], {}))
        places, agents = sets[-1]
        name = ImprintName(party.name, parallels, party.written if party.written != party.name else "")
        if party.code == "a":
            places += mentions.imprint_places(name, country, is_first) if party.name else []
            is_first = False
            continue
        # In 264 the cataloguer has said what a printer was; a distributor is still named after the publisher.
        is_said = function == "publication" and (field.tag != "264" or party.function == "distribution")
        own = agents.setdefault((is_said and party.function) or function, [])
        place = places[0] if places else None
        if party.name:
            agent = person_named(rule, conversion, name)
            if not agent and ((body := body_named(conversion, name)) or not may_be_a_person(conversion, name)):
                agent = mentions.publisher(name, place, body)
            own += [agent] if agent else []
    found = []
    for at, (places, agents) in enumerate(sets):
        placed = function if not at or not agents or function in agents else next(iter(agents))
        for own_function in dict.fromkeys([placed, *agents]):
            activity: Node = {"type": "Activity", "classified_as": [kind_of(conversion, own_function)]}
            _give(activity, "took_place_at", places if own_function == placed else [])
            _give(activity, "carried_out_by", agents.get(own_function, []))
            found.append(activity)
    if span := _own_date(conversion, field, function):
        found[0]["timespan"] = dates.timespan_node(span, conversion.terms["display_title"])
    return found


def _own_date(conversion: Conversion, field: Field, function: str) -> dates.Span | None:
    """That of an activity other than the one which the record is dated by."""
    if function == "publication" and field is not coded_imprint(conversion):
        return None
    if function == "production" and main_event(conversion) != "publication":
        return None
    return dates.worded(field.text("g" if field.tag == "260" and function == "manufacture" else "c")).main


def _give(activity: Node, key: str, references: list[Node]) -> None:
    if references:
        activity[key] = list({one.get("id") or one["_label"]: one for one in references}.values())


def _unlinked(conversion: Conversion, field: Field, codes: str, function: str) -> list[Node]:
    """The crosswalk's references with no id, in the record's own words."""
    reader, classes = reader_of(conversion.profile), conversion.patterns["unlinkedInImprint"]
    sets: list[dict[str, list[Node]]] = [{}]
    for code, text in field.pairs("".join([code for code in "ab" if code in codes])):
        if code == "a" and "b" in sets[-1]:
            sets.append({})
        own = sets[-1].setdefault(code, [])
        if name := reader.as_written(text):
            own.append({"type": classes[code], "_label": name})
    found = []
    for references in sets:
        activity: Node = {"type": "Activity", "classified_as": [kind_of(conversion, function)]}
        _give(activity, "took_place_at", references.get("a", []))
        _give(activity, "carried_out_by", references.get("b", []))
        found.append(activity)
    return found
