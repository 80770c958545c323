import csv

import pytest
from support import CALL_NUMBER, book, contents, holdings, labels, run

from marc2la import Marc2LaError
from marc2la.basics.profile import Profile

MISTAKES = {
    "instituton: X": "line 1: unknown key 'instituton'; did you mean 'institution'",
    "rules:\n- name: Note\n  fieldspec: 500a": "line 3, rule Note: unknown key 'fieldspec'; did you mean 'fieldSpec'",
    "rules:\n- name: Note\n  statement: nte": "line 3, rule Note: no term 'nte'.*did you mean 'note'",
    "rules:\n- name: Note\n  fieldSpec: 50a": "line 3, rule Note: '50a' is not a fieldSpec",
    "rules:\n- name: Note\n  target: carier": "line 3, rule Note: .*did you mean 'carrier'",
    "rules:\n- name: Note\n  text: contnts": "line 3, rule Note: no text function.*'contents'",
    "rules:\n- name: Note\n  when: 500a iz x": "line 3, rule Note: .* is not a condition",
    "rules:\n- name: Noet\n  enabled: false": "line 2, rule Noet: no rule of this name.*'Note'",
    "rules:\n- name: A\n  fieldSpec: 500a": "line 2, rule A: a rule needs exactly one of",
    "rules:\n- name: A\n  fieldSpec: 690a\n  function: subject": "line 3, rule A: say under 'headings'",
    "rules:\n- name: A\n  fieldSpec: 008[6]\n  function: subject": "line 3, rule A: .*needs data fields",
    "rules:\n- name: A\n  function: coded_dates": "line 2, rule A: .*needs a fieldSpec",
    "base: data": "line 1: the base IRI must be",
    "extends: yael": "line 1: no profile 'yael'.*'yale'",
    "extends: mine.yaml": "line 1: the profile extends itself",
    "holdings:\n\trequired: true": "line 2: a tab stands where",
    "holdings:\n\xa0\xa0required: true": "line 2: a no-break space",
    "# a\xa0note\nextends:\xa0koha": "line 2: a no-break space",
    "extends: koha\xa0": "line 1 .which holds a no-break space.: no profile",
    "itemField: {location: l}": "line 1: the item field needs a tag",
    "otherItemFields: {AVA: {locaton: b}}": "line 1: unknown key 'locaton'; did you mean 'location'",
    "statuses: {Lost: '('}": "line 1: '.' is not a regular expression",
    "version: 2": "line 1: format version 2 is not known",
    "base: a\nbase: b": "line 2: 'base' is given twice",
    "": "the file is empty",
    "rules: [": "not valid YAML",
    "tables: {locations: none.csv}": "line 1: there is no file",
    "disableShapes: primary-nam": "line 1: no shape 'primary-nam'.*'primary-name'",
}


@pytest.mark.parametrize("text", MISTAKES)
def test_a_mistake_is_reported_before_any_record_is_read(convert, write, text):
    with pytest.raises(Marc2LaError, match=f"mine.yaml.*{MISTAKES[text]}"):
        convert("not records at all", profile=write("mine.yaml", text))


def test_a_profile_adds_changes_and_turns_off(convert, write):
    write("languages.csv", "code,name\nqaa,Harbour cant\neng,\n")
    write(
        "parent.yaml",
        """
        institution: Harbour Library
        systemNumberPrefix: {bib: "hl:"}
        catalogueLink: https://example.org/record/{id}
        terms:
          note: {label: Remark}
          binding: {id: 300055023, label: Binding, kind: brief_text}
        tables: {languages: languages.csv}
        rules:
          - {name: Binding, fieldSpec: 563a, statement: binding, target: carrier, when: 563a contains calf}
          - {name: Abstract, enabled: false}
        """,
    )
    profile = write(
        "child.yaml", "extends: parent.yaml\nrules:\n- {name: Note, fieldSpec+: 502a, trimPunctuation: true}"
    )
    fields = ("041 0_$aqaa$aeng", "500 __$aOne.", "502 __$aTwo.", "520 __$aGone.", "563 __$aIn calf.")
    out = convert(book("a/1", *fields), book(2, "563 __$aIn cloth."), profile=profile)
    text = out.one("LinguisticObject", "Book a/1")
    assert contents(text, key="referred_to_by") == ["One", "Two"]
    assert labels(text["referred_to_by"][0]["classified_as"]) == ["Remark"]
    assert (contents(text)[-1], labels(text["language"])) == ("hl:a/1", ["Harbour cant"])
    assert contents(out.one("HumanMadeObject", "Book a/1"), 300055023, "referred_to_by") == ["In calf."]
    assert "In cloth" not in out.triples
    assert "<https://example.org/record/a%2F1>" in out.triples


def test_a_profile_adds_and_turns_off_shapes(convert, write):
    write(
        "own.ttl",
        """@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
        <urn:own:located> sh:targetClass crm:E22_Human-Made_Object ;
            sh:path <https://linked.art/ns/terms/member_of> ;
            sh:minCount 1 ; sh:message "A copy needs a location." .""",
    )
    out = convert(book(1, "852 __$bmain"), book(2), profile=write("a.yaml", "shapes: own.ttl"))
    assert (out.summary["conforms"], out.summary["violations"]) == (False, 1)
    for name in ("shacl-report.ttl", "report.html"):
        assert "record 2 (001 2)" in (out.path / name).read_text("utf-8")
    nameless = "rules: [{name: PrimaryName, enabled: false}]\n"
    assert convert(book(1), profile=write("b.yaml", nameless)).summary["conforms"] is False
    assert (
        convert(book(1), profile=write("c.yaml", nameless + "disableShapes: primary-name")).summary["conforms"] is True
    )


def test_a_plugin_reaches_every_worker_and_its_fault_costs_one_record(convert, write):
    write("own.py", "import marc2la\nmarc2la.register_function('half', lambda field: str(10 // int(field['a'])))")
    profile = write("p.yaml", "plugins: own.py\nrules: [{name: Half, fieldSpec: 590a, text: half, statement: note}]")
    out = convert(book(1, "590 __$a0"), holdings(3, 1, "852 __$bmain"), book(2, "590 __$a2"), profile=profile, jobs=2)
    assert contents(out.one("LinguisticObject"), key="referred_to_by") == ["5"]
    assert out.outcomes() == [("1", "failed", "mapping"), ("3", "skipped", "bib-skipped")]


def test_check_runs_the_profiles_examples(write):
    rule = "rules:\n- name: Local\n  fieldSpec: 590a\n  statement: note\n"
    rule += "  examples:\n  - marc: 590 __ $aSigned.\n    gives: "
    assert "1 of its 1" in run("check", write("good.yaml", rule + "Signed.")).stderr
    assert (
        "line 6, rule Local: expected ['Sealed.']" in run("check", write("bad.yaml", rule + "Sealed."), status=1).stdout
    )


@pytest.mark.parametrize(
    ("records", "parent"),
    [
        (book(1, "999 __$aQ1$i31$lSTACKS$m=MAIN"), "symphony"),
        (book(1, "952 __$931$a=MAIN$oQ1", "999 __$c1$d1"), "koha"),
        (book(1, "945 __$y31$l=MAIN$aQ1"), "sierra"),
        (book(1, "852 __$b=MAIN$hQ1", "952 __$a2021-07-13$bMain Library"), "default"),
        (book(1) + holdings(2, 1, "852 __$b=MAIN$hQ1"), "default"),
    ],
)
def test_init_finds_the_items_and_their_locations(convert, write, tmp_path, records, parent):
    export, folder = write("export.mrk", records), tmp_path / "library"
    run("init", export, "--out", folder, "--institution", "Harbour: the Library")
    assert Profile(folder / "profile.yaml").layers.paths[-2].stem == parent
    table = folder / "locations.csv"
    assert [row["code"] for row in csv.DictReader(table.read_text("utf-8-sig").splitlines())] == ["'=MAIN"]
    table.write_bytes(table.read_bytes().replace(b"MAIN,", b"MAIN,Main Library"))
    out = convert(records, profile=folder / "profile.yaml")
    assert contents(out.one("HumanMadeObject"), CALL_NUMBER) == ["Q1 [Main Library]"]
    assert "exists already" in run("init", export, "--out", folder, status=2).stderr
