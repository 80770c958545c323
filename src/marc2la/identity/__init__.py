"""Identity and authorities: which entity each mention is, and what outside files say of it."""
