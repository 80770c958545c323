"""Writing to a terminal or a pipe. Text from a record never reaches either with its control characters."""

import errno
import io
import os
import sys
from collections.abc import Iterable, Sequence
from typing import NoReturn

import click

from marc2la.basics.text import printable

_SHOWN_WARNINGS = 20
_CLOSED_PIPE = 141  # as if SIGPIPE had ended the process


def use_utf8() -> None:
    """Whatever the locale or the Windows code page says, since documents are UTF-8."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def is_quiet() -> bool:
    context = click.get_current_context(silent=True)
    return bool(context and context.meta.get("quiet"))


def say(message: str, colour: str | None = None, *, always: bool = False) -> None:
    """A message for a person, on standard error."""
    if always or not is_quiet():
        has_colour = colour and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        click.echo(click.style(printable(message), fg=colour) if has_colour else printable(message), err=True)


def warn(message: str, *, always: bool = False) -> None:
    say(f"warning: {message}", "yellow", always=always)


def warn_of(notes: Sequence[str], count: int) -> None:
    """The first few of `count` warnings, which --quiet does not hide."""
    for note in notes[:_SHOWN_WARNINGS]:
        warn(note, always=True)
    if more := count - len(notes[:_SHOWN_WARNINGS]):
        warn(f"and {more:,} more of the kind", always=True)


def print_lines(lines: Iterable[str]) -> None:
    print_data(f"{printable(line)}\n".encode(errors="backslashreplace") for line in lines)


def print_data(pieces: Iterable[bytes]) -> None:
    is_watched = sys.stdout.isatty()
    try:
        for piece in pieces:
            sys.stdout.buffer.write(piece)
            if is_watched:
                sys.stdout.buffer.flush()
        sys.stdout.buffer.flush()
    except OSError as error:
        if error.errno in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
            _leave_quietly()
        raise


def discard_output() -> None:
    """After a failed write, or Python fails again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _leave_quietly() -> NoReturn:
    discard_output()
    sys.exit(_CLOSED_PIPE)
