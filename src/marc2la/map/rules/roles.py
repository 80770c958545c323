"""The roles in $e, $j and $4, by way of the role table."""

import re

from marc2la.basics.mention import Mention
from marc2la.basics.node import Node
from marc2la.basics.profile.vocabulary import Role
from marc2la.basics.text import match_key
from marc2la.map.conversion import Conversion
from marc2la.map.cues import Cue
from marc2la.map.rules.headings import Heading

_RELATOR = re.compile(r"(?:https?://id\.loc\.gov/vocabulary/relators/)?([a-z]{3})(?:\.html)?\W*", re.IGNORECASE)
_ASIDE = re.compile(r" ?\((?:work|expression|manifestation|item)\)|\$\w.*", re.IGNORECASE)  # or a stray subfield


def roles_of(heading: Heading) -> list[Role]:
    """A term that the table lacks stands as it is, unless a code says the same in words that it has."""
    if "j" in heading.present and (words := heading.attribution):  # it outweighs any role: he did not plainly have it
        return [_looked_up(heading.conversion, words) or Role(words, makes="nothing")]
    if heading.kind.role_code not in heading.present and "4" not in heading.present:
        return []
    conversion, field = heading.conversion, heading.field
    vocabulary = conversion.profile.vocabulary
    known: list[Role] = []
    coded: list[Role] = []
    unknown: list[Role] = []
    for code, text in field.subfields:
        if code == heading.kind.role_code and code in heading.codes and text.strip(" .,;:"):
            field.taken += code
            written, text = text, _ASIDE.sub("", text) or text
            terms = [text] if match_key(text) in vocabulary.roles else _terms_in(conversion, text)
            found = [_looked_up(conversion, term) for term in terms if term.strip(" .")]
            roles = list(filter(None, found)) if all(found) else [Role(_unenclosed(heading.trim(text)) or text)]
            (known if all(found) else unknown).extend(roles)
            if len(roles) == 1 and match_key(written) not in vocabulary.roles:
                conversion.reworded_roles.setdefault(roles[0].term, []).append(written)
        elif code == "4" and code in heading.codes:
            relator = _RELATOR.fullmatch(text)
            if role := vocabulary.role_codes.get(relator[1].lower()) if relator else _looked_up(conversion, text):
                coded.append(role)
                field.taken += code
    return list(dict.fromkeys(known + coded + (unknown if len(coded) < len(known) + len(unknown) else [])))


def _terms_in(conversion: Conversion, text: str) -> list[str]:
    if conversion.patterns["rolesApart"]:
        text = text.replace("[", "").replace("]", "")  # tr. [and] ed.
    return re.split(rf"[,;&/]| {conversion.mentions.cues.choices(Cue.AND)} ", text)


def _looked_up(conversion: Conversion, term: str) -> Role | None:
    vocabulary, key = conversion.profile.vocabulary, match_key(term)
    if key in vocabulary.roles or not conversion.patterns["rolesApart"]:
        return vocabulary.roles.get(key)
    if key not in vocabulary.role_words:
        key = re.sub(f"^{conversion.mentions.cues.choices(Cue.JOINT)} ?", "", key)
    return vocabulary.roles.get(vocabulary.role_words.get(key, key))


def _unenclosed(text: str) -> str:
    return text[1:-1].strip() if text[:1] + text[-1:] == "()" else text


def named_role(conversion: Conversion, term: str) -> Role:
    return conversion.profile.vocabulary.roles.get(match_key(term)) or Role(term)


def role_concept(conversion: Conversion, role: Role) -> Node:
    concept = conversion.mentions.recall(role, _role_concept, conversion, role)
    for written in conversion.reworded_roles.pop(role.term, ()):
        if (former := conversion.mentions.iri(Mention("Type", "role", (written,)))) != concept["id"]:
            conversion.moved[former] = concept["id"]
    return concept


def _role_concept(conversion: Conversion, role: Role) -> Node:
    links = role.equivalent and [{"id": role.equivalent, "type": "Type"}]
    return conversion.mentions.add("Type", role.term[0].upper() + role.term[1:], "role", role.term, equivalent=links)


def participation(conversion: Conversion, class_: str, agent: Node, roles: list[Role]) -> Node:
    concepts = {concept["id"]: concept for concept in (role_concept(conversion, role) for role in roles)}
    return {"type": class_, "classified_as": list(concepts.values()), "carried_out_by": [agent]}
