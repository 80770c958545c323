"""Harvest: a repository's records over OAI-PMH, into a folder that is an input of a conversion."""

from marc2la.intake.harvest.harvester import Harvested, Request, harvest

__all__ = ["Harvested", "Request", "harvest"]
