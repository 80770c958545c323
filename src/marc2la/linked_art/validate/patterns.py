"""SHACL's regular expressions are XPath's. They are turned into Python's once, for both engines."""

import re

from marc2la.basics.errors import Marc2LaError
from marc2la.linked_art.graph import Literal, Resource
from marc2la.linked_art.validate.results import SH, shape_name

_ONLY_IN_XPATH = re.compile(r"(?<!\\)(?:\\\\)*(?:\\[pPiIcC]|-\[[^\]]*\]\])")
_CLASS_OR_SPACE = re.compile(r"(\\.|\[(?:\\.|[^\]\\])*\])|[ \t\r\n]")


def translate_patterns(shape: Resource) -> dict[str, str]:
    """Gives each pattern that was rewritten, by its new text."""
    flags = "".join(flag.text for flag in shape.properties.get(SH + "flags", ()) if isinstance(flag, Literal))
    patterns, originals = shape.properties.get(SH + "pattern", []), {}
    for place, pattern in enumerate(patterns):
        if isinstance(pattern, Literal):
            try:
                text = _in_python(pattern.text, flags)
            except ValueError as error:
                reason = f"the pattern {pattern.text} cannot be used: {error}"
                raise Marc2LaError(f"{shape_name(shape.label)}: {reason}") from None
            if text != pattern.text:
                patterns[place], originals[text] = Literal(text), pattern.text
    return originals


def _in_python(pattern: str, flags: str) -> str:
    """The flag i is left to the engines; pySHACL would pass over s, x and q in silence."""
    if unknown := set(flags.lower()) - set("imsxq"):
        raise ValueError(f"there is no flag '{min(unknown)}'")
    if "q" in flags:
        return re.escape(pattern)
    if "x" in flags:
        pattern = _CLASS_OR_SPACE.sub(lambda found: found[1] or "", pattern)
    modes = "".join(mode for mode in "ms" if mode in flags)
    if _ONLY_IN_XPATH.search(pattern):
        from elementpath.regex import RegexError, translate_pattern

        try:
            pattern = translate_pattern(pattern, re.MULTILINE * ("m" in modes) | re.DOTALL * ("s" in modes))
        except RegexError as error:
            raise ValueError(error) from None
    pattern = f"(?{modes}){pattern}" if modes else pattern
    try:
        re.compile(pattern)
    except re.error as error:
        raise ValueError(error.msg) from None
    return pattern
