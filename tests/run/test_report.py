"""What report.html and summary.json say first."""

import pytest
from support import book, convert_files

KOHA = "952 __$aMAIN$bMAIN$oA1$93$p77", "999 __$c2$d2"


def converted(tmp_path, text, **options):
    (tmp_path / "in.mrk").write_text(text, encoding="utf-8")
    output = convert_files([tmp_path / "in.mrk"], tmp_path / "out", jobs=1, **options)
    page = (output.path / "report.html").read_text(encoding="utf-8")
    return output.summary, page.partition('<dl class="tiles">')[0], page


@pytest.mark.parametrize(
    ("fields", "profile", "holds"),
    [
        (("942 __$n1", *KOHA), "default", True),
        (("942 __$n0", *KOHA), "default", False),  # the wrong profile, but nothing is hidden
        (("942 __$n1", *KOHA), "koha", False),
        (("945 __$y.i11$lmain$on",), "default", True),  # Sierra's mark on an item
        (("945 __$y.i11$lmain$o-",), "default", False),
        (("945 __$y.i11$lmain$on",), "sierra", False),
        (("852 __$bmain$p77$xhidden",), "default", True),  # and Evergreen's
    ],
)
def test_a_run_holds_suppressed_records_only_if_a_mark_was_not_heeded(tmp_path, fields, profile, holds):
    summary, top, _ = converted(tmp_path, book(1) + book(2, *fields), profile=profile)
    assert bool(summary["holds_suppressed"]) == holds == ("it holds suppressed records" in top)
    assert all("use the profile" in reason for reason in summary["holds_suppressed"])
    assert "does not conform" not in top


def test_a_run_that_does_not_conform_says_so_at_the_top_and_counts_what_it_does_not_show(tmp_path):
    (tmp_path / "own.ttl").write_text("""
        @prefix sh: <http://www.w3.org/ns/shacl#> .
        @prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
        <urn:x:owned> sh:targetClass crm:E22_Human-Made_Object ; sh:path crm:P52_has_current_owner ; sh:minCount 9 .
    """)
    (tmp_path / "own.yaml").write_text("version: 1\nextends: default\nshapes: [own.ttl]\n")
    books = "".join(book(number, "041 0_$azzz") for number in range(1, 22))
    _, top, page = converted(tmp_path, books, profile=tmp_path / "own.yaml")
    assert "The graph does not conform" in top and "21 SHACL violations" in top
    assert page.count("and 16 more") >= 2  # of the warnings, and of the violations
