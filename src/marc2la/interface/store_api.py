"""The public functions that read a store. Each imports its stages when it is called."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Literal

from marc2la.interface.api import StrPath, Summary
from marc2la.publish.differences import Change


def export(
    store: StrPath,
    out: StrPath,
    *,
    to: Iterable[Literal["turtle", "nquads", "json", "site", "tables"]] = (),
    only: Literal["documents", "triples"] | None = None,
    compress: Literal["zstd", "gzip"] | None = None,
    validate: bool = True,
    name: str = "Catalogue",
    images: bool = False,
    jobs: int | None = 1,
    progress: bool = False,
) -> Summary:
    """Write what a store holds into the folder `out`, as `marc2la export` does. `name` and `images` are the site's."""
    from marc2la.publish import export as stage

    options = stage.ExportOptions(
        formats=[to] if isinstance(to, str) else list(to),
        only=only,
        compress=compress,
        validate=validate,
        site_name=name,
        shows_images=images,
        jobs=jobs,
        progress=progress,
    )
    summary = stage.export(Path(store), Path(out), options)
    figures = {key: summary[key] for key in ("deletions", "warnings", "documents", "triples", "conforms")}
    return Summary(**summary["records"], **figures, doubts=summary["identity"]["doubts"])


def diff(old: StrPath, new: StrPath, *, progress: bool = False) -> Iterator[Change]:
    """Every change between two output folders or stores, by record number, as `marc2la diff --format csv` gives."""
    from marc2la.publish.diff import changes

    return changes(Path(old), Path(new), progress=progress)
