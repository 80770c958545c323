"""Whether an export's $0 at the end of a subdivided heading is the whole string's, or only its main heading's."""

from marc2la.basics.record import Record
from marc2la.basics.text import match_key

_MOST_STRINGS = 200_000
_LEAST_STRINGS = 10  # that have a main heading in common with another; fewer prove nothing
_MOST_SHARED = 0.05  # of those; a few shared numbers are slips


class SubjectNumbers:
    """If Tides--Maps and Tides--Tables have one number, it is that of Tides. If they have two, each has its own."""

    def __init__(self) -> None:
        self._by_heading: dict[str, dict[str, str]] = {}  # by main heading and subdivisions, the number
        self._count = 0

    def add(self, record: Record) -> None:
        for tag, indicators, subfields in record.fields if self._count < _MOST_STRINGS else ():
            codes = "".join([code for code, _ in subfields if code in "avxyz0"])
            if tag in ("650", "651") and indicators[1] == "0" and codes[:1] == "a" and codes.count("0") == 1:
                *parts, number = (value for code, value in subfields if code in "avxyz0")
                if codes[-1] == "0":
                    strings = self._by_heading.setdefault(match_key(parts[0]), {})
                    subdivisions = match_key(" ".join(parts[1:]))
                    self._count += subdivisions not in strings
                    strings[subdivisions] = number

    @property
    def are_for_whole_strings(self) -> bool:
        compared = [strings for strings in self._by_heading.values() if len(strings) > 1]
        total = sum(map(len, compared))
        shared = total - sum(len(set(strings.values())) for strings in compared)
        return total >= _LEAST_STRINGS and shared <= total * _MOST_SHARED
