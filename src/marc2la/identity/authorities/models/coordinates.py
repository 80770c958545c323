"""Where a place is, as well-known text."""


def point(longitude: float, latitude: float) -> str:
    if not (abs(longitude) <= 180 and abs(latitude) <= 90):
        return ""
    east, north = (f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip(".") for value in (longitude, latitude))
    return f"POINT({east} {north})"
