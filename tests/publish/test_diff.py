import csv
import io
import shutil

import pytest
from support import book, holdings, record, run

import marc2la
from marc2la.publish.differences import Differences, changes_between
from marc2la.publish.store.load import LoadOptions, load

OLD = book(2, "500 __$aFoxed.", "100 1_$aGone, Ann.") + book(10, "500 __$aTorn.") + book(3) + book(4)
NEW = book(2, "500 __$a=Signed.", "100 1_$aCome, Bo.") + book(10) + book(3) + book(5)


def stored(out, store):
    load(out.path, LoadOptions(store=store, no_graph=True))
    return store


def brief(changes):
    return [(one.record, one.change, one.type, one.property) for one in changes]


def test_every_change_is_given_by_record_number(convert):
    changes = list(marc2la.diff(convert(OLD).path, convert(NEW).path))
    assert [one for one in brief(changes) if one[2] != "HumanMadeObject"] == [
        ("2", "changed", "LinguisticObject", "created_by"),
        ("2", "changed", "LinguisticObject", "referred_to_by"),
        ("4", "removed", "LinguisticObject", ""),
        ("5", "added", "LinguisticObject", ""),
        ("10", "changed", "LinguisticObject", "referred_to_by"),
        *sorted([("", "removed", "Person", ""), ("", "added", "Person", "")], key=brief(changes).index),
    ]
    note = changes[1]
    assert (note.before.split(" [")[0], note.after.split(" [")[0]) == ("Foxed.", "=Signed.")


def test_folders_of_any_layout_and_stores_give_the_same(convert, tmp_path):
    old, new = convert(OLD), convert(NEW)
    expected = list(marc2la.diff(old.path, new.path))
    lean = convert(OLD, only="triples")
    for other in (stored(old, tmp_path / "store"), convert(OLD, compress="zstd").path, lean.path):
        assert list(marc2la.diff(other, new.path)) == expected
        assert not list(marc2la.diff(old.path, other))


def test_another_base_alone_is_no_change(convert):
    assert not list(marc2la.diff(convert(OLD).path, convert(OLD, base="https://example.org/data/").path))


def test_the_command_and_a_dry_run_give_one_summary(convert, tmp_path):
    store, new = stored(convert(OLD), tmp_path / "store"), convert(NEW).path
    text = run("diff", store, new).stdout
    assert text.startswith("Documents changed: 2; added: 3; removed: 3.\n")
    assert "2  referred_to_by\n" in text and "  record 2, LinguisticObject: Book 2\n    before: Foxed." in text
    dry = load(new, LoadOptions(store=store, dry_run=True)).lines(is_full=False, dry_run=True)
    by_property = text[text.index("Documents changed, by") : text.index("\nadded:")]
    assert set(by_property.splitlines()) <= set(dry)
    rows = list(csv.DictReader(io.StringIO(run("diff", store, new, "--format", "csv").stdout.removeprefix("\ufeff"))))
    assert len(rows) == 9 and (rows[1]["record"], rows[1]["after"][:9]) == ("2", "'=Signed.")


def name(content, **more):
    return {"type": "Name", "content": content, **more}


@pytest.mark.parametrize(
    ("old", "new", "before", "after"),
    [
        ([name("A"), name("B")], [name("A"), name("C")], "B", "C"),
        ([name("A"), name("B")], [name("B"), name("A")], "A | B", "B | A"),
        ([name("A")], [name("A", language=[{"id": "x", "_label": "Urdu"}])], "A", "A (language: Urdu <x>)"),
        ([{"id": "x", "type": "A"}], [{"id": "x", "type": "B"}], '[{"id":"x","type":"A"}]', '[{"id":"x","type":"B"}]'),
    ],
)
def test_before_and_after_always_show_the_difference(old, new, before, after):
    (change,) = changes_between(*({"id": "a", "type": "Set", "identified_by": names} for names in (old, new)), "1")
    assert (change.before, change.after) == (before, after)


def test_a_long_example_is_shown_where_it_differs():
    differences = Differences()
    for change in changes_between(*({"id": "a", "type": "Set", "_label": "x" * 500 + end} for end in "yz"), "1"):
        differences.add(change)
    assert [line[-2:] for line in differences.lines()][-2:] == ["xy", "xz"]


def test_what_cannot_be_compared_is_refused(convert, tmp_path):
    good = convert(record(1, "245 10$aA.") + holdings("h", 1, "852 00$bmain")).path
    cut = shutil.copytree(good, tmp_path / "cut")
    (cut / "documents.jsonl").write_bytes((good / "documents.jsonl").read_bytes()[:-9])
    for other, said in ((tmp_path / "none", "no such folder"), (tmp_path, "neither a store"), (cut, "cut short")):
        with pytest.raises(marc2la.Marc2LaError, match=said):
            list(marc2la.diff(good, other))
