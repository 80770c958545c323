"""The `make` language, on one record at a time. Results are compared as an example's `makes` is."""

import pytest
import yaml

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.mention import Mentioned
from marc2la.basics.profile import Profile
from marc2la.identity.identify import text_iri
from marc2la.interface.explain.examples import Example, failure_of, outputs_of
from marc2la.map import Mapper
from marc2la.map.functions import refuse_ignored_fields
from marc2la.map.rules.parsers import PARSERS, parser

PROFILE = r"""
institution: Harbour Library
headings: {"797": person, "691": topic, "799": title}
tables: {stuffs: stuffs.csv}
terms:
  weight: {id: 300056240, label: Weight}
  grams: {id: 300379225, label: Grams, kind: unit}
rules:
  - name: Weight
    fieldSpec: 591a
    target: physical
    match: {a: '^weight:? ?(?P<grams>[\d.,]+)?'}
    make: {dimension: [{type: Dimension, classified_as: [term: weight], value: $(grams), unit: {term: grams}}]}
  - name: Stuff
    fieldSpec: [592a, mfhd899a]
    target: carrier
    each: a
    split: '(;|,)'
    lookUp: {stuffs: $a}
    make:
      made_of: [{id: $(stuffs.iri), type: Material, _label: $(stuffs.label)}]
      classified_as: [term: $(stuffs.term)]
  - name: Price
    fieldSpec: 593ab
    trimPunctuation: true
    make:
      classified_as: [term: web_page]
      referred_to_by: [{type: LinguisticObject, content: $$$a each, _label: For $b}]
  - name: Page
    fieldSpec: 594uq
    trimPunctuation: true
    make:
      subject_of:
        - type: LinguisticObject
          about: [entity: {type: Type, name: $q}]
          access_point: [{id: $u, type: DigitalObject}]
  - name: Viewer
    fieldSpec: 595a
    make: {equivalent: [{id: "https://example.org/$(001)?q=$a", type: LinguisticObject}]}
  - name: Made
    fieldSpec: 596adp
    make:
      created_by:
        type: Creation
        timespan: {date: $d}
        took_place_at: [entity: {type: Place, name: $p}]
  - name: Gift
    fieldSpec: [797abd, mfhd797abd]
    target: onlyCopy
    trimPunctuation: true
    make: {changed_ownership_through: [{type: Acquisition, transferred_title_from: [entity: heading]}]}
  - {name: Heading, fieldSpec: [691axz, 799a], trimPunctuation: true, make: {about: [entity: heading]}}
  - name: Collection
    fieldSpec: 793ab
    make: {member_of: [entity: {type: Set, name: $a, referred_to_by: [{type: LinguisticObject, content: $b}]}]}
  - name: Film
    fieldSpec: 007[0-1]
    match: {text: ^hd}
    target: physical
    make:
      classified_as: [term: filmstrips]
      current_custodian: [entity: {type: Group, name: $(institution)}]
  - {name: Pairs, fieldSpec: 597a, parse: pairs, make: {identified_by: [{type: Identifier, content: $(left)/$(right)}]}}
  - {name: Beside, fieldSpec: 588a, make: {classified_as: [term: web_page]}}
  - {name: ShelfMark, fieldSpec: 598a, identifier: [], target: physical}
"""
STUFFS = "Our materials\nwords;iri;label;term\noak;http://example.org/oak;Oak;\nCopper;aat:300011020;;models\n"
ONLINE = "008 260101s1990____xx______o"
WEIGHT = "{dimension: [{type: Dimension, classified_as: [term: weight], value: %s, unit: {term: grams}}]}"
OAK = "{id: 'http://example.org/oak', type: Material, _label: Oak}"
GIFT = "{changed_ownership_through: [{type: Acquisition, transferred_title_from: [entity: %s]}]}"
REED = "797 1_ $aReed, Tom,$d1901-1980."
TWO_COPIES = ["mfhd 852 __ $bmain", "mfhd 876 __ $a1", "mfhd 876 __ $a2"]


@pytest.fixture(scope="module")
def mapper(tmp_path_factory):
    @parser("left", "right")
    def pairs(conversion, field, codes):
        return (dict(zip(("left", "right"), pair, strict=False)) for pair in field.text(codes).split())

    folder = tmp_path_factory.mktemp("templates")
    (folder / "stuffs.csv").write_text(STUFFS)
    (folder / "profile.yaml").write_text(PROFILE)
    yield Mapper(Profile(folder), text_iri)
    del PARSERS["pairs"]


def example(rule, marc, makes="{}"):
    return Example(rule, "here", [marc] if isinstance(marc, str) else marc, None, yaml.load(makes, yaml.BaseLoader))


def mapped(mapper, *marc):
    return outputs_of(example("", list(marc)), mapper)[0]


def named(done, class_):
    fragments = (Mentioned.from_json(json).fragment for json in done.fragments)
    return [fragment for fragment in fragments if fragment["type"] == class_]


MAKES = [
    ("Weight", "591 __ $aWEIGHT: 30.5 g", WEIGHT % 30.5),
    ("Weight", "591 __ $aWeight 30,5", WEIGHT % 30.5),
    ("Weight", "591 __ $aWeight 0", WEIGHT % 0),
    ("Weight", "591 __ $aWeight 1,200", "{}"),
    ("Weight", "591 __ $aWeight unknown", "{}"),
    ("Weight", "591 __ $aHeavy", "{}"),
    ("Weight", [ONLINE, "591 __ $aWeight 2"], "{}"),
    ("Weight", ["591 __ $6880-01$aWeight 2", "880 __ $6591-01$aWeight 3"], WEIGHT % 2),
    ("Stuff", "592 __ $aOAK; moonbeams, oak.", f"{{made_of: [{OAK}]}}"),
    ("Stuff", ["mfhd 852 __ $bmain", "mfhd 899 __ $aoak"], f"{{made_of: [{OAK}]}}"),
    (
        "Stuff",
        "592 __ $amist$acopper",
        "{made_of: [{id: 'http://vocab.getty.edu/aat/300011020', type: Material}], classified_as: [term: models]}",
    ),
    ("Stuff", [ONLINE, "592 __ $acopper"], "{classified_as: [term: models]}"),
    (
        "Price",
        "593 __ $a5 ;$b{dollar}(001) {dollar}a.",
        "{classified_as: [term: web_page], "
        "referred_to_by: [{type: LinguisticObject, content: $5 each, _label: For $(001) $a}]}",
    ),
    ("Price", "593 __ $bmembers", "{}"),
    (
        "Page",
        "594 __ $uhttps://example.org/a b/",
        "{subject_of: [{type: LinguisticObject, access_point: [{id: 'https://example.org/a%20b/', "
        "type: DigitalObject}]}]}",
    ),
    ("Page", "594 __ $ujavascript:alert(1)$qTides", "{}"),
    ("Page", "594 __ $uhttp://localhost:8000/text/1", "{}"),
    (
        "Viewer",
        ["001 a/1", "595 __ $aé&x=#"],
        "{equivalent: [{id: 'https://example.org/a%2F1?q=%C3%A9%26x%3D%23', type: LinguisticObject}]}",
    ),
    ("Viewer", "595 __ $aunnumbered", "{}"),
    ("Made", "596 __ $dMarch 5, 2019.", "{created_by: {type: Creation, timespan: {date: 2019-03-05}}}"),
    ("Made", "596 __ $dlong ago", "{}"),
    (
        "Made",
        ["046 __ $k1750", "596 __ $d1800$pWhitby (England)"],
        "{created_by: {type: Creation, took_place_at: [entity: {type: Place, name: Whitby (England)}]}}",
    ),
    ("Gift", REED, GIFT % "heading"),
    ("Gift", REED, GIFT % "{type: Person, name: 'Reed, Tom, 1901-1980', born: {type: Birth, timespan: {date: 1901}}}"),
    ("Gift", [REED, *TWO_COPIES], "{}"),
    ("Gift", [f"mfhd {REED}", *TWO_COPIES[:2]], GIFT % "heading"),
    ("Gift", [f"mfhd {REED}", *TWO_COPIES], "{}"),
    ("Heading", "691 __ $aBoats$xRepair.", "{about: [entity: {type: Type, name: Boats -- Repair}]}"),
    ("Heading", "799 __ $aEbb.", "{about: [entity: {type: LinguisticObject, name: Ebb}]}"),
    ("Collection", "793 __ $bNameless", "{}"),
    (
        "Collection",
        "793 __ $aOars$bA gift",
        "{member_of: [entity: {type: Set, name: Oars, referred_to_by: [{type: LinguisticObject, content: A gift}]}]}",
    ),
    (
        "Film",
        "007 hd_afb",
        "{classified_as: [term: filmstrips], "
        "current_custodian: [entity: {type: Group, name: Harbour Library, classified_as: [term: repository]}]}",
    ),
    ("Film", "007 he", "{}"),
    ("Pairs", "597 __ $aab c", "{identified_by: [{type: Identifier, content: a/b}]}"),
    ("ShelfMark", "598 __ $aS1", "{identified_by: [{type: Identifier, content: S1}]}"),
    ("ShelfMark", [ONLINE, "598 __ $aS1"], "{}"),
]


@pytest.mark.parametrize(("rule", "marc", "makes"), MAKES)
def test_what_a_rule_makes(mapper, rule, marc, makes):
    assert failure_of(example(rule, marc, makes), mapper) is None


@pytest.mark.parametrize(
    ("rule", "marc", "makes"),
    [
        ("Weight", "591 __ $aWeight 2", "{}"),
        ("Weight", "591 __ $aWeight 2", WEIGHT % 3),
        ("Weight", "591 __ $aWeight 2", WEIGHT.replace("grams", "components") % 2),
        ("Weight", "591 __ $aWeight 2", "{dimension: [{type: Dimension, value: 2}]}"),
        ("Gift", REED, GIFT % "{type: Group, name: 'Reed, Tom, 1901-1980'}"),
        ("Made", "596 __ $dMarch 2019", "{created_by: {type: Creation, timespan: {date: 2019}}}"),
    ],
)
def test_an_inexact_example_fails(mapper, rule, marc, makes):
    assert "but got" in failure_of(example(rule, marc, makes), mapper)


def test_a_paired_880_is_a_second_name_or_text_and_never_a_second_thing(mapper):
    done = mapped(
        mapper, "793 __ $6880-01$aOars", "880 __ $6793-01$aВёсла", "593 __ $6880-02$a5", "880 __ $6593-02$a五"
    )
    (collection,) = named(done, "Set")
    assert [name["content"] for name in collection["identified_by"]] == ["Oars", "Вёсла"]
    notes = done.documents[0]["referred_to_by"]
    assert [(note["content"], "language" in note) for note in notes] == [("$5 each", False), ("$五 each", True)]


def test_what_is_left_out_names_no_entity_and_is_not_counted_as_mapped(mapper):
    done = mapped(mapper, "594 __ $qTides", REED, "591 __ $aWeight 2", "591 __ $aHeavy", *TWO_COPIES)
    assert not named(done, "Person") and not named(done, "Type")
    assert [field.taken != "" for field in done.records[0].by_tag["591"]] == [True, False]


@pytest.mark.parametrize(
    ("marc", "cause"),
    [([ONLINE, "592 __ $aoak"], "property"), (["591 __ $aWeight 1,200"], "not-a-number"), (["594 __ $uwww"], "link")],
)
def test_a_value_that_cannot_be_used_is_a_warning(mapper, marc, cause):
    assert [problem.cause for problem in mapped(mapper, "245 00 $aBox", *marc).problems] == [cause]


def test_the_fallback_note_stays(mapper):
    content = mapped(mapper, "588 __ $aTitle from cover.").documents[0]
    assert [note["content"] for note in content["referred_to_by"]] == ["Title from cover."]


NOTE = "referred_to_by: [{type: LinguisticObject, content: %s}]"


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["make:", "  refered_to_by: []"], "no key 'refered_to_by' here; did you mean 'referred_to_by'"),
        (["make:", "  dimension:", "    - type: Dimension", "      valeu: 1"], "no key 'valeu'"),
        (["make:", "  classified_as: [term: web_pag]"], "did you mean 'web_page'"),
        (["make:", "  classified_as: [term: $a]"], "cannot name a term"),
        (["make:", "  classified_as: [web_page]"], "a node with a type"),
        (["make:", "  dimension: [{value: 1}]"], "needs one 'type'"),
        (["make:", "  dimension: [{type: $a}]"], "no type '$a'"),
        (["make:", "  dimension: [{type: Dimension, value: tall}]"], "not a number"),
        (["make:", "  equivalent: [{type: Type, id: 'file:///x'}]"], "not an outside"),
        (["make:", "  about: [entity: {type: Right, name: $a}]"], "no documents of the type"),
        (["make:", "  about: [entity: {type: Set, name: $a, made_of: []}]"], "cannot be given 'made_of'"),
        (["make:", "  about: [entity: heading]"], "under 'headings'"),
        (["make:", "  " + NOTE % "$(hight)"], "no group 'hight'"),
        (["make:", "  " + NOTE % "$(groups.name)"], "no table 'groups'"),
        (["make:", "  " + NOTE % "5 $"], "$$"),
        (["make: {" + NOTE % "$a" + "}", "match: {a: '('}"], "not a regular expression"),
        (["make: {" + NOTE % "$a" + "}", "split: ;"], "needs 'each'"),
        (["make: {" + NOTE % "$a" + "}", "lookUp: {stuff: $a}"], "no table 'stuff'"),
        (["make: {" + NOTE % "$(groups.colour)" + "}", "lookUp: {groups: $a}"], "no column 'colour'"),
        (["statement: note", "each: a"], "a step towards 'make'"),
        (["function: coordinates", "target: physical"], "has no target"),
    ],
)
def test_a_mistake_is_refused_with_its_line(write, lines, words):
    path = write("profile.yaml", "\n    ".join(["rules:\n  - name: Slip", "fieldSpec: 599a", *lines]))
    with pytest.raises(Marc2LaError) as caught:
        Mapper(Profile(path), text_iri)
    assert f"{path}, line {3 + len(lines)}, rule Slip" in str(caught.value)
    assert words in str(caught.value)


@pytest.mark.parametrize("function", ["collection", "number_of_parts", "catalogue_link", "coded_dates"])
def test_check_refuses_a_function_that_would_ignore_its_fields(function):
    *built_in, own = Profile({"rules": [{"name": "Own", "fieldSpec": "793a", "function": function}]}).rules
    for rule in built_in:
        refuse_ignored_fields(rule)
    with pytest.raises(Marc2LaError, match="would ignore 793a"):
        refuse_ignored_fields(own)


@pytest.mark.parametrize(("profile", "words"), [({"bsae": "x"}, "did you mean 'base'"), (5, "not int")])
def test_a_profile_given_by_a_program_is_checked(profile, words):
    with pytest.raises(Marc2LaError, match=words):
        Profile(profile)
