"""The functions behind the rules in mapping/: what YAML cannot say plainly. A rule names one under `function`."""

from collections.abc import Callable

from marc2la.errors import nearest
from marc2la.map.conversion import Conversion
from marc2la.map.rules import agents, codes, holdings, links, names, places, publication, statements, subjects, works
from marc2la.map.rules.texts import TEXTS
from marc2la.profile import Rule

Function = Callable[[Rule, Conversion], None]

_ALL: list[Function] = [
    *(names.primary_name, names.sorting_name, names.further_titles, names.title, names.identifier, names.system_number),
    *(statements.statement, statements.language_statement, statements.citation),
    *(holdings.holdings_number, holdings.call_number, holdings.collection, holdings.access_statement),
    *(holdings.summary_holdings, holdings.number_of_parts),
    *(publication.activities, publication.coded_dates, publication.transcribed_dates, publication.copyright_date),
    *(publication.coded_place, places.coordinates, places.associated_place),
    *(agents.agent, subjects.subject, subjects.genre, works.whole_work, works.contained_work),
    *(codes.language, codes.classification, links.catalogue_link, links.asset_link),
]
FUNCTIONS = {function.__name__: function for function in _ALL}
# These have work to do even in a record that lacks their fields.
ALWAYS_RUN = ("primary_name", "sorting_name", "call_number", "collection", "access_statement", "number_of_parts")
_NEED_NO_FIELDS = ("further_titles", "holdings_number", "number_of_parts")
_NEED_A_TERM = (
    "statement",
    "language_statement",
    "citation",
    "summary_holdings",
    "access_statement",
    "classification",
    "further_titles",
)
_NEED_HEADINGS = ("agent", "subject", "genre", "whole_work", "contained_work", "associated_place")


def function_of(rule: Rule, heading_tags: frozenset[str]) -> Function:
    """Whatever is wrong with a rule is said here, before any record is read."""
    if rule.function not in FUNCTIONS:
        raise rule.entry.error("function", f"no function '{rule.function}'{nearest(rule.function, FUNCTIONS)}")
    if rule.text and rule.text not in TEXTS:
        raise rule.entry.error("text", f"no text function '{rule.text}'{nearest(rule.text, TEXTS)}")
    if rule.function in _NEED_A_TERM and not rule.terms:
        raise rule.entry.error("function", f"the function {rule.function} needs a 'term'")
    if rule.function in _NEED_HEADINGS and (unknown := sorted(rule.bib_specs.keys() - heading_tags)):
        raise rule.entry.error("fieldSpec", f"say under 'headings' what kind of heading {unknown[0]} holds")
    if rule.function in _NEED_HEADINGS and (rule.reads_controls or rule.holdings_specs):
        raise rule.entry.error("fieldSpec", f"the function {rule.function} needs data fields of the bib")
    if not rule.specs and rule.function not in _NEED_NO_FIELDS:
        raise rule.entry.error("name", f"the function {rule.function} needs a fieldSpec")
    return FUNCTIONS[rule.function]
