"""The publishing, distribution, manufacture and production of the content, which several rules add to."""

from marc2la.basics import dates
from marc2la.basics.dates.spans import LATEST_YEAR
from marc2la.basics.node import Node
from marc2la.basics.text import match_key
from marc2la.map.conversion import Conversion
from marc2la.map.cues import Cue
from marc2la.map.fields import Field

FUNCTIONS = {"production": "0", "publication": "1", "distribution": "2", "manufacture": "3"}  # as 264 codes them

_BY_INDICATOR = {indicator: function for function, indicator in FUNCTIONS.items()} | {"4": "copyright"}
_MOST_COMPARED = 20  # activities, so that a huge record takes no longer for each name
UNPUBLISHED = "dfpt"  # leader/06
_MANUSCRIPT = "dft"
_MODERN = 1800
_AFTER_THE_HIJRI_YEARS = 1460
_ANOTHER_ERA = 50  # years ahead: the Vikram era is 57
_CENTURY = 99  # years from its first to its last


def function_of(conversion: Conversion, field: Field) -> str:
    """What a 260 or a 264 is a statement of."""
    if field.tag == "264":
        return _BY_INDICATOR.get(field.indicators[1], "publication")
    is_manuscript = conversion.bib.record.leader[6] in UNPUBLISHED and conversion.patterns["eventByImprint"]
    return "production" if is_manuscript else "publication"


def kind_of(conversion: Conversion, function: str) -> Node:
    """The term for an activity. One that the rule for 26X does not name counts as publishing."""
    return conversion.mentions.recall(("activity", function), _kind_of, conversion, function)


def _kind_of(conversion: Conversion, function: str) -> Node:
    options = next((rule.options for rule in conversion.profile.rules if rule.function == "activities"), {})
    label = options.get("functions", {}).get(FUNCTIONS[function])
    return conversion.mentions.add("Type", label, "activity") if label else conversion.terms["publishing"]


def earlier_publication(conversion: Conversion) -> Node:
    return conversion.mentions.add("Type", "Earlier publication", "activity")


def dated_reproduction(conversion: Conversion) -> Field | None:
    """The 533, where 008 is about a microform or a photocopy and 26X is about its original."""
    by_tag = conversion.bib.by_tag
    if "533" not in by_tag or not conversion.patterns["datesAsMeant"]:
        return None
    coded = conversion.bib.fixed_field()[6:11]
    imprints = (field.peek("c") for field in conversion.bib.imprints())
    if coded[:1] != "r" or not coded[1:].isdecimal() or any(coded[1:] in text for text in imprints):
        return None
    return next((field for field in by_tag["533"] if coded[1:] in field.peek("d")), None)


def stated_date(conversion: Conversion) -> dates.Span | None:
    return next(filter(None, (dates.worded(field.peek("c")).main for field in conversion.bib.imprints())), None)


def gainsaid_by_imprint(conversion: Conversion) -> bool:
    """Whether the first statement of publication has another year than 008, in what may be the same calendar."""
    coded = conversion.bib.fixed_field()[6:15]
    year, imprints = coded[1:5], conversion.bib.imprints()
    field = next((field for field in imprints if function_of(conversion, field) == "publication"), None)
    if not field or not year.isdecimal() or year in field.peek("c") or not conversion.patterns["datesAsMeant"]:
        return False
    if conversion.bib.record.leader[7] in "si" or field.indicators[0] in "23" or dated_reproduction(conversion):
        return False
    stated, span = dates.worded(field.peek("c")), dates.coded(coded).main
    if not stated.main or not span or (stated.copyright and stated.copyright.begin == stated.main.begin):
        return False
    first, last = stated.main.first_year or 0, stated.main.last_year or LATEST_YEAR
    is_apart = last < int(year) or first > (int(year) if coded[0] == "s" else span.last_year or LATEST_YEAR)
    return is_apart and _AFTER_THE_HIJRI_YEARS <= first < int(year) + _ANOTHER_ERA


def coded_imprint(conversion: Conversion) -> Field | None:
    """The later imprint, such as a distributor's, whose year and country are those of 008."""
    imprints = conversion.bib.imprints()
    if len(imprints) < 2 or not gainsaid_by_imprint(conversion):
        return None
    year = conversion.bib.fixed_field()[7:11]
    return next((f for f in imprints if year in f.peek("c") and function_of(conversion, f) != "copyright"), None)


def activity_of(conversion: Conversion, function: str) -> Node:
    """The first of its kind, which is made if there is none."""
    kind = [kind_of(conversion, function)]
    existing: list[Node] = conversion.content.setdefault("used_for", [])
    for activity in existing:
        if activity.get("classified_as") == kind:
            return activity
    activity = {"type": "Activity", "classified_as": kind}
    existing.insert(0 if function == "publication" else len(existing), activity)
    return activity


def activity_for(conversion: Conversion, function: str, agent: Node) -> Node:
    """Of several of one kind, the one whose agent is named most like this one. With none like it, a new one."""
    kind = [kind_of(conversion, function)]
    existing = [
        one for one in conversion.content.get("used_for", [])[:_MOST_COMPARED] if one.get("classified_as") == kind
    ]
    if len(existing) < 2:
        return activity_of(conversion, function)
    words = set(match_key(agent["_label"]).split())

    def likeness(activity: Node) -> int:
        names = activity.get("carried_out_by", [])[:_MOST_COMPARED]
        return max((len(words.intersection(match_key(name.get("_label", "")).split())) for name in names), default=0)

    best: Node = max(existing, key=likeness)
    if not likeness(best):
        best = {"type": "Activity", "classified_as": kind}
        conversion.content["used_for"].append(best)
    return best


def main_event(conversion: Conversion) -> str:
    """What 008 gives the date and place of: publication, creation, collection, or a manuscript's production."""
    event = _event_by_imprint(conversion)
    is_manuscript = conversion.bib.record.leader[6] in _MANUSCRIPT and conversion.patterns["eventByImprint"]
    return "production" if event == "creation" and is_manuscript and _may_be_a_copy(conversion) else event


def event_node(conversion: Conversion, event: str) -> Node:
    """What takes the record's own date and country. Of publishers who followed one another, none has the whole run."""
    if event == "creation":
        return conversion.creation()
    activity = activity_of(conversion, event)
    if event == "publication" and conversion.patterns["eventByImprint"] and _is_one_of_a_run(conversion, activity):
        activity = {"type": "Activity", "classified_as": activity["classified_as"]}
        conversion.content["used_for"].insert(0, activity)
    return activity


def has_changed_publisher(conversion: Conversion) -> bool:
    fields = conversion.bib.imprints()
    return len(fields) > 1 and any(field.indicators[0] in "23" for field in fields)


def _is_of_a_later_issue(conversion: Conversion) -> bool:
    """A serial's imprint has no date where the first issue was not seen, so another may have published that."""
    bib = conversion.bib
    is_undated = not any(field.peek("c") for field in bib.imprints())
    return bib.record.leader[7] == "s" and is_undated and "588" in bib.by_tag


def _is_one_of_a_run(conversion: Conversion, activity: Node) -> bool:
    if "carried_out_by" not in activity:
        return False
    kinds = [one.get("classified_as") for one in conversion.content["used_for"][:_MOST_COMPARED]]
    is_one_of_several = kinds.count(activity["classified_as"]) > 1 and has_changed_publisher(conversion)
    return is_one_of_several or _is_of_a_later_issue(conversion)


def _may_be_a_copy(conversion: Conversion) -> bool:
    """A manuscript is taken for the original if it has no scribe, and its author was alive or it is modern."""
    span = dates.coded(conversion.bib.fixed_field()[6:15]).main or stated_date(conversion)
    year = span and span.first_year
    died = next((dates.life_of(field.peek("d")).died for field in conversion.bib.by_tag.get("100", ())), None)
    roles = (text for field in conversion.bib.by_tag.get("700", ()) for code, text in field.subfields if code in "e4")
    if any(conversion.mentions.cues.is_all_of(Cue.COPYIST, text) for text in roles):
        return True
    if span is None or year is None:
        return False
    if died and died.last_year is not None:
        return (span.last_year or year) > died.last_year
    return year < _MODERN or (span.last_year or year) - year >= _CENTURY


def _event_by_imprint(conversion: Conversion) -> str:
    usual = conversion.kind.dates
    if usual == "collection" or not conversion.patterns["eventByImprint"]:
        return usual
    is_produced = False
    for field in conversion.bib.imprints():
        function = function_of(conversion, field)
        if function == "publication" and (field.tag == "264" or field.peek("b")):
            return "publication"
        if function == "publication" and usual == "publication" and not _is_unpublished_work(conversion):
            return "publication"
        is_produced = is_produced or function == "production"
    return "creation" if is_produced or _is_unpublished_work(conversion) else usual


def _is_unpublished_work(conversion: Conversion) -> bool:
    """A thesis, or papers with their dates in the title, that no imprint gives a place or a publisher."""
    bib = conversion.bib
    is_such = "502" in bib.by_tag or any(field.peek("f") for field in bib.by_tag.get("245", ()))
    return is_such and not any(field.peek("a") or field.peek("b") for field in bib.imprints())
