"""How to get a record's copies, and whatever else its rules have built."""

import re

import pytest
from shelves import Shelves, copy_of, named, note, number, path, ref, span, term, text, thing

from marc2la.basics.iri import AAT


def outside(iri, label, class_="Type"):
    return {"id": iri if ":" in iri else AAT + iri, "type": class_, "_label": label}


def headed(heading, content):
    return note(content) | {"identified_by": [named(heading)]}


def shelved(content, key, call_number, location, status="In the Library", *notes):
    copy = copy_of(content, call_number, location, key)
    return copy | {"referred_to_by": [note(status, "access_statement"), *notes]}


def at(address, **properties):
    return [{"type": "DigitalObject", "access_point": [{"id": address, "type": "DigitalObject"}], **properties}]


def size(kind, value, unit):
    return {"type": "Dimension", "classified_as": [outside(kind, "x")], "value": value, "unit": unit}


KEEPING = {"type": "Activity", "classified_as": [term("curating")]}
MAIN, ANNEX = (thing("Set", name.lower(), name, used_for=[KEEPING]) for name in ("Main", "Annex"))
LIFEBOATS, PELL = thing("Set", "boats", "Lifeboat Collection"), thing("Person", "pell", "Pell, Ada")
AGENCY = thing("Group", "agency", "Weir Agency")
OFFICE = thing("Group", "office", "Weir Agency. Office of Sluices", member_of=[AGENCY])
UNDETERMINED = thing("Language", "und", "und")
LU_XUN = thing("Person", "lu", "Lu, Xun", named("魯迅") | {"language": [ref(UNDETERMINED)]})

SERIAL, DISC = text("serial", "Tides"), text("disc", "A disc")
UNSHELVED = text("unshelved", "No holdings", number("GC301 .M37 1999", "lc_classification"))
HOLDS = headed("Summary Holdings Note", "v.1-30 [v.4 lacking]")
VOLUMES = [
    shelved(SERIAL, str(n), f"GC{' ' * (n % 2)}1 v.{n}", MAIN, "Lost" if n == 2 else "In the Library", HOLDS)
    for n in range(30, 0, -1)
]
VOLUMES += [shelved(SERIAL, "x", "GC1 v.9", ANNEX) | {"classified_as": [outside("1", "unmediated")]}]
ON_THE_SHELF = thing(
    "DigitalObject",
    "disc",
    "A disc",
    number("ML410 [Main]", "call_number"),
    member_of=[MAIN],
    digitally_carries=[DISC],
    referred_to_by=[note("In the Library", "access_statement")],
)
CENTIMETRES, LICENCE = outside("300379098", "Centimeters"), "https://creativecommons.org/licenses/by-nc/4.0/"
IIIF = [{"id": "http://iiif.io/api/presentation/", "type": "InformationObject"}]
PRINT = text(
    "print",
    "A print",
    named("吶喊"),
    year=2017,
    by=LU_XUN,
    subject_to=[{"type": "Right", "classified_as": [{"id": LICENCE, "type": "Type"}]}],
    dimension=[size("300404433", 12.0, outside("300194222", "Pages"))],
    subject_of=[{"type": "LinguisticObject", "digitally_carried_by": at("https://a.example/m", conforms_to=IIIF)}],
    representation=[{"type": "VisualItem", "digitally_shown_by": at("https://a.example/small.jpg")}],
)
PRINT["created_by"]["timespan"] = span(1987)
SHEET = shelved(PRINT, "", "NE1", MAIN) | {
    "member_of": [ref(LIFEBOATS), ref(MAIN)],
    "dimension": [size("300055644", 30.5, CENTIMETRES) | {"upper_value_limit": 31.25}],
    "made_of": [outside("300012264", "Oak", "Material")],
    "changed_ownership_through": [
        {
            "type": "Acquisition",
            "transferred_title_from": [ref(PELL)],
            "timespan": span(2001),
            "part": [{"type": "Payment", "paid_amount": {"type": "MonetaryAmount", "value": 7.5}}],
        }
    ],
    "produced_by": {"type": "Production", "technique": [outside("2", "Etching")]},
    "current_permanent_location": {"type": "Place", "_label": "Drawer 9"},
}
OTHERS = [text("plain", "Stories", by=LU_XUN), text("free", "Free", subject_to=PRINT["subject_to"])]
EVERYTHING = [MAIN, ANNEX, LIFEBOATS, PELL, AGENCY, OFFICE, UNDETERMINED, LU_XUN, SERIAL, DISC, PRINT, SHEET]
EVERYTHING += [
    *VOLUMES,
    ON_THE_SHELF,
    *OTHERS,
    UNSHELVED,
    thing("HumanMadeObject", "u", "No holdings", carries=[UNSHELVED]),
]


@pytest.fixture(scope="module")
def shelves(tmp_path_factory):
    return Shelves(tmp_path_factory.mktemp("records") / "store", EVERYTHING)


@pytest.mark.parametrize(
    ("document", "said"),
    [
        (UNSHELVED, "GC301 .M37 1999 This is the record’s own call number"),
        (DISC, "How to get it Main ML410 In the Library"),
        (SERIAL, "How to get it Annex GC1 v.9 In the Library About this copy Main 30 copies"),
        (SERIAL, "v.30 · Lost: 1 The library has v.1-30 [v.4 lacking] GC 1 v.1 In the Library"),
        (SERIAL, "Details Format Book Type unmediated"),
        (PRINT, "A print Lu, Xun · 魯迅 How to get it IIIF manifest"),
        (OTHERS[0], "Stories Lu, Xun Details"),
        (PRINT, "Date of publication 2017 Date of creation 1987"),
        (PRINT, "Rights CC BY-NC 4.0"),
        (PRINT, "Length 12 pages Height 30.5 cm"),
        (PRINT, "Height: upper value limit 31.25"),
        (PRINT, "Material Oak"),
        (PRINT, "Member of Lifeboat Collection"),
        (PRINT, "Acquired from Pell, Ada Acquired in 2001"),
        (PRINT, "paid amount 7.5"),
        (PRINT, "Production technique Etching"),
        (PRINT, "Current permanent location Drawer 9"),
        (PRINT, "Image https://a.example/small.jpg"),
        (SHEET, "Height 30.5 cm"),
        (PELL, "Copies acquired from (1) A print"),
        (OFFICE, "Weir Agency › Weir Agency. Office of Sluices"),
        (AGENCY, "Bodies below and members (1) Weir Agency. Office of Sluices"),
    ],
    ids=lambda value: value["_label"] if type(value) is dict else "",
)
def test_what_a_page_says(shelves, document, said):
    assert said in shelves.read(path(document))


@pytest.mark.parametrize("address", ["text/serial", "text/serial/object.carries/1"])
def test_every_volume_is_there_in_order_with_its_status(shelves, address):
    page = shelves.read(address)
    assert [int(n) for n in re.findall(r"GC ?1 v\.(\d+)", page)][-30:] == list(range(1, 31))
    assert "GC1 v.2 Lost" in page
    assert page.count("v.4 lacking") <= 1


def test_a_licence_and_a_manifest_are_links_and_rights_are_a_facet(shelves):
    page = shelves.get(path(PRINT)).text
    assert f'<a href="{LICENCE}">' in page and '<a href="https://a.example/m">' in page
    assert "Rights CC BY-NC 4.0 2" in shelves.read("/search")
    assert sorted(shelves.find(rights="creativecommons.org/licenses/by-nc/4.0")) == ["free", "print"]


@pytest.mark.parametrize("address", ["text/print", "search?q=print"])
def test_thumbnails_are_shown_only_when_asked_for(shelves, address):
    for site, is_shown in ((shelves, False), (Shelves(shelves.store.path, shows_images=True), True)):
        response = site.get(address)
        assert ('<img src="https://a.example/small.jpg"' in response.text) == is_shown
        assert ("img-src" in response.headers["content-security-policy"]) == is_shown
