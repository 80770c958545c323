"""Putting the authorities and the decisions that a user names into a register."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from marc2la.basics.identifiers import Identifiers
from marc2la.basics.profile import Profile
from marc2la.basics.record import Origin, Problem
from marc2la.identity.authorities import Index, is_index, read_authorities
from marc2la.identity.identify import Register
from marc2la.identity.identify.decisions import Decision, read_decisions
from marc2la.intake.read import Input


class Evidence(NamedTuple):
    authorities: Sequence[Input] = ()
    decisions: Input | None = None

    def put_into(
        self, register: Register, profile: Profile, note: Callable[[Problem], None]
    ) -> list[tuple[Origin, Decision]]:
        """Returns the decisions, each with its row."""
        identifiers, indexes = Identifiers(profile.vocabulary), []
        for given in self._heeded(self.authorities, "authorities", profile, note):
            if is_index(given.path):
                indexes.append(Index(given.path))
                continue
            for authority in read_authorities(given, identifiers, profile.trim, note):
                register.sources.put_authority(authority)
        register.sources.indexes = indexes
        tables = self._heeded([self.decisions] if self.decisions else [], "decisions", profile, note)
        rows = [row for table in tables for row in read_decisions(table, identifiers, note)]
        if rows:
            register.sources.replace_decisions(decision for _, decision in rows)
        return rows

    @staticmethod
    def _heeded(
        inputs: Sequence[Input], switch: str, profile: Profile, note: Callable[[Problem], None]
    ) -> Sequence[Input]:
        if profile.identity[switch]:
            return inputs
        reason = f"not used, since the profile does not have identity: {{{switch}: true}}"
        for given in inputs:
            note(Origin(given.first_order, given.name, None).problem("warning", "identity-off", reason))
        return ()
