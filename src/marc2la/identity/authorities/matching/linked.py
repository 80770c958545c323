"""From the authority that a heading matched to those of other files that share a number with it."""

from marc2la.basics.identifiers import could_name, file_of, is_local
from marc2la.identity.authorities.authority import Authority, text_key
from marc2la.identity.authorities.matching.filed import Filed
from marc2la.identity.authorities.matching.fit import Query, belongs_elsewhere, has_other_number, is_of_kind


def with_linked(query: Query, found: tuple[Authority, ...], filed: Filed) -> tuple[Authority, ...]:
    """One step only, so that no chain of slips can grow. Those that give a label come first."""
    linked = list(found)
    starts = [one for one in found if one.gives_label] or found
    known_as = query._replace(parts=found[0].parts) if found[0].gives_label else query
    for number in dict.fromkeys(n for one in starts for n in _undoubted(one, query.identifiers) if not is_local(n)):
        others = [one for one in filed.having(number) if all(one.key != known.key for known in linked)]
        for other in others:
            if (
                is_of_kind(other, query.kind)
                and not other.is_undifferentiated
                and sum(one.thesaurus == other.thesaurus for one in others) == 1
                and not any(has_other_number(one.identifiers[:1], other) for one in linked)
                and not has_other_number(query.identifiers, other)
                and not belongs_elsewhere(known_as, other)
            ):
                linked.append(other)
    linked.sort(key=lambda one: not one.gives_label)
    held = (*query.identifiers, *(number for one in linked for number in one.identifiers[:1]))
    return tuple(_as_given(query, _as_displayed(one), held) for one in linked)


def _undoubted(authority: Authority, held: tuple[str, ...]) -> tuple[str, ...]:
    """Its numbers, without the outside ones that contradict each other or those that the heading is known by."""
    own, *outside = authority.identifiers or ("",)
    if not outside:
        return authority.identifiers
    files = {number: file_of(number) for number in (*authority.identifiers, *held)}
    named = list(files.values())
    return own, *(n for n in outside if n in held or is_local(n) or not files[n] or named.count(files[n]) == 1)


def _as_displayed(authority: Authority) -> Authority:
    if not authority.undisplayed:
        return authority
    shown = tuple(form for at, form in enumerate(authority.variants) if at not in authority.undisplayed)
    return authority._replace(variants=shown, earlier=(), undisplayed=())


def _as_given(query: Query, authority: Authority, held: tuple[str, ...]) -> Authority:
    """With the heading's kind and language, and with only what can be true of that kind."""
    numbers = tuple(number for number in _undoubted(authority, held) if could_name(number, query.kind))
    if numbers != authority.identifiers:
        authority = authority._replace(identifiers=numbers)
    if not authority.kind:
        authority = authority._replace(kind=query.kind, wkt=authority.wkt if query.kind == "place" else "")
        if query.kind != "person":
            authority = authority._replace(life="", born="", died="")
        if query.kind != "concept":
            authority = authority._replace(broader=())
    if not authority.gives_label:
        return authority._replace(variants=())
    if not authority.translations and query.kind != "work":
        return authority
    key = text_key(query.parts)
    if text_key(authority.parts) == key:
        # SKOS does not divide a name from its title.
        return authority._replace(parts=query.parts) if len(authority.parts) < len(query.parts) else authority
    for form in authority.variants[: authority.translations]:
        if text_key(form) == key:
            return authority._replace(parts=form, variants=tuple(one for one in authority.forms if one != form))
    return authority
