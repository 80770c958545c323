"""Where a template's result goes, and how it is merged with what is there."""

from collections.abc import Callable
from typing import Any

from marc2la.basics.node import Node, is_mergeable
from marc2la.map.carrier_groups import CarrierGroup
from marc2la.map.conversion import Conversion, class_of_carrier, shared_nodes
from marc2la.map.templates.classes import PROPERTIES
from marc2la.map.templates.scope import Scope

_OF_ANY_CARRIER = PROPERTIES["HumanMadeObject"] & PROPERTIES["DigitalObject"]
_LISTS_OF_ANY = frozenset.intersection(*PROPERTIES.values())


def is_list_of_any(target: str, key: str) -> bool:
    return target in ("content", "carrier") and key in _LISTS_OF_ANY


def all_carriers(scope: Scope) -> Node:
    """A field of holdings or of an item describes only its own."""
    own = scope.whole.carrier if scope.whole else None
    return scope.conversion.every_carrier if own is None else own


def targets(rule_name: str, target: str, scope: Scope, key: str) -> list[Node]:
    """The nodes that are to get a property. One whose class lacks it is left out, with a warning."""
    conversion = scope.conversion
    if target == "content":
        return [conversion.content] if _has(rule_name, conversion, conversion.content["type"], key) else []
    shared = scope.whole.carrier if scope.whole else None
    if target == "carrier" and key in _OF_ANY_CARRIER:
        return [all_carriers(scope)]

    def takes(is_digital: bool) -> bool:
        is_meant = target == "carrier" or not is_digital
        return is_meant and _has(rule_name, conversion, class_of_carrier(is_digital), key)

    if target == "onlyCopy":
        return [copy for copy in _only_copy(conversion, shared) if takes(is_digital=False)]
    if shared is None:
        return [kind.node for kind in conversion.copy_kinds if takes(kind.is_digital)]
    return _of_holdings(conversion.groups_under(shared), shared, takes)


def _has(rule_name: str, conversion: Conversion, class_: str, key: str) -> bool:
    if key in PROPERTIES[class_]:
        return True
    conversion.warn("property", f"a {class_} cannot have {key}, so what the rule {rule_name} made was left out")
    return False


def _of_holdings(groups: list[CarrierGroup], shared: Node, takes: Callable[[bool], bool]) -> list[Node]:
    fitting = [group.node for group in groups if takes(group.is_digital)]
    return [shared] if fitting and len(fitting) == len(groups) else fitting


def _only_copy(conversion: Conversion, shared: Node | None) -> list[Node]:
    """Among the copies that the field describes: those of its own item or holdings, or else all."""
    physical = [group for group in conversion.groups_under(shared) if not group.is_digital]
    if shared is not None and physical and all(shared is not node for node in shared_nodes(physical[0])):
        return [shared]  # an item's own field
    copies = [carrier.node for group in physical for carrier in group.carriers[:2]]
    return copies if len(copies) == 1 else []


def merge(conversion: Conversion, target: Node, key: str, value: Any) -> bool:
    """A list gains what it lacks, and a value that is there stays. Returns whether any of it was used."""
    if isinstance(value, list):
        for member in value:
            conversion.add(target, key, member)
        return True
    if not is_mergeable(value):
        if is_new := key not in target:
            conversion.set(target, key, value)
        return is_new
    # Key by key, so that the target shares no list with the template.
    if is_new := key not in target:
        target[key] = {"type": value["type"]}
    inner = target[key]
    if not is_mergeable(inner) or inner["type"] != value["type"]:
        return False
    return any([is_new, *(merge(conversion, inner, name, member) for name, member in value.items())])
