"""Explain: what the rules make of one record or of their examples, and the reference page of a mapping."""
