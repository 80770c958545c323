"""One UNIMARC field as MARC 21 fields, with the punctuation that UNIMARC leaves to the display."""

from collections.abc import Iterator

from marc2la.basics.record import DataField, Subfields
from marc2la.intake.read.unimarc.crosswalk import Row, Step, crosswalk

_THESAURI = {"lcsh": "0", "mesh": "2"}
_SUBDIVISIONS = frozenset("jxyz")
_CONTROL_CODES = "0123456789"
_OF_THE_NAME_ALONE = frozenset("o3459")


def translated(field: DataField, row: Row, left_over: Subfields) -> Iterator[DataField]:
    if field[0] == "604":
        field, row = _name_and_title(field, row, left_over)
    source, indicators, subfields = field
    if not (target := row.target(indicators)):
        left_over += subfields
        return
    tag, indicators = target
    subfields = [(code, text.strip()) for code, text in subfields if text.strip() and code not in ("6", "7")]
    if source[0] == "4":
        subfields = _flattened(subfields, left_over)
    for part in _parts(subfields, row.each):
        made = _punctuated(sorted(_usable(source, part, row, left_over), key=lambda one: one[0].code.isdigit()), row)
        if all(code in _CONTROL_CODES for code, _ in made):
            left_over += [pair for pair in part if pair[0] in row.steps]
        elif "600" <= tag <= "655" and tag != "653":
            yield _with_thesaurus(tag, indicators, made)
        elif tag == "034":
            yield tag, indicators, [(code, text.upper()) for code, text in made]
        else:
            yield tag, indicators, made


def _name_and_title(field: DataField, row: Row, left_over: Subfields) -> tuple[DataField, Row]:
    """A 604 that starts with a whole name field, as the 600, 601 or 602 that says the same."""
    tag, indicators, subfields = field
    starts = [place for place, (code, _) in enumerate(subfields) if code == "1"]
    embedded = subfields[starts[0]][1] if starts[1:] else ""
    if not (other := crosswalk().name_titles.get(embedded[:2])):
        return (tag, indicators, _flattened(subfields, left_over)), row
    name = subfields[starts[0] + 1 : starts[1]]
    rest = _flattened(subfields[: starts[0]] + subfields[starts[1] :], left_over)
    # The name's number and role are not those of the work.
    own = [pair for pair in name if pair[0] not in _OF_THE_NAME_ALONE] + [pair for pair in rest if pair[0] in row.steps]
    left_over += [pair for pair in name + rest if pair not in own]
    return (other, embedded[3:5].ljust(2), own), crosswalk().rows[other]


def _flattened(subfields: Subfields, left_over: Subfields) -> Subfields:
    flat: Subfields = []
    codes, previous = None, ""
    for code, text in subfields:
        if code == "1":
            codes, previous = crosswalk().embedded.get(text[:3], {}), ""
            flat += [(codes[""], text[3:])] if "" in codes else []
        elif codes is None:
            flat.append((code, text))
        elif code not in codes:
            left_over.append((code, text))
        elif codes[code] == previous:
            flat[-1] = previous, f"{flat[-1][1].rstrip(',')}, {text}"
        else:
            flat.append((previous := codes[code], text))
    # Of a title proper and a uniform title, the first will do.
    titles = [place for place, (code, _) in enumerate(flat) if code == "t"]
    return flat[: titles[1]] + [pair for pair in flat[titles[1] :] if pair[0] not in "tohi"] if titles[1:] else flat


def _parts(subfields: Subfields, each: str) -> list[Subfields]:
    """Where $4 or $3 comes before each $a, a part starts there."""
    codes = [code for code, _ in subfields]
    if codes.count(each) < 2:
        return [subfields]
    opening = codes[0] if codes.count(codes[0]) == codes.count(each) else each
    starts = [place for place, code in enumerate(codes) if code == opening][1:]
    return [subfields[start:end] for start, end in zip([0, *starts], [*starts, len(codes)], strict=True)]


def _usable(source: str, subfields: Subfields, row: Row, left_over: Subfields) -> Iterator[tuple[Step, str]]:
    codes = [code for code, _ in subfields]
    divisions = [place for place, code in enumerate(codes) if code in _SUBDIVISIONS] if source[0] == "6" else []
    # Each part of a subject may have its own authority, whose number is not that of the whole.
    names_the_whole = not divisions or (codes.count("3") == 1 and codes.index("3") > divisions[-1])
    ordered = iter(sorted((pair for pair in subfields if pair[0] in row.order), key=lambda p: row.order.index(p[0])))
    for code, text in [next(ordered) if pair[0] in row.order else pair for pair in subfields]:
        step, value = row.steps.get(code), text
        if step and step.pattern:
            value = step.pattern.sub(step.replacement, text)
        if step and code == "4":
            value = crosswalk().codes.get(("relator", text), "" if text.isdigit() else text)
            step = step if text.isdigit() or (text.isalpha() and len(text) == 3) else Step(", ", "e", "{}")
        if step and value and (code != "3" or names_the_whole):
            yield step, value
        else:
            left_over.append((code, text))


def _punctuated(steps: list[tuple[Step, str]], row: Row) -> Subfields:
    codes: list[str] = []
    texts: list[list[str]] = []
    seen: set[str] = set()
    for step, text in steps:
        text = text if text.startswith("(") and "(" in step.form else step.form.replace("{}", text)
        is_added = not step.code or row.last in seen or (step.code in row.once and step.code in seen)
        opens = bool(step.code) and step.code in row.brackets and not (codes and codes[-1] in row.brackets)
        if texts and step.mark.strip() and not opens:
            texts[-1][-1] = _ended(texts[-1][-1], step.mark.rstrip())
        if is_added and texts:
            texts[-1].append(text)
        else:
            codes.append(step.code or "a")
            texts.append([f"({text.lstrip('(')}" if opens else text])
            seen.add(codes[-1])
    made = [(code, " ".join(parts)) for code, parts in zip(codes, texts, strict=True)]
    for place, (code, text) in enumerate(made):
        closes = code in row.brackets and not (codes[place + 1 : place + 2] and codes[place + 1] in row.brackets)
        made[place] = code, f"{text.removesuffix(')')})" if closes else text
    return made


def _ended(text: str, mark: str) -> str:
    """Some libraries type the punctuation themselves."""
    return text if text.endswith((mark.strip(), " :", " ;", " /", " =")) else text + mark


def _with_thesaurus(tag: str, indicators: str, subfields: Subfields) -> DataField:
    source = next((text for code, text in subfields if code == "2"), "")
    source = crosswalk().codes.get(("thesaurus", source.lower()), source)
    second = _THESAURI.get(source.lower(), "7" if source else "4")
    others = [pair for pair in subfields if pair[0] != "2"]
    return tag, indicators[0] + second, [*others, ("2", source)] if second == "7" else others
