"""A small map that shows where in the world a place is, on the rough outlines of vocab/coasts.csv."""

import csv
import math
import re
from functools import cache
from typing import NamedTuple

from marc2la.basics.data_folders import VOCAB
from marc2la.basics.node import Node

WIDTH, HEIGHT = 320, 200

_NARROWEST = 36  # degrees of latitude; any closer, and the outlines would be seen to be rough
_SMALLEST_BOX = 10  # pixels
_POINT = re.compile(r"([-+]?[0-9]*\.?[0-9]+) +([-+]?[0-9]*\.?[0-9]+)")

_Point = tuple[float, float]


class LocatorMap(NamedTuple):
    place: str
    position: str
    land: str  # SVG path data
    centre: _Point
    box: tuple[float, float, float, float] | None  # x, y, width and height, if the place is large enough to have one


def locator_map(place: Node) -> LocatorMap | None:
    points = _points(place.get("defined_by", ""))
    if not points or any(abs(x) > 180 or abs(y) > 90 for x, y in points):
        return None
    longitudes, latitudes = zip(*points, strict=True)
    west, east, south, north = min(longitudes), max(longitudes), min(latitudes), max(latitudes)
    x, y = (west + east) / 2, (south + north) / 2
    squeeze = max(math.cos(math.radians(y)), 0.4)
    scale = HEIGHT / max(_NARROWEST, 1.5 * (north - south), 1.5 * (east - west) * squeeze * HEIGHT / WIDTH)

    def drawn(longitude: float, latitude: float) -> _Point:
        return round(WIDTH / 2 + (longitude - x) * scale * squeeze, 1), round(HEIGHT / 2 - (latitude - y) * scale, 1)

    outlines = ([drawn(a + turn, b) for a, b in coast] for coast in _coasts() for turn in (-360, 0, 360))
    land = "".join("M" + " ".join(f"{a:g},{b:g}" for a, b in one) + "Z" for one in outlines if _is_in_view(one))
    (left, top), (right, bottom) = drawn(west, north), drawn(east, south)
    box = (left, top, round(right - left, 1), round(bottom - top, 1))
    position = f"{abs(y):.2f}° {'NS'[y < 0]}, {abs(x):.2f}° {'EW'[x < 0]}"
    return LocatorMap(place["_label"], position, land, drawn(x, y), box if max(box[2:]) >= _SMALLEST_BOX else None)


def _is_in_view(outline: list[_Point]) -> bool:
    xs, ys = zip(*outline, strict=True)
    return bool(min(xs) < WIDTH and max(xs) > 0 and min(ys) < HEIGHT and max(ys) > 0)


def _points(well_known_text: str) -> list[_Point]:
    return [(float(x), float(y)) for x, y in _POINT.findall(well_known_text)]


@cache
def _coasts() -> list[list[_Point]]:
    rows = csv.DictReader((VOCAB / "coasts.csv").read_text(encoding="utf-8").splitlines())
    return [_points(row["outline"]) for row in rows]
