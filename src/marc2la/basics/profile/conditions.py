"""Conditions on a whole record, such as `ldr[6] is e | f` and `655a contains atlas`, under any, all and not."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from marc2la.basics.profile.fieldspec import FieldSpec, parse_spec

_TEST = re.compile(r"(.+?) (?:(is|contains|matches) (.+)|exists)")
_REMEMBERED_FACTS = 256

Condition = Callable[[int], bool]  # of the facts of a record: one bit for each test that it passes


class Test(NamedTuple):
    bit: int
    pattern: re.Pattern[str]


class Conditions:
    """All the conditions of a profile. Each part of a record is then read once, however many of them test it."""

    def __init__(self) -> None:
        self.tests: dict[str, tuple[FieldSpec, list[Test]]] = {}
        self._bits: dict[str, int] = {}

    def compile(self, source: Any) -> Condition:
        """A list holds if any of its members does. Most records have the same facts as many before them."""
        return lru_cache(_REMEMBERED_FACTS)(self._compiled(source))

    def _compiled(self, source: Any) -> Condition:
        source = [source] if isinstance(source, str) else source
        operator, written = ("any", source) if isinstance(source, list) else next(iter(source.items()))
        members = written if isinstance(written, list) else [written]
        bits = sum({self._bit(member) for member in members if isinstance(member, str)})
        nested = [self._compiled(member) for member in members if not isinstance(member, str)]
        if operator == "all":
            return lambda facts: facts & bits == bits and (not nested or all(part(facts) for part in nested))
        wanted = operator == "any"
        return lambda facts: bool(facts & bits or (nested and any(part(facts) for part in nested))) == wanted

    def _bit(self, text: str) -> int:
        if text not in self._bits:
            match = _TEST.fullmatch(text)
            if not match:
                raise ValueError(
                    f"'{text}' is not a condition; write a fieldSpec, then is, contains, matches or exists"
                )
            self._bits[text] = 1 << len(self._bits)
            _, tests = self.tests.setdefault(match[1], (parse_spec(match[1]), []))
            tests.append(Test(self._bits[text], _pattern(match[2], match[3])))
        return self._bits[text]


def _pattern(operator: str | None, operand: str) -> re.Pattern[str]:
    if operator is None:
        return re.compile(r"\S")
    if operator == "matches":
        try:
            return re.compile(operand, re.IGNORECASE)
        except re.error as error:
            raise ValueError(f"'{operand}' is not a regular expression: {error}") from None
    choices = "|".join(re.escape(choice.strip()) for choice in operand.split("|"))
    return re.compile(rf"^(?:{choices})[ .,;:]*$" if operator == "is" else choices, re.IGNORECASE)
