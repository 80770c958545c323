"""Serve: a store by the Linked Art API, as pages for a browser, by SPARQL and as a change feed."""
