"""Knowing a library system by its records, from the signs in mapping/systems.yaml."""

from collections.abc import Iterator

from marc2la.basics.profile import Profile
from marc2la.basics.profile.item_layouts import System
from marc2la.basics.record import Remark
from marc2la.map.fields import Fields


class Recogniser:
    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._tags = {tag for system in profile.systems for tag in system.items}

    def item_fields(self, bib: Fields) -> Iterator[tuple[System, str]]:
        """Each system that has items in the record, with their tag."""
        for tag in sorted(self._tags.intersection(bib.by_tag)):
            for system in self._profile.systems:
                if any(way.all_in(f.source[2]) for way in system.items.get(tag, ()) for f in bib.by_tag[tag]):
                    yield system, tag

    def unread(self, bib: Fields, facts: int, has_holdings: bool) -> list[Remark]:
        """What a bib that is being published plainly says, and the profile does not read."""
        profile = self._profile
        items = [] if has_holdings else list(self.item_fields(bib))
        hidden = [system for system in profile.systems if system.profile != profile.system and system.hidden(facts)]
        if not items and not hidden:
            return []
        # A record may keep the fields of the system that it was moved from.
        own = [system for system in profile.systems if system.profile == profile.system]
        if any(system.signs(facts) for system in own):
            hidden, items = [], [(system, tag) for system, tag in items if system in own]
        read = bib.by_tag.keys() & profile.item_layouts.keys()
        if read and (not own or any(system in own and tag in read for system, tag in items)):
            items = []
        remarks = [
            f"what {system.name} marks as suppressed was published; use the profile {system.profile}"
            for system in hidden
        ]
        for system, tag in items:
            advice = f'set itemField: {{tag: "{tag}"}}' if system in own else f"use the profile {system.profile}"
            remarks.append(f"the profile does not read {tag} as {system.name}'s items, hidden ones included; {advice}")
        for system, tag in items:
            if system not in hidden and any(system.hidden_item.any_in(f.source[2]) for f in bib.by_tag[tag]):
                hidden.append(system)
        marks = [
            (
                "unread-mark",
                f"{system.name} marks this record or a copy as suppressed; use the profile {system.profile}",
            )
            for system in hidden
        ]
        return marks + [("wrong-profile", reason) for reason in remarks]
