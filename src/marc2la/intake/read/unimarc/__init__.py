"""UNIMARC, turned into the MARC 21 record that says the same, so that one set of rules serves both."""
