"""Supplying the punctuation that a record leaves out, as vocab/punctuation.csv says."""

from collections.abc import Mapping

from marc2la.basics.record import Subfields
from marc2la.map.fields import Fields

OMITTED = "cn"  # leader/18

Marks = Mapping[str, Mapping[str, str]]  # by tag, then by a subfield's code, or the one before it and its own

_CLOSED = {".": tuple(".?!-:;,=/"), ",": tuple(",-:;=/"), "--": ("--",)}
_SEPARATED = tuple(":;=/+,")
_OPENING = ("(", "=", ":", ";", "/", "+")


def supply_punctuation(bib: Fields, marks: Marks) -> None:
    for field in bib.all:
        if len(field.subfields) > 1 and (own := marks.get(field.tag)):
            field.subfields = punctuated(field.subfields, own)


def punctuated(subfields: Subfields, marks: Mapping[str, str]) -> Subfields:
    """A mark that is there already is not doubled. After $t, only the marks of a title hold, which begin with t."""
    result = list(subfields)
    last, in_title, is_enclosed = None, False, False
    for at, (code, text) in enumerate(subfields):
        if code == "i" and last is None and not text.endswith(":"):  # the words that introduce a field
            result[at] = code, f"{text}:"
        if not code.islower() or (code == "i" and last is None):
            continue
        if last is not None:
            before_code, before = result[last]
            keys = [before_code + code, code]
            mark = next(filter(None, map(marks.get, ["t:" + key for key in keys] * in_title + keys)), "none")
            if mark == "()" and is_enclosed:
                before, text = f"{before[:-1]} :", f"{text})"
            elif mark in ("()", "[]"):
                is_bare = not (text.startswith(mark[0]) or before.count("(") > before.count(")"))
                text = f"{mark[0]}{text}{mark[1]}" if is_bare else text
            elif mark != "none" and not (before.endswith(_CLOSED.get(mark, _SEPARATED)) or text.startswith(_OPENING)):
                before += mark if mark in ".," else f" {mark}"
            is_enclosed = mark == "()" and text != subfields[at][1]
            result[last], result[at] = (before_code, before), (code, text)
        last, in_title = at, in_title or code == "t"
    return result
