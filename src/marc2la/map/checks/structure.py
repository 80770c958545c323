"""Checks of a field's indicators and subfield codes. They read no value, so one answer serves all fields alike."""

from collections.abc import Callable, Iterator

from marc2la.map.checks.marc_format import Definition
from marc2la.map.fields import Field

_ORDINALS = ("first", "second")


def indicator(field: Field, definition: Definition) -> Iterator[str]:
    for ordinal, value, allowed in zip(_ORDINALS, field.indicators, definition.indicators, strict=False):
        if allowed and value.replace(" ", "#") not in allowed:
            yield f"the {ordinal} indicator is {_spoken(value)}, which {field.tag} does not have"


def unknown_subfield(field: Field, definition: Definition) -> Iterator[str]:
    """Systems put digits and capitals to uses of their own, so only small letters are judged."""
    known = definition.once + definition.many
    for code in dict(field.subfields) if known else ():
        if code.islower() and code not in known:
            yield f"there is no ${code} in {field.tag}"


def repeated_subfield(field: Field, definition: Definition) -> Iterator[str]:
    codes = [code for code, _ in field.subfields]
    for code in dict.fromkeys(codes):
        if code in definition.once and codes.count(code) > 1:
            yield f"${code} occurs {codes.count(code)} times in one {field.tag}, and is not repeatable"


def missing_source(field: Field, definition: Definition) -> Iterator[str]:
    for place, _, value in map(tuple, definition.source):
        at = int(place) - 1
        if field.indicators[at].replace(" ", "#") == value and "2" not in dict(field.subfields):
            yield f"the {_ORDINALS[at]} indicator is {_spoken(value)}, which promises a source in $2, but there is none"


def _spoken(value: str) -> str:
    return "blank" if value in " #" else value


STRUCTURE_CHECKS: dict[str, Callable[[Field, Definition], Iterator[str]]] = {
    "indicator": indicator,
    "unknown-subfield": unknown_subfield,
    "repeated-subfield": repeated_subfield,
    "missing-source": missing_source,
}
