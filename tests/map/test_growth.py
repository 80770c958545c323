"""Output grows as a record does, whichever two repeatable things it has many of."""

import orjson
import pytest
from one_bib import mapped
from support import book, contents, holdings, record


def many(field, count):
    return [field.format(n) for n in range(count)]


def items(count):
    return ["852 __$bmain$hQ1", *many("876 __$ai{}", count)]


def words(count):
    return "word " * 10 * count


RECORDS = {
    "links": lambda n: book(1, *many("856 40$uhttps://example.org/{}", n), *items(n)),
    "links of a set": lambda n: book(1, *many("856 40$uhttps://example.org/{}", n), *items(n), leader="npc"),
    "notes": lambda n: book(1, *many("561 __$aOwner {}", n), *many("852 __$bmain$hQ{}", n)),
    "printers": lambda n: book(1, *many("700 1_$aName {},$eprinter", n), *items(n)),
    "printers of copies": lambda n: book(1, *many("700 1_$aName {},$eprinter", n), *many("852 __$bmain$hQ{}", n)),
    "carrier types": lambda n: book(1, *many("338 __$atype {}$2local", n), *many("852 __$bmain$hQ{}", n)),
    "title": lambda n: record(1, f"245 10$a{words(n)}", "338 __$bcr", *items(n)),
    "parallel titles": lambda n: record(1, "245 10$6880-01$aA", *many("880 10$6245-01$aB{}", n), *items(n)),
    "852s": lambda n: book(1) + holdings(2, 1, *many("852 __$bplace{0}$cshelf{0}$hQ{0}$zNote {0}", n), *items(n)),
    "852s of a volume": lambda n: book(1) + holdings(2, 1, *many("852 __$bmain$hQ{}", n), f"866 __$a{words(n)}"),
    "call number": lambda n: book(1) + holdings(2, 1, f"852 __$b{words(n)}$h{words(n)}", *many("866 __$av.{}", n)),
    "holdings number": lambda n: book(1) + holdings("9" * 50 * n, 1, *items(n)),
    "caption": lambda n: book(1, "852 __$bmain", f"853 __$81$a{words(n)}", *many("863 __$81.{0}$a{0}", n)),
    "volume": lambda n: book(1, "852 __$bmain", f"863 __$81.1$a{words(n)}", *many("876 __$81.1$ai{}", n)),
    "H52": lambda n: book(1, f"H52 __$8221$bmain$h{words(n)}$z{words(n)}", *many("ITM __$H221$a23{}$wmain", n)),
    "ITM": lambda n: book(1, f"H52 __$8221$b{words(n)}$hQ1", *many("ITM __$H221$a23{}", n)),
}


@pytest.mark.parametrize("name", RECORDS)
def test_twice_the_record_gives_twice_the_output(name):
    small, large = (len(orjson.dumps(mapped(RECORDS[name](n), profile="alma").documents)) for n in (170, 340))
    assert 1.5 * small < large < 2.3 * small


def test_the_first_copy_has_everything_and_the_others_have_the_start():
    done = mapped(RECORDS["links"](100))
    first, *others = done.documents[1:]
    assert (len(first["subject_of"]), {0 < len(other["subject_of"]) < 10 for other in others}) == (100, {True})
    assert {"In the Library"} == {contents(other, key="referred_to_by")[0] for other in others}
    assert [problem.cause for problem in done.problems] == ["repetition"]


def test_an_ordinary_serial_has_everything_on_every_copy():
    done = mapped(book(1, *many("856 40$uhttps://example.org/{}", 10), *items(500)))
    assert ({len(carrier["subject_of"]) for carrier in done.documents[1:]}, done.problems) == ({10}, [])


def test_a_volume_binds_only_so_many_bibs(convert):
    out = convert(book(1), holdings(2, 1, *many("014 1_$a1{}", 300), *items(300)), validate=False)
    assert out.outcomes() == [("2", "warning", "bound-with")]
