"""What a record says of its edition, in the forms in which it is compared."""

import msgspec

EDITION = "Edition"  # in place of a class, for its mention and candidate

_WORDS_IN_A_KEY = 3


class Edition(msgspec.Struct, omit_defaults=True, gc=False):
    path: str  # these three are for a reference to the record
    class_: str
    label: str
    source: str = ""
    numbers: list[str] = []  # OCLC, LCCN, and ISBN or ISSN
    title: str = ""
    proper: str = ""  # its title up to any subtitle
    part: str = ""  # the words and numbers of its title that name a part
    is_generic: bool = False  # its title
    creators: list[str] = []
    publishers: list[str] = []  # their telling words
    extent: str = ""  # such as "200 p" or "3 v"
    traits: dict[str, str] = {}  # year, edition, language, form and kind. To differ in one is to be another edition.

    def keys(self) -> list[str]:
        """Only records that share one are compared. The longer ones still serve when a title is a crowd's."""
        keys = [f"edition {number}" for number in self.numbers]
        if self.title and "year" in self.traits:
            start = f"edition {self.traits['year']} {' '.join(self.proper.split()[:_WORDS_IN_A_KEY])}"
            keys += [start, *(f"{start}\t{more}" for more in (*self.creators[:1], self.extent) if more)]
            if self.creators and self.extent:  # for a slip at the start of the title
                keys.append(f"edition {self.traits['year']}\t{self.creators[0]}\t{self.extent}")
        return keys


def is_number(word: str) -> bool:
    """In figures, or roman."""
    return word.isdigit() or not word.strip("ivx")


def edition_key(path: str) -> str:
    """By which a record's own mention is found."""
    return f"edition of {path}"
