"""The output folder. A run works in a hidden folder inside it, and replaces only what an earlier run wrote."""

import re
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import orjson

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.locks import FileLock
from marc2la.publish.write.parts import FORMATS, Layout

FORMAT_VERSION = 3
SUMMARY, PROBLEMS, SHACL_REPORT, REPORT = "summary.json", "problems.jsonl", "shacl-report.ttl", "report.html"
REDIRECTS, REVIEW, CATALOGUE = "redirects.jsonl", "review.csv", "catalogue.sqlite"
CORRECTIONS = "corrections.csv"

_WORK = ".marc2la-work"
_ALWAYS = (CORRECTIONS, REDIRECTS, REVIEW, CATALOGUE, SUMMARY, PROBLEMS, SHACL_REPORT, REPORT)
_DOCUMENT_FILE = re.compile(r"[0-9a-f]{20}\.json")


class OutputFolder:
    def __init__(self, path: Path, layout: Layout) -> None:
        self.path = path
        self.work = path.absolute() / _WORK / "run"
        self.ready = self.work / "ready"
        self._names = {*_ALWAYS, *(name + layout.ending for name in layout.names)}
        self._lock = FileLock(self.work.parent / "lock")
        self._is_new = not path.exists()

    def __enter__(self) -> Self:
        if self.path.exists() and not self.path.is_dir():
            raise Marc2LaError(f"{self.path}: the output must be a folder, and this is a file")
        self.work.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.acquire(exclusive=True, wait=0):
            raise Marc2LaError(f"{self.path}: another run is writing to this folder")
        try:
            self._move_in()
            shutil.rmtree(self.work, ignore_errors=True)
            self._refuse_foreign_files()
            self.ready.mkdir(parents=True)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self._move_in()  # an interruption does not stop the last few renames
            shutil.rmtree(self.work, ignore_errors=True)
        finally:
            self._lock.release()
        shutil.rmtree(self.work.parent, ignore_errors=True)
        if self._is_new:
            with suppress(OSError):
                self.path.rmdir()

    def publish(self, summary: dict[str, Any]) -> None:
        """From the moment the journal exists, the new output stands: whoever comes next finishes moving it in."""
        new = sorted({SUMMARY, *(path.name for path in self.ready.iterdir())})
        sizes = {path.name: path.stat().st_size for path in sorted(self.ready.glob("*.*")) if _is_loaded(path)}
        summary = {"generator": "marc2la", "format": FORMAT_VERSION, **summary, "files": new, "bytes": sizes}
        (self.ready / SUMMARY).write_bytes(
            orjson.dumps(summary, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)
        )
        self._refuse_foreign_files()
        (self.work / "draft").write_bytes(orjson.dumps(sorted(self._earlier_files() - set(new))))
        (self.work / "draft").replace(self.work / "journal")
        self._move_in()

    def _move_in(self) -> None:
        journal = self.work / "journal"
        if not journal.exists():
            return
        if (self.ready / SUMMARY).exists():
            (self.path / SUMMARY).unlink(missing_ok=True)
            documents = FORMATS["json"]
            for name in orjson.loads(journal.read_bytes()):
                _remove_documents(self.path / name) if name == documents else (self.path / name).unlink(missing_ok=True)
            if (self.ready / documents).exists():
                self._move_documents_in(self.ready / documents, self.path / documents)
            for path in sorted(self.ready.iterdir(), key=lambda path: path.name == SUMMARY):
                path.replace(self.path / path.name)
        journal.unlink()

    def _move_documents_in(self, new: Path, target: Path) -> None:
        cleared = self.work / "cleared"
        if not cleared.exists():
            _remove_documents(target)
            cleared.touch()
        if not target.exists():
            new.replace(target)
            return
        for path in new.glob("*/*.json"):  # the user keeps files of their own among ours
            (target / path.parent.name).mkdir(exist_ok=True)
            path.replace(target / path.relative_to(new))
        shutil.rmtree(new)

    def _earlier_files(self) -> set[str]:
        try:
            return {name for name in read_summary(self.path)["files"] if Path(name).name == name}
        except Marc2LaError:
            return set()

    def _refuse_foreign_files(self) -> None:
        names = self._names | {path.name for path in self.ready.glob("*")}
        for name in sorted(names - self._earlier_files()):
            if (self.path / name).exists() and not (name == FORMATS["json"] and (self.path / name).is_dir()):
                raise Marc2LaError(f"{self.path / name} is not from an earlier run; move it, or choose another --out")


def _is_loaded(path: Path) -> bool:
    """`load` checks the size of these."""
    return path.name == CATALOGUE or ".jsonl" in path.suffixes


def _remove_documents(folder: Path) -> None:
    for path in folder.glob("*/*.json"):
        if _DOCUMENT_FILE.fullmatch(path.name):
            path.unlink()
    for path in (*folder.glob("*"), folder):
        with suppress(OSError):
            path.rmdir()


def read_summary(folder: Path) -> dict[str, Any]:
    try:
        summary: dict[str, Any] = orjson.loads((folder / SUMMARY).read_bytes())
        is_ours = summary["generator"] == "marc2la"
    except (OSError, ValueError, KeyError, TypeError):
        is_ours = False
    if not is_ours:
        raise Marc2LaError(f"{folder}: not the finished output of marc2la convert (it has no summary.json of ours)")
    return summary
