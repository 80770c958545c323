"""Finding a document by its path."""


def is_path(value: str = "?1", table: str = "document") -> str:
    """The condition in SQL. The index has only the end of each path, which halves its size."""
    # Without the +, SQLite puts the value in place of the column on the left too, and scans the table.
    return f"substr({table}.path, -8) = substr({value}, -8) AND +{table}.path = {value}"
