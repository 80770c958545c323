"""Store: a ledger of what each record gave, an Oxigraph graph kept in step with it, and remote copies of that."""

from marc2la.publish.store.folder import Store

__all__ = ["Store"]
