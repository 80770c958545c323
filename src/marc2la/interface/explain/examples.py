"""Running the examples that stand beside rules and supertypes."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.mention import UNDECIDED, Mentioned
from marc2la.basics.node import Node, as_list, walk
from marc2la.basics.record import Record
from marc2la.interface.explain.additions import Additions, Notation
from marc2la.map import Mapped, Mapper
from marc2la.map.trace import Trace
from marc2la.run.in_memory import unit_of

_LINE = re.compile(r"(mfhd ?)?(LDR|[0-9A-Z]{3}) (?:([0-9a-z_#\\ ]{2}) ?(?=\$))?(.*)", re.DOTALL)


class Example(NamedTuple):
    rule: str
    where: str
    marc: list[str]
    gives: list[str] | None
    makes: Node | None = None


def examples_of(mapper: Mapper) -> list[Example]:
    """Those of the profile itself and the files it includes. An inherited one need not hold under an overlay."""
    return [
        Example(name, file.where(address), as_list(example["marc"]), _gives(example), example.get("makes"))
        for name, example, file, address in mapper.profile.layers.own_examples
    ]


def _gives(example: dict[str, Any]) -> list[str] | None:
    return as_list(example["gives"]) if "gives" in example else None


def failure_of(example: Example, mapper: Mapper) -> str | None:
    try:
        mapped, outputs = outputs_of(example, mapper, additions := Additions(example.rule))
    except Marc2LaError:
        raise
    except Exception as error:
        return f"the rule failed: {type(error).__name__}: {error}"
    notation = Notation(mapper.profile, mapped)
    if example.makes is not None and example.rule in mapper.profile.layers.supertypes:
        return "the example of a supertype takes 'gives', not 'makes'"
    if example.makes is not None and not notation.agrees(example.makes, additions.added):
        return f"expected {_as_yaml(example.makes)}, but got {_as_yaml(notation.written(additions.added))}"
    return None if example.gives is None else _not_given(example.rule, example.gives, mapper, mapped, outputs)


def _as_yaml(node: Node) -> str:
    return yaml.safe_dump(node, default_flow_style=True, sort_keys=False, allow_unicode=True, width=10**6).strip()


def _not_given(
    rule: str, gives: list[str], mapper: Mapper, mapped: Mapped, outputs: list[tuple[str, Any]]
) -> str | None:
    if rule in mapper.profile.layers.supertypes:
        content: Node = mapped.documents[0] if mapped.documents else {"type": "", "classified_as": []}
        given = [*mapped.supertypes, content["type"], *(term["_label"] for term in content["classified_as"])]
    else:
        fragments = [_fragment(json, id_) for json, (id_, _) in mapped.fragments.items()]
        given = list(dict.fromkeys(text for _, value in outputs for text in _texts(value, fragments)))
    if set(gives) <= set(given) and (gives or not given):
        return None
    shown = [text for text in given if not text.startswith((mapper.profile.base, UNDECIDED, "http://vocab.getty.edu/"))]
    return f"expected {gives or 'nothing'}, but got {shown or 'nothing'}"


def outputs_of(example: Example, mapper: Mapper, trace: Trace | None = None) -> tuple[Mapped, list[tuple[str, Any]]]:
    bib, holdings = _records(example)
    if mapper.profile.holdings["required"] and not holdings.fields:
        holdings.fields.append(("852", "  ", [("b", "main")]))
    trace = trace or Trace()
    mapped = mapper.map(unit_of(bib, [holdings] if holdings.fields else [], mapper.profile), trace)
    return mapped, [(o.property, o.value) for step in trace.steps if step.rule == example.rule for o in step.outputs]


def _records(example: Example) -> tuple[Record, Record]:
    bib, holdings = Record("00000nam a2200000 a 4500", [], []), Record("00000nx  a2200000 n 4500", [], [])
    for line in (line for text in example.marc for line in text.splitlines() if line.strip()):
        match = _LINE.fullmatch(line.strip())
        if not match or (match[2] >= "010" and match[2] != "LDR" and not match[3]):
            raise Marc2LaError(f"{example.where}: write a field like '250 __ $a2nd ed.', not '{line}'")
        record, tag, indicators, text = holdings if match[1] else bib, match[2], match[3], match[4]
        if tag == "LDR":
            bib = bib._replace(leader=text.ljust(24))
        elif indicators:
            subfields = [(part[0], part[1:].replace("{dollar}", "$")) for part in text.split("$") if part]
            record.fields.append((tag, re.sub(r"[_#\\]", " ", indicators), subfields))
        else:
            record.controls.append((tag, text.replace("_", " ") if tag >= "006" else text))
    return bib, holdings


def _fragment(json: bytes, id_: str) -> Node:
    _, clues, fragment = Mentioned.from_json(json)
    return fragment | {"id": id_, "numbers": [{"id": number} for number in clues.get("numbers", ())]}


def _texts(value: Any, fragments: list[Node]) -> Iterator[str]:
    """All the text in a value, and in the entities that it leads to."""
    waiting, seen = [value], set()
    while waiting:
        if not isinstance(top := waiting.pop(0), dict):
            yield str(top)
            continue
        for node in (top, *(node for _, node in walk(top))):
            yield from (str(member) for member in node.values() if isinstance(member, str | int | float))
            if node.get("id") not in seen:
                seen.add(node.get("id"))
                waiting += [fragment for fragment in fragments if fragment["id"] == node.get("id")]
