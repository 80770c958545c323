"""Join: bibs, holdings and items in any order become one unit per bib, by way of the disk."""

from marc2la.intake.join.entries import Entry, keyed
from marc2la.intake.join.spool import Spool
from marc2la.intake.join.units import Holdings, Unit, gather, settle_holdings

__all__ = ["Entry", "Holdings", "Spool", "Unit", "gather", "keyed", "settle_holdings"]
