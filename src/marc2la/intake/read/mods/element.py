"""A MODS element that remembers whether its text was used."""

from collections.abc import Iterator

from marc2la.basics.text import clean
from marc2la.intake.read.xml_parse import Element, all_text, local_name


class Part:
    def __init__(self, element: Element, path: str = "") -> None:
        self.name = local_name(element)
        self.path = path
        self._element = element
        self._attributes = {str(key).rpartition("}")[2]: value.strip() for key, value in element.items()}
        self.children: list[Part] = [Part(child, f"{path}/{local_name(child)}".lstrip("/")) for child in element]
        self._is_used = False

    def __getitem__(self, attribute: str) -> str:
        return self._attributes.get(attribute, "")

    def all(self, *names: str) -> list["Part"]:
        return [child for child in self.children if child.name in names]

    @property
    def raw(self) -> str:
        return all_text(self._element)

    def peek(self) -> str:
        return clean(self.raw)

    def take(self) -> str:
        self._is_used = True
        return self.peek()

    def texts(self, *names: str) -> list[str]:
        return [text for child in self.all(*names) if (text := child.take())]

    def leaves(self) -> Iterator[tuple[str, bool]]:
        """The path of every element that holds text, and whether it was used."""
        if self._is_used or not self.children:
            if self.peek():
                yield self.path, self._is_used
        else:
            for child in self.children:
                yield from child.leaves()
