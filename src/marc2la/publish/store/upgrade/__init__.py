"""Stores and output folders of earlier formats, turned into the present one. No other package knows of those."""

from marc2la.publish.store.upgrade.folders import opened_run
from marc2la.publish.store.upgrade.stores import is_of_present_format, upgrade_store

__all__ = ["is_of_present_format", "opened_run", "upgrade_store"]
