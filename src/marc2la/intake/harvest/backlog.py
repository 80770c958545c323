"""What has been harvested and not yet loaded, for a store that keeps its own harvest folder.

harvest(Request(address, folder), print)
waiting = backlog(folder)
...  # convert and load waiting.files; if that fails, they are in the next backlog too
mark_loaded(folder, waiting)
"""

from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from marc2la.basics.errors import disk_errors
from marc2la.intake.harvest.pages import Pages


class Backlog(NamedTuple):
    files: list[Path]  # oldest first; no record is in two of them
    is_complete: bool  # they hold every record of the repository, so whatever they lack is gone


def backlog(folder: Path) -> Backlog:
    if not folder.exists():
        return Backlog([], is_complete=False)
    with disk_errors(folder), closing(Pages(folder)) as pages:
        files, state = pages.unloaded(), pages.state
        return Backlog(files, bool(files) and state.is_whole and not state.began and pages.has_every_record())


def mark_loaded(folder: Path, loaded: Backlog) -> None:
    """Removes the files. Enough of each record is kept to tell a change, and to pass on its deletion."""
    if loaded.files:
        with disk_errors(folder), closing(Pages(folder)) as pages:
            pages.clear_up_to(loaded.files[-1])
