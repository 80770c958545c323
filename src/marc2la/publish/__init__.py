"""Publishing: the output folder and its report, the store, its search index and the site."""
