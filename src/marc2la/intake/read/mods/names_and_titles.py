"""Names and titles: which is principal, and the name/title that the two may make."""

import re

from marc2la.basics.record import Subfields
from marc2la.basics.text import NON_SORT_BEGIN, NON_SORT_END
from marc2la.intake.read.mods.builder import Builder, Group, authority_link, groups
from marc2la.intake.read.mods.element import Part

_TAG_ENDING = {"corporate": "10", "conference": "11"}


def add_names_and_titles(mods: Part, record: Builder) -> str:
    """Returns which name is principal, and why."""
    names = [group for group in groups(mods.all("name")) if _name_text(group[0])]
    titles = [group for group in groups(mods.all("titleInfo")) if group[0].peek()]
    uniform = [group for group in titles if _title_type(group) == "uniform"]
    for group in list(uniform):
        if len(titles) > 1 and not _owner(group, names) and _names_a_collection(group, mods):
            titles.remove(group)
            uniform.remove(group)
            record.add_group("830", " 0", group, work_subfields)
    usual, account = _principal_name(names, record)
    principal = usual
    if uniform and (owner := _owner(uniform[0], names)):
        principal, account = owner, f"{_name_text(owner[0])}, because nameTitleGroup ties it to the uniform title"
    for group in names:
        tag, indicators = name_tag("1" if group is principal else "7", group[0])
        is_displaced = group is usual and group is not principal and not group[0].all("role")
        role = [("4", "cre")] * is_displaced
        others = [_name_proper(other, group[0]["type"]) for name in group for other in name.all("alternativeName")]
        record.add(tag, indicators, *(name_subfields(name) + role for name in group), *others)
    for group in uniform[1:]:
        if owner := _owner(group, names):
            titles.remove(group)
            name = _name_proper(owner[0], owner[0]["type"])
            record.add(*name_tag("7", owner[0]), name + work_subfields(group[0], "t"))
    _add_titles(titles, principal is not None, record)
    return account


def _names_a_collection(title: Group, mods: Part) -> bool:
    """A project's title is often given as uniform. Taken for the work, it would make editions of all its books."""
    words = " ".join(part.peek() for part in title[0].all("title")).rstrip(".")
    said = re.compile(rf"part of (?:the )?{re.escape(words)}(?: \(\w+\))? (?:project|collection|series)", re.IGNORECASE)
    return any(said.match(note.peek()) for note in mods.all("note"))


def _owner(title: Group, names: list[Group]) -> Group | None:
    ties = {version["nameTitleGroup"] for version in title} - {""}
    return next((group for group in names if any(name["nameTitleGroup"] in ties for name in group)), None)


def _title_type(group: Group) -> str:
    types = [title["type"].casefold() for title in group]
    return "" if "" in types else types[0]


def _principal_name(names: list[Group], record: Builder) -> tuple[Group | None, str]:
    primary = [
        g for g in names if any(n["usage"].casefold() == "primary" or n["primary"].casefold() == "yes" for n in g)
    ]
    if len(primary) > 1:
        record.remarks.append(("mods", f"{len(primary)} names are marked primary; the first was taken"))
    if primary:
        return primary[0], f"{_name_text(primary[0][0])}, because it is marked primary"
    creators = [group for group in names if any(map(_is_creator, group))]
    if len(creators) == 1:
        return creators[0], f"{_name_text(creators[0][0])}, because it is the only name whose role is creator"
    return None, f"none, because no name is marked primary and {len(creators) or 'no'} names have the role creator"


def _role_terms(name: Part) -> list[Part]:
    return [term for role in name.all("role") for term in role.all("roleTerm") or [role]]


def _is_creator(name: Part) -> bool:
    return any(term.peek().casefold().rstrip(".,") in ("creator", "cre") for term in _role_terms(name))


def _name_text(name: Part) -> str:
    return ", ".join(filter(None, (part.peek() for part in name.all("namePart") or name.all("displayForm"))))


def name_tag(first_digit: str, name: Part) -> tuple[str, str]:
    return first_digit + _TAG_ENDING.get(name["type"], "00"), "3 " if name["type"] == "family" else "1 "


def _name_proper(name: Part, kind: str) -> Subfields:
    parts = name.all("namePart") or name.all("displayForm") or [name][len(name.children) :]

    def of_type(*types: str) -> list[str]:
        return [text for kind in types for part in parts if part["type"] == kind and (text := part.take())]

    whole = of_type("")
    if kind in _TAG_ENDING:
        subfields = _punctuated([("a", text) for text in whole + of_type("family", "given")], ".")
        subfields += [("d", text) for text in of_type("date")]
    else:
        # An untyped part beside family and given names is usually the same name written out.
        split = of_type("family", "given")
        is_repeat = bool(split) and any(split[0] in text for text in whole) and len(split) > 1
        subfields = [("a", text) for text in (split if is_repeat else whole + split)]
        subfields += [("c", text) for text in of_type("termsOfAddress")] + [("d", text) for text in of_type("date")]
        subfields = _punctuated(subfields, ",")
    return subfields


def name_subfields(name: Part) -> Subfields:
    if not (subfields := _name_proper(name, name["type"])):
        return []
    role_code = "j" if name["type"] == "conference" else "e"
    for term in _role_terms(name):
        is_code = term["type"] == "code" or (not term["type"] and term.peek() == "cre")
        subfields.append(("4" if is_code else role_code, term.take()))
        subfields.append(("4", term["valueURI"]))
    identifiers = [
        text if "://" in (text := part.take()) else f"({part['type']}){text}" for part in name.all("nameIdentifier")
    ]
    return subfields + authority_link(name) + [("0", identifier) for identifier in identifiers]


def _punctuated(subfields: Subfields, mark: str) -> Subfields:
    """MODS leaves out the punctuation that MARC keeps between the parts of a heading."""
    result = subfields[:1]
    for code, text in subfields[1:]:
        before_code, before = result.pop()
        joint = " :" if code == "b" else "," if code == "p" and before_code == "n" else mark
        is_set_off = before.endswith((joint.strip(), ",", "،", ":", ";", "=")) or (text[0] == "(" and code != "b")
        result += [(before_code, before if is_set_off else before + joint), (code, text)]
    return result


def title_subfields(title: Part, first_code: str = "a") -> Subfields:
    main = " ".join(title.texts("title"))
    if article := " ".join(title.texts("nonSort")):
        is_elided = article.endswith(("'", "’", "-", "ʼ", "[", '"', "¿", "¡"))
        main = f"{NON_SORT_BEGIN}{article}{'' if is_elided else ' '}{NON_SORT_END}{main}"
    codes = {"subTitle": "b", "partNumber": "n", "partName": "p"}
    rest = [(codes[part.name], part.take()) for part in title.all(*codes)]
    return _punctuated([(code, text) for code, text in [(first_code, main), *rest] if text], ".")


def work_subfields(title: Part, first_code: str = "a") -> Subfields:
    """The fields for works have no subtitle, so it is kept as a part of the title."""
    subfields = [("p" if code == "b" else code, text) for code, text in title_subfields(title, first_code)]
    return subfields + authority_link(title)


def _add_titles(titles: list[Group], has_principal_name: bool, record: Builder) -> None:
    principal = [group for group in titles if any(title["usage"] == "primary" for title in group)]
    principal = principal or [group for group in titles if not _title_type(group)]
    uniform = [group for group in titles if _title_type(group) == "uniform"]
    for label, found in (("principal", principal), ("uniform", uniform)):
        if len(found) > 1:
            record.remarks.append(("mods", f"the record has {len(found)} {label} titles; the first was taken"))
    main = next(iter(principal or uniform or titles), None)
    if main:
        record.add_group("245", "00", main, title_subfields)
    if uniform:
        record.add_group("240" if has_principal_name else "130", "00", uniform[0], work_subfields)
    for group in titles:
        if group is not main and group in uniform[1:]:  # another work's, and so no title of this one
            record.add_group("730", "0 ", group, work_subfields)
        elif group is not main and group not in uniform:
            record.add_group("246", "3 ", group, title_subfields)
