"""Where a store has several sources: the records of one edition, and the library that holds a copy."""

from marc2la.basics.node import Node
from marc2la.publish.search import description
from marc2la.publish.serve.pages.facts import locations_of
from marc2la.publish.serve.site import Site


def records_of_edition(site: Site, record: Node) -> list[Node]:
    """This one first."""
    records = description.records_of_edition(record, lambda iri: site.read(site.path_of({"id": iri})))
    return sorted(records, key=lambda one: one is not record)


def library_of(site: Site, location: Node | None) -> Node | None:
    """It may be the location itself. A source with no name has none."""
    if location is None or description.is_library(location):
        return location
    wholes = (site.read(site.path_of(whole)) for whole in location.get("member_of", ()))
    return next((whole for whole in wholes if whole and description.is_library(whole)), None)


def holder_of(site: Site, carrier: Node) -> Node | None:
    libraries = (library_of(site, site.read(site.path_of(one))) for one in locations_of(site, carrier))
    return next(filter(None, libraries), None)


def with_library(label: str, library: Node | None) -> str:
    """Two libraries may each have a Main."""
    return f"{library['_label']} · {label}" if library and library["_label"] != label else label
