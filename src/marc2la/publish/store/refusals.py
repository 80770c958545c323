"""The runs that are not loaded unless the user insists."""

from marc2la.publish.store.changes import Changes
from marc2la.publish.store.output import Run

LARGE_SHARE = 0.1
SMALL_CATALOGUE = 100  # records; of no more than this, any share may go


def exposure(run: Run) -> str:
    if not (reasons := run.summary.get("holds_suppressed")):
        return ""
    return f"the run would publish suppressed records ({'; '.join(reasons)})"


def loss_of_records(changes: Changes) -> str:
    removed, before = changes.removed_records + changes.missing_records, changes.records_before
    if before > SMALL_CATALOGUE and removed > LARGE_SHARE * before:
        return f"the run would remove {removed:,} of the catalogue's {before:,} records"
    return ""


def loss_of_documents(changes: Changes) -> str:
    removed, before = changes.documents["Delete"], changes.documents_before
    if removed > LARGE_SHARE * before:
        return f"--full would remove {removed:,} of the store's {before:,} documents"
    return ""


def list_of_nothing(run: Run, changes: Changes) -> str:
    if not 0 < run.summary.get("listed", 0) == changes.unmatched_in_list:
        return ""
    return "no number in the list of deletions matches a record; check that it holds their 001s"


def empty_catalogue(run: Run, changes: Changes) -> str:
    if changes.missing_records and not run.summary["records"]["read"]:
        return "the run is the whole catalogue, by --full, but has no records"
    return ""
