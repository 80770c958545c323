"""Identify: which entity each mention is, and all that the records and authorities say of it."""

from marc2la.identity.identify.drafts import Draft, Resolver
from marc2la.identity.identify.keys import text_iri
from marc2la.identity.identify.register import Register
from marc2la.identity.identify.settings import Settings

__all__ = ["Draft", "Register", "Resolver", "Settings", "text_iri"]
