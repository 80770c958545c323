"""Diff: what changed between two output folders or stores, document by document."""

from marc2la.publish.diff.comparing import changes

__all__ = ["changes"]
