"""Templates: a rule's `make`, compiled once and merged into its target for each run.

`steps` turns a field into runs, `compiler` turns the template into functions of a run, and `targets` merges what they
build. docs/rules.md describes the language.
"""

from marc2la.map.templates.running import make_rule, returned_nodes_rule, shorthand_rule
from marc2la.map.templates.shorthand import SHORTHANDS

__all__ = ["SHORTHANDS", "make_rule", "returned_nodes_rule", "shorthand_rule"]
