"""Holdings that change without their bib. A store keeps no MARC, so it can take carriers away but not make them."""

import sqlite3
from collections.abc import Callable
from typing import Any

import orjson

from marc2la.identity.identify import Register
from marc2la.identity.identify.drafts import draft_json
from marc2la.publish.store.records import Records, Stored


class LoneHoldings:
    def __init__(
        self, ledger: sqlite3.Connection, records: Records, register: Register, base: str, note: Callable[[str], None]
    ) -> None:
        self._sql = ledger.execute
        self._records, self._register, self._base, self._note = records, register, base, note
        self._sql("CREATE TEMP TABLE lone (line BLOB)")
        self._sql("CREATE TEMP TABLE lost (holdings TEXT, number TEXT)")
        self._sql("CREATE TEMP TABLE taken (holdings TEXT PRIMARY KEY, record INTEGER)")

    def came_alone(self, line: dict[str, Any]) -> None:
        self._sql("INSERT INTO lone VALUES (?)", (orjson.dumps(line),))

    def came_with(self, record: int, old: Stored | None, new: Stored) -> None:
        for key in new.carriers if new.documents else ():
            self._sql("REPLACE INTO taken VALUES (?, ?)", (key, record))
        for key in sorted(old.holdings.keys() - new.holdings.keys()) if old and old.documents and new.documents else ():
            self._sql("INSERT INTO lost VALUES (?, ?)", (key, new.number))

    def settle(self) -> None:
        """After all the records of a load that is not full."""
        query = "SELECT DISTINCT taken.* FROM taken CROSS JOIN held USING (holdings) WHERE held.record != taken.record"
        for key, record in self._sql(query).fetchall():
            for stored in self._records.holding(key):
                if stored.id != record:
                    self._take_away(stored, key, f"have moved to record {self._records.with_id(record).number}")
        for (json,) in self._sql("SELECT line FROM lone"):
            self._follow(orjson.loads(json))
        for key, number in self._sql("SELECT * FROM lost WHERE holdings NOT IN (SELECT holdings FROM taken)"):
            name = key.partition("\t")[2]
            self._note(f"record {number} came without the holdings {name} that it had, and has lost them")

    def _follow(self, line: dict[str, Any]) -> None:
        key, number = line["holdings_key"], line["number"]
        holders = self._records.holding(key)
        if not line["deleted"]:
            bibs = ", ".join(dict.fromkeys([*line["bibs"], *(stored.number for stored in holders)]))
            self._note(
                f"holdings {number} changed nothing without their bib; export bib {bibs} with all of its holdings"
            )
            return
        source = key.partition("\t")[0]
        was_lost = self._sql("DELETE FROM lost WHERE holdings IN (?, ?)", (key, f"{source}\t{number}")).rowcount
        if not holders and not was_lost:
            self._note(f"holdings {number} are deleted, but were not in the store")
        for stored in holders:
            if line["version"] and line["version"] < stored.holdings.get(key, ""):
                self._note(f"holdings {number} were not deleted: the store has a later version (005) of them")
            else:
                self._take_away(stored, key, "are deleted")

    def _take_away(self, stored: Stored, key: str, what: str) -> None:
        name, gone = key.partition("\t")[2], stored.carriers.get(key)
        advice = f"export bib {stored.number} with all of its holdings"
        if stored.draft is None or gone is None or stored.documents[0].startswith("set/"):
            self._note(f"holdings {name} {what}, but their copy cannot be taken out of its record here; {advice}")
            return
        iris = {self._base + path for path in gone}
        documents = orjson.loads(stored.draft)
        draft = draft_json([document for document in documents if document["id"] not in iris])
        unused = self._register.reached_from(stored.draft, stored.mentions) - self._register.reached_from(
            draft, stored.mentions
        )
        new = stored._replace(
            holdings={
                part: version for part, version in stored.holdings.items() if key not in (part, part.rpartition(".")[0])
            },
            documents=[path for path in stored.documents if path not in gone],
            mentions=[number for number in stored.mentions if number not in unused],
            carriers={other: paths for other, paths in stored.carriers.items() if other != key},
            draft=draft,
        )
        self._records.replace(stored, new, self._register.links.listing(stored.id or 0), {})
        if gone and (len(new.documents) == 1 or _said_alone(documents[1:], iris)):
            self._note(f"holdings {name} {what}, and their copy is removed; to update the rest of the record, {advice}")


def _said_alone(carriers: list[dict[str, Any]], gone: set[str]) -> bool:
    """Whether a carrier that goes may have been the only one to say what is true of them all, as a bib's first does."""
    first, last = carriers[0], carriers[-1]
    return first["id"] in gone and any(
        len(first.get(key, ())) > len(last.get(key, ())) + 2
        for key in ("subject_of", "referred_to_by", "attributed_by")
    )
