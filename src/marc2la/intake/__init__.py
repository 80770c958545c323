"""Getting records in: fetching them from a server, reading any format, and joining bibs with their holdings."""
