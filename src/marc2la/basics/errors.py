"""The errors that a user can mend, as opposed to bugs."""

import difflib
import importlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager


class Marc2LaError(Exception):
    """The job cannot be done. The message is one line that names the cause."""


class RecordError(Exception):
    """One record cannot be read. The run reports it and goes on."""


@contextmanager
def disk_errors(place: object) -> Iterator[None]:
    """A full disk or a missing permission is the user's to mend."""
    import sqlite3

    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise Marc2LaError(f"{error.filename or place}: {error.strerror or error}") from None
    except sqlite3.DatabaseError as error:
        raise Marc2LaError(f"{place}: {error}") from None


def nearest(word: str, choices: Iterable[str]) -> str:
    """A suggestion to end an error message with, or nothing if no choice is close."""
    by_folded = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    return f"; did you mean '{by_folded[close[0]]}'?" if close else ""


def require_known(kind: str, chosen: Iterable[str], known: Collection[str]) -> None:
    if unknown := set(chosen) - set(known):
        raise Marc2LaError(f"no {kind} '{min(unknown)}'; there are {', '.join(known)}")


def require_extra(extra: str, purpose: str, *modules: str) -> None:
    for module in modules:
        try:
            importlib.import_module(module)
        except ImportError:
            raise Marc2LaError(
                f"{purpose} needs an extra: install marc2la[{extra}] (in a checkout: pip install '.[{extra}]')"
            ) from None
