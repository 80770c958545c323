"""Records of different sources that are one edition.

A record's draft is read as an Edition (`reading`), which joins the register as a mention and is clustered like any
other, by the rules in `comparing`. Its cluster makes no document: the records become `equivalent` to each other.
"""
