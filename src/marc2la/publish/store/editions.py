"""Telling the register what each record says of its edition. That begins when a store has a second source."""

from marc2la.identity.identify import Register
from marc2la.identity.identify.editions.reading import edition_mention
from marc2la.identity.identify.register.editions import replace_edition
from marc2la.publish.write.record_rows import decode_bib

# Raise it when an edition is read otherwise: each store then reads all its records again at its next load.
VERSION = "1"


def follow_editions(register: Register) -> None:
    """Once a load has put its records in, and before entities are assigned."""
    sql = register.tables.sql
    versions = sql("SELECT version FROM derived WHERE name = 'editions'").fetchall()
    if not versions and len(sql("SELECT 1 FROM record_count WHERE records").fetchall()) < 2:
        return
    records = (
        "stale_record" if versions == [(VERSION,)] else "(SELECT id FROM record UNION SELECT id FROM stale_record)"
    )
    for record, json in sql(f"SELECT id, unpacked(row) FROM {records} LEFT JOIN record USING (id)"):
        bib = decode_bib(json) if json else None
        replace_edition(
            register, record, edition_mention(bib.draft, bib.source, bib.number) if bib and bib.draft else None
        )
    sql("REPLACE INTO derived VALUES ('editions', ?)", (VERSION,))
