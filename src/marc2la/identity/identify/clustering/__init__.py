"""From candidates that share keys to clusters and their IRIs. All of it is pure, and needs no database."""
