"""Catalogues in which everything is tied to everything else. Their cost must follow their size."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from corpus import write_xml
from measure import command

from marc2la.basics.record import DataField, Record

SIZES = (1000, 3000)
NAME, SUBJECT = "000101n| azannaabn          |a aaa      ", "000101i| anannbabn          |a ana      "


def bib(number: object, *fields: DataField) -> Record:
    title = ("245", "00", [("a", f"Book {number}")])
    return Record("00000nam a2200000 i 4500", [("001", f"b{number}")], [title, *fields])


def authority(number: int, codes: str, *fields: DataField) -> Record:
    return Record("00000nz  a2200000n  4500", [("001", f"a{number}"), ("008", codes)], list(fields))


def namesakes(count: int) -> Iterator[Record]:
    """Each heading has its own number, and is the see-from form of every authority."""
    for n in range(count):
        yield authority(n, NAME, ("100", "1 ", [("a", f"Smith, John{n}")]), ("400", "1 ", [("a", "Smith, J.")]))
        yield bib(n, ("100", "1 ", [("a", "Smith, J."), ("0", f"(DE-588){100_000_000 + n}")]))


def chain_of_broader_terms(count: int) -> Iterator[Record]:
    for n in range(count):
        broader = ("550", "  ", [("w", "g"), ("a", f"Term {n + 1}")])
        yield authority(n, SUBJECT, ("150", "  ", [("a", f"Term {n}")]), broader)
    yield bib(0, ("650", " 0", [("a", "Term 0")]))


def reciprocal_links(count: int) -> Iterator[Record]:
    yield bib("host", *(("776", "08", [("t", f"Book {n}"), ("w", f"b{n}")]) for n in range(count)))
    yield from (bib(n, ("776", "08", [("t", "Book host"), ("w", "bhost")])) for n in range(count))


def main() -> None:
    print(f"CPU-seconds for {SIZES[0]:,} and {SIZES[1]:,}")
    for catalogue in (namesakes, chain_of_broader_terms, reciprocal_links):
        costs = []
        for size in SIZES:
            with tempfile.TemporaryDirectory() as name:
                scratch, options = Path(name), ("--no-graph", "--jobs", 1)
                source, store = write_xml(scratch / "in.xml", catalogue(size)), scratch / "store"
                converted = command("convert", source, "--out", scratch / "out", "--jobs", 1)
                first = command("load", scratch / "out", "--store", scratch / "first", *options)
                command("update", write_xml(scratch / "one.xml", [bib("other")]), "--store", store, *options)
                later = command("load", scratch / "out", "--store", store, *options)
                costs.append((converted.cpu, first.cpu, later.cpu))
        steps = zip(("convert", "first load", "later load"), *costs, strict=True)
        print(f"  {catalogue.__name__:<24}", *(f"{step} {small:.1f}, {large:.1f};" for step, small, large in steps))


if __name__ == "__main__":
    main()
