"""Search: what a document is found by, how a reader's words are read, and the tantivy index that joins the two."""
