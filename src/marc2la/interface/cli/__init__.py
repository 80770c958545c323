"""The command line. Commands import their stages when they run, so that --help answers at once."""

import importlib
import pkgutil
import signal
import sys
import traceback
from pathlib import Path
from typing import NoReturn

import click

from marc2la.basics.errors import Marc2LaError
from marc2la.interface.cli import options
from marc2la.interface.cli.terminal import discard_output, say, use_utf8


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=options.example(
        "marc2la init export.mrc --out library",
        "marc2la update export.mrc --profile library --store store",
        "marc2la serve store",
    ),
)
@click.version_option(None, "-V", "--version", package_name="marc2la", message="%(prog)s %(version)s")
@options.quiet
def commands() -> None:
    """Turn a MARC or MODS catalogue into validated Linked Art."""


for _module in pkgutil.iter_modules(__path__):
    for _command in getattr(importlib.import_module(f"{__name__}.{_module.name}"), "COMMANDS", ()):
        commands.add_command(options.quiet(_command))


def main() -> NoReturn:
    use_utf8()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # so that a run tidies up as it does for Ctrl-C
    try:
        status = commands.main(prog_name="marc2la", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        status = 2
    except click.ClickException as error:
        status = _fail(error.format_message())
    except Marc2LaError as error:
        status = _fail(str(error))
    except (click.Abort, KeyboardInterrupt):
        _fail("interrupted")
        status = 130
    except OSError as error:
        discard_output()
        status = _fail(f"{error.filename or 'standard output'}: {error.strerror or error}")
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        status = _fail(f"a bug, please report it: {error!r} at {Path(place.filename).name}, line {place.lineno}")
    sys.exit(status or 0)


def _fail(message: str) -> int:
    say(f"marc2la: {' '.join(message.splitlines())}", "red", always=True)
    return 2
