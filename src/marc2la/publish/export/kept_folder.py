"""A folder that each export brings up to date, such as site/. A file that has not changed is not touched."""

import filecmp
import os
from collections.abc import Iterator
from contextlib import suppress
from fnmatch import fnmatch
from pathlib import Path

from marc2la.basics.errors import Marc2LaError

_MARKER = ".marc2la"


class KeptFolder:
    """`ours` are the patterns of the files that an export may remove. The user may keep others beside them."""

    def __init__(self, path: Path, draft: Path, ours: tuple[str, ...] = ()) -> None:
        if path.exists() and not (path / _MARKER).exists() and (path.is_file() or any(path.iterdir())):
            raise Marc2LaError(f"{path} is not from an earlier export; move it, or choose another --out")
        self.path, self.draft, self._ours = path, draft, ours
        draft.mkdir()

    def take_draft(self) -> None:
        """Each file is replaced whole, and none is removed until all the new ones are there."""
        self.path.mkdir(exist_ok=True)
        if not (self.path / _MARKER).exists():
            (self.path / _MARKER).write_bytes(b"marc2la export keeps this folder up to date.\n")
        outdated = self.draft.with_suffix(".outdated")
        with outdated.open("w", encoding="utf-8") as names:
            found = (name for name in _files(self.path) if any(fnmatch(name, pattern) for pattern in self._ours))
            names.writelines(f"{name}\n" for name in found if not (self.draft / name).exists())
        for name in _files(self.draft):
            new, old = self.draft / name, self.path / name
            if not old.is_file() or not filecmp.cmp(new, old, shallow=False):
                old.parent.mkdir(exist_ok=True)
                new.replace(old)
        with outdated.open(encoding="utf-8") as names:
            for line in names:
                (self.path / line.rstrip("\n")).unlink()
                with suppress(OSError):
                    (self.path / line).parent.rmdir()


def _files(folder: Path, within: str = "") -> Iterator[str]:
    """Their names within it. Unlike glob, this never holds a whole listing."""
    with os.scandir(folder / within) as entries:
        for entry in entries:
            if entry.is_dir(follow_symlinks=False):
                yield from _files(folder, f"{within}{entry.name}/")
            else:
                yield within + entry.name
