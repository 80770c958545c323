"""Harvest: a repository's records over OAI-PMH, into a folder that is an input of a conversion."""

from marc2la.intake.harvest.backlog import Backlog, backlog, mark_loaded
from marc2la.intake.harvest.harvester import Harvested, Request, harvest

__all__ = ["Backlog", "Harvested", "Request", "backlog", "harvest", "mark_loaded"]
