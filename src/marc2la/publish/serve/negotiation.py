"""Choosing a media type by the Accept header."""

import mimeparse


def negotiate(accept: str, offered: tuple[str, ...]) -> str | None:
    """The first on offer wins a tie. Parameters such as a profile play no part."""
    ranges = []
    for media_range in accept.lower().split(","):
        name, *parameters = media_range.split(";")
        ranges.append(";".join([name, *(part for part in parameters if part.strip().startswith("q="))]))
    try:
        return mimeparse.best_match(reversed(offered), ",".join(ranges) or "*/*") or None
    except ValueError:
        return offered[0]
