"""Run: a whole conversion, as tasks over files on disk, in one process, several, or a Dask cluster."""

from marc2la.run.pipeline import Options, convert

__all__ = ["Options", "convert"]
