"""Identify: which entity each mention is, and all that the records and authorities say of it.

Each mention becomes a candidate (`candidates/`), candidates that match form clusters (`clustering/`), and each cluster
is one entity. The `register/` keeps all this on disk, and `finishing/` makes the documents from it.
"""

from marc2la.identity.identify.evidence import Evidence
from marc2la.identity.identify.finishing import Finisher
from marc2la.identity.identify.finishing.drafts import Draft
from marc2la.identity.identify.keys import text_iri
from marc2la.identity.identify.register import Register
from marc2la.identity.identify.register.reader import Reader
from marc2la.identity.identify.settings import Settings

__all__ = ["Draft", "Evidence", "Finisher", "Reader", "Register", "Settings", "text_iri"]
