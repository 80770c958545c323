"""Whether the dates in two personal names can be one life."""

from functools import lru_cache

from marc2la.basics.dates import life_of
from marc2la.identity.authorities.names import personal_name

_YEARS_APART = 10
_LONGEST_LIFE = 110


def are_two_lives(one: str, other: str) -> bool:
    """Births or deaths that are far apart, or a death that does not fit the other's birth."""
    (born, died), (other_born, other_died) = _years(one), _years(other)
    if any(a and b and abs(a - b) > _YEARS_APART for a, b in ((born, other_born), (died, other_died))):
        return True
    return any(a and b and not 0 <= b - a <= _LONGEST_LIFE for a, b in ((born, other_died), (other_born, died)))


@lru_cache(maxsize=256)
def _years(name: str) -> tuple[int, int]:
    """0 where it gives none."""
    life = life_of(personal_name(name).dates)
    born, died = ((span.first_year or span.last_year or 0) if span else 0 for span in life)
    return born, died
